import * as cdk from 'aws-cdk-lib';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import type { CfnInclude } from 'cdk-cfn-include';
import { Construct } from 'constructs';

export interface MarkedProps {
  /** The include whose resources this takes over. */
  readonly template: CfnInclude;
}

export class Marked extends Construct {
  readonly work: cdk.CfnResource;
  readonly jobs: sqs.CfnQueue;

  constructor(scope: Construct, id: string, { template }: MarkedProps) {
    super(scope, id);

    this.work = new cdk.CfnResource(this, 'Work', {
      type: 'AWS::Serverless::Function',
      properties: {
        InlineCode: 'a',
        Runtime: 'nodejs22.x',
        Handler: 'a.b',
        Timeout: 30,
      },
    });
    template.replaceResource('Work', this.work);

    const size = template.useParameter('Size');

    this.jobs = new sqs.CfnQueue(this, 'Jobs', {
      delaySeconds: cdk.Token.asNumber(cdk.Fn.findInMap(size.valueAsString, 'queue', 'delay')),
    });
    template.replaceResource('Jobs', this.jobs);
  }
}
