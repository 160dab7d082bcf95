import { syntaxFault } from './fault';
import { FlowStyle } from './flow-style';
import { combine, Key, NO_PROPERTIES, NodeReader } from './node-reader';
import { Scanner } from './scanner';
import { Token } from './token';
import { MapInProgress, NodeProperties, TreeBuilder } from './tree-builder';

/** What a value follows. `explicit key` is the `:` that starts the line after a `? key`. */
type Lead = 'nothing' | 'dash' | 'key' | 'explicit key';

const MISSING_COLON = "expected ':' and a space after this key";

/** The grammar of YAML's indented maps and lists. */
export class BlockStyle {
  private readonly tokens: Scanner;
  private readonly tree: TreeBuilder;
  private readonly flow: FlowStyle;

  constructor(private readonly nodes: NodeReader) {
    this.tokens = nodes.tokens;
    this.tree = nodes.tree;
    this.flow = new FlowStyle(nodes);
  }

  /** A value inside a collection that is indented by `indent`. */
  node(indent: number, lead: Lead): unknown {
    const { tokens, tree } = this;
    const afterKey = lead === 'key' || lead === 'explicit key';
    let outer = NO_PROPERTIES;
    for (;;) {
      const start = tokens.current;
      // A list may be indented as little as the key that it belongs to, and so may a `|` or `>`.
      const least = (afterKey && start.type === '-') || start.type === 'block' ? indent : indent + 1;
      if (this.nodes.atDocumentEnd() || (start.startsLine && start.column < least))
        return tree.scalar('', true, outer, start.offset);
      const inline = this.nodes.properties(false);
      if (inline !== NO_PROPERTIES && (tokens.current.startsLine || tokens.at('end'))) {
        outer = combine(outer, inline);
        continue;
      }
      const opensBlock = start.startsLine || lead !== 'key';
      if (tokens.at('-') || tokens.at('?')) {
        if (!opensBlock || inline !== NO_PROPERTIES)
          throw this.nodes.unexpected('a value; a list starts on a new line');
        return tokens.at('-') ? this.list(start.column, outer) : this.map(start, outer, undefined);
      }
      if (tokens.at('[') || tokens.at('{')) return this.flow.collection(combine(outer, inline));
      const token = this.nodes.takeLeaf('a value', indent);
      if (!tokens.at(':') || tokens.current.startsLine) {
        // A first key that lacks its colon passes for a value, with more lines below it than a value can have.
        if (opensBlock && token.type === 'plain' && this.goesOnBelow(token))
          throw syntaxFault(MISSING_COLON, token.offset);
        return this.nodes.leaf(token, combine(outer, inline));
      }
      if (!opensBlock) {
        throw syntaxFault(
          "unexpected ':'; check the indentation, or quote text that holds ': '",
          tokens.current.offset,
        );
      }
      // Or it runs on into the next key.
      if (token.text.includes('\n'))
        throw syntaxFault(`${MISSING_COLON}; if it starts a text that holds ': ', quote that`, token.offset);
      return this.map(start, outer, { token, properties: inline });
    }
  }

  private goesOnBelow({ column }: Token): boolean {
    const next = this.tokens.current;
    return next.startsLine && next.column >= column && !this.nodes.atDocumentEnd();
  }

  private list(indent: number, properties: NodeProperties): unknown {
    const { tokens, tree } = this;
    const list = tree.openList(properties, tokens.current.offset);
    do {
      this.refuseTab(tokens.current);
      const dash = tokens.take();
      tree.enter(list.length);
      const offset = tokens.current.startsLine ? dash.offset : tokens.current.offset;
      tree.addItem(list, this.node(indent, 'dash'), offset);
    } while (this.continuesAt(indent) && tokens.at('-'));
    return tree.close(list, properties);
  }

  private map(start: Token, properties: NodeProperties, firstKey: Key | undefined): unknown {
    const { tokens, tree } = this;
    const indent = start.column;
    const map = tree.openMap(properties, start.offset);
    this.refuseTab(start);
    let key = firstKey;
    do {
      if (key === undefined && tokens.at('?')) this.explicitEntry(map, indent);
      else this.entry(map, key ?? this.key(), indent, 'key');
      key = undefined;
    } while (this.continuesAt(indent));
    return tree.closeMap(map, properties);
  }

  /** Reads from the colon after `key`. */
  private entry(map: MapInProgress, key: Key, indent: number, lead: Lead): void {
    const { tokens, tree, nodes } = this;
    const name = nodes.keyText(key);
    tokens.take();
    const start = tokens.current;
    tree.enter(name);
    const value = this.node(indent, lead);
    // A collection on the lines below is best shown by its key.
    const isBelow = start.startsLine && typeof value === 'object';
    nodes.addEntry(map, key, value, isBelow ? key.token.offset : start.offset);
  }

  /** `? key`, which may span lines, and then a line with `: value` unless the value is empty. */
  private explicitEntry(map: MapInProgress, indent: number): void {
    const { tokens, tree, nodes } = this;
    const { offset } = tokens.take();
    const properties = nodes.properties(true);
    const isEmpty = tokens.current.startsLine && tokens.current.column <= indent;
    const isCollection = tokens.at('-') || tokens.at('?') || tokens.at('[') || tokens.at('{');
    if (isEmpty || isCollection) throw syntaxFault('a key must be text', offset);
    const key = { token: nodes.takeLeaf('a key', indent), properties };
    if (tokens.at(':') && !tokens.current.startsLine)
      throw syntaxFault("a key must be text; after '? key', the ':' starts the next line", offset);
    if (this.continuesAt(indent) && tokens.at(':')) return this.entry(map, key, indent, 'explicit key');
    tree.enter(nodes.keyText(key));
    nodes.addEntry(map, key, tree.scalar('', true, NO_PROPERTIES, offset), offset);
  }

  /** Reads a key, up to its colon. */
  private key(): Key {
    const { tokens } = this;
    const properties = this.nodes.properties(false);
    const token = this.nodes.takeLeaf('a key', Infinity);
    const spansLines = token.text.includes('\n') || (token.startsLine && properties !== NO_PROPERTIES);
    if (!tokens.at(':') || tokens.current.startsLine || spansLines) throw syntaxFault(MISSING_COLON, token.offset);
    return { token, properties };
  }

  /** Whether the collection at `indent` has another entry. */
  private continuesAt(indent: number): boolean {
    if (this.nodes.atDocumentEnd()) return false;
    const token = this.tokens.current;
    if (!token.startsLine) throw this.nodes.unexpected('the end of the line');
    this.refuseTab(token);
    if (token.column > indent) throw syntaxFault('this line is not indented like the entries around it', token.offset);
    return token.column === indent;
  }

  private refuseTab(token: Token): void {
    if (this.tokens.isTabIndented(token)) throw syntaxFault('YAML is indented with spaces, not tabs', token.offset);
  }
}
