import { TemplateToken } from '../../cdk/tokens/template-token';
import { replaceData, sameData } from '../../template/data/data';
import { templateError } from '../../template/diagnostics/report';
import { ElementEntry } from '../../template/model/entry';

/** The unresolved state of a construct before any edit. Comparing with it is far cheaper than rendering twice. */
export class Snapshot<T> {
  readonly base: T;
  private readonly tokens: TemplateToken[] = [];

  constructor(
    readonly read: () => T,
    private readonly entry: ElementEntry,
  ) {
    this.base = replaceData(read(), (part) => {
      if (part instanceof TemplateToken) this.tokens.push(part);
      return part instanceof Date ? new Date(part) : undefined;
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
