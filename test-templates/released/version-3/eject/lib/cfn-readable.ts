// Code that Lambda can read. `cdk-cfn-include eject` wrote this file, and it is yours to change.
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import * as cdk from 'aws-cdk-lib';
import * as s3Assets from 'aws-cdk-lib/aws-s3-assets';
import type { Construct } from 'constructs';

/** A zip of a file or a folder, whose files everyone may read. The CDK keeps the permissions that they have on disk. */
export function readableZip(scope: Construct, id: string, source: string, exclude: string[] = []): s3Assets.Asset {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'readable-'));
  if (fs.statSync(source).isDirectory()) cdk.FileSystem.copyDirectory(path.resolve(source), folder, { exclude });
  else fs.copyFileSync(source, path.join(folder, path.basename(source)));
  openToAll(folder);
  // Permissions are no part of the CDK's hash, and a zip that was uploaded with the old ones would stay in use.
  const assetHash = cdk.FileSystem.fingerprint(folder, { extraHash: 'readable' });
  const asset = new s3Assets.Asset(scope, id, { path: folder, assetHash });
  // With staging turned off, the asset is this folder itself.
  if (!path.isAbsolute(asset.assetPath)) fs.rmSync(folder, { recursive: true });
  return asset;
}

function openToAll(folder: string): void {
  for (const entry of fs.readdirSync(folder).map((name) => path.join(folder, name))) {
    const stats = fs.lstatSync(entry);
    if (stats.isDirectory()) openToAll(entry);
    else if (stats.isFile()) fs.chmodSync(entry, stats.mode | (stats.mode & 0o100 ? 0o555 : 0o444));
  }
}
