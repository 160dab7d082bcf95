/** Writes YAML documents that mix every style, as people do and as no one writer does. */
export class RandomYaml {
  private anchors: string[] = [];
  private names = 0;

  constructor(private readonly numbers: Iterator<number>) {}

  document() {
    const start = this.pick('', '', '---\n', '# note\n\n', '%YAML 1.2\n--- # note\n');
    return `${start}${this.blockMap(0, 3)}${this.pick('', '', '...\n', '\n# note\n')}`;
  }

  private pick<T>(...choices: T[]): T {
    return choices[this.numbers.next().value % choices.length];
  }

  private some(make: (index: number) => string, least = 1) {
    return Array.from({ length: least + this.pick(0, 1, 2) }, (_, index) => make(index));
  }

  private lineEnd() {
    return this.pick('\n', '\n', '\n', ' \n', ' # a: [b\n', '\n\n', '\n#note\n');
  }

  /** A line break within a scalar or a flow collection. */
  private fold(indent: number) {
    return `${this.pick('\n', '\n', ' \n', '\n\n', '\n \n\n')}${' '.repeat(indent + this.pick(1, 2, 5))}`;
  }

  /** `indent` is that of the collection around the text; without it the text stays on one line. */
  private words(words: string[], indent?: number) {
    const gap = () =>
      indent !== undefined && this.pick(true, false, false) ? this.fold(indent) : this.pick(' ', '  ');
    return this.some((index) => (index === 0 ? '' : gap()) + this.pick(...words)).join('');
  }

  private inlineScalar(inFlow: boolean, indent?: number, name = '') {
    const plain = ['a', 'b-c', 'd:e', 'f#g', '-h', '?i', 'é😀', "j'k", 'l\\m', 'n!&*', ...(inFlow ? [] : ['o,[p]{q}'])];
    const quoted = [...plain.filter((word) => !/['\\]/.test(word)), '# r', 's: t', '- u', '[', '}', '|', '\t'];
    const escapes = ['\\n', '\\"', '\\\\', '\\x41', '\\u00e9', '\\U0001F600', '\\ ', '\\/', "'"];
    if (indent !== undefined) escapes.push(`\\\n${' '.repeat(indent + 1)}v`);
    return this.pick(
      () => name + this.words(plain, indent),
      () => `'${name}${this.words([...quoted, "''", '"', '\\'], indent)}'`,
      () => `"${name}${this.words([...quoted, ...escapes], indent)}"`,
    )();
  }

  private key(inFlow: boolean, indent?: number) {
    return this.inlineScalar(inFlow, indent, `k${this.names++}`);
  }

  private blockScalar(indent: number, firstLine = 'a') {
    const width = this.pick(1, 2, 4);
    const [stated, chomping] = [this.pick('', '', String(width)), this.pick('', '-', '+')];
    const header = this.pick('|', '>') + this.pick(stated + chomping, chomping + stated) + this.pick('', ' # note');
    const lines = [
      ...this.pick([], [], ['']),
      (stated && this.pick('', ' ')) + firstLine,
      ...this.some(() => this.pick('b c', '', '', '  d', '# e', '- f: g', '\th', 'i ', '"'), 0),
    ];
    return `${header}\n${lines.map((line) => `${line && ' '.repeat(indent + width)}${line}\n`).join('')}`;
  }

  /** A node with perhaps a tag and an anchor, each followed by a space. */
  private withProperties(tag: string, write: (properties: string) => string) {
    const anchor = this.pick('', '', '', `a${this.names++}`);
    const properties = [this.pick('', '', `${tag} `), anchor && `&${anchor} `];
    const node = write(this.pick(properties, [...properties].reverse()).join(''));
    if (anchor) this.anchors.push(anchor);
    return node;
  }

  private flowNode(indent: number, depth: number, inFlow: boolean): string {
    const gap = () => this.pick('', ' ', ' ', this.fold(indent), ` # note${this.fold(indent)}`);
    const inner = () => this.flowNode(indent, depth - 1, true);
    const pair = () =>
      this.pick(
        () => `${this.key(true)}: ${inner()}`,
        () => `"k${this.names++}":${inner()}`,
        () => `? ${this.key(true, indent)} : ${inner()}`,
        () => `? ${this.key(true)}`,
      )();
    const collection = (open: string, item: () => string, close: string) => {
      const items = this.some(() => gap() + item(), 0);
      return open + items.join(',') + (items.length > 0 ? this.pick('', ',') : '') + gap() + close;
    };
    const scalar = () =>
      this.withProperties(this.pick('!Sub', '!!str'), (own) => own + this.inlineScalar(inFlow, indent));
    const alias = () => (this.anchors.length === 0 ? scalar() : `*${this.pick(...this.anchors)}`);
    const list = () =>
      this.withProperties('!If', (own) => own + collection('[', () => this.pick(inner, inner, pair)(), ']'));
    const map = () => this.withProperties('!Base64', (own) => own + collection('{', pair, '}'));
    return this.pick(scalar, scalar, alias, ...(depth > 0 ? [list, map] : []))();
  }

  /** What follows a `:` or `-` in a collection at `indent`, to the end of its last line. */
  private blockValue(indent: number, depth: number, lead: 'key' | 'explicit key' | 'dash'): string {
    const deeper = indent + this.pick(1, 2, 4);
    const below = (tag: string, write: () => string) =>
      this.withProperties(tag, (own) => ` ${own}${this.lineEnd()}${write()}`);
    const choices = [
      () => this.lineEnd(),
      () => ` ${this.flowNode(indent, depth, false)}${this.lineEnd()}`,
      // After an outdented comment, the yaml package takes the following entries for more of a plain scalar.
      () =>
        `${this.pick('\n', ' # note\n\n')}${' '.repeat(deeper)}${this.flowNode(indent, depth, false)}${this.lineEnd()}`,
      () => this.withProperties('!Sub', (own) => ` ${own}${this.blockScalar(indent)}`),
    ];
    const collections = [
      () => below('!Base64', () => this.blockMap(deeper, depth - 1)),
      () => below('!If', () => this.blockList(lead === 'dash' ? deeper : this.pick(indent, deeper), depth - 1)),
    ];
    const compact = [
      () => this.blockMap(indent + 2, depth - 1).slice(indent + 1),
      () => this.blockList(indent + 2, depth - 1).slice(indent + 1),
    ];
    if (depth > 0) choices.push(...collections, ...(lead === 'key' ? collections : compact));
    return this.pick(...choices)();
  }

  private blockList(indent: number, depth: number) {
    return this.some(() => `${' '.repeat(indent)}-${this.blockValue(indent, depth, 'dash')}`).join('');
  }

  private blockMap(indent: number, depth: number) {
    const margin = ' '.repeat(indent);
    const implicit = () => `${this.key(false)}${this.pick(':', ':', ' :')}${this.blockValue(indent, depth, 'key')}`;
    const explicit = () => {
      const key = this.pick(
        () => this.key(false, indent) + this.lineEnd(),
        () => this.blockScalar(indent, `k${this.names++}`),
      )();
      return `? ${key}${this.pick(true, true, false) ? `${margin}:${this.blockValue(indent, depth, 'explicit key')}` : ''}`;
    };
    return this.some(() => margin + this.pick(implicit, implicit, explicit)()).join('');
  }
}
