import { DataMap, isList, valueAt } from '../../template/data/data';
import { isDataMap } from '../../template/language/intrinsics';
import { setOrDelete } from './edit-maps';

export type Holder = DataMap | unknown[];

/**
 * What an override's value makes of the value at the end of its path. As on any L1, a map merges into a map, or by its
 * indices into a list, and anything else replaces. So `{ 0: x }` makes `[x, b]` of `[a, b]`, and `{ A: undefined }`
 * leaves nothing of `{ A: 1 }`.
 */
export function mergeOverride(target: unknown, value: unknown): unknown {
  if (!isDataMap(value)) return value;
  const keys = Object.keys(value);
  const holder = isDataMap(target) || (isList(target) && keys.every(isIndex)) ? target : {};
  const entries = keys.map((key) => [key, mergeOverride(valueAt(holder, key), value[key])] as const);
  const merged = withEntries(holder, entries);
  return keys.length > 0 && isEmpty(merged) ? undefined : merged;
}

export function withEntries(holder: Holder, entries: readonly (readonly [string, unknown])[]): Holder {
  const changed = isList(holder) ? [...holder] : { ...holder };
  for (const [step, value] of entries) if (step !== '__proto__') setOrDelete(changed as DataMap, step, value);
  return changed;
}

export function isEmpty(holder: Holder): boolean {
  return Object.values(holder).every((item) => item === undefined);
}

export function isIndex(step: string): boolean {
  return /^(0|[1-9]\d*)$/.test(step);
}
