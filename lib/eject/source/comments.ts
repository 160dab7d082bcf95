// Which comment of a template belongs to which part of it.
import { groupBy, Path } from '../../template/data/data';
import { Entry, qualifiedName } from '../../template/model/entry';
import { Template } from '../../template/model/template';
import { outlineOf, Start } from '../../template/parse/outline';
import { TextSource } from '../../template/parse/text-source';
import { depthChangeOf, Token } from '../../template/parse/token';
import { wrapped } from '../code/escapes';
import { Commented, expressionsIn, Paragraph } from '../code/tree';

/** One line. */
export interface Comment {
  readonly text: string;
  /** What it is about. From the root of the file, or of the entry once it has been given to one. */
  readonly path: Path;
  /** Whether it ends an element, as properties that are commented out do. */
  readonly isAfter: boolean;
}

/** The comments for a class: the template's, and then those that `eject` adds. */
export class Comments {
  private readonly unowned: string[] = [];
  private readonly byEntry = new Map<string, Comment[]>();

  constructor({ place: { source }, entries }: Template) {
    const comments = source instanceof TextSource && source.text.includes('#') ? commentsIn(source.text) : [];
    // Of several entries, the first counts.
    const reversed = comments.length === 0 ? [] : [...entries].reverse();
    const atPlace = new Map(reversed.map((entry) => [keyFor(entry.place.path), entry]));
    const belowPlace = new Map(reversed.flatMap((entry) => startsOf(entry.place.path).map((key) => [key, entry])));
    for (const comment of comments) {
      // One above a section or a loop goes to the first entry that comes of it.
      const entry = innermostAt(comment.path, atPlace) ?? belowPlace.get(keyFor(comment.path));
      if (entry === undefined || comment.path.length === 0) this.unowned.push(comment.text);
      else this.listFor(entry).push({ ...comment, path: comment.path.slice(entry.place.path.length) });
    }
  }

  /** Those at the top of the file, and those that belong to no entry. */
  get general(): string[] {
    return trimmed(this.unowned);
  }

  of(entry: Entry): readonly Comment[] {
    return this.listFor(entry);
  }

  /** `path` leads from the root of the entry to what the text is about. */
  add(entry: Entry, text: string, path: Path = []): void {
    for (const line of wrapped(text)) this.listFor(entry).push({ text: line, path, isAfter: false });
  }

  addGeneral(text: string): void {
    for (const line of wrapped(text)) this.unowned.push(line);
  }

  private listFor(entry: Entry): Comment[] {
    const list = this.byEntry.get(qualifiedName(entry)) ?? [];
    this.byEntry.set(qualifiedName(entry), list);
    return list;
  }
}

function keyFor(path: Path): string {
  return JSON.stringify(path);
}

/** The keys of a path and of all that it starts with, the longest first. */
function startsOf(path: Path): string[] {
  return Array.from({ length: path.length + 1 }, (_, cut) => keyFor(path.slice(0, path.length - cut)));
}

function innermostAt<T>(path: Path, byKey: ReadonlyMap<string, T>): T | undefined {
  return byKey.get(startsOf(path).find((key) => byKey.has(key)) ?? '');
}

/** The text of a token that is a comment or has one. A row of `#` is only a frame. */
export function commentOf(token: Token): Token | undefined {
  const comment = token.type === 'block' ? commentInHeader(token) : token;
  if (comment?.type !== 'comment' || /^##+ *$/.test(comment.text)) return undefined;
  return { ...comment, text: withoutFrame(comment.text) };
}

function commentsIn(text: string): Comment[] {
  const { tokens, starts } = outlineOf(text);
  const comments: Comment[] = [];
  const position = { next: 0, depth: 0, depthAtPrevious: 0, firstOfLine: 0 };
  for (const token of tokens) {
    for (; (starts[position.next]?.offset ?? Infinity) <= token.offset; position.next++) {
      if ((starts[position.next] as Start).path.length === 2) position.depthAtPrevious = position.depth;
    }
    position.depth += depthChangeOf(token);
    const comment = commentOf(token);
    if (comment === undefined) continue;
    while ((starts[position.firstOfLine]?.offset ?? Infinity) < comment.offset - comment.column) position.firstOfLine++;
    const around = {
      previous: starts[position.next - 1],
      following: starts[position.next],
      onLine: position.firstOfLine < position.next ? starts[position.firstOfLine] : undefined,
      isInBrackets: position.depth > position.depthAtPrevious,
    };
    comments.push({ text: comment.text, ...subjectOf(comment, around, text) });
  }
  return comments;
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
  const body = comment.replace(/^#+ ?/, '');
  const lastWordAt = body.trimEnd().lastIndexOf(' ');
  const isFramed = /^#+ /.test(comment) && lastWordAt >= 0 && /^ #+ *$/.test(body.slice(lastWordAt));
  return isFramed ? body.slice(0, lastWordAt).trim() : body;
}

/** The entries and items that start near a comment. */
interface Surroundings {
  readonly previous?: Start;
  readonly following?: Start;
  /** The first that starts on the comment's own line. */
  readonly onLine?: Start;
  /** Whether the brackets of the previous element are still open. */
  readonly isInBrackets: boolean;
}

function subjectOf(comment: Token, around: Surroundings, text: string): Omit<Comment, 'text'> {
  const { previous, following, onLine, isInBrackets } = around;
  if (previous === undefined) return { path: [], isAfter: false };
  if (!comment.startsLine) return { path: (onLine ?? previous).path, isAfter: false };
  if (following === undefined) return { path: previous.path.slice(0, 2), isAfter: true };
  const isLastOfElement = following.path.length <= 2 && previous.path.length >= 2;
  const isIndented = (): boolean => previous.path.length > 2 && isFurtherRight(comment, following, text);
  return isLastOfElement && (isInBrackets || isIndented())
    ? { path: previous.path.slice(0, 2), isAfter: true }
    : { path: following.path, isAfter: false };
}

function isFurtherRight({ column }: Token, { offset }: Start, text: string): boolean {
  return text.slice(Math.max(offset - column, 0), offset).includes('\n');
}

/** The paragraph with each comment above the innermost part of its code that comes of the comment's subject. */
export function withComments(paragraph: Paragraph, comments: readonly Comment[]): Paragraph {
  if (comments.length === 0) return paragraph;
  const { statements } = paragraph;
  const items = expressionsIn(statements).flatMap((expression) => ('items' in expression ? expression.items : []));
  const candidates: Commented[] = [...statements, ...items].reverse();
  const byOrigin = new Map(candidates.flatMap((each) => (each.origin ? [[keyFor(each.origin), each] as const] : [])));
  const held = groupBy(
    comments.filter(({ isAfter }) => !isAfter),
    ({ path }) => startsOf(path).find((key) => byOrigin.has(key)) ?? '',
  );
  const linesOf = (some: readonly Comment[] = []): string[] => trimmed(some.map(({ text }) => text));
  for (const [key, some] of held) {
    const holder = byOrigin.get(key);
    if (holder !== undefined) holder.comments = [...linesOf(some), ...(holder.comments ?? [])];
  }
  return { ...paragraph, before: linesOf(held.get('')), after: linesOf(comments.filter(({ isAfter }) => isAfter)) };
}

function trimmed(lines: readonly string[]): string[] {
  const filled = lines.map((line) => line.trim() !== '');
  return filled.includes(true) ? lines.slice(filled.indexOf(true), filled.lastIndexOf(true) + 1) : [];
}
