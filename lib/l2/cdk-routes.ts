// The CDK's own ways from an L1 to a grant rewrite a written policy in their style, stumble over its functions, or
// miss a key. These hooks have them add to the policy instead. The services' modules are loaded only when one is used.
import { CfnResource } from 'aws-cdk-lib';
import type * as iam from 'aws-cdk-lib/aws-iam';
import type * as kms from 'aws-cdk-lib/aws-kms';
import { defineGrantHooks, onWrapper, supplyWrapper, WRAPPER_IDS } from '../cdk/l2-internals';
import { Inclusion } from '../include/inclusion';
import { loadModule } from '../loading/load-module';
import { callOf } from '../template/language/intrinsics';
import { typeOf } from '../template/model/attributes';
import { Backing } from './backing';
import type * as BucketPolicy from './bucket-policy';
import { findKey, keyPathOf } from './encryption';
import type * as Key from './key';
import type * as Table from './table';

const key = (): typeof Key => loadModule('../l2/key') as typeof Key;
const table = (): typeof Table => loadModule('../l2/table') as typeof Table;
const bucketPolicy = (): typeof BucketPolicy => loadModule('../l2/bucket-policy') as typeof BucketPolicy;

/** The hooks for each type. A policy that the CDK makes as a resource of its own is joined at synthesis. */
const ROUTES = new Map<string, (backing: Backing) => void>([
  ['AWS::KMS::Key', routeKey],
  ['AWS::S3::Bucket', routeBucket],
  [
    'AWS::S3::BucketPolicy',
    (backing) => supplyWrapper(backing.resource, WRAPPER_IDS.bucketPolicy, () => bucketPolicy().wrapForCdk(backing)),
  ],
  ['AWS::DynamoDB::Table', routeTable],
  [
    'AWS::SQS::Queue',
    (backing) => defineGrantHooks(backing.resource, { grantOnKey: () => keyGranter(backing, 'getQueue') }),
  ],
  [
    'AWS::SNS::Topic',
    (backing) => defineGrantHooks(backing.resource, { grantOnKey: () => keyGranter(backing, 'getTopic') }),
  ],
]);

export function routeCdkGrants(inclusion: Inclusion): void {
  for (const member of inclusion.namespace.members) {
    if (member.element.constructor !== CfnResource) ROUTES.get(typeOf(member.entry))?.(Backing.of(member, inclusion));
  }
}

function routeKey(backing: Backing): void {
  supplyWrapper(backing.resource, WRAPPER_IDS.key, () => key().wrapForCdk(backing));
  defineGrantHooks(backing.resource, {
    addToResourcePolicy: () => (statement: iam.PolicyStatement) => key().addToKeyPolicy(backing, statement),
  });
}

function routeBucket(backing: Backing): void {
  onWrapper(backing.resource, WRAPPER_IDS.bucket, () => {
    // That wrapper finds a key only by a plain reference to it.
    const found = findKey(backing);
    const isPlain = (id: unknown): boolean =>
      found !== 'unknown' && found?.isNamedIn(id) === true && /^(Ref|Fn::GetAtt)$/.test(callOf(id)?.name ?? '');
    const ids = backing.values(...keyPathOf(backing));
    if (found !== undefined && (ids.length > 1 || !ids.every(isPlain))) warnOfKey(backing, 'getBucket');
  });
  defineGrantHooks(backing.resource, {
    grantOnKey: () => keyGranter(backing, 'getBucket'),
    addToResourcePolicy: () => {
      const [policy] = backing.referrers('AWS::S3::BucketPolicy', 'Bucket');
      if (policy === undefined || policy.member.state !== 'included') return undefined;
      return (statement: iam.PolicyStatement) => {
        if (policy.isOptionalFor(backing))
          policy.warn(
            `a grant on '${backing.name}' joins '${policy.name}', and so applies only under its condition; getBucket would refuse it`,
          );
        return bucketPolicy().addToBucketPolicy(policy, statement);
      };
    },
  });
}

function routeTable(backing: Backing): void {
  defineGrantHooks(backing.resource, {
    grantOnKey: () => keyGranter(backing, 'getTable'),
    hasIndex: () => table().hasIndex(backing),
    addToResourcePolicy: () => (statement: iam.PolicyStatement) => table().addToTablePolicy(backing, statement),
  });
}

function keyGranter(
  backing: Backing,
  getter: string,
): (grantee: iam.IGrantable, ...actions: string[]) => { grant?: iam.Grant } {
  return (grantee, ...actions) => {
    const found = findKey(backing);
    if (found === 'unknown') warnOfKey(backing, getter);
    if (found === undefined || found === 'unknown') return {};
    const { KeyGrants } = loadModule('aws-cdk-lib/aws-kms') as typeof kms;
    return { grant: KeyGrants.fromKey(found.resource as kms.CfnKey).actions(grantee, ...actions) };
  };
}

function warnOfKey(backing: Backing, getter: string): void {
  const message = `the CDK's own grants on '${backing.name}' don't find its key, and leave it out; use ${getter}, with 'encryptionKey' if the key is not in the template`;
  backing.warn(message, ...keyPathOf(backing));
}
