import { asMap, isList, isMap, Path, sameData, valueAt } from '../../template/data/data';
import { isDataMap } from '../../template/language/intrinsics';
import { editMaps, setOrDelete } from './edit-maps';
import { findRewritten, pairItems } from './pair-items';
import { hasReservedKey, sharesReservedKey } from './unknown-keys';

export interface MergeHost {
  refuse(path: Path): never;
  /** Called with the path of a list item that code has written anew without its unknown keys. */
  warnOfRewrite(path: Path): void;
}

/**
 * The three-way merge. `base` is how a construct rendered before any edit and `now` is how it renders; where they
 * agree the source stays, and where they differ `now` wins. So the source `{ A: '5', B: 1, Novel: 1 }`, with
 * `{ A: 5, B: 1 }` before and `{ A: 5, B: 2 }` now, becomes `{ A: '5', B: 2, Novel: 1 }`.
 */
export function merge(source: unknown, base: unknown, now: unknown, host: MergeHost, path: Path = []): unknown {
  if (sameData(base, now)) return source;
  if (isList(source) && isList(base) && isList(now) && source.length === base.length) {
    const pairs = pairItems(base, now);
    const rewritten = findRewritten(base, now, pairs);
    if (rewritten !== undefined) host.warnOfRewrite([...path, rewritten]);
    return pairs.map((from, index) =>
      from === undefined ? now[index] : merge(source[from], base[from], now[index], host, [...path, from]),
    );
  }
  // A function that the construct doesn't show, as in place of all of `Properties`, takes the edit in each branch.
  const isHidden = base === undefined && isMap(source);
  if (!isDataMap(now) || !(isDataMap(base) || isHidden)) return now;
  // A map with the unknown keys of another place was moved here, and takes on nothing of what was here.
  if (hasReservedKey(now) && !sharesReservedKey(base, now)) return now;
  const before = asMap(base);
  return editMaps(
    source,
    path,
    (at) => host.refuse(at),
    (map) => {
      const merged = { ...map };
      for (const key of new Set([...Object.keys(before), ...Object.keys(now)])) {
        const value = merge(valueAt(map, key), valueAt(before, key), valueAt(now, key), host, [...path, key]);
        setOrDelete(merged, key, value);
      }
      return merged;
    },
  );
}
