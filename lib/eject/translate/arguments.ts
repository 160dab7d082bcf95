import { Path } from '../../template/data/data';
import { call } from '../code/build';
import { Expression, Item } from '../code/tree';
import { Shape } from '../shapes/shape';
import { FormKind, Forms } from './forms';
import { Names } from './references';

/** One call of a function in a template, as those who write it as code see it. */
export interface FunctionCall {
  readonly argument: unknown;
  /** The items of the argument; none if it is no list. */
  readonly items: readonly unknown[];
  readonly names: Names;
  /** Whether not even the form of `Fn::GetAtt` may change. */
  readonly isExact: boolean;
  /** Whether the template has the transform that the CDK's newer functions would add. */
  readonly hasExtensions: boolean;
  /** The part of the argument that the steps lead to, as code for a place of this shape, if it fits there. */
  take(shape: Shape, ...steps: Path): Item | undefined;
}

/** What the helpers take as a piece of text. */
export const PIECE: Shape = { text: true, number: true, token: true, isExact: true };

/** A call of `callee` that gives this kind of value, unless an argument doesn't fit. */
export function calling(
  gives: FormKind,
  callee: Expression,
  ...args: (Expression | Item | undefined)[]
): Forms | undefined {
  return args.every((each) => each !== undefined) ? { [gives]: call(callee, ...args) } : undefined;
}
