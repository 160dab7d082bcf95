// AWS returns a template with `?` for each character that is not ASCII, and nothing tells those from real ones.
import { Diagnostic } from '../../template/diagnostics/diagnostic';
import { Report } from '../../template/diagnostics/report';
import { readText } from '../../template/parse/read';

/** From 1. */
export interface Spot {
  readonly line: number;
  readonly column: number;
}

/** The few places where no other character could stand. An operator such as `a ? b : c` may as well be prose. */
const CERTAIN = [
  / \?(?= )(?<=cron\([\w*/,# -]+\?)/g,
  /(?<!\w)\$\?(?![\w?])/g, // the shell's exit status
  /\(\?(:|<?[=!])/g, // a group in a regular expression
  /<\?xml[^?>]*\?>/g,
  /\?(?<=https?:\/\/[^\s?]{1,2000}\?)(?=[\w.${}-]+=)/g, // a query string
  /https\?:(?=[\\/])/g,
];

/** Where each run of question marks starts that may stand for other characters, and would be deployed. */
export function suspectQuestionMarks(text: string): Spot[] {
  if (/[^\p{ASCII}]/u.test(text)) return [];
  const isComment = commentsIn(text);
  return linesOf(text).flatMap((written, index) => {
    if (!written.includes('?')) return [];
    const rest = CERTAIN.reduce((line, syntax) => line.replace(syntax, (found) => ' '.repeat(found.length)), written);
    return [...rest.matchAll(/\?+/g)]
      .map((found) => ({ line: index + 1, column: found.index + 1 }))
      .filter((spot) => !isComment(spot));
  });
}

/** The errors in a template's text, with the cause added to those that a lost character explains. */
export function withLostCharacters(errors: readonly Diagnostic[], text: string, advice: string): Diagnostic[] {
  const spots = suspectQuestionMarks(text);
  // At the very start, it was a byte order mark.
  const isSyntaxLost =
    dataOf(text) === undefined && dataOf(text.replace(/^\?+/, '').replaceAll('?', 'x')) !== undefined;
  return errors.map((error) => {
    const onLine = spots.find(({ line }) => line === error.line);
    const spot = onLine ?? (isSyntaxLost ? spots.filter(({ line }) => line < error.line).at(-1) : undefined);
    if (spot === undefined || error.severity !== 'error') return error;
    const cause = `the '?' at ${spot.line}:${spot.column} may stand for a character that is not ASCII, which AWS does not return`;
    return { ...error, message: `${error.message}; ${cause}; ${advice}` };
  });
}

/**
 * Only the reader knows whether a `#` starts a comment or is part of a script. So each `?` after one is replaced by a
 * label, and those whose labels don't reach the data are in comments.
 */
function commentsIn(text: string): (spot: Spot) => boolean {
  const labelOf = ({ line, column }: Spot): string => `lost-${line}-${column}-`;
  const labels = new Set<string>();
  const labelled = linesOf(text).map((written, index) => {
    const hash = written.indexOf('#');
    return written.replace(/\?/g, (mark, offset: number) => {
      if (hash === -1 || offset < hash) return mark;
      const label = labelOf({ line: index + 1, column: offset + 1 });
      labels.add(label);
      return label;
    });
  });
  const data = labels.size === 0 ? undefined : dataOf(labelled.join('\n'));
  if (data === undefined) return () => false;
  for (const [label] of JSON.stringify(data).matchAll(/lost-\d+-\d+-/g)) labels.delete(label);
  return (spot) => labels.has(labelOf(spot));
}

function dataOf(text: string): unknown {
  return readText(text, '', new Report())?.root;
}

function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}
