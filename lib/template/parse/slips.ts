// What people paste into a template, and YAML then reads as data without complaint. No message quotes a value, since
// a parameters file may hold secrets.
import { Path } from '../data/data';
import { Fault } from './fault';
import { Token } from './token';

/** Characters that look like a space or like nothing, and that are neither to YAML. */
export const ODD_SPACE = /[\u0085\u00a0\u2000-\u200b\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]/;
export const CURLY_QUOTE = /[“”„‘’]/;

export const CONFLICT_MARKER = 'this is a git conflict marker; resolve the conflict';
export const PREPROCESSOR_TEXT =
  'this looks like a leftover of Jinja or another preprocessor; render the template first';

export function nameOfSpace(char: string): string {
  const code = char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return /[\u00a0\u2007\u202f]/.test(char) ? 'a no-break space' : `an invisible character (U+${code})`;
}

interface Slip {
  /** Matches from the character to point at. */
  readonly pattern: RegExp;
  readonly message: (char: string) => string;
  /** Whether it is an error in a scalar that starts its line, where it can only have been meant as structure. */
  readonly breaksStructure?: boolean;
  /** Whether it is no slip among the pieces of an `Fn::Join`. */
  readonly needsWholeText?: boolean;
}

const withSpaces = (pattern: string): RegExp => new RegExp(pattern.replaceAll('␣', ODD_SPACE.source));

const IN_UNQUOTED_TEXT: readonly Slip[] = [
  {
    pattern: withSpaces('^␣'),
    message: (char) => `${nameOfSpace(char)} stands before this, and counts as text; use plain spaces`,
    breaksStructure: true,
  },
  {
    pattern: withSpaces(String.raw`␣(?<=^(-|[\w:./-]+:).)`),
    message: (char) => `${nameOfSpace(char)} follows the ':' or '-', so all this is one text; use a plain space`,
    breaksStructure: true,
  },
  {
    pattern: withSpaces(String.raw`␣(?=$|#|\n)|␣(?<=\n *.)`),
    message: (char) => `${nameOfSpace(char)} is part of this text, and is deployed with it; remove it`,
  },
  {
    // A quotation at the start of a sentence is no slip.
    pattern: /^[“”„‘’](?![^“”‘’]*[“”‘’][^]*[^“”‘’"']$)|^«(?=[^»]*»$)|”$(?<=^[^“”„]*[^“”„\d].)/,
    message: () => 'typographic quotes are no quotes to YAML or JSON, and are deployed with the text; use plain ones',
  },
  {
    pattern: /"(?=,?$)(?<=^[^"]*[^"\d]")/,
    message: () => 'this quote was never opened, and is deployed with the text',
    needsWholeText: true,
  },
  {
    pattern: /^[\w-]+:[^\s/].*\n\s*[\w-]+:[^\s/]/,
    message: () => "these lines are read as one text; if they are keys, put a space after each ':'",
  },
  { pattern: /<{7} |>{7} /, message: () => CONFLICT_MARKER, breaksStructure: true },
  { pattern: /\{%[-+]?\s*(end)?(if|for|el|set|include|import|macro|block|raw)|<%/, message: () => PREPROCESSOR_TEXT },
];

/** Each slip above has one of these characters, and nearly all text has none. */
const MAY_SLIP = /["<>%\n\u0085-\uffff]/;

/** An escape that is far more often the start of a folder's name: `"C:\temp"`, `"CORP\alice"`. */
const LOST_BACKSLASH = /(?<=^"[A-Z]:)\\[a-zA-Z]|\\[abefvLNP](?=[a-z])/;

/** Whether `path` leads into a resource's name, ID or tags. Elsewhere a service may fill in `{{name}}`, as SES does. */
function takesNoPlaceholder([, , attribute, property]: Path): boolean {
  return attribute === 'Properties' && /(Name|Id|Arn)$|^Tags$/.test(String(property));
}

const ODD_INDENTATION = /\u00a0(?<=\n *.)/;
const ODD_INDENTATION_MESSAGE = 'this line is indented with no-break spaces, which are deployed with the text';

/** The slip in a scalar at `path`, as a warning or as a `SYNTAX_ERROR`. */
export function slipIn(token: Token, path: Path): Fault | undefined {
  const { type, text } = token;
  if (type === 'block') return warningAt(token, text.search(ODD_INDENTATION), ODD_INDENTATION_MESSAGE);
  if (text.includes('{{') && takesNoPlaceholder(path)) {
    const leftover = warningAt(token, text.search(/\{\{(?!\s*resolve:)[\w\s.|-]+\}\}/), PREPROCESSOR_TEXT);
    if (leftover !== undefined) return leftover;
  }
  if (type === 'plain') return MAY_SLIP.test(text) ? slipInUnquoted(token, path) : undefined;
  if (!text.startsWith('"') || !text.includes('\\')) return undefined;
  const message = "this backslash starts an escape, which gives a control character; write a backslash as '\\\\'";
  return warningAt(token, text.replaceAll('\\\\', '__').search(LOST_BACKSLASH), message);
}

function slipInUnquoted({ text, offset, startsLine }: Token, path: Path): Fault | undefined {
  for (const { pattern, message, breaksStructure, needsWholeText } of IN_UNQUOTED_TEXT) {
    const at = text.search(pattern);
    if (at < 0 || (needsWholeText && path.includes('Fn::Join'))) continue;
    const code = breaksStructure && startsLine ? 'SYNTAX_ERROR' : 'SUSPICIOUS_TEXT';
    return new Fault(code, message(text.charAt(at)), offset + at);
  }
  return undefined;
}

function warningAt({ offset }: Token, at: number, message: string): Fault | undefined {
  return at < 0 ? undefined : new Fault('SUSPICIOUS_TEXT', message, offset + at);
}
