import { managedTags, TagAccess } from '../../cdk/tag-access';
import {
  asMap,
  asText,
  DataMap,
  isList,
  isScalar,
  Path,
  sameData,
  valueAt,
  withoutKeys,
  withValueAt,
} from '../../template/data/data';
import { callOf, choiceOf, isDataMap, isNoValue, mapBranches } from '../../template/language/intrinsics';
import { Resolve } from '../members/member';
import { editMaps, Refuse, setOrDelete } from './merge';

interface Tag {
  readonly value: unknown;
  /** Only the tags of an Auto Scaling group have this. */
  readonly propagateAtLaunch?: unknown;
}

interface Changes {
  readonly set: ReadonlyMap<string, Tag>;
  readonly removed: readonly string[];
  readonly isList: boolean;
}

/**
 * Watches a tag manager, which is what `Tags.of` works on. Written tags keep their order; new ones go last, and into
 * each branch of an `Fn::If`.
 */
export class TagEdits {
  private readonly base: Map<string, Tag>;

  constructor(private readonly access: TagAccess) {
    this.base = this.read().tags;
  }

  exist(): boolean {
    if (this.base.size === 0) return this.access.manager.hasTags();
    const { set, removed } = this.changes();
    return set.size > 0 || removed.length > 0;
  }

  applyTo(node: unknown, resolve: Resolve, refuse: Refuse): unknown {
    const { property } = this.access;
    const unresolved = this.changes();
    const changes = {
      ...unresolved,
      set: new Map([...unresolved.set].map(([key, tag]) => [key, resolve(tag) as Tag])),
    };
    const properties = editMaps(valueAt(node, 'Properties'), ['Properties'], refuse, (map) => {
      const edited = { ...map };
      setOrDelete(edited, property, changeTags(map[property], changes, ['Properties', property], refuse));
      return edited;
    });
    return withValueAt(node, ['Properties'], properties);
  }

  private read(): { tags: Map<string, Tag>; isList: boolean } {
    const { manager } = this.access;
    const rendered: unknown = manager.hasTags() ? managedTags(manager) : undefined;
    const entries = isList(rendered)
      ? rendered
          .map(asMap)
          .map(({ key, value, propagateAtLaunch }) => [String(key), { value, propagateAtLaunch }] as const)
      : Object.entries(asMap(rendered)).map(([key, value]) => [key, { value }] as const);
    return { tags: new Map<string, Tag>(entries), isList: isList(rendered) };
  }

  private changes(): Changes {
    const { tags, isList: listed } = this.read();
    const set = new Map([...tags].filter(([key, tag]) => !sameData(tag, this.base.get(key))));
    return { set, removed: [...this.base.keys()].filter((key) => !tags.has(key)), isList: listed };
  }
}

function changeTags(tags: unknown, changes: Changes, path: Path, refuse: Refuse): unknown {
  const changed = mapBranches(tags, (branch) => {
    if (isList(branch)) return changeList(branch, changes);
    if (isDataMap(branch) && (callOf(branch) === undefined || !changes.isList)) return changeMap(branch, changes);
    if (changes.set.size === 0) return branch;
    if (branch !== undefined && branch !== null && !isNoValue(branch)) return refuse(path);
    return changes.isList ? changeList([], changes) : changeMap({}, changes);
  });
  const sizeOf = (value: unknown): number => (isList(value) || isDataMap(value) ? Object.keys(value).length : -1);
  return sizeOf(changed) === 0 && sizeOf(tags) > 0 ? undefined : changed;
}

function changeMap(tags: DataMap, { set, removed }: Changes): DataMap {
  return { ...withoutKeys(tags, removed), ...Object.fromEntries([...set].map(([key, { value }]) => [key, value])) };
}

function changeList(tags: unknown[], { set, removed }: Changes): unknown[] {
  const pending = new Map(set);
  const keyOf = (tag: unknown): string | undefined => {
    const key = valueAt(tag, 'Key');
    return isScalar(key) ? String(key) : undefined;
  };
  const kept = tags.flatMap((tag) => {
    if (choiceOf(tag) !== undefined) {
      // A tag that code sets applies whatever the condition, so it leaves the choice and joins the list.
      const isGone = (key: string | undefined): boolean => key !== undefined && (set.has(key) || removed.includes(key));
      const choice = mapBranches(tag, (branch) => (isGone(keyOf(branch)) ? { Ref: 'AWS::NoValue' } : branch));
      return !sameData(choice, tag) && choiceOf(choice)?.slice(1).every(isNoValue) ? [] : [choice];
    }
    const key = keyOf(tag);
    if (key === undefined) return [tag];
    if (removed.includes(key)) return [];
    const change = set.get(key);
    pending.delete(key);
    return [change === undefined ? tag : withChange(asMap(tag), change)];
  });
  return [...kept, ...[...pending].map(([key, tag]) => withChange({ Key: key }, tag))];
}

function withChange(tag: DataMap, { value, propagateAtLaunch }: Tag): DataMap {
  const isSame =
    propagateAtLaunch === undefined ||
    asText(tag.PropagateAtLaunch).toLowerCase() === JSON.stringify(propagateAtLaunch);
  return { ...tag, Value: value, ...(!isSame && { PropagateAtLaunch: propagateAtLaunch }) };
}
