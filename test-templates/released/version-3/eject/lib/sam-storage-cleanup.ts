import * as path from 'node:path';
import * as cdk from 'aws-cdk-lib';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';
import { zippedFile } from './cfn-zip';

export class SamStorageCleanup extends cdk.NestedStack {
  constructor(scope: Construct, id: string, props?: cdk.NestedStackProps) {
    super(scope, id, props);

    const sweeperCode = zippedFile(this, 'SweeperCode', path.join(__dirname, '../sam-app/tools/sweep.py'));

    const sweeper = new lambda.CfnFunction(this, 'Sweeper', {
      role: cdk.Fn.importValue('sweeper-role'),
      runtime: 'python3.13',
      handler: 'sweep.run',
      code: { s3Bucket: sweeperCode.s3BucketName, s3Key: sweeperCode.s3ObjectKey },
    });
    sweeperCode.addResourceMetadata(sweeper, 'Code');
  }
}
