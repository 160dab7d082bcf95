import { CfnResource, TagManager, Token } from 'aws-cdk-lib';
import { lowerFirst, recaseKeys, unquoted, upperFirst } from '../../cdk/casing';
import { asMap, DataMap, isList, isMap, isScalar, mapValues } from '../../template/data/data';
import { branchesOf, isDataMap } from '../../template/language/intrinsics';
import { Decoder } from './decoder';
import { propertiesOf } from './resources';

/** The priority that the CDK gives to tags that come with a resource's properties. */
const WRITTEN_PRIORITY = 50;

/** The two ways in which code reaches the tags of a resource. */
export interface TagAccess {
  readonly manager: TagManager;
  /** The field that holds the tags as written. */
  readonly field: string;
  /** The property in the template. */
  readonly property: string;
}

export function tagAccessOf(resource: CfnResource): TagAccess | undefined {
  const manager = TagManager.of(resource);
  if (manager === undefined) return undefined;
  const name = manager.tagPropertyName;
  return { manager, field: TagManager.isTaggableV2(resource) ? name : `${name}Raw`, property: upperFirst(name) };
}

/** Puts the written tags in their field, and tells the tag manager their keys so that it can change and remove them. */
export function completeTags(resource: CfnResource, node: unknown, decoder: Decoder): void {
  const access = tagAccessOf(resource);
  if (access === undefined) return;
  const { manager, field, property } = access;
  // Newer classes hand the field to the manager at each rendering, which then never forgets a tag.
  if (TagManager.isTaggableV2(resource))
    manager.renderTags = (): unknown => TagManager.prototype.renderTags.call(manager);
  const text = (value: unknown): unknown =>
    isScalar(value) && !decoder.isFunction(value) ? String(value) : decoder.decodeFreeForm(value);
  const tags = propertiesOf(node)[property];
  if (tags !== undefined && tags !== null) (resource as unknown as DataMap)[field] = decodeTags(tags, decoder, text);
  for (const properties of branchesOf(asMap(node).Properties)) {
    for (const { key, value, propagate, isConditional } of writtenTags(
      asMap(properties)[property],
      properties !== asMap(node).Properties,
    )) {
      if (Token.isUnresolved(key)) continue;
      // No value that code sets equals a fresh token, so setting a conditional tag always counts as a change.
      const known = isConditional ? Token.asString(decoder.token(value)) : text(value);
      manager.setTag(
        key,
        typeof known === 'string' ? known : Token.asString(decoder.token(value)),
        WRITTEN_PRIORITY,
        unquoted(propagate) !== false,
      );
    }
  }
}

function decodeTags(tags: unknown, decoder: Decoder, text: (value: unknown) => unknown): unknown {
  if (decoder.isFunction(tags)) return decoder.token(tags);
  if (isMap(tags)) return mapValues(tags, text);
  if (!isList(tags)) return tags;
  return tags.map((tag) => {
    if (!isMap(tag) || decoder.isFunction(tag)) return decoder.token(tag);
    const values = mapValues(tag, (value, key) =>
      key === 'PropagateAtLaunch' ? unquoted(decoder.decode(value)) : text(value),
    );
    return recaseKeys(values, lowerFirst);
  });
}

interface WrittenTag {
  readonly key: string;
  readonly value: unknown;
  readonly propagate?: unknown;
  readonly isConditional: boolean;
}

function writtenTags(tags: unknown, inChoice: boolean): WrittenTag[] {
  return branchesOf(tags).flatMap((branch) => {
    const isConditional = inChoice || branch !== tags;
    if (isDataMap(branch)) return Object.entries(branch).map(([key, value]) => ({ key, value, isConditional }));
    if (!isList(branch)) return [];
    return branch.flatMap((item) =>
      branchesOf(item).flatMap((tag) => {
        const { Key: key, Value: value = '', PropagateAtLaunch: propagate } = asMap(tag);
        return isScalar(key)
          ? [{ key: String(key), value, propagate, isConditional: isConditional || tag !== item }]
          : [];
      }),
    );
  });
}
