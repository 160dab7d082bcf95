import { CfnResource } from 'aws-cdk-lib';
import { lowerFirst, recaseKeys, unquoted } from '../../cdk/classes/casing';
import { showFieldThroughManager } from '../../cdk/classes/field-tags';
import { tagAccessOf } from '../../cdk/classes/tag-access';
import { isList, isMap, isScalar, mapValues } from '../../template/data/data';
import { propertiesOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { Decoder } from './decoder';

/** Puts the written tags in their field, which is where the tag manager reads them from. */
export function completeTags(resource: CfnResource, entry: ElementEntry, decoder: Decoder): void {
  const access = tagAccessOf(resource);
  if (access === undefined) return;
  const { manager, field, property } = access;
  const tags = propertiesOf(entry)[property];
  if (tags !== undefined && tags !== null) Reflect.set(resource, field, decodeTags(tags, decoder));
  showFieldThroughManager(resource, manager);
}

function decodeTags(tags: unknown, decoder: Decoder): unknown {
  const text = (value: unknown): unknown =>
    isScalar(value) && !decoder.isFunction(value) ? String(value) : decoder.decodeFreeForm(value);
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
