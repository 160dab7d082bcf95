// The CDK's own grants and the last pass find a bucket's written policy in the same way.
import * as cdk from 'aws-cdk-lib';
import * as s3 from 'aws-cdk-lib/aws-s3';
import { include } from '../support/harness';
import { emittedOn, ofType, statementOn } from '../support/l2s';

const WRITTEN = { Effect: 'Deny', Principal: '*', Action: 's3:DeleteBucket', Resource: '*' };
const source = (bucket: string) => `Parameters: {Stage: {Type: String}}
Resources:
  Files: {Type: 'AWS::S3::Bucket', Properties: {BucketName: !Sub '\${Stage}-files'}}
  Other: {Type: 'AWS::S3::Bucket'}
  Rules: {Type: 'AWS::S3::BucketPolicy', Properties: {Bucket: ${bucket}, PolicyDocument: {Statement: [${JSON.stringify(WRITTEN)}]}}}`;

const { ResourceWithPolicies } = cdk.aws_iam as any;
const WAYS: Record<string, (included: any) => any> = {
  'an L2': (included) => included.getBucket('Files'),
  fromCfnBucketPolicy: (included) => s3.BucketPolicy.fromCfnBucketPolicy(included.getResource('Rules')).bucket,
  ...(ResourceWithPolicies && { 'the L1': (included: any) => ResourceWithPolicies.of(included.getResource('Files')) }),
};

describe.each(['!Ref Files', "!Join ['-', [!Ref Stage, files]]"])('a policy that names its bucket as %s', (bucket) => {
  test.each(Object.keys(WAYS))('takes a statement by way of %s', (way) => {
    const { included, output } = include(source(bucket));
    WAYS[way](included).addToResourcePolicy(statementOn('*'));
    const policies = ofType(output(), 'AWS::S3::BucketPolicy');
    expect(policies.map(({ Properties }) => Properties.PolicyDocument.Statement)).toEqual([[WRITTEN, emittedOn('*')]]);
  });
});
