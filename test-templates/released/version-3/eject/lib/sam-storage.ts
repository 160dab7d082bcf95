import * as cdk from 'aws-cdk-lib';
import * as s3 from 'aws-cdk-lib/aws-s3';
import type { Construct } from 'constructs';
import { stackResource } from './cfn-nested';
import { SamStorageCleanup } from './sam-storage-cleanup';

export class SamStorage extends cdk.NestedStack {
  constructor(scope: Construct, id: string, props?: cdk.NestedStackProps) {
    super(scope, id, props);

    const owner = new cdk.CfnParameter(this, 'Owner', { type: 'String' });

    const files = new s3.CfnBucket(this, 'Files', { tags: [{ key: 'owner', value: owner.valueAsString }] });
    stackResource('Cleanup', new SamStorageCleanup(this, 'Cleanup'));

    new cdk.CfnOutput(this, 'BucketName', { value: files.ref });
  }
}
