// One reader serves JSON and YAML. YAML makes data of nearly any slip in JSON, so a file that is plainly JSON is also
// held to JSON's own rules.
import { Fault, syntaxFault } from './fault';
import { Token } from './token';

/** `tagged-json` is laid out as JSON but has tags or anchors, so its author means YAML. */
export type Dialect = 'yaml' | 'json' | 'tagged-json';

/** A text is JSON if it opens with a bracket and most of its keys are in double quotes, whatever its file's name. */
export function dialectOf(text: string): Dialect {
  if (!/^\s*[[{]/.test(text)) return 'yaml';
  // `{"a": "b", c: 1} // d` becomes `{": ", c: 1} `.
  const outline = text
    .replace(/\\./g, '')
    .replace(/"[^"\n]*"?|(?<=\s)(\/\/|#).*/g, (part) => (part.startsWith('"') ? '"' : ''));
  const quotedKeys = outline.match(/"\s*:/g)?.length ?? 0;
  const otherKeys = outline.match(/[^"\s]\s*:\s/g)?.length ?? 0;
  if (!outline.includes('"') || otherKeys > quotedKeys) return 'yaml';
  return /[:,[]\s*[!&][\w!]/.test(outline) ? 'tagged-json' : 'json';
}

const LITERAL = String.raw`(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)`;
const ONE_LITERAL = new RegExp(`^${LITERAL}$`);
const LITERAL_WITHOUT_COMMA = new RegExp(String.raw`^${LITERAL}\s+(?=["\d-]|true|false|null)`);
const COMMENT = new RegExp(String.raw`/(?<=(?:^|\s|^${LITERAL})/)[/*]`);

/** YAML would take a comment, or two values with no comma between them, for unquoted text. */
export function refuseStrayJson({ text, offset }: Token): void {
  const comment = text.search(COMMENT);
  if (comment >= 0) throw syntaxFault('JSON cannot hold comments', offset + comment);
  const [first] = LITERAL_WITHOUT_COMMA.exec(text) ?? [];
  if (first !== undefined) throw syntaxFault("expected ',' before this", offset + first.length);
}

/** YAML has escapes such as `\a` and `\P`, which would put control characters into a Windows path. */
export function refuseBadEscape({ text, offset }: Token): void {
  if (!text.startsWith('"') || !text.includes('\\')) return;
  for (const { 1: bad, index } of text.matchAll(/\\(?:["\\/bfnrt]|u[\da-fA-F]{4}|([^]))/g)) {
    if (bad !== undefined)
      throw syntaxFault(
        `JSON has no escape '\\${bad.trim()}'; write the backslash as '\\\\', or leave it out`,
        offset + index,
      );
  }
}

/** A warning for a scalar that only YAML allows. */
export function notJson({ type, text, offset }: Token, isKey: boolean): Fault | undefined {
  const warning = (message: string): Fault => new Fault('NOT_JSON', message, offset);
  if (type !== 'quoted') {
    if (!isKey && ONE_LITERAL.test(text)) return undefined;
    return warning(
      text.includes('"')
        ? 'this lacks its opening quote, so it is read as YAML, with the other quote as part of the text'
        : 'JSON needs double quotes around this, so it is read as unquoted YAML',
    );
  }
  if (text.startsWith("'")) return warning('JSON has no single quotes, so this is read as YAML; use double quotes');
  return text.includes('\n')
    ? warning("JSON text cannot go on to another line, so the break is read as a space; write a line break as '\\n'")
    : undefined;
}

export function hashComment(offset: number): Fault {
  return new Fault('NOT_JSON', 'JSON cannot hold comments, so this one is read as a YAML comment', offset);
}
