import { TemplateToken } from '../decode/template-token';
import { templateError } from '../diagnostics/report';
import { Entry } from '../model/template';
import { copyData, sameData } from '../parse/data';
import { below } from '../parse/source';
import { Refuse } from './merge';

/** The unresolved state of a construct before any edit. Comparing with it is far cheaper than rendering twice. */
export class Snapshot<T> {
  readonly base: T;
  private readonly tokens: TemplateToken[] = [];

  constructor(
    readonly read: () => T,
    private readonly entry: Entry,
  ) {
    this.base = copyData(read(), (leaf) => {
      if (leaf instanceof TemplateToken) this.tokens.push(leaf);
      return leaf instanceof Date ? new Date(leaf) : leaf;
    }) as T;
  }

  get hasChanged(): boolean {
    const scribbled = this.tokens.find((token) => token.isScribbledOn);
    if (scribbled !== undefined) {
      const message = `code sets '${Object.keys(scribbled).at(-1) ?? ''}' on a value of '${this.entry.name}' that is a token, not a map; assign the whole value, or use an override`;
      throw templateError('EDIT_NOT_APPLICABLE', this.entry.place, message);
    }
    return !sameData(this.base, this.read());
  }
}

export function refusalFor(entry: Entry): Refuse {
  return (path) => {
    const message = `an edit to '${entry.name}' goes inside ${path.join('.')}, whose content is not known until deployment or is of another shape; replace that value as a whole`;
    throw templateError('EDIT_NOT_APPLICABLE', below(entry.place, ...path), message);
  };
}
