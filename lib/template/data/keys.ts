// JavaScript objects mistreat some keys, and the CDK copies every map through one: `__proto__` vanishes, and
// integer keys jump to the front. Such keys travel under a prefix until the stack's template is complete.
import { DataMap, isList, isMap } from './data';

const PREFIX = '\u0000key:';

export function protectKey(key: string): string {
  return PREFIX + key;
}

export function restoreKey(key: string): string {
  return key.startsWith(PREFIX) ? key.slice(PREFIX.length) : key;
}

/** Whether `key` needs the prefix. `ordered` says that the order of its map is part of the deployed value. */
export function isFragileKey(key: string, ordered: boolean): boolean {
  // The CDK takes an object with `_children` for a construct.
  return key === '__proto__' || key === '_children' || key.startsWith(PREFIX) || (ordered && /^\d+$/.test(key));
}

/** `value` with its real keys, in their written order, ready for `JSON.stringify`. */
export function restoreKeys(value: unknown): unknown {
  if (isList(value)) return value.map(restoreKeys);
  if (!isMap(value)) return value;
  const keys = Object.keys(value).map(restoreKey);
  const items = Object.values(value);
  const restored: DataMap = Object.fromEntries(keys.map((key, index) => [key, restoreKeys(items[index])]));
  const inOrder = Object.keys(restored).every((key, index) => key === keys[index]);
  return inOrder ? restored : new Proxy(restored, { ownKeys: () => [...new Set(keys)] });
}
