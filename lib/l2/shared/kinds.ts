import type * as dynamodb from 'aws-cdk-lib/aws-dynamodb';
import type * as ec2 from 'aws-cdk-lib/aws-ec2';
import type * as ecs from 'aws-cdk-lib/aws-ecs';
import type * as elbv2 from 'aws-cdk-lib/aws-elasticloadbalancingv2';
import type * as iam from 'aws-cdk-lib/aws-iam';
import type * as kms from 'aws-cdk-lib/aws-kms';
import type * as logs from 'aws-cdk-lib/aws-logs';
import type * as s3 from 'aws-cdk-lib/aws-s3';
import type * as secretsmanager from 'aws-cdk-lib/aws-secretsmanager';
import type * as sns from 'aws-cdk-lib/aws-sns';
import type * as sqs from 'aws-cdk-lib/aws-sqs';
import { EncryptedResourceOptions, IIncludedFunction, IncludedClusterOptions, IncludedVpcOptions } from './options';

/** The interface of each kind of L2. */
export interface L2s {
  bucket: s3.IBucket;
  cluster: ecs.ICluster;
  function: IIncludedFunction;
  key: kms.IKey;
  listener: elbv2.IApplicationListener;
  'log-group': logs.ILogGroup;
  queue: sqs.IQueue;
  role: iam.IRole;
  secret: secretsmanager.ISecret;
  'security-group': ec2.ISecurityGroup;
  table: dynamodb.ITable;
  topic: sns.ITopic;
  vpc: ec2.IVpc;
}

export type L2Kind = keyof L2s;

export type L2Options = EncryptedResourceOptions & IncludedVpcOptions & IncludedClusterOptions;

/** The type that CloudFormation gets for each kind, and the folder whose file of that name builds it on first use. */
export const KINDS: Record<L2Kind, { readonly type: string; readonly folder: string }> = {
  bucket: { type: 'AWS::S3::Bucket', folder: 'data' },
  cluster: { type: 'AWS::ECS::Cluster', folder: 'compute' },
  function: { type: 'AWS::Lambda::Function', folder: 'compute' },
  key: { type: 'AWS::KMS::Key', folder: 'data' },
  listener: { type: 'AWS::ElasticLoadBalancingV2::Listener', folder: 'network' },
  'log-group': { type: 'AWS::Logs::LogGroup', folder: 'data' },
  queue: { type: 'AWS::SQS::Queue', folder: 'data' },
  role: { type: 'AWS::IAM::Role', folder: 'compute' },
  secret: { type: 'AWS::SecretsManager::Secret', folder: 'data' },
  'security-group': { type: 'AWS::EC2::SecurityGroup', folder: 'network' },
  table: { type: 'AWS::DynamoDB::Table', folder: 'data' },
  topic: { type: 'AWS::SNS::Topic', folder: 'data' },
  vpc: { type: 'AWS::EC2::VPC', folder: 'network' },
};
