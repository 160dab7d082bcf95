import { TemplateToken } from '../../cdk/template-token';
import { replaceData } from '../../template/data/data';
import { templateError } from '../../template/diagnostics/report';
import { callOf } from '../../template/language/intrinsics';
import { ElementEntry } from '../../template/model/entry';

const KEY = 'Fn::Masked';

/**
 * Keeps the template's own tokens out of a rendering. What they resolve to may not pass the class's validators, and
 * the merge has only to know whether a token is still where it was.
 */
export class Masks {
  private readonly numbers = new Map<TemplateToken, number>();
  private readonly tokens: TemplateToken[] = [];

  /** Passes any validator. */
  static readonly BLANK = { [KEY]: -1 };

  constructor(private readonly entry: ElementEntry) {}

  hide(value: unknown): unknown {
    return replaceData(value, (part) => this.maskFor(part));
  }

  private maskFor(value: unknown): unknown {
    const token = TemplateToken.behind(value);
    if (token !== undefined) {
      if (!this.numbers.has(token)) this.numbers.set(token, this.tokens.push(token) - 1);
      return { [KEY]: this.numbers.get(token) };
    }
    if (TemplateToken.copiedAs(value) !== undefined) {
      const message = `code spreads a value of '${this.entry.name}' that is a token, not a map; assign the whole value, or use an override`;
      throw templateError('EDIT_NOT_APPLICABLE', this.entry.place, message);
    }
    return undefined;
  }

  show(value: unknown): unknown {
    if (this.tokens.length === 0) return value;
    return replaceData(value, (part) => {
      const call = callOf(part);
      return call?.name === KEY ? this.tokens[Number(call.argument)] : undefined;
    });
  }
}
