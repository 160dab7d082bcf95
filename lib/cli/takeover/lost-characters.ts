// AWS returns a template with `?` for each character that is not ASCII, and nothing tells those from real ones.

/** Where a `?` has a job of its own. */
const SYNTAX = [
  /^\s*#.*/g, // a comment, which is never deployed
  /(Pattern|Regexp?)"?\s*:\s*("(\\.|[^"\\])*"|[^"].*)/g,
  /[)\]}*+\\($]\?+|\?[$)]|\?\\|\?:\/\//g, // a regular expression, or the shell's $?
  /\?[\w.${}-]+=/g, // a query string
  /cron\([^)]*\)|[<[]\?|\?>/g, // a schedule, XML or JMESPath
  /\?\.[\w([]| \?\? | \? (?=.{0,200} : )/g, // JavaScript's operators
];

/** The lines and columns, from 1, of the question marks that may stand for other characters. One for each line or quoted text. */
export function suspectQuestionMarks(text: string): { line: number; column: number }[] {
  if (/[^\p{ASCII}]/u.test(text)) return [];
  return text.split(/\r?\n/).flatMap((written, index) => {
    if (!written.includes('?')) return [];
    const rest = SYNTAX.reduce((line, syntax) => line.replace(syntax, (found) => ' '.repeat(found.length)), written);
    return [...rest.matchAll(/\?[^"]*/g)].map((found) => ({ line: index + 1, column: found.index + 1 }));
  });
}
