import * as iam from 'aws-cdk-lib/aws-iam';
import * as kms from 'aws-cdk-lib/aws-kms';
import { baseClassOf, WRAPPER_IDS } from '../cdk/l2-internals';
import { L2_ID } from '../include/members/member';
import { asList, asMap, valueAt } from '../template/data/data';
import { valuesAt } from '../template/language/intrinsics';
import { asPattern } from '../template/language/sub';
import { adopt } from './adopt';
import { Backing } from './backing';
import { addStatement } from './statements';

class IncludedKey extends baseClassOf<kms.IKey>(kms.Key) {
  override readonly keyArn: string;
  override readonly keyId: string;

  constructor(
    private readonly backing: Backing,
    id: string,
    /** Whether a grant may rely on a policy that trusts the account, and leave that policy alone. */
    private readonly mayTrust: boolean,
  ) {
    super(backing.resource, id);
    this.keyArn = backing.attribute('Arn');
    this.keyId = backing.resource.ref;
  }

  protected get trustAccountIdentities(): boolean {
    return this.mayTrust && trustsAccount(this.backing);
  }

  override addToResourcePolicy(statement: iam.PolicyStatement): iam.AddToResourcePolicyResult {
    return addToKeyPolicy(this.backing, statement);
  }
}

export function wrap(backing: Backing): kms.IKey {
  return adopt(new IncludedKey(backing, L2_ID, true), backing);
}

/** What `Key.fromCfnKey` gives. Like the CDK's own, it names each grantee in the key's policy. */
export function wrapForCdk(backing: Backing): kms.IKey {
  return adopt(new IncludedKey(backing, WRAPPER_IDS.key, false), backing);
}

export function addToKeyPolicy(backing: Backing, statement: iam.PolicyStatement): iam.AddToResourcePolicyResult {
  const root = new iam.AccountRootPrincipal().arn;
  const defaultPolicy = [{ Effect: 'Allow', Principal: { AWS: root }, Action: 'kms:*', Resource: '*' }];
  return addStatement(backing, ['KeyPolicy'], statement, defaultPolicy);
}

/** Whether the key lets IAM policies decide, whatever the conditions. A key with no policy does. */
function trustsAccount(backing: Backing): boolean {
  const { account } = backing.resource.stack;
  const isRoot = (principal: unknown): boolean => {
    const text = asPattern(principal).replaceAll('${AWS::AccountId}', account);
    return text === '*' || text === account || text.endsWith(`:iam::${account}:root`);
  };
  const trusts = (statement: unknown): boolean => {
    const { Effect: effect, Action: action, Principal: principal, Condition: condition } = asMap(statement);
    const coversAll = asList(action).some((each) => each === 'kms:*' || each === '*');
    return effect === 'Allow' && coversAll && condition === undefined && asList(valueAt(principal, 'AWS')).some(isRoot);
  };
  return backing
    .values('KeyPolicy')
    .every(
      (policy) => policy === undefined || valuesAt(policy, ['Statement']).every((list) => asList(list).some(trusts)),
    );
}
