import { Fn, Intrinsic, IResolveContext, Token, Tokenization } from 'aws-cdk-lib';
import { isWithheld } from '../../cdk/tokens/resolve-early';
import { TemplateToken } from '../../cdk/tokens/template-token';
import { asMap, DataMap, replaceData, valueAt, withoutKeys } from '../../template/data/data';
import { templateError } from '../../template/diagnostics/report';
import { callOf } from '../../template/language/intrinsics';
import { ElementEntry } from '../../template/model/entry';
import { reservedKeysOf, UnknownKeys } from './unknown-keys';

const KEY = 'Fn::Masked';

type Masked = TemplateToken | UnknownKeys;

/**
 * Keeps the template's own tokens out of a rendering. What they resolve to may not pass the class's validators, and
 * the merge has only to know whether a token is still where it was.
 */
export class Masks {
  private readonly numbers = new Map<Masked, number>();
  private readonly tokens: Masked[] = [];

  /** Passes any validator. */
  static readonly BLANK = { [KEY]: -1 };

  constructor(private readonly entry: ElementEntry) {}

  /** A copy of `value` that, once resolved, has a mask for each such token. */
  hide(value: unknown): unknown {
    return replaceData(value, (part) => {
      const token = this.tokenBehind(part);
      if (token !== undefined) return this.maskFor(token);
      // What a lazy value or a choice gives may hold tokens too. The CDK must see a reference itself, to carry it across stacks.
      const isLazy =
        Tokenization.isResolvable(part) && (!(part instanceof Intrinsic) || isConditionIf(part)) && !isWithheld(part);
      return isLazy ? { resolve: (context: IResolveContext) => this.hide(part.resolve(context)) } : undefined;
    });
  }

  /** A copy of `value` with the tokens back, and with unknown keys in place of each reserved key. */
  show(value: unknown): unknown {
    if (this.tokens.length === 0) return value;
    return replaceData(value, (part) => this.unmasked(part) ?? this.withUnknownKeys(part));
  }

  private tokenBehind(value: unknown): Masked | undefined {
    const original = TemplateToken.copiedAs(value);
    if (original !== undefined && Object.keys(asMap(value)).length > 1) {
      const message = `code spreads a value of '${this.entry.name}' that is a token, not a map; assign the whole value, or use an override`;
      throw templateError('EDIT_NOT_APPLICABLE', this.entry.place, message);
    }
    const token =
      original ?? (Token.isUnresolved(value) ? Tokenization.reverse(value, { failConcat: false }) : undefined);
    return token instanceof TemplateToken || token instanceof UnknownKeys ? token : undefined;
  }

  private maskFor(token: Masked): DataMap {
    if (!this.numbers.has(token)) this.numbers.set(token, this.tokens.push(token) - 1);
    return { [KEY]: this.numbers.get(token) };
  }

  private unmasked(value: unknown): Masked | undefined {
    const call = callOf(value);
    return call?.name === KEY ? this.tokens[Number(call.argument)] : undefined;
  }

  /** A value that code has given wins over an unknown key of the same name. */
  private withUnknownKeys(value: unknown): DataMap | undefined {
    const reserved = reservedKeysOf(value);
    if (reserved.length === 0) return undefined;
    const known = Object.entries(withoutKeys(asMap(value), reserved)).filter(([, item]) => item !== undefined);
    const unknown = reserved
      .map((key) => this.unmasked(valueAt(value, key)))
      .flatMap((token) => (token instanceof UnknownKeys ? Object.entries(token.values) : []))
      .filter(([key]) => valueAt(value, key) === undefined);
    return Object.fromEntries([...known.map(([key, item]) => [key, this.show(item)] as const), ...unknown]);
  }
}

/** The CDK doesn't export the class. */
let conditionIfClass: unknown;

function isConditionIf(token: Intrinsic): boolean {
  return token.constructor === (conditionIfClass ??= Fn.conditionIf('', '', '').constructor);
}

/** A validator quotes the value that it refuses, masks and all. This takes them out of its error. */
export function withPlainErrors<T>(render: () => T): T {
  try {
    return render();
  } catch (error) {
    if (error instanceof Error) {
      error.message = error.message
        .replace(/"\$unknownKeys\(([^"]*)\)":\{"Fn::Masked":\d+\}/g, '<unknown keys: $1>')
        .replace(/\{"Fn::Masked":-?\d+\}/g, '<as written>');
    }
    throw error;
  }
}
