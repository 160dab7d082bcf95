import { asMap, DataMap, isList } from '../../template/data/data';
import { branchesOf, valuesAt } from '../../template/language/intrinsics';

/** What a tag manager was asked to do with one key. */
export interface TagEdit {
  readonly key: string;
  /** As an item of a list of tags; `undefined` for a removal. */
  readonly tag?: DataMap;
  /** Whether it wins over a tag that is there. */
  readonly isStrong: boolean;
}

/** The keys that a list or a map of tags has in any branch. */
export function tagKeysIn(tags: unknown): unknown[] {
  const keysOf = (list: unknown[]): unknown[] => list.flatMap((tag) => valuesAt(tag, ['Key']));
  return branchesOf(tags).flatMap((branch) => (isList(branch) ? keysOf(branch) : Object.keys(asMap(branch))));
}
