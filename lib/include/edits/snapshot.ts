import { TemplateToken } from '../../cdk/template-token';
import { replaceData, sameData } from '../../template/data/data';
import { below } from '../../template/diagnostics/place';
import { templateError } from '../../template/diagnostics/report';
import { ElementEntry } from '../../template/model/entry';
import { originOf, originsIn } from './item-origins';
import { Refuse } from './merge';

/** The unresolved state of a construct before any edit. Comparing with it is far cheaper than rendering twice. */
export class Snapshot<T> {
  readonly base: T;
  private readonly tokens: TemplateToken[] = [];
  private readonly origins: unknown[] = [];

  constructor(
    readonly read: () => T,
    private readonly entry: ElementEntry,
  ) {
    this.base = replaceData(read(), (part) => {
      if (part instanceof TemplateToken) this.tokens.push(part);
      this.origins.push(...originOf(part));
      return part instanceof Date ? new Date(part) : undefined;
    }) as T;
  }

  get hasChanged(): boolean {
    const scribbled = this.tokens.find((token) => token.isScribbledOn);
    if (scribbled !== undefined) {
      const message = `code sets '${Object.keys(scribbled).at(-1) ?? ''}' on a value of '${this.entry.name}' that is a token, not a map; assign the whole value, or use an override`;
      throw templateError('EDIT_NOT_APPLICABLE', this.entry.place, message);
    }
    const now = this.read();
    return !sameData(this.base, now) || (this.origins.length > 0 && !sameData(this.origins, originsIn(now)));
  }
}

export function refusalFor(entry: ElementEntry): Refuse {
  return (path) => {
    const message = `an edit to '${entry.name}' goes inside ${path.join('.')}, whose content is not known until deployment or is of another shape; replace that value as a whole`;
    throw templateError('EDIT_NOT_APPLICABLE', below(entry.place, ...path), message);
  };
}
