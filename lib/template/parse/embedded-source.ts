import { Place, Position } from '../diagnostics/place';
import { TextSource } from './text-source';

/** One character as it is written, by the first character of its scalar. */
const WRITTEN_CHARACTER = new Map([
  ['"', /\\(?:x\w{2}|u\w{4}|U\w{8}|[^])|[^]/gy],
  ["'", /''|[^]/gy],
]);

/**
 * A template inside a string, as `get-template` prints it. Its positions are those in the outer file. Each style of
 * string writes blanks and line breaks in its own way, but the nth visible character is the same one in both texts.
 */
export class EmbeddedSource extends TextSource {
  private outerOffsets?: Uint32Array;

  constructor(
    private readonly outer: TextSource,
    /** Where the string is in `outer`. */
    private readonly place: Place,
    text: string,
  ) {
    super(outer.file, outer.directory, text);
  }

  override locate(place: Place): Position {
    this.outerOffsets ??= this.align();
    return this.outer.locate({ ...this.place, offset: this.outerOffsets[this.offsetOf(place)] });
  }

  /** For each offset in this text, that of the same character in the outer text. A blank gets the next visible one. */
  private align(): Uint32Array {
    const start = this.outer.offsetOf(this.place);
    const written = visibleCharacters(this.outer.text, start);
    const offsets = new Uint32Array(this.text.length + 1);
    let filled = 0;
    let last = start;
    for (const { index } of this.text.matchAll(/\S/g)) {
      last = written.next().value ?? last;
      offsets.fill(last, filled, index + 1);
      filled = index + 1;
    }
    return offsets.fill(last, filled);
  }
}

/** The offset of each visible UTF-16 unit of the scalar at `start`. */
function* visibleCharacters(text: string, start: number): Generator<number, undefined> {
  const opening = text.charAt(start);
  const pattern = new RegExp(WRITTEN_CHARACTER.get(opening) ?? /[^]/gy);
  const isBlock = opening === '|' || opening === '>';
  pattern.lastIndex = isBlock ? text.indexOf('\n', start) : start + Number(WRITTEN_CHARACTER.has(opening));
  for (const { 0: written, index } of text.matchAll(pattern)) {
    const character = written.length > 1 && opening === '"' ? unescaped(written) : written.charAt(0);
    for (let unit = 0; unit < character.trim().length; unit++) yield index;
  }
}

/** The character for a code, and otherwise just a blank or a visible one. */
function unescaped(escape: string): string {
  if (escape.length > 2) return String.fromCodePoint(parseInt(escape.slice(2), 16));
  return /[\stnvfr_LP]/.test(escape) ? ' ' : '.';
}
