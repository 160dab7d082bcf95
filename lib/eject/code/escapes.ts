// The one place where text from a template goes into code.
import { TextPart } from './tree';

/** What an editor or a terminal would hide, reorder or change. A lone surrogate can't even be written as UTF-8. */
const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|(?! )\p{Zs}/gu;

const COMMENT_WIDTH = 110;

const SHORT_ESCAPES = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
]);

function escapeCharacter(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16);
  return SHORT_ESCAPES.get(character) ?? (code.length <= 2 ? `\\x${code.padStart(2, '0')}` : `\\u{${code}}`);
}

export function quoted(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  return quote + text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`).replace(UNSEEN, escapeCharacter) + quote;
}

export function keyText(key: string): string {
  // Written in any other way, this key would set the prototype.
  if (key === '__proto__') return `[${quoted(key)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : quoted(key);
}

/** For between backticks. The characters of `kept` stay as they are. */
export function inBackticks(text: string, kept = ''): string {
  return text
    .replace(/[\\`]|\$\{/g, '\\$&')
    .replace(UNSEEN, (character) => (kept.includes(character) ? character : escapeCharacter(character)));
}

/** Whether a text reads better as a block than with `\n` in it. */
export function spansLines(parts: readonly TextPart[]): boolean {
  const whole = parts.map((part) => (typeof part === 'string' ? part : '${}')).join('');
  return whole.trim().includes('\n');
}

/**
 * Escaped text as the lines that `withoutMargin` in the helper reads back. An editor may trim blanks at the end of a
 * line, and those at the start of the first would count as margin, so both are escaped.
 */
export function asBlock(escaped: string, indent: string): string {
  const body = escaped
    .replace(/[ \t](?=\n|$)/g, escapeCharacter)
    .replace(/^(\n*)([ \t])/, (_, breaks: string, blank: string) => breaks + escapeCharacter(blank))
    // A search of the project for compiler directives shouldn't find one in a script.
    .replace(/@(?=ts-)/g, escapeCharacter)
    .replace(/(?<=^|\n)(?=[^\n])/g, `${indent}  `);
  return `\n${body}${body.endsWith('\n') ? indent : ''}`;
}

/** Our own sentences as the lines of a comment. */
export function wrapped(text: string): string[] {
  const lines = [''];
  for (const word of text.split(' ')) {
    const last = lines.pop() ?? '';
    if (last === '' || last.length + word.length < COMMENT_WIDTH) lines.push(last === '' ? word : `${last} ${word}`);
    else lines.push(last, word);
  }
  return lines;
}

/** One line of text for a comment. */
export function inComment(text: string): string {
  return withoutCommentSyntax(text.replace(UNSEEN, ' ')).trimEnd();
}

/** Text that can neither end a comment nor pass for a tag or a directive such as `@internal`. */
export function withoutCommentSyntax(text: string): string {
  return text.replaceAll('*/', '*\\/').replace(/(?<!\w)@/g, '\\@');
}
