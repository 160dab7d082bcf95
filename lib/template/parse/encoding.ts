import { isUtf8 } from 'node:buffer';

export interface DecodedText {
  readonly text: string;
  /** The offset of the first character that depends on guessing Windows-1252. */
  readonly guessedAt?: number;
}

// Bytes 0x80 to 0x9F, where Windows-1252 departs from Latin-1. Some Node releases decode the two alike.
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

/** The text of a file, with LF line ends and no byte order mark; `undefined` if the bytes are not text. */
export function decodeText(bytes: Buffer): DecodedText | undefined {
  const order = utf16Order(bytes);
  if (order !== undefined && bytes.length % 2 !== 0) return undefined;
  const guessed = order === undefined && !isUtf8(bytes);
  let raw: string;
  if (order !== undefined) raw = (order === 'big' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
  else if (guessed) raw = fromWindows1252(bytes);
  else raw = bytes.toString('utf8');
  if (raw.includes('\0')) return undefined;
  const text = normalizeText(raw);
  return guessed ? { text, guessedAt: text.search(/[\u0080-\uffff]/) } : { text };
}

/** Text for the place of the characters from `start` up to `end`. */
export interface TextEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A file with edits to what `decodeText` made of it. All other bytes stay. The edits are in order, and apart. */
export function editBytes(bytes: Buffer, edits: readonly TextEdit[]): Buffer {
  const order = utf16Order(bytes);
  const encoding = order !== undefined ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  const inOrder = (buffer: Buffer): Buffer => (order === 'big' ? Buffer.from(buffer).swap16() : buffer);
  const raw = inOrder(bytes).toString(encoding);
  const mark = encoding === 'latin1' ? /^(\u00ef\u00bb\u00bf)?/ : /^\uFEFF*/;
  let [rawOffset, offset] = [mark.exec(raw)?.[0].length ?? 0, 0];
  const advanceTo = (wanted: number): number => {
    for (; offset < wanted; offset++) rawOffset += raw.startsWith('\r\n', rawOffset) ? 2 : 1;
    return rawOffset;
  };
  let [edited, kept] = ['', 0];
  for (const { start, end, text } of edits) {
    edited += raw.slice(kept, advanceTo(start)) + text;
    kept = advanceTo(end);
  }
  return inOrder(Buffer.from(edited + raw.slice(kept), encoding));
}

export function normalizeText(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
}

function fromWindows1252(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/^\u00ef\u00bb\u00bf/, '')
    .replace(/[\u0080-\u009f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

/** Without a byte order mark, the zero half of the first character tells the order. */
function utf16Order([first, second]: Buffer): 'little' | 'big' | undefined {
  if (first === undefined || second === undefined) return undefined;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'little';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'big';
  return undefined;
}
