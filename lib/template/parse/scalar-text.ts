import type * as Yaml from 'yaml';
import { loadModule } from '../../loading/load-module';
import { syntaxFault } from './fault';
import { Token } from './scanner';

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

function blockText({ text, offset, bodyIndent = 0 }: Token): string {
  const [headerLine = '', ...written] = text.split('\n');
  const chomping = /^.\d?([-+])/.exec(headerLine)?.[1] ?? '';
  const lines = written.map((line) => line.slice(bodyIndent));
  let count = lines.length;
  while (count > 0 && lines[count - 1] === '') count--;
  const ending =
    chomping === '-'
      ? ''
      : '\n'.repeat(
          chomping === '+'
            ? Math.max(lines.length - count - (count === 0 ? 1 : 0), count === 0 ? 0 : 1)
            : Math.min(count, 1),
        );
  if (headerLine.startsWith('|') || count <= 1) return lines.slice(0, count).join('\n') + ending;
  const source = lines
    .slice(0, count)
    .map((line) => line && ` ${line}`)
    .join('\n');
  return (
    resolve({
      type: 'block-scalar',
      offset,
      indent: 0,
      source,
      props: [{ type: 'block-scalar-header', offset, indent: 0, source: '>1-' }],
    }) + ending
  );
}

function resolve(token: Yaml.CST.FlowScalar | Yaml.CST.BlockScalar): string {
  yaml ??= loadModule('yaml') as typeof Yaml;
  return yaml.CST.resolveAsScalar(token, true, (at, _code, message) => {
    throw syntaxFault(message.charAt(0).toLowerCase() + message.slice(1), at);
  }).value;
}
