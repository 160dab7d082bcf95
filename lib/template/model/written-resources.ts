import { Path } from '../data/data';
import { isLoopKey } from '../language/intrinsics';
import { loopOf } from '../language/loop-syntax';
import { typeIn } from '../language/sections';
import { Entry } from './entry';

/** A resource as the template has it: an element, or one in the body of a loop that stays as written. */
export interface WrittenResource {
  readonly entry: Entry;
  /** From the root of the entry. */
  readonly at: Path;
  /** In a loop, it has the placeholders. */
  readonly name: string;
  readonly type: string;
  readonly node: unknown;
}

export function resourcesIn(entry: Entry): WrittenResource[] {
  const find = (name: string, node: unknown, at: Path): WrittenResource[] => {
    if (!isLoopKey(name)) return [{ entry, at, name, type: typeIn(node), node }];
    const body = Object.entries(loopOf(name, node)?.body ?? {});
    return body.flatMap(([inner, item]) => find(inner, item, [...at, 2, inner]));
  };
  return entry.kind !== 'section' && entry.section === 'Resources' ? find(entry.name, entry.node, []) : [];
}
