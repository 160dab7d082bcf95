import { CfnResource, Token } from 'aws-cdk-lib';
import { lowerFirst, recaseKeys, unquoted } from '../../cdk/casing';
import { keepFieldFromManager, tagAccessOf, WRITTEN_PRIORITY } from '../../cdk/tag-access';
import { asMap, DataMap, isList, isMap, isScalar, mapValues } from '../../template/data/data';
import { branchesOf, isDataMap } from '../../template/language/intrinsics';
import { propertiesOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { Decoder } from './decoder';

/** Puts the written tags in their field, and tells the tag manager their keys so that it can change and remove them. */
export function completeTags(resource: CfnResource, entry: ElementEntry, decoder: Decoder): void {
  const { node } = entry;
  const access = tagAccessOf(resource);
  if (access === undefined) return;
  const { manager, field, property } = access;
  keepFieldFromManager(resource, manager);
  const text = (value: unknown): unknown =>
    isScalar(value) && !decoder.isFunction(value) ? String(value) : decoder.decodeFreeForm(value);
  const tags = propertiesOf(entry)[property];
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
