import { syntaxFault } from './fault';
import { FlowStyle } from './flow-style';
import { combine, Key, NO_PROPERTIES, NodeReader } from './node-reader';
import { Scanner, Token } from './scanner';
import { NodeProperties, TreeBuilder } from './tree-builder';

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
  node(indent: number, afterKey: boolean): unknown {
    const { tokens, tree } = this;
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
      const opensBlock = start.startsLine || !afterKey;
      if (tokens.at('-') || tokens.at('?')) {
        if (!opensBlock || inline !== NO_PROPERTIES)
          throw this.nodes.unexpected('a value; a list starts on a new line');
        return tokens.at('-') ? this.list(start.column, outer) : this.map(start, outer, undefined);
      }
      if (tokens.at('[') || tokens.at('{')) return this.flow.collection(combine(outer, inline));
      const token = this.nodes.takeLeaf('a value', indent);
      if (!tokens.at(':') || tokens.current.startsLine) return this.nodes.leaf(token, combine(outer, inline));
      if (!opensBlock || token.text.includes('\n')) {
        throw syntaxFault(
          "unexpected ':'; check the indentation, or quote text that holds ': '",
          tokens.current.offset,
        );
      }
      return this.map(start, outer, { token, properties: inline });
    }
  }

  private list(indent: number, properties: NodeProperties): unknown {
    const { tokens, tree } = this;
    const list = tree.openList(properties, tokens.current.offset);
    do {
      this.refuseTab(tokens.current);
      const dash = tokens.take();
      tree.enter(list.length);
      const offset = tokens.current.startsLine ? dash.offset : tokens.current.offset;
      tree.addItem(list, this.node(indent, false), offset);
    } while (this.continuesAt(indent) && tokens.at('-'));
    return tree.close(list, properties);
  }

  private map(start: Token, properties: NodeProperties, firstKey: Key | undefined): unknown {
    const { tokens, tree } = this;
    const map = tree.openMap(properties, start.offset);
    this.refuseTab(start);
    let key = firstKey ?? this.key();
    for (;;) {
      const name = this.nodes.keyText(key);
      tokens.take();
      const offset = tokens.current.startsLine ? key.token.offset : tokens.current.offset;
      tree.enter(name);
      this.nodes.addEntry(map, key, this.node(start.column, true), offset);
      if (!this.continuesAt(start.column)) return tree.closeMap(map, properties);
      key = this.key();
    }
  }

  /** Reads a key, up to its colon. */
  private key(): Key {
    const { tokens } = this;
    this.refuseTab(tokens.current);
    const explicit = tokens.at('?');
    if (explicit) tokens.take();
    const properties = this.nodes.properties(false);
    const token = this.nodes.takeLeaf('a key', Infinity);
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
