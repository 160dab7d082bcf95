// Which comment of a template belongs to which part of it.
import { Path, startsWith } from '../../template/data/data';
import { Entry, qualifiedName } from '../../template/model/entry';
import { Template } from '../../template/model/template';
import { outlineOf, Start } from '../../template/parse/outline';
import { TextSource } from '../../template/parse/text-source';
import { Token } from '../../template/parse/token';
import { Commented, expressionsIn, Paragraph } from '../code/tree';

/** One line. */
export interface Comment {
  readonly text: string;
  /** What it is about. From the root of the file, or of the entry once it has been given to one. */
  readonly path: Path;
  /** Whether it ends an element, as properties that are commented out do. */
  readonly isAfter: boolean;
}

export interface TemplateComments {
  /** Those at the top of the file, and those that belong to no entry. */
  readonly general: readonly string[];
  readonly byEntry: ReadonlyMap<string, readonly Comment[]>;
}

export function commentsOf({ place: { source }, entries }: Template): TemplateComments {
  const general: string[] = [];
  const byEntry = new Map<string, Comment[]>();
  for (const comment of source instanceof TextSource ? commentsIn(source.text) : []) {
    // One above a section or a loop goes to the first entry that comes of it.
    const isAbout = ({ place }: Entry): boolean =>
      startsWith(comment.path, place.path) || startsWith(place.path, comment.path);
    const entry = comment.path.length === 0 ? undefined : entries.find(isAbout);
    if (entry === undefined) general.push(comment.text);
    else {
      const own = { ...comment, path: comment.path.slice(entry.place.path.length) };
      byEntry.set(qualifiedName(entry), [...(byEntry.get(qualifiedName(entry)) ?? []), own]);
    }
  }
  return { general: trimmed(general), byEntry };
}

/** A row of `#` is only a frame. */
function commentsIn(text: string): Comment[] {
  if (!text.includes('#')) return [];
  const { tokens, starts } = outlineOf(text);
  let next = 0;
  return tokens
    .map((token) => (token.type === 'block' ? (commentInHeader(token) ?? token) : token))
    .filter((token) => token.type === 'comment' && !/^##+ *$/.test(token.text))
    .map((token) => {
      while ((starts[next]?.offset ?? Infinity) < token.offset) next++;
      return { text: withoutFrame(token.text), ...subjectOf(token, starts, next, text) };
    });
}

/** As in `Script: | # runs once`. */
function commentInHeader({ text, offset, column }: Token): Token | undefined {
  const [, header, comment] = /^([^\n#]*)(#.*)/.exec(text) ?? [];
  if (header === undefined || comment === undefined) return undefined;
  return {
    type: 'comment',
    text: comment,
    offset: offset + header.length,
    column: column + header.length,
    startsLine: false,
  };
}

/** Indentation stays, as in code that is commented out, unless it only centres a heading between signs. */
function withoutFrame(comment: string): string {
  return /^#+ +(.*?) +#+ *$/.exec(comment)?.[1] ?? comment.replace(/^#+ ?/, '');
}

/** `next` is the index of the first start after the comment. */
function subjectOf(comment: Token, starts: readonly Start[], next: number, text: string): Omit<Comment, 'text'> {
  const [previous, following] = [starts[next - 1], starts[next]];
  if (previous === undefined) return { path: [], isAfter: false };
  if (!comment.startsLine) {
    const lineStart = comment.offset - comment.column;
    return {
      path: (starts.find(({ offset }) => offset >= lineStart && offset < comment.offset) ?? previous).path,
      isAfter: false,
    };
  }
  const column = following === undefined ? -1 : following.offset - text.lastIndexOf('\n', following.offset) - 1;
  const endsElement =
    following === undefined || (following.path.length <= 2 && previous.path.length > 2 && comment.column > column);
  return endsElement ? { path: previous.path.slice(0, 2), isAfter: true } : { path: following.path, isAfter: false };
}

/** The paragraph with each comment above the innermost part of its code that comes of the comment's subject. */
export function withComments(paragraph: Paragraph, comments: readonly Comment[] = []): Paragraph {
  if (comments.length === 0) return paragraph;
  const { statements } = paragraph;
  const items = expressionsIn(statements).flatMap((expression) => ('items' in expression ? expression.items : []));
  const candidates: Commented[] = [...statements, ...items];
  const before: string[] = [];
  const held = new Map<Commented, string[]>();
  for (const { text, path } of comments.filter(({ isAfter }) => !isAfter)) {
    const holders = candidates.filter(({ origin }) => origin !== undefined && startsWith(path, origin));
    const [holder] = holders.sort((left, right) => (right.origin?.length ?? 0) - (left.origin?.length ?? 0));
    if (holder === undefined) before.push(text);
    else held.set(holder, [...(held.get(holder) ?? []), text]);
  }
  for (const [holder, lines] of held) holder.comments = [...trimmed(lines), ...(holder.comments ?? [])];
  const after = comments.filter(({ isAfter }) => isAfter).map(({ text }) => text);
  return { ...paragraph, before: trimmed(before), after: trimmed(after) };
}

function trimmed(lines: readonly string[]): string[] {
  const filled = lines.map((line) => line.trim() !== '');
  return filled.includes(true) ? lines.slice(filled.indexOf(true), filled.lastIndexOf(true) + 1) : [];
}
