import { Fault, syntaxFault } from './fault';
import { scalarText } from './scalar-text';
import { Scanner, Token } from './scanner';
import { MapInProgress, NodeProperties, TreeBuilder } from './tree-builder';

export const NO_PROPERTIES: NodeProperties = {};

export interface Key {
  readonly token: Token;
  readonly properties: NodeProperties;
}

/** What YAML's block and flow styles share: tags, anchors, scalars, aliases and keys. */
export class NodeReader {
  readonly tokens: Scanner;
  readonly looksLikeJson: boolean;

  constructor(
    text: string,
    readonly tree: TreeBuilder,
  ) {
    this.tokens = new Scanner(text);
    this.looksLikeJson = /^\s*\{\s*"/.test(text);
  }

  atDocumentEnd(): boolean {
    return this.tokens.at('end') || this.tokens.at('---') || this.tokens.at('...');
  }

  /** The tag and anchor before a value. In a block they end with the line. */
  properties(inFlow: boolean): NodeProperties {
    const { tokens } = this;
    let found = NO_PROPERTIES;
    while (
      (tokens.at('tag') || tokens.at('anchor')) &&
      (inFlow || found === NO_PROPERTIES || !tokens.current.startsLine)
    ) {
      const token = tokens.take();
      found = combine(found, token.type === 'tag' ? { tag: token } : { anchor: token });
    }
    return found;
  }

  /** A scalar or an alias. Its further lines are those indented by more than `indent`. */
  takeLeaf(expected: string, indent: number): Token {
    this.tokens.completeScalar(indent);
    const { type, text, offset } = this.tokens.current;
    if (type !== 'plain' && type !== 'quoted' && type !== 'block' && type !== 'alias') throw this.unexpected(expected);
    if (this.looksLikeJson && type === 'plain') refuseStrayJson(text, offset);
    const token = this.tokens.take();
    const next = this.tokens.current;
    // A missing quote pairs up with some later one, and what follows that one is then out of place.
    if (type === 'quoted' && next.type === 'plain' && !next.startsLine && text.includes('\n')) {
      throw syntaxFault('this quoted text is never closed', offset);
    }
    return token;
  }

  leaf(token: Token, properties: NodeProperties): unknown {
    if (token.type !== 'alias')
      return this.tree.scalar(scalarText(token), token.type === 'plain', properties, token.offset);
    if (properties !== NO_PROPERTIES) throw syntaxFault('an alias cannot have a tag or an anchor', token.offset);
    return this.tree.alias(token);
  }

  keyText({ token, properties }: Key): string {
    const { tag, anchor } = properties;
    if (tag !== undefined && tag.text !== '!!str' && tag.text !== '!')
      throw syntaxFault('a key must be text, not a function', tag.offset);
    if (token.type !== 'alias' && anchor === undefined) return scalarText(token);
    const value = this.leaf(
      token.type === 'plain' ? { ...token, type: 'quoted', text: JSON.stringify(scalarText(token)) } : token,
      properties,
    );
    if (typeof value !== 'string') throw syntaxFault('a key must be text', token.offset);
    return value;
  }

  addEntry(map: MapInProgress, { token }: Key, value: unknown, valueOffset: number): void {
    if (token.type === 'plain' && token.text === '<<') this.tree.addMerge(map, value, token.offset);
    else this.tree.addEntry(map, value, token.offset, valueOffset);
  }

  unexpected(expected: string): Fault {
    const { type, text, offset } = this.tokens.current;
    const found = type === 'end' ? 'the end of the file' : `'${text.split('\n', 1).join('').slice(0, 30)}'`;
    return syntaxFault(`expected ${expected}, but found ${found}`, offset);
  }
}

export function combine(first: NodeProperties, second: NodeProperties): NodeProperties {
  if (first === NO_PROPERTIES) return second;
  if (first.tag && second.tag) {
    const longForm = `Fn::${first.tag.text.slice(1)}`;
    throw syntaxFault(`a value cannot have two tags; write the first as '${longForm}:'`, second.tag.offset);
  }
  if (first.anchor && second.anchor) throw syntaxFault('a value cannot have two anchors', second.anchor.offset);
  return { ...first, ...second };
}

/** YAML would take a comment, or two values with no comma between them, for unquoted text. */
export function refuseStrayJson(text: string, offset: number): void {
  const comment = text.search(/(?<=^|\s)\/[/*]/);
  if (comment >= 0) throw syntaxFault('JSON cannot hold comments', offset + comment);
  const [first] = /^(true|false|null|-?\d[\d.eE+-]*)\s+(?=["\d-]|true|false|null)/.exec(text) ?? [];
  if (first !== undefined) throw syntaxFault("expected ',' before this", offset + first.length);
}
