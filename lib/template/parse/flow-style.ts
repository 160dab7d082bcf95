import { syntaxFault } from './fault';
import { Key, NO_PROPERTIES, NodeReader } from './node-reader';
import { Scanner, Token } from './scanner';
import { MapInProgress, NodeProperties, TreeBuilder } from './tree-builder';

/** The grammar of `[...]` and `{...}`, and so of JSON. */
export class FlowStyle {
  private readonly tokens: Scanner;
  private readonly tree: TreeBuilder;

  constructor(private readonly nodes: NodeReader) {
    this.tokens = nodes.tokens;
    this.tree = nodes.tree;
  }

  collection(properties: NodeProperties): unknown {
    const { tokens, tree } = this;
    const opening = tokens.take();
    if (opening.type === '{') {
      const map = tree.openMap(properties, opening.offset);
      while (!this.closes(opening, '}')) {
        if (tokens.at('?')) tokens.take();
        const keyProperties = this.nodes.properties(true);
        this.entry(map, { token: this.nodes.takeLeaf('a key', -1), properties: keyProperties });
        this.separator('}');
      }
      return tree.closeMap(map, properties);
    }
    const list = tree.openList(properties, opening.offset);
    while (!this.closes(opening, ']')) {
      if (tokens.at(',')) throw this.nodes.unexpected('a value');
      const { offset } = tokens.current;
      tree.enter(list.length);
      tree.addItem(list, this.node(true), offset);
      this.separator(']');
    }
    return tree.close(list, properties);
  }

  private entry(map: MapInProgress, key: Key): void {
    const { tokens, tree } = this;
    const name = this.nodes.keyText(key);
    const hasValue = tokens.at(':');
    if (hasValue) tokens.take();
    else if (this.nodes.looksLikeJson || !(tokens.at(',') || tokens.at('}'))) throw this.nodes.unexpected("':'");
    const { offset } = tokens.current;
    tree.enter(name);
    this.nodes.addEntry(map, key, this.node(false), offset);
  }

  private node(inList: boolean): unknown {
    const { tokens, tree } = this;
    const properties = this.nodes.properties(true);
    if (tokens.at('[') || tokens.at('{')) return this.collection(properties);
    if (tokens.at(',') || tokens.at(']') || tokens.at('}')) {
      if (this.nodes.looksLikeJson && properties === NO_PROPERTIES) throw this.nodes.unexpected('a value');
      return tree.scalar('', true, properties, tokens.current.offset);
    }
    const token = this.nodes.takeLeaf('a value', -1);
    if (!inList || !tokens.at(':') || this.nodes.looksLikeJson) return this.nodes.leaf(token, properties);
    const pair = tree.openMap(NO_PROPERTIES, token.offset);
    this.entry(pair, { token, properties });
    return tree.closeMap(pair, NO_PROPERTIES);
  }

  private closes(opening: Token, closing: ']' | '}'): boolean {
    if (this.nodes.atDocumentEnd()) throw syntaxFault(`this '${opening.text}' is never closed`, opening.offset);
    if (!this.tokens.at(closing)) return false;
    this.tokens.take();
    return true;
  }

  private separator(closing: ']' | '}'): void {
    if (this.tokens.at(',')) this.tokens.take();
    else if (!this.tokens.at(closing) && !this.nodes.atDocumentEnd())
      throw this.nodes.unexpected(`',' or '${closing}'`);
  }
}
