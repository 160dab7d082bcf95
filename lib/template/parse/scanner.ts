import { syntaxFault } from './fault';
import { PREPROCESSOR_TEXT } from './slips';
import { Token, TokenType } from './token';

/** What can't end a plain scalar, whatever is beside it. */
const PLAIN_RUN = /[^:#\n]*/y;
const PLAIN_RUN_IN_FLOW = /[^:#\n,[\]{}]*/y;
const NAME_END = /:(?=[ \t\n]|$)|[ \t\n,[\]{}"]|$/g;
const TAG = /[^ \t\n,[\]{}"]*/y;
const VERBATIM_TAG = /!<(!|tag:yaml\.org,2002:)[\w:]+>/y;
const SPACES = / */y;
const BLANKS = /[ \t\n]*/y;
const REST_OF_LINE = /[^\n]*/y;
const JINJA_COMMENT = /\{#.*#\}/y;
const BLOCK_HEADER = /[|>](?:([1-9])[-+]?|[-+]([1-9])?)?[ \t]*(?:#[^\n]*)?(?=\n|$)/y;

/**
 * The tokens of JSON or YAML text with LF line ends. As in YAML 1.1, and unlike the `yaml` package, quoted text and
 * `[...]` may go on at any indentation.
 */
export class Scanner {
  current: Token;
  /** The offset of the first `#` comment so far. */
  firstComment?: number;
  private offset = 0;
  private lineStart = 0;
  private startsLine = true;
  private flowDepth = 0;
  private readonly hasTabs: boolean;

  /** `log` gets each token that is taken, and the comments between them. */
  constructor(
    private readonly source: string,
    private readonly log?: Token[],
  ) {
    this.hasTabs = source.includes('\t');
    this.current = this.read('...');
  }

  /** Returns the current token and moves to the next. */
  take(): Token {
    const token = this.current;
    this.log?.push(token);
    this.current = this.read(token.type);
    return token;
  }

  /** Whether the current token is of this type. */
  at(type: TokenType): boolean {
    return this.current.type === type;
  }

  /** Gives the current scalar its further lines, which are those indented by more than `indent`. */
  completeScalar(indent: number): void {
    if (this.current.type === 'plain') this.completePlain(indent);
    else if (this.current.type === 'block') this.completeBlock(indent);
  }

  /** Whether a tab is part of the indentation before `token`. */
  isTabIndented({ offset, column, startsLine }: Token): boolean {
    return this.hasTabs && startsLine && column > 0 && this.skip(SPACES, offset - column) < offset;
  }

  private read(previous: TokenType): Token {
    const { source } = this;
    for (;;) {
      const start = this.isBlank(this.offset) ? this.skip(BLANKS, this.offset) : this.offset;
      const newline = start === this.offset ? -1 : source.slice(this.offset, start).lastIndexOf('\n');
      if (newline >= 0) {
        this.lineStart = this.offset + newline + 1;
        this.startsLine = true;
      }
      this.offset = start;
      const isDirective =
        previous === '...' && (source.startsWith('%YAML ', start) || source.startsWith('%TAG ', start));
      if (source[start] !== '#' && !isDirective) return this.scan(previous);
      this.firstComment ??= start;
      this.offset = this.skip(REST_OF_LINE, start);
      if (this.log !== undefined && !isDirective) {
        const [text, column] = [source.slice(start, this.offset), start - this.lineStart];
        this.log.push({ type: 'comment', text, offset: start, column, startsLine: this.startsLine });
      }
    }
  }

  private scan(previous: TokenType): Token {
    const { source, offset } = this;
    const char = source[offset];
    const inFlow = this.flowDepth > 0;
    switch (char) {
      case undefined:
        return this.token('end', offset);
      case '[':
      case '{':
        // Jinja's comment would pass for a map that starts with a YAML comment.
        if (this.skip(JINJA_COMMENT, offset) > offset) throw syntaxFault(PREPROCESSOR_TEXT, offset);
        this.flowDepth++;
        return this.token(char, offset + 1);
      case ']':
      case '}':
        if (inFlow) this.flowDepth--;
        return this.token(char, offset + 1);
      case ',':
        return this.token(char, offset + 1);
      case '"':
      case "'":
        return this.token('quoted', this.quoteEnd(char));
      case '!':
        return this.tag();
      case '&':
      case '*':
        return this.token(char === '&' ? 'anchor' : 'alias', this.find(NAME_END, offset));
      case '|':
      case '>':
        if (!inFlow) return this.token('block', this.skip(REST_OF_LINE, offset));
        throw syntaxFault(`text that starts with '${char}' must be quoted here`, offset);
      case '@':
      case '`':
      case '%':
        if (source.startsWith('```', offset))
          throw syntaxFault('this is a Markdown code fence; remove it and the one that closes it', offset);
        throw syntaxFault(`text that starts with '${char}' must be quoted`, offset);
      case '-':
      case '.':
      case '?':
      case ':':
        if (offset === this.lineStart && this.isDocumentMarker(offset))
          return this.token(char === '-' ? '---' : '...', offset + 3);
        if (char !== '.' && this.isBlank(offset + 1)) return this.token(char, offset + 1);
        // JSON needs no space after the colon of a quoted key.
        if (char === ':' && inFlow && (previous === 'quoted' || this.plainEnd(offset) === offset))
          return this.token(char, offset + 1);
    }
    return this.token('plain', this.plainEnd(offset));
  }

  /** Some writers spell tags out: `!<!Ref>` is `!Ref`, and `!<tag:yaml.org,2002:str>` is `!!str`. */
  private tag(): Token {
    const end = this.skip(VERBATIM_TAG, this.offset);
    if (end === this.offset) return this.token('tag', this.skip(TAG, this.offset));
    const token = this.token('tag', end);
    return { ...token, text: token.text.slice(2, -1).replace('tag:yaml.org,2002:', '!!') };
  }

  private completePlain(indent: number): void {
    let end = this.offset;
    while (this.isBlank(end)) {
      const next = this.skip(BLANKS, end);
      const newline = this.source.slice(end, next).lastIndexOf('\n');
      if (newline < 0 || next === this.source.length || this.source[next] === '#') break;
      const lineStart = end + newline + 1;
      if (this.skip(SPACES, lineStart) - lineStart <= indent || this.isDocumentMarker(lineStart)) break;
      const lineEnd = this.plainEnd(next);
      if (lineEnd === next) break;
      end = lineEnd;
    }
    if (end > this.offset)
      this.current = { ...this.current, text: this.source.slice(this.current.offset, (this.offset = end)) };
  }

  private completeBlock(indent: number): void {
    const { source, current } = this;
    BLOCK_HEADER.lastIndex = current.offset;
    const header = BLOCK_HEADER.exec(source);
    if (header === null)
      throw syntaxFault(
        `text after '${current.text.charAt(0)}' starts on the next line; quote text that starts with it`,
        current.offset,
      );
    const stated = header[1] ?? header[2];
    let bodyIndent = stated === undefined ? undefined : Math.max(indent, 0) + Number(stated);
    let end = Math.min(this.offset + 1, source.length);
    let widestBlank = 0;
    while (end < source.length) {
      const content = this.skip(SPACES, end);
      if (content < source.length && source[content] !== '\n') {
        if (content - end < (bodyIndent ?? indent + 1) || this.isDocumentMarker(end)) break;
        if (bodyIndent === undefined && content - end < widestBlank)
          throw syntaxFault('a blank line above is indented more than this, the first line of the text', content);
        bodyIndent ??= content - end;
      }
      widestBlank = Math.max(widestBlank, content - end);
      end = Math.min(this.skip(REST_OF_LINE, content) + 1, source.length);
    }
    this.current = { ...current, text: source.slice(current.offset, end), bodyIndent: bodyIndent ?? Infinity };
    this.lineStart = this.offset = end;
    this.startsLine = true;
  }

  private quoteEnd(quote: string): number {
    const { source } = this;
    for (let end = source.indexOf(quote, this.offset + 1); end >= 0; end = source.indexOf(quote, end + 1)) {
      let escapes = 0;
      while (quote === '"' && source[end - 1 - escapes] === '\\') escapes++;
      if (quote === "'" && source[end + 1] === "'") end++;
      else if (escapes % 2 === 0) return end + 1;
    }
    throw syntaxFault('this quoted text is never closed', this.offset);
  }

  /** Where the part of a plain scalar that is on one line ends. */
  private plainEnd(start: number): number {
    const run = this.flowDepth > 0 ? PLAIN_RUN_IN_FLOW : PLAIN_RUN;
    let end = this.skip(run, start);
    while (this.isPlainSign(end, start)) end = this.skip(run, end + 1);
    while (end > start && this.isBlank(end - 1)) end--;
    return end;
  }

  /** Whether a `:` or `#` is text, as in `arn:aws` and `a#b`, in a scalar whose line begins at `start`. */
  private isPlainSign(offset: number, start: number): boolean {
    const char = this.source[offset];
    if (char === '#') return offset === start || !this.isBlank(offset - 1);
    if (char !== ':' || this.isBlank(offset + 1)) return false;
    return this.flowDepth === 0 || !',[]{}'.includes(this.source.charAt(offset + 1));
  }

  private isDocumentMarker(lineStart: number): boolean {
    return (
      (this.source.startsWith('---', lineStart) || this.source.startsWith('...', lineStart)) &&
      this.isBlank(lineStart + 3)
    );
  }

  private isBlank(offset: number): boolean {
    const char = this.source[offset];
    return char === ' ' || char === '\n' || char === '\t' || char === undefined;
  }

  private skip(run: RegExp, from: number): number {
    run.lastIndex = from;
    return run.test(this.source) ? run.lastIndex : from;
  }

  /** The pattern also matches the end of the text. */
  private find(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    return pattern.exec(this.source)?.index ?? this.source.length;
  }

  private token(type: TokenType, end: number): Token {
    const { offset, startsLine } = this;
    this.offset = end;
    this.startsLine = false;
    return { type, text: this.source.slice(offset, end), offset, column: offset - this.lineStart, startsLine };
  }
}
