import { isList, isMap, sameData, valueAt } from '../../template/data/data';
import { hasReservedKey, sharesReservedKey, withoutReservedKeys } from './unknown-keys';

/** For each item of `now`, the index of the item of `base` whose source it is merged with. */
export function pairItems(base: unknown[], now: unknown[]): (number | undefined)[] {
  const pairs = now.map((item) =>
    hasReservedKey(item) ? [...base.keys()].find((from) => sharesReservedKey(base[from], item)) : undefined,
  );
  const free = new Set([...base.keys()].filter((from) => !pairs.includes(from)));
  const unpaired = (): number[] =>
    [...now.keys()].filter((index) => pairs[index] === undefined && !hasReservedKey(now[index]));
  // To restate an item is no edit. Other languages restate each item that they read, without its reserved key.
  const visible = base.map(withoutReservedKeys);
  for (const index of unpaired()) {
    const from = [index, ...free].find((each) => free.has(each) && sameData(now[index], visible[each]));
    if (from !== undefined && free.delete(from)) pairs[index] = from;
  }
  // An edited item keeps the spellings of the one that it is most like. That is a guess, so it passes on no key.
  const candidates = [...free].filter((from) => !hasReservedKey(base[from]));
  for (const index of unpaired()) pairs[index] = likeliest(candidates, base, now[index]);
  return pairs;
}

/** An item with unknown keys that has gone while most of it came back in a new item, which lacks those keys. */
export function findRewritten(
  base: unknown[],
  now: unknown[],
  pairs: readonly (number | undefined)[],
): number | undefined {
  const added = now.filter(
    (item, index) => !hasReservedKey(item) && !sameData(item, withoutReservedKeys(base[pairs[index] ?? -1])),
  );
  const isRewritten = (item: unknown): boolean =>
    added.some((other) => 2 * likeness(item, other) > likeness(item, item));
  return [...base.keys()].find(
    (from) => hasReservedKey(base[from]) && !pairs.includes(from) && isRewritten(withoutReservedKeys(base[from])),
  );
}

function likeliest(candidates: readonly number[], base: unknown[], item: unknown): number | undefined {
  const scores = candidates.map((from) => likeness(base[from], item));
  return candidates[scores.indexOf(Math.max(...scores))];
}

/** How many values two items share. */
function likeness(left: unknown, right: unknown): number {
  if (!isMap(left) && !isList(left)) return left === right && left !== undefined ? 1 : 0;
  return Object.entries(left).reduce((sum, [key, value]) => sum + likeness(value, valueAt(right, key)), 0);
}
