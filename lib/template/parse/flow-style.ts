import { Fault, syntaxFault } from './fault';
import { Key, NO_PROPERTIES, NodeReader } from './node-reader';
import { Scanner } from './scanner';
import { Token } from './token';
import { MapInProgress, NodeProperties, TreeBuilder } from './tree-builder';

/** The grammar of `[...]` and `{...}`, and so of JSON. */
export class FlowStyle {
  private readonly tokens: Scanner;
  private readonly tree: TreeBuilder;
  private readonly isJson: boolean;

  constructor(private readonly nodes: NodeReader) {
    this.tokens = nodes.tokens;
    this.tree = nodes.tree;
    this.isJson = nodes.dialect !== 'yaml';
  }

  collection(properties: NodeProperties): unknown {
    const { tokens, tree } = this;
    const opening = tokens.take();
    if (opening.type === '{') {
      const map = tree.openMap(properties, opening.offset);
      while (!this.closes(opening, '}')) {
        this.pair(map);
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

  /** A key, perhaps after a `?`, with its value. */
  private pair(map: MapInProgress): void {
    const { tokens, nodes } = this;
    const isExplicit = tokens.at('?');
    if (isExplicit) tokens.take();
    const properties = nodes.properties(true);
    const token = nodes.takeLeaf('a key', -1);
    const isCutOff = !isExplicit && token.type === 'plain' && (tokens.at(',') || tokens.at('}'));
    if (isCutOff && !this.isJson) {
      const message = "this is read as a key with no value; add ': ' and a value, or quote text that holds a comma";
      this.tree.report(new Fault('SUSPICIOUS_TEXT', message, token.offset));
    }
    this.entry(map, { token, properties });
  }

  private entry(map: MapInProgress, key: Key): void {
    const { tokens, tree } = this;
    const name = this.nodes.keyText(key);
    const hasValue = tokens.at(':');
    if (hasValue) tokens.take();
    else if (this.isJson || !this.atEndOfEntry()) throw this.nodes.unexpected("':'");
    const { offset } = tokens.current;
    tree.enter(name);
    this.nodes.addEntry(map, key, this.node(false), offset);
  }

  private node(inList: boolean): unknown {
    const { tokens, tree } = this;
    if (inList && tokens.at('?')) {
      const pair = tree.openMap(NO_PROPERTIES, tokens.current.offset);
      this.pair(pair);
      return tree.closeMap(pair, NO_PROPERTIES);
    }
    const properties = this.nodes.properties(true);
    if (tokens.at('[') || tokens.at('{')) return this.collection(properties);
    if (this.atEndOfEntry()) {
      if (this.isJson && properties === NO_PROPERTIES) throw this.nodes.unexpected('a value');
      return tree.scalar('', true, properties, tokens.current.offset);
    }
    const token = this.nodes.takeLeaf('a value', -1);
    if (!inList || !tokens.at(':') || this.isJson) return this.nodes.leaf(token, properties);
    const pair = tree.openMap(NO_PROPERTIES, token.offset);
    this.entry(pair, { token, properties });
    return tree.closeMap(pair, NO_PROPERTIES);
  }

  private atEndOfEntry(): boolean {
    return this.tokens.at(',') || this.tokens.at(']') || this.tokens.at('}');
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
