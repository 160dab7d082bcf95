import { asMap, asText, DataMap, valueAt } from '../data/data';
import { typeIn } from '../language/sections';
import { SAM_TYPES } from '../sam/table';

/** The attributes that say what becomes of a resource that leaves its stack. */
export const POLICY_ATTRIBUTES = ['DeletionPolicy', 'UpdateReplacePolicy'];

/** From the least to the most that a policy keeps. */
const POLICIES: readonly unknown[] = ['Delete', 'Snapshot', 'RetainExceptOnCreate', 'Retain'];

/** What a resource that lacks the attribute has. */
export function defaultPolicy(resource: unknown, attribute: string): string {
  return asText(policiesOf(typeIn(resource), asMap(valueAt(resource, 'Properties')), attribute, undefined)[0]);
}

/** What the `written` attribute comes to: for the resource, and then for a version that SAM publishes of it. */
export function policiesOf(type: string, properties: DataMap, attribute: string, written: unknown): unknown[] {
  const isLoneDatabase = type === 'AWS::RDS::DBInstance' && properties.DBClusterIdentifier === undefined;
  const isSaved = attribute === 'DeletionPolicy' && (type === 'AWS::RDS::DBCluster' || isLoneDatabase);
  const policies = SAM_TYPES.get(type)?.policies?.(written, attribute, properties) ?? [written];
  return policies.map((policy) => policy ?? (isSaved ? 'Snapshot' : 'Delete'));
}

/** Whether `after` may keep less than `before`. A function may come to any policy. */
export function mayKeepLess(before: unknown, after: unknown): boolean {
  const strength = (policy: unknown, otherwise: number): number =>
    POLICIES.includes(policy) ? POLICIES.indexOf(policy) : otherwise;
  return strength(after, 0) < strength(before, POLICIES.length - 1);
}
