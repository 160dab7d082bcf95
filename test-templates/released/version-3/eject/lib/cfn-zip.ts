// An asset from one file. `cdk-cfn-include eject` wrote this file, and it is yours to change.
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import * as s3Assets from 'aws-cdk-lib/aws-s3-assets';
import type { Construct } from 'constructs';

/** A zip that holds just this file. The CDK zips only folders. */
export function zippedFile(scope: Construct, id: string, file: string): s3Assets.Asset {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'zipped-'));
  fs.copyFileSync(file, path.join(folder, path.basename(file)));
  const asset = new s3Assets.Asset(scope, id, { path: folder });
  // With staging turned off, the asset is this folder itself.
  if (!path.isAbsolute(asset.assetPath)) fs.rmSync(folder, { recursive: true });
  return asset;
}
