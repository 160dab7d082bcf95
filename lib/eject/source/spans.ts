// Where the value of a resource is in a template's text.
import { groupBy } from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { Report } from '../../template/diagnostics/report';
import { ElementEntry } from '../../template/model/entry';
import { Outline, Start } from '../../template/parse/outline';
import { depthChangeOf, Token } from '../../template/parse/token';

/** What follows the colon of a resource's key, up to the end of its value. */
export interface Span {
  readonly entry: ElementEntry;
  readonly start: number;
  readonly end: number;
  readonly tokens: readonly Token[];
  readonly isJson: boolean;
}

/** Where a token stands. */
interface Position {
  readonly index: number;
  /** How many brackets are open. */
  readonly depth: number;
  /** That of its line. An anchor or a tag may stand before a key. */
  readonly indentation: number;
}

export class SpanFinder {
  private readonly tokens: readonly Token[];
  private readonly byOffset = new Map<number, Position>();
  /** By the last step of their paths. */
  private readonly starts: ReadonlyMap<string, Start[]>;

  constructor({ tokens, starts }: Outline) {
    this.tokens = tokens;
    this.starts = groupBy(starts, ({ path }) => String(path.at(-1)));
    let [depth, indentation] = [0, 0];
    for (const [index, token] of tokens.entries()) {
      if (token.startsLine) indentation = token.column;
      if (!this.byOffset.has(token.offset)) this.byOffset.set(token.offset, { index, depth, indentation });
      depth += depthChangeOf(token);
    }
  }

  spanOf(entry: ElementEntry, faults: Report): Span | undefined {
    const refuse = (reason: string): undefined =>
      faults.refuse('NOT_CUTTABLE', keyOf(entry.place), `'${entry.name}' can't be cut, because ${reason}`);
    const [section, name, ...deeper] = entry.place.path;
    if (deeper.length > 0) return refuse('a loop makes it; write it out in the file first');
    const namesakes = this.starts.get(String(name)) ?? [];
    const offset = namesakes.find(({ path }) => path.length === 2 && path[0] === section)?.offset ?? -1;
    if (namesakes.filter((start) => start.offset === offset).length > 1)
      return refuse('an alias repeats it; write it out in the file first');
    const { index = NaN, depth = 0, indentation = 0 } = this.byOffset.get(offset) ?? {};
    const [key, colon] = [this.tokens[index], this.tokens[index + 1]];
    if (key === undefined || colon?.type !== ':' || colon.startsLine) return refuse("its key is not followed by ':'");
    const tokens = this.valueFrom(index + 2, ({ type, startsLine, column }) =>
      depth > 0 ? type === ',' || type === '}' : startsLine && column <= indentation,
    );
    const last = tokens.at(-1) ?? colon;
    const isJson = depth > 0 && key.text.startsWith('"');
    return { entry, start: colon.offset + 1, end: last.offset + lengthWithoutEmptyLines(last.text), tokens, isJson };
  }

  /** The tokens up to the first that `ends` outside any brackets, without the comments on lines of their own below. */
  private valueFrom(index: number, ends: (token: Token) => boolean): Token[] {
    const value: Token[] = [];
    for (let at = index, depth = 0; at < this.tokens.length; at++) {
      const token = this.tokens[at] as Token;
      if (depth === 0 && token.type !== 'comment' && ends(token)) break;
      depth += depthChangeOf(token);
      value.push(token);
    }
    while (value.at(-1)?.type === 'comment' && value.at(-1)?.startsLine) value.pop();
    return value;
  }
}

/** A block scalar takes in the empty lines below it. */
function lengthWithoutEmptyLines(text: string): number {
  let end = text.length;
  while (end > 0 && ' \n'.includes(text.charAt(end - 1))) end--;
  const lineEnd = text.indexOf('\n', end);
  return lineEnd < 0 ? text.length : lineEnd;
}
