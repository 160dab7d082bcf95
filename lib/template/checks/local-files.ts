import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { isTrue } from '../data/data';
import { keyOf } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { isInChoice } from '../language/intrinsics';
import { metadataOf, typeOf } from '../model/attributes';
import { isLoop, isResource } from '../model/entry';
import { isLocal, PathProperty } from '../model/local-paths';
import { holdsCode } from '../model/packaged-properties';
import { isSamType } from '../sam/schema';
import { warnOfInnerPaths } from './inner-paths';
import { Checked } from './references';

export interface LocalFile extends PathProperty {
  readonly absolutePath: string;
  readonly isFolder: boolean;
}

/** The local paths that can be packaged. Each of the others gets an error or a warning. */
export function checkLocalFiles(checked: Checked, properties: readonly PathProperty[], report: Report): LocalFile[] {
  warnOfBuilds(checked, report);
  const files = properties.filter(isLocal).flatMap((property) => localFile(property, checked, report) ?? []);
  for (const file of files) warnOfInnerPaths(file, report);
  return files;
}

function warnOfBuilds({ template }: Checked, report: Report): void {
  for (const entry of template.elements.Resources.values()) {
    const metadata = metadataOf(entry) ?? {};
    const key = ['BuildMethod', 'Dockerfile', 'DockerContext'].find((name) => metadata[name] !== undefined);
    // `sam build` leaves the metadata in the template that it writes, and adds this to it.
    const isBuilt = metadata.SamResourceId !== undefined || isTrue(metadata.SkipBuild);
    if (key === undefined || isBuilt || !holdsCode(typeOf(entry))) continue;
    const message = `'${entry.name}' asks for 'sam build', which packaging does not run; run it and include the built template, .aws-sam/build/template.yaml`;
    report.add('NEEDS_BUILD', keyOf(entry.place, 'Metadata', key), message);
  }
}

function localFile(property: PathProperty, checked: Checked, report: Report): LocalFile | undefined {
  const { place, value, origin } = property;
  const absolutePath = resolve(place.source.directory, value);
  const isFolder = isFolderAt(absolutePath);
  const reason = whyNotPackaged(property, isFolder !== undefined, checked);
  if (reason !== undefined)
    return report.refuse('NOT_PACKAGED', place, `'${value}' is not packaged, because ${reason}`);
  if (isFolder === undefined) {
    // A branch may never be taken, and code may set what a function leaves open.
    const severity = origin === 'written' && !isInChoice(property.path) ? 'error' : 'warning';
    const message = `the local path '${value}' does not exist (looked for ${absolutePath})`;
    report.add('MISSING_PATH', place, message, severity);
    return undefined;
  }
  // A nested stack has one template, so neither of two can be loaded as one.
  const upload = property.upload === 'template' && isInChoice(property.path) ? 'stackless-template' : property.upload;
  return { ...property, upload, absolutePath, isFolder };
}

function whyNotPackaged(property: PathProperty, exists: boolean, { dehydrated }: Checked): string | undefined {
  const { entry, value, origin, upload } = property;
  if (isLoop(entry) && (upload === 'template' || /[$&]\{/.test(value)))
    return "its loop stays as written; see 'expandLoops'";
  if (origin === 'guessed') return "the path is known only at deployment; give its parameters in 'parameters'";
  if (upload === 'template' && isResource(entry)) {
    if (dehydrated.has(entry.name)) return "its stack is in 'dehydratedResources'";
    if (isInChoice(property.path) && isSamType(typeOf(entry)))
      return 'SAM takes no Fn::If as a Location; write an application for each template';
  }
  return upload === 'image' && !exists && /^\w[\w./-]*:\w[\w.-]*$/.test(value)
    ? "it names an image in Docker; give the folder with its Dockerfile, or a 'docker save' archive"
    : undefined;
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
  const message = `CloudFormation can't deploy local paths: ${paths}; set 'packageLocalFiles: true' to upload them as CDK assets`;
  report.add('LOCAL_PATHS', first.place, message);
}
