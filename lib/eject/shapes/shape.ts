/** What a place in the code takes. It is a union, so several may hold at once. */
export interface Shape {
  readonly text?: boolean;
  readonly number?: boolean;
  readonly boolean?: boolean;
  /** An `IResolvable`. */
  readonly token?: boolean;
  /** Any map or list, with its keys as they are written. */
  readonly json?: boolean;
  readonly list?: Shape;
  /** A map whose keys are the user's own. */
  readonly map?: Shape;
  readonly structs?: readonly Struct[];
  /** Whether `5` and `'5'` must stay apart here. */
  readonly isExact?: boolean;
}

/** The fields of an interface, by their comparable names. */
export type Struct = ReadonlyMap<string, StructField>;

export interface StructField {
  readonly name: string;
  readonly isRequired: boolean;
  readonly shape: Shape;
}

export const ANYTHING: Shape = { text: true, number: true, boolean: true, token: true, json: true, isExact: true };
export const TEXT: Shape = { text: true };
export const EXACT_TEXT: Shape = { text: true, isExact: true };
