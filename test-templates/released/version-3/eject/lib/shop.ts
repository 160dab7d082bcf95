import * as cdk from 'aws-cdk-lib';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as s3 from 'aws-cdk-lib/aws-s3';
import * as sns from 'aws-cdk-lib/aws-sns';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { sub } from './cfn-text';

export class Shop extends cdk.Stack {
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

    const bucket = new s3.CfnBucket(this, 'Bucket', {
      bucketName: sub`shop-receipts-${stage.valueAsString}`,
      versioningConfiguration: { status: 'Enabled' },
      lifecycleConfiguration: {
        rules: [{ id: 'expire', status: 'Enabled', expirationInDays: retentionDays.valueAsNumber }],
      },
      tags: [
        { key: 'team', value: 'checkout' },
        { key: 'app', value: 'shop' },
      ],
    });
    bucket.cfnOptions.deletionPolicy = cdk.CfnDeletionPolicy.RETAIN;
    bucket.cfnOptions.updateReplacePolicy = cdk.CfnDeletionPolicy.RETAIN;

    const failedOrders = new sqs.CfnQueue(this, 'FailedOrders', { messageRetentionPeriod: 1209600 });

    const orders = new sqs.CfnQueue(this, 'Orders', {
      delaySeconds: 5,
      visibilityTimeout: cdk.Token.asNumber(stages.findInMap(stage.valueAsString, 'Timeout')),
      redrivePolicy: { deadLetterTargetArn: failedOrders.attrArn, maxReceiveCount: 3 },
    });

    new iam.CfnRole(this, 'WorkerRole', {
      assumeRolePolicyDocument: {
        Version: '2012-10-17',
        Statement: [
          {
            Effect: 'Allow',
            Principal: { Service: 'lambda.amazonaws.com' },
            Action: 'sts:AssumeRole',
          },
        ],
      },
      policies: [
        {
          policyName: 'orders',
          policyDocument: {
            Version: '2012-10-17',
            Statement: [
              {
                Effect: 'Allow',
                Action: ['sqs:ReceiveMessage', 'sqs:DeleteMessage'],
                Resource: orders.attrArn,
              },
            ],
          },
        },
      ],
    });

    const alerts = new sns.CfnTopic(this, 'Alerts');
    alerts.cfnOptions.condition = isLive;
    alerts.addResourceDependency(failedOrders);

    new cdk.CfnOutput(this, 'BucketName', {
      description: 'Where receipts are kept',
      value: bucket.ref,
      exportName: sub`${cdk.Aws.STACK_NAME}-receipts`,
    });

    new cdk.CfnOutput(this, 'OrdersUrl', { value: orders.ref });
  }
}
