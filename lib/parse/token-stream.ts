import { CST, Lexer } from 'yaml';
import { syntaxFault } from './fault';

export type TokenType =
  | 'plain'
  | 'quoted'
  | 'block'
  | 'tag'
  | 'anchor'
  | 'alias'
  | '-'
  | '?'
  | ':'
  | ','
  | '['
  | ']'
  | '{'
  | '}'
  | '---'
  | '...'
  | 'end';

export interface Token {
  readonly type: TokenType;
  readonly text: string;
  readonly offset: number;
  /** From 0. */
  readonly column: number;
  readonly startsLine: boolean;
  /** The `|` or `>` line of a block scalar, whose `text` is the body. */
  readonly header: string;
}

/**
 * The meaningful tokens of a text, from the lexer of `yaml`.
 *
 * That lexer follows YAML 1.2, which refuses quoted text and `[...]` that go on at a lesser indentation. A lexer
 * that starts at the opening character knows of no indentation to keep to, so that is how those are read.
 */
export class TokenStream {
  current: Token;
  private lexemes: Iterator<string, void>;
  private offset = 0;
  private lineStart = 0;
  private startsLine = true;
  private lexerStart = 0;

  constructor(private readonly source: string) {
    this.lexemes = new Lexer().lex(source);
    this.current = this.read();
  }

  /** Returns the current token and moves to the next. */
  take(): Token {
    const token = this.current;
    this.current = this.read();
    return token;
  }

  /** Whether the current token is of this type. */
  at(type: TokenType): boolean {
    return this.current.type === type;
  }

  /** Reads the current token again, and what follows it, with no indentation to keep to. */
  forgetIndentation(): void {
    if (this.lexerStart === this.current.offset) return;
    this.restart(this.current.offset);
    this.current = this.read();
  }

  /**
   * Ends the current plain scalar before any line that is indented by `indent` or less. The lexer lets it run on
   * after an outdented comment.
   */
  confinePlainScalar(indent: number): void {
    const { text, offset } = this.current;
    if (!text.includes('\n')) return;
    const outdented = [...text.matchAll(/\n( *)[^ \n]/g)].find(([, spaces = '']) => spaces.length <= indent);
    if (outdented === undefined) return;
    this.current = { ...this.current, text: text.slice(0, outdented.index).trimEnd() };
    this.restart(offset + outdented.index);
  }

  /** Whether a tab is part of the indentation before `token`. */
  isTabIndented({ offset, column, startsLine }: Token): boolean {
    return startsLine && this.source.slice(offset - column, offset).includes('\t');
  }

  private restart(offset: number): void {
    this.lexemes = new Lexer().lex(this.source.slice(offset));
    this.offset = this.lexerStart = offset;
  }

  private read(): Token {
    let header = '';
    let headerToken: Token | undefined;
    for (;;) {
      const text = this.lexemes.next().value;
      if (text === undefined) return headerToken ?? this.token('end', '');
      switch (text[0]) {
        case '\n':
          this.lineStart = ++this.offset;
          this.startsLine = true;
          break;
        case ' ':
        case '\t':
        case '#':
        case '%':
        case CST.BOM:
          if (text[0] === '%' && !/^%(YAML|TAG) /.test(text)) throw syntaxFault("unexpected '%'", this.offset);
          this.offset += text.length;
          break;
        case CST.DOCUMENT:
        case CST.FLOW_END:
          break;
        case CST.SCALAR: {
          const body = this.lexemes.next().value ?? '';
          if (headerToken === undefined) return this.token('plain', body);
          this.lineStart = this.offset += body.length;
          this.startsLine = true;
          return { ...headerToken, text: body, header };
        }
        case '|':
        case '>':
          header = text;
          headerToken = { ...this.token('block', text), text: '', header };
          this.expectLineEnd();
          break;
        case '"':
        case "'":
          if (isClosed(text)) return this.token('quoted', text);
          if (this.lexerStart === this.offset) throw syntaxFault('this quoted text is never closed', this.offset);
          this.restart(this.offset);
          break;
        case '!':
          return this.token('tag', text);
        case '&':
          return this.token('anchor', text);
        case '*':
          return this.token('alias', text);
        default:
          return this.token(text as TokenType, text);
      }
    }
  }

  private expectLineEnd(): void {
    const rest = /[ \t]*(#|\n|$)/y;
    rest.lastIndex = this.offset;
    if (!rest.test(this.source)) throw syntaxFault("text after '|' or '>' starts on the next line", this.offset);
  }

  private token(type: TokenType, text: string): Token {
    const { offset, startsLine } = this;
    this.offset += text.length;
    this.startsLine = false;
    return { type, text, offset, column: offset - this.lineStart, startsLine, header: '' };
  }
}

function isClosed(text: string): boolean {
  const [quote] = text;
  const last = text.length - 1;
  if (last === 0 || text[last] !== quote) return false;
  const escape = quote === '"' ? '\\' : "'";
  let before = last - 1;
  while (before > 0 && text[before] === escape) before--;
  return (last - 1 - before) % 2 === 0;
}

/** The text that a scalar token stands for. `indent` is that of the collection that holds it. */
export function scalarText({ type, text, offset, header }: Token, indent: number): string {
  const multiline = text.includes('\n');
  if (type === 'plain' && !multiline && !/^[@`%,|>]/.test(text)) return text;
  if (type === 'quoted' && !multiline && text.indexOf(text[0] === '"' ? '\\' : "''", 1) === -1)
    return text.slice(1, -1);
  const common = { offset, indent: Math.max(indent, 0), source: text };
  const flowType = type === 'plain' ? 'scalar' : text[0] === '"' ? 'double-quoted-scalar' : 'single-quoted-scalar';
  const token: CST.FlowScalar | CST.BlockScalar =
    type === 'block'
      ? { ...common, type: 'block-scalar', props: [{ ...common, type: 'block-scalar-header', source: header }] }
      : { ...common, type: flowType };
  return CST.resolveAsScalar(token, true, (at, _code, message) => {
    throw syntaxFault(message.charAt(0).toLowerCase() + message.slice(1), at);
  }).value;
}
