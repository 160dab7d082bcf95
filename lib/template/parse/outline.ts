import { Path, valueAt } from '../data/data';
import { composeDocument } from './composer';
import { Token } from './token';
import { OffsetTable, TreeBuilder } from './tree-builder';

/** Where an entry of a map, or an item of a list, starts in the text. */
export interface Start {
  readonly path: Path;
  readonly offset: number;
}

/** How a document is written, beyond its data. */
export interface Outline {
  /** With the comments. */
  readonly tokens: readonly Token[];
  /** In the order of the text. Of two at one offset, the outer one is first. An alias's are those of its anchor. */
  readonly starts: readonly Start[];
  /** What each anchor among the tokens stands for. */
  readonly anchored: ReadonlyMap<Token, unknown>;
}

/** For a text that has been read without a fault. */
export function outlineOf(text: string): Outline {
  const offsets: OffsetTable = new Map();
  const tokens: Token[] = [];
  const anchored = new Map<Token, unknown>();
  const startsIn = (node: unknown, outer: Path): Start[] =>
    [...(offsets.get(node) ?? [])].flatMap(([step, { key }]) => {
      const path = [...outer, step];
      return [{ path, offset: key }, ...startsIn(valueAt(node, step), path)];
    });
  const starts = startsIn(composeDocument(text, new TreeBuilder(offsets, tokens, anchored)), []);
  return { tokens, anchored, starts: starts.sort((left, right) => left.offset - right.offset) };
}
