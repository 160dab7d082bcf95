import { IResolvable, IResolveContext, Token, Tokenization } from 'aws-cdk-lib';
import { isMap } from '../template/data/data';

/** What a token needs from the include that made it. */
export interface TokenOwner {
  resolveToken(token: TemplateToken, context: IResolveContext): unknown;
  textOf(token: TemplateToken): string;
}

const KEY = 'Fn::Carried';

/**
 * A value that a field holds as the template wrote it: a function, or something that doesn't fit the field's type.
 *
 * Its one key makes it look like a function to the validators of the L1 classes, which therefore let it pass.
 */
export class TemplateToken implements IResolvable {
  readonly [KEY] = (): TemplateToken => this;
  readonly #source: unknown;
  readonly #owner: TokenOwner | undefined;

  constructor(source: unknown, owner?: TokenOwner) {
    this.#source = source;
    this.#owner = owner;
  }

  /** The token behind a value in any of the CDK's encodings, if it is one of these. */
  static behind(value: unknown): TemplateToken | undefined {
    const token = Token.isUnresolved(value) ? Tokenization.reverse(value, { failConcat: false }) : undefined;
    return token instanceof TemplateToken ? token : undefined;
  }

  /** An L1 factory copies a token key by key where it expects a map. This gives the token back. */
  static copiedAs(value: unknown): TemplateToken | undefined {
    const recover = isMap(value) ? value[KEY] : undefined;
    return typeof recover === 'function' ? (recover as () => TemplateToken)() : undefined;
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

  toString(): string {
    return this.#owner?.textOf(this) ?? Token.asString(this);
  }

  toJSON(): string {
    return '<unresolved-token>';
  }
}

/** Stands in for a property that the class requires and the template leaves to `Globals`, a macro or a default. */
export function absentValue(): TemplateToken {
  return new TemplateToken(undefined);
}
