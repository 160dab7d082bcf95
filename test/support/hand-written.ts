// L1s as a user would write them, with each kind of value and each kind of tags that a class can have.
import * as autoscaling from 'aws-cdk-lib/aws-autoscaling';
import * as cloudwatch from 'aws-cdk-lib/aws-cloudwatch';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import * as s3 from 'aws-cdk-lib/aws-s3';
import * as ssm from 'aws-cdk-lib/aws-ssm';

const tags = (more = {}) => ['app', 'team'].map((key) => ({ key, value: `${key}-written`, ...more }));
const statement = (name: string) => ({ Effect: 'Allow', Action: [`${name}:Get`, `${name}:Put`], Resource: '*' });

/** `props` gives new objects at each call, and other values for each `n`. */
export const HAND_WRITTEN: { l1Class: any; props: (n: number) => any }[] = [
  {
    l1Class: s3.CfnBucket,
    props: (n) => ({
      bucketName: `bucket-${n}`,
      publicAccessBlockConfiguration: { blockPublicAcls: true, ignorePublicAcls: n > 0 },
      lifecycleConfiguration: {
        rules: [
          { id: `a${n}`, status: 'Enabled', expirationInDays: 5 + n, tagFilters: [{ key: 'k', value: 'v' }] },
          {
            id: 'b',
            status: 'Enabled',
            transitions: [30, 60].map((days) => ({ storageClass: 'GLACIER', transitionInDays: days })),
          },
          { status: 'Disabled', abortIncompleteMultipartUpload: { daysAfterInitiation: 1 } },
        ],
      },
      tags: tags(),
    }),
  },
  {
    l1Class: cloudwatch.CfnAlarm,
    props: (n) => ({
      comparisonOperator: 'LessThanThreshold',
      evaluationPeriods: 1 + n,
      alarmActions: [`page-${n}`, 'mail'],
      okActions: ['relax'],
      dimensions: ['x', 'y'].map((name) => ({ name, value: `${name}${n}` })),
      tags: tags(),
    }),
  },
  {
    l1Class: lambda.CfnFunction,
    props: (n) => ({
      role: 'role',
      code: { s3Bucket: 'code', s3Key: `key-${n}` },
      environment: { variables: { LEVEL: 'info', lower: `${n}` } },
      vpcConfig: { securityGroupIds: ['sg'], subnetIds: ['one', 'two'] },
      timeout: 30,
    }),
  },
  {
    l1Class: iam.CfnRole,
    props: (n) => ({
      assumeRolePolicyDocument: { Statement: [statement('sts')] },
      policies: ['s3', 'sqs'].map((name) => ({
        policyName: name + n,
        policyDocument: { Statement: [statement(name)] },
      })),
      tags: tags(),
    }),
  },
  {
    l1Class: autoscaling.CfnAutoScalingGroup,
    props: (n) => ({
      minSize: '1',
      maxSize: `${2 + n}`,
      availabilityZones: ['a', 'b'],
      tags: tags({ propagateAtLaunch: n > 0 }),
    }),
  },
  {
    l1Class: ssm.CfnParameter,
    props: (n) => ({ type: 'String', value: `value-${n}`, tags: { team: 'team-written', app: 'app-written' } }),
  },
];
