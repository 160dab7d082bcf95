export type ValueShape = 'text' | 'list' | 'unknown';

/**
 * A token or function that came from CDK code. Its names are the stack's, not the template's, so nothing looks
 * inside it. The CDK resolves it like any token.
 */
export class CodeValue {
  readonly #value: unknown;
  readonly #shape: ValueShape;

  constructor(
    value: unknown,
    shape: ValueShape,
    /** The logical ID, if the value is a parameter of the stack. */
    readonly parameterId?: string,
  ) {
    this.#value = value;
    this.#shape = shape;
  }

  get shape(): ValueShape {
    return this.#shape;
  }

  resolve(): unknown {
    return this.#value;
  }
}
