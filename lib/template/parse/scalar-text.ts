import type * as Yaml from 'yaml';
import { loadModule } from '../../loading/load-module';
import { syntaxFault } from './fault';
import { Token } from './token';

/** What YAML allows between double quotes and JSON doesn't, once escaped backslashes are out of the way. */
const NOT_JSON = /[^ -\uffff]|\\(?!["/bfnrt]|u[\da-fA-F]{4})/;

let yaml: typeof Yaml | undefined;

/** The text that a scalar token stands for. `>` blocks and YAML's own escapes are left to `yaml`, loaded only then. */
export function scalarText(token: Token): string {
  const { type, text, offset } = token;
  if (type === 'block') return blockText(token);
  const isOneLine = !text.includes('\n');
  if (type === 'plain') return isOneLine ? text : folded(text);
  if (text.startsWith("'")) return (isOneLine ? text.slice(1, -1) : folded(text.slice(1, -1))).replaceAll("''", "'");
  if (isOneLine && !text.includes('\\')) return text.slice(1, -1);
  return NOT_JSON.test(text.replaceAll('\\\\', '_'))
    ? resolve({ type: 'double-quoted-scalar', offset, indent: 0, source: text })
    : (JSON.parse(text) as string);
}

/** A line break with the blanks around it is a space, and each further one in a row is a line break. */
function folded(text: string): string {
  const isBlank = (index: number): boolean => text[index] === ' ' || text[index] === '\t' || text[index] === '\n';
  const parts: string[] = [];
  let end = 0;
  for (let start = text.indexOf('\n'); start >= 0; start = text.indexOf('\n', end)) {
    while (isBlank(start - 1)) start--;
    parts.push(text.slice(end, start));
    let breaks = 0;
    for (end = start; isBlank(end); end++) if (text[end] === '\n') breaks++;
    parts.push(breaks === 1 ? ' ' : '\n'.repeat(breaks - 1));
  }
  return [...parts, text.slice(end)].join('');
}

/** `|` over the lines `a` and `b` gives `a\nb\n`, and `>-` over the same gives `a b`. */
function blockText({ text, offset, bodyIndent = 0 }: Token): string {
  const [header = '', ...written] = text.split('\n');
  const lines = written.map((line) => line.slice(bodyIndent));
  const content = withoutFinalEmptyLines(lines);
  const isFolded = header.startsWith('>') && content.length > 1;
  const body = isFolded ? foldedBlock(content, offset) : content.join('\n');
  return body + '\n'.repeat(finalBreaks(header, content.length, lines.length - content.length));
}

function withoutFinalEmptyLines(lines: string[]): string[] {
  let count = lines.length;
  while (count > 0 && lines[count - 1] === '') count--;
  return lines.slice(0, count);
}

/** Whether a block ends the file with no line break, where its header asks to keep one. */
export function lacksFinalBreak({ text, bodyIndent = 0 }: Token): boolean {
  const lastLine = text.lastIndexOf('\n') + 1;
  return lastLine > 0 && text.length - lastLine > bodyIndent && chompingOf(text) !== '-';
}

function chompingOf(header: string): string | undefined {
  return /^.\d?([-+])/.exec(header)?.[1];
}

/**
 * How many line breaks end a block: none after `-`, all that are written after `+`, and otherwise the first. As in
 * YAML 1.1 parsers, one that the file lacks is not made up.
 */
function finalBreaks(header: string, contentLines: number, emptyLines: number): number {
  const chomping = chompingOf(header);
  if (chomping === '-') return 0;
  if (chomping === undefined) return Math.min(contentLines, emptyLines, 1);
  // With no content, the first break is the one that ends the header.
  return contentLines === 0 ? Math.max(emptyLines - 1, 0) : emptyLines;
}

/** `yaml` gets the lines indented by one, under a header that says so and that asks for no final break. */
function foldedBlock(lines: string[], offset: number): string {
  const source = lines.map((line) => line && ` ${line}`).join('\n');
  const header = { type: 'block-scalar-header', offset, indent: 0, source: '>1-' } as const;
  return resolve({ type: 'block-scalar', offset, indent: 0, source, props: [header] });
}

function resolve(token: Yaml.CST.FlowScalar | Yaml.CST.BlockScalar): string {
  yaml ??= loadModule('yaml') as typeof Yaml;
  return yaml.CST.resolveAsScalar(token, true, (at, _code, message) => {
    throw syntaxFault(message.charAt(0).toLowerCase() + message.slice(1), at);
  }).value;
}
