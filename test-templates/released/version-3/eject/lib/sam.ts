import * as path from 'node:path';
import * as cdk from 'aws-cdk-lib';
import * as s3Assets from 'aws-cdk-lib/aws-s3-assets';
import type { Construct } from 'constructs';
import { stackResource } from './cfn-nested';
import { TemplatePart } from './cfn-part';
import { SamStorage } from './sam-storage';

export class Sam extends cdk.Stack {
  constructor(scope: Construct, id: string, props?: cdk.StackProps) {
    super(scope, id, props);

    this.addTransform('AWS::Serverless-2016-10-31');
    new TemplatePart(this, 'Globals', { Globals: { Function: { Runtime: 'python3.13', Handler: 'index.run' } } });

    const workerCode = new s3Assets.Asset(this, 'WorkerCode', { path: path.join(__dirname, '../sam-app/worker') });

    const worker = new cdk.CfnResource(this, 'Worker', {
      type: 'AWS::Serverless::Function',
      properties: { CodeUri: { Bucket: workerCode.s3BucketName, Key: workerCode.s3ObjectKey } },
    });
    workerCode.addResourceMetadata(worker, 'CodeUri');

    const storage = stackResource('Storage', new SamStorage(this, 'Storage', { parameters: { Owner: worker.ref } }));

    new cdk.CfnOutput(this, 'Bucket', { value: storage.getAtt('Outputs.BucketName').toString() });
  }
}
