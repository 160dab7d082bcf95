import { valueAt } from '../data/data';

/** The attributes that say what becomes of a resource that leaves its stack. */
export const POLICY_ATTRIBUTES = ['DeletionPolicy', 'UpdateReplacePolicy'];

/** From the least to the most that a policy keeps. */
const POLICIES: readonly unknown[] = ['Delete', 'Snapshot', 'RetainExceptOnCreate', 'Retain'];

/** What a resource that lacks the attribute has. */
export function defaultPolicy(resource: unknown, attribute: string): string {
  const type = attribute === 'DeletionPolicy' ? valueAt(resource, 'Type') : undefined;
  const isLoneDatabase =
    type === 'AWS::RDS::DBInstance' && valueAt(resource, 'Properties', 'DBClusterIdentifier') === undefined;
  return type === 'AWS::RDS::DBCluster' || isLoneDatabase ? 'Snapshot' : 'Delete';
}

/** Whether `after` may keep less than `before`. A function may come to any policy. */
export function mayKeepLess(before: unknown, after: unknown): boolean {
  const strength = (policy: unknown, otherwise: number): number =>
    POLICIES.includes(policy) ? POLICIES.indexOf(policy) : otherwise;
  return strength(after, 0) < strength(before, POLICIES.length - 1);
}
