import { closeSync, copyFileSync, mkdtempSync, openSync, readSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, isAbsolute, join, relative } from 'node:path';
import { Stage } from 'aws-cdk-lib';
import type * as EcrAssets from 'aws-cdk-lib/aws-ecr-assets';
import type * as S3Assets from 'aws-cdk-lib/aws-s3-assets';
import { Construct } from 'constructs';
import { adoptValue } from '../../cdk/code-values';
import { loadModule } from '../../loading/load-module';
import { LocalFile } from '../../template/checks/local-files';
import { withValueAt } from '../../template/data/data';
import { templateError } from '../../template/diagnostics/report';
import { Entry } from '../../template/model/entry';
import { locationOf, PathProperty } from '../../template/model/local-paths';
import { withNodes } from '../plan/plan';
import { PlanTree } from '../plan/plan-tree';

/** Makes an asset of each local path. The plan that it returns has each address in the form that its property takes. */
export function packageFiles(include: Construct, plan: PlanTree): PlanTree {
  const nodes = new Map<Entry, unknown>();
  const put = ({ entry, path }: PathProperty, address: unknown): void => {
    nodes.set(entry, withValueAt(nodes.get(entry) ?? entry.node, path, address));
  };
  for (const property of plan.pathProperties) {
    const location = locationOf(property);
    if (location !== undefined) put(property, location);
  }
  const ids = new Map<string, string>();
  for (const file of plan.localFiles) {
    const key = `${file.upload} ${file.absolutePath}`;
    const id = ids.get(key) ?? `Asset${ids.size + 1}`;
    ids.set(key, id);
    try {
      put(file, addressOf(include.node.tryFindChild('$Assets') ?? new Construct(include, '$Assets'), id, file));
    } catch (error) {
      const message = `'${file.value}' cannot be packaged: ${(error as Error).message}`;
      throw templateError('MISSING_PATH', file.place, message);
    }
  }
  return withNodes(plan, nodes);
}

function addressOf(scope: Construct, id: string, file: LocalFile): unknown {
  const existing = scope.node.tryFindChild(id);
  if (file.upload === 'image')
    return adoptValue(((existing as { imageUri: string } | undefined) ?? imageAsset(scope, id, file)).imageUri);
  const asset = (existing as S3Assets.Asset | undefined) ?? fileAsset(scope, id, file);
  if (typeof file.form === 'string') return adoptValue(file.form === 'uri' ? asset.s3ObjectUrl : asset.httpUrl);
  const [bucket, key] = file.form;
  return { [bucket]: adoptValue(asset.s3BucketName), [key]: adoptValue(asset.s3ObjectKey) };
}

function imageAsset(scope: Construct, id: string, { absolutePath, isFolder }: LocalFile): { imageUri: string } {
  const { DockerImageAsset, TarballImageAsset } = loadModule('aws-cdk-lib/aws-ecr-assets') as typeof EcrAssets;
  if (!isFolder) return new TarballImageAsset(scope, id, { tarballFile: absolutePath });
  return new DockerImageAsset(scope, id, { directory: absolutePath, exclude: outputFolderIn(absolutePath, scope) });
}

function fileAsset(scope: Construct, id: string, { absolutePath, isFolder, upload }: LocalFile): S3Assets.Asset {
  const { Asset } = loadModule('aws-cdk-lib/aws-s3-assets') as typeof S3Assets;
  if (isFolder) return new Asset(scope, id, { path: absolutePath, exclude: outputFolderIn(absolutePath, scope) });
  if (upload !== 'zip' || isZip(absolutePath)) return new Asset(scope, id, { path: absolutePath });
  // The CDK zips only folders. It takes its copy at once, so this one can go.
  const folder = mkdtempSync(join(tmpdir(), 'cdk-cfn-include-'));
  let isCopied = true;
  try {
    copyFileSync(absolutePath, join(folder, basename(absolutePath)));
    const asset = new Asset(scope, id, { path: folder });
    isCopied = !isAbsolute(asset.assetPath);
    return asset;
  } finally {
    // With staging turned off, the asset is this folder itself.
    if (isCopied) rmSync(folder, { recursive: true });
  }
}

/** A path such as `.` holds the app's own output, which would be copied into itself without end. */
function outputFolderIn(folder: string, scope: Construct): string[] {
  const outdir = Stage.of(scope)?.assetOutdir;
  const inner = outdir === undefined ? '' : relative(realpathSync(folder), realpathSync(outdir));
  return inner === '' || inner.startsWith('..') || isAbsolute(inner) ? [] : [inner.replaceAll('\\', '/')];
}

function isZip(file: string): boolean {
  const start = Buffer.alloc(4);
  const handle = openSync(file, 'r');
  try {
    readSync(handle, start);
  } finally {
    closeSync(handle);
  }
  return ['504b0304', '504b0506'].includes(start.toString('hex'));
}
