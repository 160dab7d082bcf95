import { IResolvable, IResolveContext, Token, Tokenization } from 'aws-cdk-lib';
import { isMap, isScalar } from '../../template/data/data';

/** What a token needs from the include that made it. */
export interface TokenOwner {
  resolveToken(token: TemplateToken, context: IResolveContext): unknown;
  textOf(token: TemplateToken): string;
  asCarried(token: TemplateToken): unknown;
}

const KEY = 'Fn::Carried';

/** Encoded as a number, which is the one kind of value that every factory and every way of copying lets through. */
class WayBack implements IResolvable {
  readonly creationStack = [];

  constructor(readonly token: TemplateToken) {}

  resolve(context: IResolveContext): never {
    throw new Error(
      `${context.scope.node.path} holds a copy of a function from an included template, and only an included resource can use one; pass on the value itself`,
    );
  }
}

const encodings = new WeakMap<TemplateToken, number>();

/** The CDK never forgets a token that it has encoded, so that waits until something makes a copy. */
const WAY_BACK: PropertyDescriptor = {
  enumerable: true,
  get(this: TemplateToken): number {
    const encoded = encodings.get(this) ?? Token.asNumber(new WayBack(this));
    encodings.set(this, encoded);
    return encoded;
  },
};

/**
 * A value that a field holds as the template wrote it: a function, or something that doesn't fit the field's type.
 *
 * Its one key makes it look like a function to the validators of the L1 classes, which therefore let it pass. The key
 * also leads back from a copy, such as a factory, a mixin or `structuredClone` makes, to the token.
 */
export class TemplateToken implements IResolvable {
  readonly #source: unknown;
  readonly #owner: TokenOwner | undefined;

  constructor(source: unknown, owner?: TokenOwner) {
    this.#source = source;
    this.#owner = owner;
    Object.defineProperty(this, KEY, WAY_BACK);
  }

  /** The token of which `value` is a copy, with or without further keys. */
  static copiedAs(value: unknown): TemplateToken | undefined {
    const encoded = isMap(value) ? value[KEY] : undefined;
    const found = isScalar(encoded) ? Tokenization.reverseNumber(Number(encoded)) : undefined;
    return found instanceof WayBack ? found.token : undefined;
  }

  get source(): unknown {
    return this.#source;
  }

  get creationStack(): string[] {
    return [];
  }

  /** Whether code has set a property on the token, taking it for the map that its field's type promises. */
  get isScribbledOn(): boolean {
    return Object.keys(this).length > 1;
  }

  resolve(context: IResolveContext): unknown {
    return this.#owner === undefined ? this.#source : this.#owner.resolveToken(this, context);
  }

  /** Makes the token `Exportable`. */
  asCarried(): unknown {
    return this.#owner === undefined ? this.#source : this.#owner.asCarried(this);
  }

  toString(): string {
    return this.#owner?.textOf(this) ?? Token.asString(this);
  }

  /** So that a copy by way of JSON still holds the token. */
  toJSON(): string {
    return Token.asString(this);
  }
}

/** Stands in for a property that the class requires and the template leaves to `Globals`, a macro or a default. */
export function absentValue(): TemplateToken {
  return new TemplateToken(undefined);
}
