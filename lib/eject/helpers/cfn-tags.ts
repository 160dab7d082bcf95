// Tags that an L1 can't hold as they are written. `cdk-cfn-include eject` wrote this file, and it is yours to change.
import * as cdk from 'aws-cdk-lib';

/**
 * Sets a property with tags as an override would, but lets `Tags.of` add, change and remove them. They have the priority
 * of an L1's own, 50, even where a condition leaves them out.
 */
export function setTags(resource: cdk.CfnResource, property: string, written: unknown): void {
  const manager = cdk.TagManager.of(resource);
  if (manager?.tagPropertyName.toLowerCase() !== property.toLowerCase())
    return resource.addPropertyOverride(property, written);
  const resolve = (context: cdk.IResolveContext): unknown => {
    const tags: unknown = context.resolve(written);
    for (const key of tagKeysIn(tags)) manager.setTag(key, AS_WRITTEN, 50);
    return withManagedTags(tags, manager);
  };
  resource.addPropertyOverride(property, { resolve, creationStack: [], followsTagManager: true });
}

const AS_WRITTEN = '(as written)';

type TagFields = Record<string, unknown>;

function tagKeysIn(tags: unknown): string[] {
  const keys: unknown[] = [];
  inEachBranch(tags, (all) => {
    if (Array.isArray(all)) for (const item of all) inEachBranch(item, (tag) => keys.push(tag.Key));
    else if (!isIntrinsic(all)) keys.push(...Object.keys(all));
  });
  return keys.filter(isPlainKey).map(String);
}

function withManagedTags(tags: unknown, manager: cdk.TagManager): unknown {
  const values = manager.tagValues();
  const stays = (key: unknown): boolean => !isPlainKey(key) || values[String(key)] === AS_WRITTEN;
  const added = Object.entries(values).filter(([key]) => !stays(key));
  if (added.length === 0 && tagKeysIn(tags).every(stays)) return tags;
  const managed: unknown = manager.renderTags();
  const items = (Array.isArray(managed) ? (managed as TagFields[]) : [])
    .map((tag) => Object.fromEntries(Object.entries(tag).map(([key, value]) => [capitalized(key), value])))
    .filter((tag) => !stays(tag.Key));
  return inEachBranch(tags, (all) => {
    if (Array.isArray(all)) {
      const kept = all.map((item) => inEachBranch(item, (tag) => (stays(tag.Key) ? tag : cdk.Aws.NO_VALUE)));
      return [...kept.filter((item) => item !== cdk.Aws.NO_VALUE), ...items];
    }
    if (!isIntrinsic(all)) return Object.fromEntries([...Object.entries(all).filter(([key]) => stays(key)), ...added]);
    if (added.length === 0) return all;
    if (all.Ref !== 'AWS::NoValue') throw new Error(`Tags.of can't add to the tags ${JSON.stringify(all)}`);
    return Array.isArray(managed) ? items : Object.fromEntries(added);
  });
}

function inEachBranch(value: unknown, change: (branch: TagFields) => unknown): unknown {
  const map = Object(value) as TagFields;
  if (!Array.isArray(map['Fn::If'])) return change(map);
  const [condition, ...branches] = map['Fn::If'] as unknown[];
  return { 'Fn::If': [condition, ...branches.map((branch) => inEachBranch(branch, change))] };
}

function isIntrinsic(map: TagFields): boolean {
  return Object.keys(map).length === 1 && /^(Ref$|Fn::)/.test(Object.keys(map).join());
}

function isPlainKey(key: unknown): boolean {
  return typeof key === 'string' || typeof key === 'number';
}

function capitalized(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
