export type TokenType =
  | 'plain'
  | 'quoted'
  | 'block'
  | 'tag'
  | 'anchor'
  | 'alias'
  | 'comment'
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
  /** As written. A block scalar is its header line and its body. */
  readonly text: string;
  readonly offset: number;
  /** From 0. */
  readonly column: number;
  readonly startsLine: boolean;
  /** The indentation of a block scalar's body. */
  readonly bodyIndent?: number;
}

/** 1 for a token that opens brackets, and -1 for one that closes them. */
export function depthChangeOf({ type }: Token): number {
  return type === '{' || type === '[' ? 1 : type === '}' || type === ']' ? -1 : 0;
}
