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

/** The interface of each kind of L2. The file of the same name builds it, and is loaded on first use. */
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

export const RESOURCE_TYPES: Record<L2Kind, readonly string[]> = {
  bucket: ['AWS::S3::Bucket'],
  cluster: ['AWS::ECS::Cluster'],
  function: ['AWS::Lambda::Function', 'AWS::Serverless::Function'],
  key: ['AWS::KMS::Key'],
  listener: ['AWS::ElasticLoadBalancingV2::Listener'],
  'log-group': ['AWS::Logs::LogGroup'],
  queue: ['AWS::SQS::Queue'],
  role: ['AWS::IAM::Role'],
  secret: ['AWS::SecretsManager::Secret'],
  'security-group': ['AWS::EC2::SecurityGroup'],
  table: ['AWS::DynamoDB::Table', 'AWS::Serverless::SimpleTable'],
  topic: ['AWS::SNS::Topic'],
  vpc: ['AWS::EC2::VPC'],
};
