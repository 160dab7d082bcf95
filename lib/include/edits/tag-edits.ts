import { CfnResource, TagManager } from 'aws-cdk-lib';
import { upperFirst } from '../../cdk/classes/casing';
import {
  hasTagChanges,
  ManagedTag,
  outranksField,
  tagChangesOf,
  TagFormat,
  tagFormatOf,
} from '../../cdk/classes/tag-access';
import {
  asMap,
  DataMap,
  isList,
  isScalar,
  mapValues,
  sameData,
  valueAt,
  withoutKeys,
  withValueAt,
} from '../../template/data/data';
import {
  branchesOf,
  callOf,
  isAbsent,
  isDataMap,
  isNoValue,
  mapBranches,
  NO_VALUE,
} from '../../template/language/intrinsics';
import { typeOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { isSamType } from '../../template/sam/schema';
import { Edits, Resolve } from '../members/member';
import { Namespace } from '../members/namespace';
import { editMapsAt, refusalFor } from './edit-maps';
import { acceptedBySam } from './sam-tags';
import { TagEdit } from './tag-edit';

/**
 * Applies a tag manager's changes, which is what `Tags.of` makes, to the tags that the field has come to. Those keep
 * their order; new ones go last, and into each branch of an `Fn::If`.
 */
export class TagEdits implements Edits {
  constructor(
    private readonly resource: CfnResource,
    private readonly manager: TagManager,
    private readonly entry: ElementEntry,
    private readonly namespace: Namespace,
  ) {}

  exist(): boolean {
    return hasTagChanges(this.manager);
  }

  applyTo(node: unknown, resolve: Resolve): unknown {
    const { resource, manager, entry, namespace } = this;
    const [format, property, refuse] = [tagFormatOf(manager), upperFirst(manager.tagPropertyName), refusalFor(entry)];
    const asked = [...tagChangesOf(manager)].map(([key, change]) => ({
      key,
      tag: change.tag && asMap(resolve(itemFor(change.tag, format))),
      isStrong: outranksField(resource, change),
    }));
    const changes = isSamType(typeOf(entry)) ? acceptedBySam(asked, node, entry, namespace) : asked;
    const refuseTags = (): never => refuse(['Properties', property]);
    return editMapsAt(node, ['Properties'], refuse, (map) =>
      asMap(withValueAt(map, [property], changeTags(map[property], changes, format, refuseTags))),
    );
  }
}

function itemFor({ key, value, applyToLaunchedInstances }: ManagedTag, format: TagFormat): DataMap {
  const item = { Key: key, Value: value };
  return format === 'scaling-group' ? { ...item, PropagateAtLaunch: applyToLaunchedInstances !== false } : item;
}

function changeTags(tags: unknown, changes: readonly TagEdit[], format: TagFormat, refuse: () => never): unknown {
  const changed = mapBranches(tags, (branch) => {
    if (isList(branch)) return changes.reduce(changeList, branch);
    if (isDataMap(branch) && (callOf(branch) === undefined || format === 'map'))
      return changes.reduce(changeMap, branch);
    if (changes.every(({ tag }) => tag === undefined)) return branch;
    if (!isAbsent(branch)) return refuse();
    return format === 'map' ? changes.reduce(changeMap, {}) : changes.reduce(changeList, []);
  });
  const sizeOf = (value: unknown): number => (isList(value) || isDataMap(value) ? Object.keys(value).length : -1);
  return sizeOf(changed) === 0 && sizeOf(tags) > 0 ? undefined : changed;
}

function changeMap(tags: DataMap, { key, tag, isStrong }: TagEdit): DataMap {
  if (Object.hasOwn(tags, key) && !isStrong) return tags;
  return tag === undefined ? withoutKeys(tags, [key]) : { ...tags, [key]: spelledLike(valueAt(tags, key), tag.Value) };
}

function changeList(tags: unknown[], { key, tag, isStrong }: TagEdit): unknown[] {
  const hasKey = (item: unknown): boolean => sameData(spelledLike(key, valueAt(item, 'Key')), tag?.Key ?? key);
  const mayHaveKey = (item: unknown): boolean => branchesOf(item).some(hasKey);
  const added = tag === undefined ? [] : [tag];
  if (!tags.some(mayHaveKey)) return [...tags, ...added];
  if (!isStrong) {
    // It fills in only where a condition leaves the tag out.
    const [only, ...others] = tags.filter(mayHaveKey);
    const filled = mapBranches(only, (branch) => (isNoValue(branch) ? (tag ?? branch) : branch));
    return others.length > 0 ? tags : tags.map((item) => (item === only ? filled : item));
  }
  const kept = tags.flatMap((item) => {
    if (hasKey(item)) return added.map((update) => updated(asMap(item), update));
    if (!mayHaveKey(item)) return [item];
    // The change holds whatever the condition, so the tag leaves the choice.
    const rest = mapBranches(item, (branch) => (hasKey(branch) ? NO_VALUE : branch));
    return branchesOf(rest).every(isNoValue) ? [] : [rest];
  });
  return tags.some(hasKey) ? kept : [...kept, ...added];
}

function updated(written: DataMap, update: DataMap): DataMap {
  return { ...written, ...mapValues(update, (value, key) => spelledLike(written[key], value)) };
}

/** `value`, or `written` if that deploys as the same text, as 1 does for `'1'`. */
function spelledLike(written: unknown, value: unknown): unknown {
  if (!isScalar(written) || !isScalar(value)) return value;
  const text = typeof value === 'boolean' ? String(written).toLowerCase() : String(written);
  return text === String(value) ? written : value;
}
