import { valueAt } from '../data/data';
import { Place, Position, Source } from '../diagnostics/place';
import { composeDocument } from './composer';
import { OffsetTable, TreeBuilder } from './tree-builder';

export class TextSource implements Source {
  private index?: { root: unknown; offsets: OffsetTable };
  private lineStarts?: number[];

  constructor(
    readonly file: string,
    readonly directory: string,
    readonly text: string,
  ) {}

  locate(place: Place): Position {
    const offset = this.offsetOf(place);
    const starts = (this.lineStarts ??= lineStartsOf(this.text));
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    const start = starts[low] ?? 0;
    const end = (starts[low + 1] ?? this.text.length + 1) - 1;
    return { line: low + 1, column: offset - start + 1, lineText: this.text.slice(start, end) };
  }

  offsetOf(place: Place): number {
    return Math.min(place.offset ?? this.find(place), this.text.length);
  }

  /** A path that leads out of what was written, as into a loop's results, ends at the last step that exists. */
  private find({ path, atKey, atText }: Place): number {
    if (this.index === undefined) {
      const offsets: OffsetTable = new Map();
      this.index = { root: composeDocument(this.text, new TreeBuilder(offsets)), offsets };
    }
    let node = this.index.root;
    let offset = 0;
    for (const step of path) {
      const found = this.index.offsets.get(node)?.get(step);
      if (found === undefined) return offset;
      offset = atKey ? found.key : found.value;
      node = valueAt(node, step);
    }
    if (atText === undefined || typeof node !== 'string') return offset;
    // Indentation and escapes make the written value longer than the text it stands for.
    const within = this.text.slice(offset, offset + 4 * node.length + 200).indexOf(atText);
    return offset + Math.max(within, 0);
  }
}

function lineStartsOf(text: string): number[] {
  const starts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1);
  return starts;
}
