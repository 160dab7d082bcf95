import { copyFileSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, isAbsolute, join, relative, sep } from 'node:path';
import { Stage } from 'aws-cdk-lib';
import type * as EcrAssets from 'aws-cdk-lib/aws-ecr-assets';
import type * as S3Assets from 'aws-cdk-lib/aws-s3-assets';
import { Construct } from 'constructs';
import { loadModule } from '../../loading/load-module';
import { LocalFile } from '../../template/checks/local-files';
import { isZip } from './zip';

export type AnyAsset = S3Assets.Asset | EcrAssets.DockerImageAsset | EcrAssets.TarballImageAsset;

export interface AssetOptions {
  /** Such as `linux/arm64`; `undefined` leaves it to the machine that builds. */
  readonly platform: string | undefined;
  readonly excludes: readonly string[];
}

export function makeAsset(scope: Construct, id: string, file: LocalFile, options: AssetOptions): AnyAsset {
  if (file.upload === 'image') return imageAsset(scope, id, file, options);
  if (file.isFolder) return folderAsset(scope, id, file.absolutePath, options);
  return needsZipping(file)
    ? zippedFileAsset(scope, id, file.absolutePath)
    : s3Asset(scope, id, { path: file.absolutePath });
}

/** Whether a single file has to go into a zip. */
export function needsZipping({ upload, isFolder, absolutePath }: LocalFile): boolean {
  return upload === 'zip' && !isFolder && !isZip(absolutePath);
}

function s3Asset(scope: Construct, id: string, props: S3Assets.AssetProps): S3Assets.Asset {
  const { Asset } = loadModule('aws-cdk-lib/aws-s3-assets') as typeof S3Assets;
  return new Asset(scope, id, props);
}

function imageAsset(scope: Construct, id: string, file: LocalFile, { platform, excludes }: AssetOptions): AnyAsset {
  const { DockerImageAsset, Platform, TarballImageAsset } = loadModule(
    'aws-cdk-lib/aws-ecr-assets',
  ) as typeof EcrAssets;
  if (!file.isFolder) return new TarballImageAsset(scope, id, { tarballFile: file.absolutePath });
  const output = outputFolderIn(file.absolutePath, scope);
  return new DockerImageAsset(scope, id, {
    directory: file.absolutePath,
    // Docker's patterns start at the top of the folder.
    exclude: output === undefined ? [...excludes] : [...excludes, asPattern(output)],
    platform: platform === undefined ? undefined : Platform.custom(platform),
  });
}

function folderAsset(scope: Construct, id: string, path: string, { excludes }: AssetOptions): S3Assets.Asset {
  const output = outputFolderIn(path, scope);
  if (output === undefined) return s3Asset(scope, id, { path, exclude: [...excludes] });
  // A glob with no slash matches at any depth. So the folder's content is left out, and then its empty copy.
  const content = ['*', '.*'].map((entries) => `${asPattern(output)}/${entries}`);
  const asset = s3Asset(scope, id, { path, exclude: [...excludes, ...content] });
  if (isCopied(asset)) removeIfEmpty(join(Stage.of(scope)?.outdir ?? '', asset.assetPath, output));
  return asset;
}

/** The CDK zips only folders. It takes its copy at once, so the one made here can go. */
function zippedFileAsset(scope: Construct, id: string, file: string): S3Assets.Asset {
  const folder = mkdtempSync(join(tmpdir(), 'cdk-cfn-include-'));
  let asset: S3Assets.Asset | undefined;
  try {
    copyFileSync(file, join(folder, basename(file)));
    return (asset = s3Asset(scope, id, { path: folder }));
  } finally {
    if (asset === undefined || isCopied(asset)) rmSync(folder, { recursive: true });
  }
}

/** With staging turned off, an asset is its source folder itself. */
function isCopied(asset: S3Assets.Asset): boolean {
  return !isAbsolute(asset.assetPath);
}

function removeIfEmpty(folder: string): void {
  if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
}

/** A path such as `.` holds the app's own output, which would be copied into itself without end. */
function outputFolderIn(folder: string, scope: Construct): string | undefined {
  const outdir = Stage.of(scope)?.assetOutdir;
  const inner = outdir === undefined ? '' : relative(realpathSync(folder), realpathSync(outdir));
  return inner === '' || inner.split(sep)[0] === '..' || isAbsolute(inner) ? undefined : inner;
}

/** A pattern that matches just this path. */
function asPattern(path: string): string {
  return path.replaceAll(sep, '/').replace(/[*?[\]{}()!#]/g, '\\$&');
}
