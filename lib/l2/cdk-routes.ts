// The CDK's own ways from an L1 to a grant rewrite a written policy in their style, stumble over its functions, or
// miss a key. These hooks have them add to the policy instead. The services' modules are loaded only when one is used.
import { CfnResource } from 'aws-cdk-lib';
import type * as iam from 'aws-cdk-lib/aws-iam';
import type * as kms from 'aws-cdk-lib/aws-kms';
import { defineGrantHooks, onWrapper, supplyWrapper, WRAPPER_IDS } from '../cdk/internals/l2s';
import { IncludeState } from '../include/include-state';
import { loadModule } from '../loading/load-module';
import { callOf } from '../template/language/intrinsics';
import { typeOf } from '../template/model/attributes';
import type * as BucketPolicy from './data/bucket-policy';
import { findKey, keyPathOf } from './data/encryption';
import type * as Key from './data/key';
import type * as Table from './data/table';
import { WrappedResource } from './shared/wrapped-resource';

const key = (): typeof Key => loadModule('../l2/data/key') as typeof Key;
const table = (): typeof Table => loadModule('../l2/data/table') as typeof Table;
const bucketPolicy = (): typeof BucketPolicy => loadModule('../l2/data/bucket-policy') as typeof BucketPolicy;

/** The hooks for each type. A policy that the CDK makes as a resource of its own is joined at synthesis. */
const ROUTES = new Map<string, (wrapped: WrappedResource) => void>([
  ['AWS::KMS::Key', routeKey],
  ['AWS::S3::Bucket', routeBucket],
  [
    'AWS::S3::BucketPolicy',
    (wrapped) => supplyWrapper(wrapped.resource, WRAPPER_IDS.bucketPolicy, () => bucketPolicy().wrapForCdk(wrapped)),
  ],
  ['AWS::DynamoDB::Table', routeTable],
  [
    'AWS::SQS::Queue',
    (wrapped) => defineGrantHooks(wrapped.resource, { grantOnKey: () => keyGranter(wrapped, 'getQueue') }),
  ],
  [
    'AWS::SNS::Topic',
    (wrapped) => defineGrantHooks(wrapped.resource, { grantOnKey: () => keyGranter(wrapped, 'getTopic') }),
  ],
]);

export function routeCdkGrants(includeState: IncludeState): void {
  for (const member of includeState.namespace.members) {
    if (member.element.constructor !== CfnResource)
      ROUTES.get(typeOf(member.entry))?.(WrappedResource.of(member, includeState));
  }
}

function routeKey(wrapped: WrappedResource): void {
  supplyWrapper(wrapped.resource, WRAPPER_IDS.key, () => key().wrapForCdk(wrapped));
  defineGrantHooks(wrapped.resource, {
    addToResourcePolicy: () => (statement: iam.PolicyStatement) => key().addToKeyPolicy(wrapped, statement),
  });
}

function routeBucket(wrapped: WrappedResource): void {
  onWrapper(wrapped.resource, WRAPPER_IDS.bucket, () => {
    // That wrapper finds a key only by a plain reference to it.
    const found = findKey(wrapped);
    const isPlain = (id: unknown): boolean =>
      found !== 'unknown' && found?.isNamedIn(id) === true && /^(Ref|Fn::GetAtt)$/.test(callOf(id)?.name ?? '');
    const ids = wrapped.values(...keyPathOf(wrapped));
    if (found !== undefined && (ids.length > 1 || !ids.every(isPlain))) warnOfKey(wrapped, 'getBucket');
  });
  defineGrantHooks(wrapped.resource, {
    grantOnKey: () => keyGranter(wrapped, 'getBucket'),
    addToResourcePolicy: () => {
      const policy = wrapped.neighbours('AWS::S3::BucketPolicy').find((each) => each.subjects().includes(wrapped));
      if (policy === undefined || policy.member.state !== 'included') return undefined;
      return (statement: iam.PolicyStatement) => {
        if (policy.isOptionalFor(wrapped))
          policy.warn(
            `a grant on '${wrapped.name}' joins '${policy.name}', and so applies only under its condition; getBucket would refuse it`,
          );
        return bucketPolicy().addToBucketPolicy(policy, statement);
      };
    },
  });
}

function routeTable(wrapped: WrappedResource): void {
  defineGrantHooks(wrapped.resource, {
    grantOnKey: () => keyGranter(wrapped, 'getTable'),
    hasIndex: () => table().hasIndex(wrapped),
    addToResourcePolicy: () => (statement: iam.PolicyStatement) => table().addToTablePolicy(wrapped, statement),
  });
}

function keyGranter(
  wrapped: WrappedResource,
  getter: string,
): (grantee: iam.IGrantable, ...actions: string[]) => { grant?: iam.Grant } {
  return (grantee, ...actions) => {
    const found = findKey(wrapped);
    if (found === 'unknown') warnOfKey(wrapped, getter);
    if (found === undefined || found === 'unknown') return {};
    const { KeyGrants } = loadModule('aws-cdk-lib/aws-kms') as typeof kms;
    return { grant: KeyGrants.fromKey(found.resource as kms.CfnKey).actions(grantee, ...actions) };
  };
}

function warnOfKey(wrapped: WrappedResource, getter: string): void {
  const message = `the CDK's own grants on '${wrapped.name}' don't find its key, and leave it out; use ${getter}, with 'encryptionKey' if the key is not in the template`;
  wrapped.warn(message, ...keyPathOf(wrapped));
}
