import * as iam from 'aws-cdk-lib/aws-iam';
import * as s3 from 'aws-cdk-lib/aws-s3';
import { IConstruct } from 'constructs';
import { detach } from '../cdk/construct-tree';
import { WRAPPER_IDS } from '../cdk/l2-internals';
import { adopt } from './adopt';
import { Backing } from './backing';
import { addStatement, joinDocument } from './statements';

export function addToBucketPolicy(policy: Backing, statement: iam.PolicyStatement): iam.AddToResourcePolicyResult {
  return addStatement(policy, ['PolicyDocument'], statement);
}

/** What `BucketPolicy.fromCfnBucketPolicy` gives. Its document holds only new statements, which join the written ones. */
export function wrapForCdk(backing: Backing): s3.BucketPolicy {
  const { resource } = backing;
  const [name] = backing.values('Bucket');
  const declared = backing.find(name, 'AWS::S3::Bucket')?.resource;
  const bucket =
    declared instanceof s3.CfnBucket
      ? s3.Bucket.fromCfnBucket(declared)
      : s3.Bucket.fromBucketName(resource, WRAPPER_IDS.bucket, (resource as s3.CfnBucketPolicy).bucket);
  const policy = new s3.BucketPolicy(resource, WRAPPER_IDS.bucketPolicy, { bucket });
  detach(policy.node.defaultChild as IConstruct);
  joinDocument(backing, ['PolicyDocument'], policy.document);
  bucket.policy = policy;
  return adopt(policy, backing);
}
