import { Fault, syntaxFault } from './fault';
import { scalarText } from './scalar-text';
import { Scanner, Token } from './scanner';
import { MapInProgress, NodeProperties, TreeBuilder } from './tree-builder';

const NO_PROPERTIES: NodeProperties = {};

/**
 * The grammar of CloudFormation's YAML, of which JSON is a part. It builds plain data straight from tokens, so that
 * limits are enforced while reading and no syntax tree is paid for.
 */
export class Composer {
  private readonly tokens: Scanner;
  private readonly looksLikeJson: boolean;

  constructor(
    text: string,
    private readonly tree: TreeBuilder,
  ) {
    this.tokens = new Scanner(text);
    this.looksLikeJson = /^\s*\{\s*"/.test(text);
  }

  /** The one document in the text, or `undefined` if there is none. */
  document(): unknown {
    const { type, text, offset } = this.tokens.current;
    if (type === 'plain' && /^\/[/*]/.test(text)) refuseStrayJson(text, offset);
    this.skipDocumentMarkers();
    if (this.tokens.at('end')) return undefined;
    const value = this.blockNode(-1, false);
    const marker = this.tokens.current;
    if (!this.atDocumentEnd()) throw this.unexpected('the end of the template');
    this.skipDocumentMarkers();
    if (this.tokens.at('end')) return value;
    throw new Fault(
      'MULTIPLE_DOCUMENTS',
      'a second YAML document starts here, but a template is one document',
      marker.offset,
    );
  }

  private skipDocumentMarkers(): void {
    while (this.tokens.at('---') || this.tokens.at('...')) this.tokens.take();
  }

  private atDocumentEnd(): boolean {
    return this.tokens.at('end') || this.tokens.at('---') || this.tokens.at('...');
  }

  /** A value inside a collection that is indented by `indent`. */
  private blockNode(indent: number, afterKey: boolean): unknown {
    const { tokens, tree } = this;
    let outer = NO_PROPERTIES;
    for (;;) {
      const start = tokens.current;
      // A list may be indented as little as the key that it belongs to, and so may a `|` or `>`.
      const least = (afterKey && start.type === '-') || start.type === 'block' ? indent : indent + 1;
      if (this.atDocumentEnd() || (start.startsLine && start.column < least))
        return tree.scalar('', true, outer, start.offset);
      const inline = this.properties(false);
      if (inline !== NO_PROPERTIES && (tokens.current.startsLine || tokens.at('end'))) {
        outer = combine(outer, inline);
        continue;
      }
      const opensBlock = start.startsLine || !afterKey;
      if (tokens.at('-') || tokens.at('?')) {
        if (!opensBlock || inline !== NO_PROPERTIES) throw this.unexpected('a value; a list starts on a new line');
        return tokens.at('-') ? this.blockList(start.column, outer) : this.blockMap(start, outer, undefined);
      }
      if (tokens.at('[') || tokens.at('{')) return this.flowCollection(combine(outer, inline));
      const token = this.takeLeaf('a value', indent);
      if (!tokens.at(':') || tokens.current.startsLine) return this.leaf(token, combine(outer, inline));
      if (!opensBlock || token.text.includes('\n')) {
        throw syntaxFault(
          "unexpected ':'; check the indentation, or quote text that holds ': '",
          tokens.current.offset,
        );
      }
      return this.blockMap(start, outer, { token, properties: inline });
    }
  }

  private blockList(indent: number, properties: NodeProperties): unknown {
    const { tokens, tree } = this;
    const list = tree.openList(properties, tokens.current.offset);
    do {
      this.refuseTab(tokens.current);
      const dash = tokens.take();
      tree.enter(list.length);
      const offset = tokens.current.startsLine ? dash.offset : tokens.current.offset;
      tree.addItem(list, this.blockNode(indent, false), offset);
    } while (this.continuesAt(indent) && tokens.at('-'));
    return tree.close(list, properties);
  }

  private blockMap(start: Token, properties: NodeProperties, firstKey: Key | undefined): unknown {
    const { tokens, tree } = this;
    const map = tree.openMap(properties, start.offset);
    this.refuseTab(start);
    let key = firstKey ?? this.blockKey();
    for (;;) {
      const name = this.keyText(key);
      tokens.take();
      const offset = tokens.current.startsLine ? key.token.offset : tokens.current.offset;
      tree.enter(name);
      this.addEntry(map, key, this.blockNode(start.column, true), offset);
      if (!this.continuesAt(start.column)) return tree.closeMap(map, properties);
      key = this.blockKey();
    }
  }

  /** Reads a key, up to its colon. */
  private blockKey(): Key {
    const { tokens } = this;
    this.refuseTab(tokens.current);
    const explicit = tokens.at('?');
    if (explicit) tokens.take();
    const properties = this.properties(false);
    const token = this.takeLeaf('a key', Infinity);
    if (
      !tokens.at(':') ||
      (!explicit &&
        (tokens.current.startsLine || token.text.includes('\n') || (token.startsLine && properties !== NO_PROPERTIES)))
    ) {
      throw syntaxFault("expected ':' and a space after this key", token.offset);
    }
    return { token, properties };
  }

  /** Whether the collection at `indent` has another entry. */
  private continuesAt(indent: number): boolean {
    if (this.atDocumentEnd()) return false;
    const token = this.tokens.current;
    if (!token.startsLine) throw this.unexpected('the end of the line');
    this.refuseTab(token);
    if (token.column > indent) throw syntaxFault('this line is not indented like the entries around it', token.offset);
    return token.column === indent;
  }

  private flowCollection(properties: NodeProperties): unknown {
    const { tokens, tree } = this;
    const opening = tokens.take();
    if (opening.type === '{') {
      const map = tree.openMap(properties, opening.offset);
      while (!this.closes(opening, '}')) {
        if (tokens.at('?')) tokens.take();
        const keyProperties = this.properties(true);
        this.flowEntry(map, { token: this.takeLeaf('a key', -1), properties: keyProperties });
        this.separator('}');
      }
      return tree.closeMap(map, properties);
    }
    const list = tree.openList(properties, opening.offset);
    while (!this.closes(opening, ']')) {
      if (tokens.at(',')) throw this.unexpected('a value');
      const { offset } = tokens.current;
      tree.enter(list.length);
      tree.addItem(list, this.flowNode(true), offset);
      this.separator(']');
    }
    return tree.close(list, properties);
  }

  private flowEntry(map: MapInProgress, key: Key): void {
    const { tokens, tree } = this;
    const name = this.keyText(key);
    const hasValue = tokens.at(':');
    if (hasValue) tokens.take();
    else if (this.looksLikeJson || !(tokens.at(',') || tokens.at('}'))) throw this.unexpected("':'");
    const { offset } = tokens.current;
    tree.enter(name);
    this.addEntry(map, key, this.flowNode(false), offset);
  }

  private flowNode(inList: boolean): unknown {
    const { tokens, tree } = this;
    const properties = this.properties(true);
    if (tokens.at('[') || tokens.at('{')) return this.flowCollection(properties);
    if (tokens.at(',') || tokens.at(']') || tokens.at('}')) {
      if (this.looksLikeJson && properties === NO_PROPERTIES) throw this.unexpected('a value');
      return tree.scalar('', true, properties, tokens.current.offset);
    }
    const token = this.takeLeaf('a value', -1);
    if (!inList || !tokens.at(':') || this.looksLikeJson) return this.leaf(token, properties);
    const pair = tree.openMap(NO_PROPERTIES, token.offset);
    this.flowEntry(pair, { token, properties });
    return tree.closeMap(pair, NO_PROPERTIES);
  }

  private closes(opening: Token, closing: ']' | '}'): boolean {
    if (this.atDocumentEnd()) throw syntaxFault(`this '${opening.text}' is never closed`, opening.offset);
    if (!this.tokens.at(closing)) return false;
    this.tokens.take();
    return true;
  }

  private separator(closing: ']' | '}'): void {
    if (this.tokens.at(',')) this.tokens.take();
    else if (!this.tokens.at(closing) && !this.atDocumentEnd()) throw this.unexpected(`',' or '${closing}'`);
  }

  /** The tag and anchor before a value. In a block they end with the line. */
  private properties(inFlow: boolean): NodeProperties {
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
  private takeLeaf(expected: string, indent: number): Token {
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

  private leaf(token: Token, properties: NodeProperties): unknown {
    if (token.type !== 'alias')
      return this.tree.scalar(scalarText(token), token.type === 'plain', properties, token.offset);
    if (properties !== NO_PROPERTIES) throw syntaxFault('an alias cannot have a tag or an anchor', token.offset);
    return this.tree.alias(token);
  }

  private keyText({ token, properties }: Key): string {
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

  private addEntry(map: MapInProgress, { token }: Key, value: unknown, valueOffset: number): void {
    if (token.type === 'plain' && token.text === '<<') this.tree.addMerge(map, value, token.offset);
    else this.tree.addEntry(map, value, token.offset, valueOffset);
  }

  private refuseTab(token: Token): void {
    if (this.tokens.isTabIndented(token)) throw syntaxFault('YAML is indented with spaces, not tabs', token.offset);
  }

  private unexpected(expected: string): Fault {
    const { type, text, offset } = this.tokens.current;
    const found = type === 'end' ? 'the end of the file' : `'${text.split('\n', 1).join('').slice(0, 30)}'`;
    return syntaxFault(`expected ${expected}, but found ${found}`, offset);
  }
}

interface Key {
  readonly token: Token;
  readonly properties: NodeProperties;
}

function combine(first: NodeProperties, second: NodeProperties): NodeProperties {
  if (first === NO_PROPERTIES) return second;
  if (first.tag && second.tag) {
    const longForm = `Fn::${first.tag.text.slice(1)}`;
    throw syntaxFault(`a value cannot have two tags; write the first as '${longForm}:'`, second.tag.offset);
  }
  if (first.anchor && second.anchor) throw syntaxFault('a value cannot have two anchors', second.anchor.offset);
  return { ...first, ...second };
}

/** YAML would take a comment, or two values with no comma between them, for unquoted text. */
function refuseStrayJson(text: string, offset: number): void {
  const comment = text.search(/(?<=^|\s)\/[/*]/);
  if (comment >= 0) throw syntaxFault('JSON cannot hold comments', offset + comment);
  const [first] = /^(true|false|null|-?\d[\d.eE+-]*)\s+(?=["\d-]|true|false|null)/.exec(text) ?? [];
  if (first !== undefined) throw syntaxFault("expected ',' before this", offset + first.length);
}
