import { asMap, DataMap, isList, isMap, Path, sameData, valueAt } from '../../template/data/data';
import { isDataMap, isNoValue, mapBranches } from '../../template/language/intrinsics';
import { originIn } from './item-origins';

/** Called where an edit has to go inside a function other than `Fn::If`. It throws. */
export type Refuse = (path: Path) => never;

/**
 * The three-way merge. `base` is how a construct rendered before any edit and `now` is how it renders; where they
 * agree the source stays, and where they differ `now` wins.
 */
export function merge(source: unknown, base: unknown, now: unknown, refuse: Refuse, path: Path = []): unknown {
  if (sameData(base, now) && !hasMovedItems(now, path)) return source;
  if (isList(source) && isList(base) && isList(now) && source.length === base.length) {
    return pairItems(source, base, now, path).map((from, index) =>
      from === undefined ? now[index] : merge(source[from], base[from], now[index], refuse, [...path, from]),
    );
  }
  // A function that the construct doesn't show, as in place of all of `Properties`, takes the edit in each branch.
  const isHidden = base === undefined && isMap(source);
  if (!isDataMap(now) || !(isDataMap(base) || isHidden)) return now;
  const before = asMap(base);
  return editMaps(source, path, refuse, (map) => {
    const merged = { ...map };
    for (const key of new Set([...Object.keys(before), ...Object.keys(now)])) {
      const value = merge(valueAt(map, key), valueAt(before, key), valueAt(now, key), refuse, [...path, key]);
      setOrDelete(merged, key, value);
    }
    return merged;
  });
}

/** Two items that differ only in hidden keys can swap places with no change to the rendering. */
function hasMovedItems(value: unknown, path: Path): boolean {
  if (isList(value))
    return value.some(
      (item, index) => (originIn(path, item) ?? index) !== index || hasMovedItems(item, [...path, index]),
    );
  return isMap(value) && Object.keys(value).some((key) => hasMovedItems(value[key], [...path, key]));
}

export function setOrDelete(map: DataMap, key: string, value: unknown): void {
  if (value === undefined) Reflect.deleteProperty(map, key);
  else map[key] = value;
}

/** Edits a map, or each map that an `Fn::If` chooses between. Where there is none, `edit` starts from an empty one. */
export function editMaps(value: unknown, path: Path, refuse: Refuse, edit: (map: DataMap) => DataMap): unknown {
  return mapBranches(value, (branch) => {
    if (isDataMap(branch)) return edit(branch);
    if (isMap(branch) && !isNoValue(branch)) return refuse(path);
    const made = edit({});
    return Object.keys(made).length > 0 ? made : branch;
  });
}

/**
 * For each item of `now`, the index of the item of `base` that it comes from. Position alone would give an item
 * that was inserted the hidden keys and the spellings of its neighbour.
 */
function pairItems(source: unknown[], base: unknown[], now: unknown[], path: Path): (number | undefined)[] {
  const pairs: (number | undefined)[] = now.map(() => undefined);
  const free = new Set(base.keys());
  const pairUp = (choose: (item: unknown, index: number) => number | undefined): void => {
    now.forEach((item, index) => {
      const from = pairs[index] === undefined ? choose(item, index) : undefined;
      if (from !== undefined && free.delete(from)) pairs[index] = from;
    });
  };
  pairUp((item) => originIn(path, item));
  pairUp((item, index) => (sameData(item, base[index]) ? index : undefined));
  pairUp((item) => [...free].find((from) => sameData(item, base[from])));
  // What follows is a guess, which may pass on a spelling but never a hidden key.
  for (const from of free) if (hidesKeys(source[from], base[from])) free.delete(from);
  const scores = now.flatMap((item, index) =>
    pairs[index] === undefined ? [...free].map((from) => ({ index, from, score: likeness(base[from], item) })) : [],
  );
  const distance = ({ index, from }: { index: number; from: number }): number => Math.abs(index - from);
  for (const { index, from, score } of scores.sort((a, b) => b.score - a.score || distance(a) - distance(b))) {
    if (score > 0 && pairs[index] === undefined && free.delete(from)) pairs[index] = from;
  }
  if (base.length === now.length) pairUp((_, index) => index);
  return pairs;
}

function hidesKeys(source: unknown, base: unknown): boolean {
  if (!(isDataMap(source) && isDataMap(base)) && !(isList(source) && isList(base))) return false;
  return Object.entries(source).some(
    ([key, value]) => value !== null && (valueAt(base, key) === undefined || hidesKeys(value, valueAt(base, key))),
  );
}

/** How many values two items share. A key such as a tag's outweighs the rest. */
function likeness(left: unknown, right: unknown): number {
  if (!(isMap(left) && isMap(right)) && !(isList(left) && isList(right)))
    return left === right && left !== undefined ? 1 : 0;
  return Object.entries(left).reduce(
    (sum, [key, value]) => sum + likeness(value, valueAt(right, key)) * (/^(Key|Name|Id|Sid)$/.test(key) ? 100 : 1),
    0,
  );
}
