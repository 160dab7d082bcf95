import * as cdk from 'aws-cdk-lib';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as s3 from 'aws-cdk-lib/aws-s3';
import * as sns from 'aws-cdk-lib/aws-sns';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { l1Of } from './cfn-lifted';
import { sub } from './cfn-text';

export class ShopStack extends cdk.Stack {
  constructor(scope: Construct, id: string, props?: cdk.StackProps) {
    super(scope, id, props);

    this.templateOptions.templateFormatVersion = '2010-09-09';
    this.templateOptions.description ??= 'Orders, receipts and alerts for a small shop';

    const stage = new cdk.CfnParameter(this, 'Stage', {
      type: 'String',
      description: 'The stage that this stack serves',
      default: 'test',
      allowedValues: ['test', 'live'],
    });

    const retentionDays = new cdk.CfnParameter(this, 'RetentionDays', {
      type: 'Number',
      description: 'How long receipts are kept',
      default: '365',
      minValue: 30,
    });

    this.templateOptions.metadata = {
      'AWS::CloudFormation::Interface': {
        ParameterGroups: [{ Label: { default: 'Deployment' }, Parameters: ['Stage', 'RetentionDays'] }],
        ParameterLabels: { Stage: { default: 'Which stage is this?' } },
      },
    };

    const stages = new cdk.CfnMapping(this, 'Stages', {
      mapping: { test: { Timeout: 30 }, live: { Timeout: 120 } },
      lazy: false,
    });

    const isLive = new cdk.CfnCondition(this, 'IsLive', {
      expression: cdk.Fn.conditionEquals(stage.valueAsString, 'live'),
    });

    const bucket = new s3.Bucket(this, 'Bucket', {
      bucketName: sub`shop-receipts-${stage.valueAsString}`,
      versioned: true,
      lifecycleRules: [{ id: 'expire', expiration: cdk.Duration.days(retentionDays.valueAsNumber) }],
      removalPolicy: cdk.RemovalPolicy.RETAIN,
    });
    cdk.Tags.of(bucket).add('team', 'checkout');
    cdk.Tags.of(bucket).add('app', 'shop');
    l1Of(bucket).overrideLogicalId('Bucket');

    const failedOrders = new sqs.Queue(this, 'FailedOrders', { retentionPeriod: cdk.Duration.days(14) });
    l1Of(failedOrders).overrideLogicalId('FailedOrders');

    const orders = new sqs.Queue(this, 'Orders', {
      deliveryDelay: cdk.Duration.seconds(5),
      visibilityTimeout: cdk.Duration.seconds(cdk.Token.asNumber(stages.findInMap(stage.valueAsString, 'Timeout'))),
      deadLetterQueue: { queue: failedOrders, maxReceiveCount: 3 },
    });
    l1Of(orders).overrideLogicalId('Orders');

    const workerRole = new iam.Role(this, 'WorkerRole', {
      assumedBy: new iam.ServicePrincipal('lambda.amazonaws.com'),
      inlinePolicies: {
        orders: new iam.PolicyDocument({
          statements: [
            new iam.PolicyStatement({
              actions: ['sqs:ReceiveMessage', 'sqs:DeleteMessage'],
              resources: [orders.queueArn],
            }),
          ],
        }),
      },
    });
    l1Of(workerRole).overrideLogicalId('WorkerRole');

    const alerts = new sns.CfnTopic(this, 'Alerts');
    alerts.cfnOptions.condition = isLive;
    alerts.addResourceDependency(l1Of(failedOrders));

    new cdk.CfnOutput(this, 'BucketName', {
      description: 'Where receipts are kept',
      value: bucket.bucketName,
      exportName: sub`${cdk.Aws.STACK_NAME}-receipts`,
    });

    new cdk.CfnOutput(this, 'OrdersUrl', { value: orders.queueUrl });
  }
}
