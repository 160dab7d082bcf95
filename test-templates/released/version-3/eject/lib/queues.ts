import * as cdk from 'aws-cdk-lib';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import type { CfnInclude } from 'cdk-cfn-include';
import { Construct } from 'constructs';

export interface QueuesProps {
  /** The include whose resources this takes over. */
  readonly template: CfnInclude;
}

export class Queues extends Construct {
  readonly failedOrders: sqs.CfnQueue;
  readonly orders: sqs.CfnQueue;

  constructor(scope: Construct, id: string, { template }: QueuesProps) {
    super(scope, id);

    this.failedOrders = new sqs.CfnQueue(this, 'FailedOrders', { messageRetentionPeriod: 1209600 });
    template.replaceResource('FailedOrders', this.failedOrders);

    const stages = template.getMapping('Stages');
    const stage = template.useParameter('Stage');

    this.orders = new sqs.CfnQueue(this, 'Orders', {
      delaySeconds: 5,
      visibilityTimeout: cdk.Token.asNumber(stages.findInMap(stage.valueAsString, 'Timeout')),
      redrivePolicy: { deadLetterTargetArn: this.failedOrders.attrArn, maxReceiveCount: 3 },
    });
    template.replaceResource('Orders', this.orders);
  }
}
