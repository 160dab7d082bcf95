// Resource names in the text of scripts: the arguments of cfn-init, cfn-signal and cfn-get-metadata, and cfn-hup's
// `path`. A script is often assembled by functions, so its pieces are laid end to end before it is searched.
import { isList, isMap, Path, valueAt, withValueAt } from '../data/data';
import { callOf } from '../language/intrinsics';
import { parseSub, subOf } from '../language/sub';
import { ANY_NAME, isRenaming, NameVisitor } from './name-use';

/** A run of the script's text, and where it is written. */
interface Piece {
  readonly text: string;
  readonly path?: Path;
  readonly offset: number;
}

/** A part of one written text. */
interface Span {
  readonly path: Path;
  readonly start: number;
  readonly end: number;
}

/** Stands for text that is known only at deployment. */
const UNKNOWN: Piece = { text: '\uFFFC', offset: 0 };

// A command ends with its line, unless a shell, cmd or PowerShell continuation follows.
const COMMAND = /cfn-(?:init|signal|get-metadata)(?:[\\^`][ \t]*\r?\n|(?!cfn-(?:init|signal|get-metadata))[^\n])*/g;
const GAP = String.raw`(?:=|(?:\s|[\\^\x60](?=\s))+)\\?["']?`;
const NAME = String.raw`([A-Za-z0-9]+(?![\w$\uFFFC])|[A-Za-z0-9]*[$%\uFFFC])`;
const LONG_OPTION = new RegExp(String.raw`\s["']?--resource["']?,?${GAP}${NAME}`, 'g');
const SHORT_OPTION = new RegExp(String.raw`\s["']?-r["']?,?${GAP}${NAME}`, 'g');
const HUP_PATH = new RegExp(String.raw`path\s*=\s*Resources\.${NAME}`, 'g');

export function mayHoldScript(text: string): boolean {
  return text.includes('cfn-') || text.includes('Resources.');
}

export function rewriteScripts(root: unknown, visit: NameVisitor): unknown {
  const edits: (Span & { text: string })[] = [];
  forEachText(root, [], (pieces) => {
    const mentions = mentionsIn(pieces.map(({ text }) => text).join(''));
    if (mentions.length === 0) return;
    const spansOf = spanFinder(pieces);
    for (const { start, name } of mentions) {
      const spans = spansOf(start, start + name.length);
      const use = { name, kind: 'resource', site: 'script', path: spans[0]?.path ?? [], text: name } as const;
      const computed = /\W$/.test(name);
      const rewrite = visit(computed ? { ...use, pattern: ANY_NAME } : use);
      if (computed || !isRenaming(rewrite)) continue;
      edits.push(...spans.map((span, index) => ({ ...span, text: index === 0 ? rewrite.name : '' })));
    }
  });
  // A variable of an Fn::Sub can be used twice, but is written once.
  const distinct = new Map(edits.map((edit) => [`${edit.path.join('/')}@${edit.start}`, edit]));
  return [...distinct.values()]
    .sort((a, b) => b.start - a.start)
    .reduce((result, { path, start, end, text }) => {
      const old = String(valueAt(result, ...path));
      return withValueAt(result, path, old.slice(0, start) + text + old.slice(end));
    }, root);
}

function mentionsIn(script: string): { start: number; name: string }[] {
  if (!mayHoldScript(script)) return [];
  const find = (text: string, pattern: RegExp, base: number): { start: number; name: string }[] =>
    [...text.matchAll(pattern)].map(({ 0: whole, 1: name = '', index }) => ({
      start: base + index + whole.length - name.length,
      name,
    }));
  const inCommands = [...script.matchAll(COMMAND)].flatMap(({ 0: command, index }) => {
    const long = find(command, LONG_OPTION, index);
    // With a wait handle in place of a stack, the `-r` of cfn-signal is its reason.
    const isReason = command.startsWith('cfn-signal') && !/\s--stack\b/.test(command);
    return long.length > 0 || isReason ? long : find(command, SHORT_OPTION, index);
  });
  return [...inCommands, ...find(script, HUP_PATH, 0)];
}

/** Tells where a part of the script is written. Each search goes on from the last, since mentions come in runs. */
function spanFinder(pieces: readonly Piece[]): (start: number, end: number) => Span[] {
  let index = 0;
  let position = 0;
  return (start, end) => {
    if (start < position) [index, position] = [0, 0];
    const spans: Span[] = [];
    for (let piece = pieces[index]; piece !== undefined; piece = pieces[++index]) {
      const { text, path, offset } = piece;
      const from = Math.max(start - position, 0);
      const to = Math.min(end - position, text.length);
      if (path !== undefined && from < to) spans.push({ path, start: offset + from, end: offset + to });
      if (position + text.length >= end) break;
      position += text.length;
    }
    return spans;
  };
}

/** Calls `found` with the pieces of each outermost text below `value`. */
function forEachText(value: unknown, path: Path, found: (pieces: Piece[]) => void): void {
  const elsewhere = (inner: unknown, at: Path): void => {
    // A command can be a list of its arguments.
    if (isList(inner) && at.at(-1) === 'command') found(joined(' ', inner, at, elsewhere));
    else if (isList(inner))
      inner.forEach((item, index) => {
        forEachText(item, [...at, index], found);
      });
    else if (isMap(inner)) for (const key in inner) forEachText(inner[key], [...at, key], found);
  };
  if (typeof value !== 'string' || mayHoldScript(value)) found(piecesOf(value, path, elsewhere));
}

type Elsewhere = (value: unknown, path: Path) => void;

function piecesOf(value: unknown, path: Path, elsewhere: Elsewhere): Piece[] {
  if (typeof value === 'string') return [{ text: value, path, offset: 0 }];
  const { name = '', argument } = callOf(value) ?? {};
  const at = [...path, name];
  const [first, second, third] = isList(argument) ? argument : [];
  if (name === 'Fn::Join' && typeof first === 'string' && isList(second))
    return joined(first, second, [...at, 1], elsewhere);
  if (name === 'Fn::If') {
    // A choice between two bare names makes the name a computed one. Other branches are read one after the other.
    if ([second, third].every((branch) => typeof branch === 'string' && /^\w+$/.test(branch))) return [UNKNOWN];
    return [
      ...piecesOf(second, [...at, 1], elsewhere),
      { text: ' ', offset: 0 },
      ...piecesOf(third, [...at, 2], elsewhere),
    ];
  }
  const sub = name === 'Fn::Sub' ? subOf(argument) : undefined;
  if (sub === undefined) {
    elsewhere(value, path);
    return [UNKNOWN];
  }
  let offset = 0;
  return parseSub(sub.text).flatMap((part) => {
    const start = offset;
    offset += typeof part === 'string' ? part.length : part.raw.length;
    if (typeof part === 'string') return [{ text: part, path: isList(argument) ? [...at, 0] : at, offset: start }];
    return Object.hasOwn(sub.variables, part.name)
      ? piecesOf(sub.variables[part.name], [...at, 1, part.name], elsewhere)
      : [UNKNOWN];
  });
}

function joined(delimiter: string, items: unknown[], path: Path, elsewhere: Elsewhere): Piece[] {
  return items.flatMap((item, index) => [
    ...(index > 0 ? [{ text: delimiter, offset: 0 }] : []),
    ...piecesOf(item, [...path, index], elsewhere),
  ]);
}
