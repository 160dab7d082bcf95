// L2s and the resources around them. `cdk-cfn-include eject` wrote this file, and it is yours to change.
import * as cdk from 'aws-cdk-lib';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import * as logs from 'aws-cdk-lib/aws-logs';
import * as s3 from 'aws-cdk-lib/aws-s3';
import type { Construct } from 'constructs';

/**
 * A role of this stack that is no L2, for grants. `Role.fromRoleArn` would take it for another account's, and
 * `Role.fromRoleName` would leave its path out of its ARN.
 */
export function roleOf(scope: Construct, id: string, role: cdk.CfnResource): iam.IRole {
  const roleArn = role.getAtt('Arn').toString();
  const { policyFragment } = new iam.ArnPrincipal(roleArn);
  return Object.assign(iam.Role.fromRoleName(scope, id, role.ref), { roleArn, policyFragment });
}

/**
 * Makes a function's `logGroup` the one that it has: the construct beside it with this ID, this resource, or else the
 * group that Lambda makes at the first call. The CDK would make that group again, which fails, or add a custom resource
 * that removes its retention.
 */
export function useLogGroup(fn: lambda.Function, group?: cdk.CfnResource | string): void {
  const { loggingConfig } = fn.node.defaultChild as lambda.CfnFunction;
  const isSetByProp =
    Reflect.get(loggingConfig ?? {}, 'logGroup') !== undefined || fn.node.tryFindChild('LogRetention');
  if (isSetByProp) return;
  fn.node.tryRemoveChild('LogGroup');
  const get = (): Construct => {
    const found = typeof group === 'string' ? (fn.node.scope as Construct).node.findChild(group) : group;
    if (found !== undefined && !cdk.CfnResource.isCfnResource(found)) return found;
    const name = found?.ref ?? `/aws/lambda/${fn.functionName}`;
    return fn.node.tryFindChild('LogGroup') ?? logs.LogGroup.fromLogGroupName(fn, 'LogGroup', name);
  };
  Object.defineProperty(fn, 'logGroup', { get });
}

/** The CloudFormation resource of the policy that a bucket has made. */
export function policyOf(bucket: s3.Bucket): s3.CfnBucketPolicy {
  return bucket.policy?.node.defaultChild as s3.CfnBucketPolicy;
}

/** Call it on a new subnet. That tags itself with its path as its `Name`, which would win over the app's tags. */
export function withoutNameTag(subnet: cdk.Resource): void {
  for (const aspect of cdk.Aspects.of(subnet).all) if (aspect instanceof cdk.Tag) aspect.visit = () => undefined;
}
