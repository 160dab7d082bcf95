import { isList, isMap, isScalar, Path } from '../data/data';
import { restoreKey } from '../data/keys';
import { Diagnostic } from './diagnostic';
import { Place, Position } from './place';

const EXCERPT_WIDTH = 120;

export function formatPath(path: Path): string {
  return path.map((step) => `/${restoreKey(String(step))}`).join('');
}

/** `file:line:column`, or the file alone where there is no position. */
function formatPosition({ file, line, column }: Pick<Diagnostic, 'file' | 'line' | 'column'>): string {
  return line > 0 ? `${file}:${line}:${column}` : file;
}

export function formatPlace(place: Place): string {
  return formatPosition({ file: place.source.file, line: 0, column: 0, ...place.source.locate(place) });
}

export function formatHeadline(diagnostic: Diagnostic): string {
  return printable(`${formatPosition(diagnostic)} ${diagnostic.code}: ${diagnostic.message}`);
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const path = diagnostic.path === '' ? [] : [`at ${printable(diagnostic.path)}`];
  return [formatHeadline(diagnostic), ...path, ...(diagnostic.excerpt?.split('\n') ?? [])].join('\n  ');
}

export function formatExcerpt({ line, column, lineText }: Position): string {
  const start = column > EXCERPT_WIDTH - 20 ? column - EXCERPT_WIDTH / 2 : 0;
  const shown = printable(lineText.slice(start, start + EXCERPT_WIDTH));
  return `${line} | ${shown}\n${' '.repeat(String(line).length)} | ${' '.repeat(column - 1 - start)}^`;
}

/** Control characters from a template must not steer a terminal, or forge or reorder a line of output. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, ' ');
}

/** A short rendering of a value for a message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value.length > 60 ? `${value.slice(0, 57)}...` : value}'`;
  if (isScalar(value) || value === null) return String(value);
  if (isList(value)) return `a list of ${value.length}`;
  return isMap(value) ? 'a map' : value === undefined ? 'nothing' : 'a token';
}
