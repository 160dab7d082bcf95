import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { isTrue } from '../data/data';
import { keyOf } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { metadataOf, typeOf } from '../model/attributes';
import { isLoop, isResource } from '../model/entry';
import { isLocal, PathProperty } from '../model/local-paths';
import { Checked } from './references';

export interface LocalFile extends PathProperty {
  readonly absolutePath: string;
  readonly isFolder: boolean;
}

/** The local paths that can be packaged. Each of the others gets an error or a warning. */
export function checkLocalFiles(
  { template, dehydrated }: Checked,
  properties: readonly PathProperty[],
  report: Report,
): LocalFile[] {
  for (const entry of template.elements.Resources.values()) {
    const metadata = metadataOf(entry) ?? {};
    const key = ['BuildMethod', 'Dockerfile', 'DockerContext'].find((name) => metadata[name] !== undefined);
    // `sam build` leaves the metadata in the template that it writes, and adds this to it.
    const isBuilt = metadata.SamResourceId !== undefined || isTrue(metadata.SkipBuild);
    if (key === undefined || isBuilt || !/^AWS::(Serverless|Lambda)::(Function|LayerVersion)$/.test(typeOf(entry)))
      continue;
    const message = `'${entry.name}' asks for 'sam build', which packaging does not run; run it and include the built template, .aws-sam/build/template.yaml`;
    report.add('NEEDS_BUILD', keyOf(entry.place, 'Metadata', key), message);
  }
  return properties.filter(isLocal).flatMap((property) => {
    const { entry, place, value, upload } = property;
    const skip = (reason: string): [] => {
      report.add('NOT_PACKAGED', place, `'${value}' is not packaged, because ${reason}`);
      return [];
    };
    if (isLoop(entry) && (upload === 'template' || /[$&]\{/.test(value)))
      return skip("its loop stays as written; see 'expandLoops'");
    if (upload === 'template' && isResource(entry) && dehydrated.has(entry.name))
      return skip("its stack is in 'dehydratedResources'");
    const absolutePath = resolve(place.source.directory, value);
    const isFolder = isFolderAt(absolutePath);
    if (isFolder === undefined && upload === 'image' && /^\w[\w./-]*:\w[\w.-]*$/.test(value)) {
      return skip("it names an image in Docker; give the folder with its Dockerfile, or a 'docker save' archive");
    }
    if (isFolder !== undefined) return [{ ...property, absolutePath, isFolder }];
    report.add('MISSING_PATH', place, `the local path '${value}' does not exist (looked for ${absolutePath})`);
    return [];
  });
}

/** `undefined` if nothing is there. */
function isFolderAt(path: string): boolean | undefined {
  try {
    return statSync(path).isDirectory();
  } catch {
    return undefined;
  }
}

/** The one warning for local paths that go into the template as they are. */
export function warnOfLocalPaths(properties: readonly PathProperty[], report: Report): void {
  const local = properties.filter(isLocal);
  const [first] = local;
  if (first === undefined) return;
  const paths = [...new Set(local.map(({ value }) => `'${value}'`))].join(', ');
  report.add(
    'LOCAL_PATHS',
    first.place,
    `CloudFormation can't deploy local paths: ${paths}; set 'packageLocalFiles: true' to upload them as CDK assets`,
  );
}
