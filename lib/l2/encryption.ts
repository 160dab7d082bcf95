import type * as kms from 'aws-cdk-lib/aws-kms';
import { isMap, Path, sameData } from '../template/data/data';
import { isDataMap } from '../template/language/intrinsics';
import { Backing } from './backing';

/** Where each type names its key. */
const KEY_PATHS = new Map<string, Path>([
  [
    'AWS::S3::Bucket',
    ['BucketEncryption', 'ServerSideEncryptionConfiguration', 0, 'ServerSideEncryptionByDefault', 'KMSMasterKeyID'],
  ],
  ['AWS::SQS::Queue', ['KmsMasterKeyId']],
  ['AWS::SNS::Topic', ['KmsMasterKeyId']],
  ['AWS::DynamoDB::Table', ['SSESpecification', 'KMSMasterKeyId']],
  ['AWS::Serverless::SimpleTable', ['SSESpecification', 'KMSMasterKeyId']],
  ['AWS::SecretsManager::Secret', ['KmsKeyId']],
]);

/** The key that grants on a resource have to cover; `undefined` if it has none, or one of AWS's own. */
export function encryptionKeyOf(backing: Backing): kms.IKey | undefined {
  if (backing.options.encryptionKey !== undefined) return backing.options.encryptionKey;
  backing.expectIncluded();
  const key = findKey(backing);
  if (key !== 'unknown') return key?.l2('key');
  return backing.refuse(
    "its key is not one of the template's, and a grant has to cover it; pass it to the getter as 'encryptionKey'",
    ...keyPathOf(backing),
  );
}

export function keyPathOf({ type }: Backing): Path {
  return KEY_PATHS.get(type) ?? [];
}

export function findKey(backing: Backing): Backing | 'unknown' | undefined {
  const path = keyPathOf(backing);
  // A function further up hides whether there is a key at all.
  const isHidden = path.some((_, depth) =>
    backing.values(...path.slice(0, depth)).some((value) => isMap(value) && !isDataMap(value)),
  );
  const ids = backing.values(...path).filter((id) => id !== undefined && id !== '' && !isAwsManaged(id));
  const [key, other] = new Set(ids.map((id) => keyBehind(id, backing) ?? 'unknown'));
  return isHidden || other !== undefined ? 'unknown' : key;
}

export function isAwsManaged(id: unknown): boolean {
  return /["':]alias\/aws\//.test(JSON.stringify(id ?? null));
}

/** An ID may refer to the key or to its alias, or repeat the alias's name. */
function keyBehind(id: unknown, backing: Backing): Backing | undefined {
  const alias = backing
    .neighbours('AWS::KMS::Alias')
    .find((each) => each.isNamedIn(id) || each.values('AliasName').some((name) => sameData(name, id)));
  const [target, other] = alias?.values('TargetKeyId') ?? [id];
  return other === undefined ? backing.find(target, 'AWS::KMS::Key') : undefined;
}
