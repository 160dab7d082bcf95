import { Fault, syntaxFault } from './fault';
import { Dialect, dialectOf, notJson, refuseBadEscape, refuseStrayJson } from './json-rules';
import { lacksFinalBreak, scalarText } from './scalar-text';
import { Scanner } from './scanner';
import { ODD_SPACE, slipIn } from './slips';
import { Token } from './token';
import { MapInProgress, NodeProperties, TreeBuilder } from './tree-builder';

export const NO_PROPERTIES: NodeProperties = {};

const NO_FINAL_LINE_BREAK =
  "the file ends with no line break, so this text has none, and an editor that adds one changes it; write '|-' or '>-' to keep it so";

export interface Key {
  readonly token: Token;
  readonly properties: NodeProperties;
}

/** What YAML's block and flow styles share: tags, anchors, scalars, aliases and keys. */
export class NodeReader {
  readonly tokens: Scanner;
  readonly dialect: Dialect;

  constructor(
    text: string,
    readonly tree: TreeBuilder,
  ) {
    this.tokens = new Scanner(text, tree.tokens);
    this.dialect = dialectOf(text);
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
      const space = tokens.current.text.search(ODD_SPACE);
      if (space >= 0)
        throw syntaxFault(`expected a space after this ${tokens.current.type}`, tokens.current.offset + space);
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
    if (this.dialect !== 'yaml' && type === 'plain') refuseStrayJson(this.tokens.current);
    const slip = slipIn(this.tokens.current, this.tree.path);
    if (slip?.code === 'SYNTAX_ERROR') throw slip;
    const token = this.tokens.take();
    const next = this.tokens.current;
    // A missing quote pairs up with some later one, and what follows that one is then out of place.
    if (type === 'quoted' && next.type === 'plain' && !next.startsLine && text.includes('\n')) {
      throw syntaxFault('this quoted text is never closed', offset);
    }
    if (this.dialect === 'json') refuseBadEscape(token);
    const warning = slip ?? (this.dialect === 'json' ? notJson(token, next.type === ':') : undefined);
    if (warning !== undefined) this.tree.report(warning);
    if (type === 'block' && lacksFinalBreak(token))
      this.tree.report(new Fault('NO_FINAL_LINE_BREAK', NO_FINAL_LINE_BREAK, offset + text.length));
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
