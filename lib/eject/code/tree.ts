// Code as data. It holds text as it is and variables by identity: escapes, names and line breaks are the printer's.
import { Path, Scalar } from '../../template/data/data';

/** It gets the first of the names that is free, and no declaration at all if nothing uses it. */
export interface Variable {
  readonly names: readonly string[];
  /** For above its declaration. */
  readonly comments?: string[];
}

/** A namespace such as `cdk`, or with a `name` one export of the module. */
export interface Import {
  readonly kind: 'import';
  /** A package, or the key of a module that is written beside this one. */
  readonly module: string;
  readonly name?: string;
}

/** What a comment of the template can stand above. */
export interface Commented {
  /** Where in its entry this was written. */
  readonly origin?: Path;
  comments?: string[];
}

/** An argument, an item of a list, or with a `key` an entry of a map. */
export interface Item extends Commented {
  readonly key?: string;
  /** In place of `key`, for one that code gives. */
  readonly computedKey?: Expression;
  readonly value: Expression;
}

export type Expression =
  | Import
  | { readonly kind: 'literal'; readonly value: Scalar | null }
  | { readonly kind: 'word'; readonly word: 'this' | 'template' | '__dirname' | 'undefined' }
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'member'; readonly object: Expression; readonly name: string }
  | { readonly kind: 'call' | 'new'; readonly callee: Expression; readonly items: readonly Item[] }
  | { readonly kind: 'list'; readonly items: readonly Item[] }
  /** The props of a construct read best with a line each. */
  | { readonly kind: 'map'; readonly items: readonly Item[]; readonly isProps?: boolean }
  | { readonly kind: 'text'; readonly tag?: Expression; readonly parts: readonly TextPart[] };

export type TextPart = string | Expression;

export type Statement = Commented &
  (
    | { readonly kind: 'declare'; readonly variable: Variable; readonly value: Expression }
    | { readonly kind: '=' | '??='; readonly target: Expression; readonly value: Expression }
    | { readonly kind: 'run'; readonly value: Expression }
  );

/** The statements for one entry of the template. */
export interface Paragraph {
  /** The entry's qualified name. */
  readonly owner?: string;
  /** Short paragraphs of one group have no blank line between them. */
  readonly group: string;
  readonly statements: readonly Statement[];
  readonly before?: readonly string[];
  readonly after?: readonly string[];
}

export interface Field {
  readonly variable: Variable;
  readonly type: Expression;
}

export interface ClassCode {
  readonly name: string;
  readonly base: 'Stack' | 'NestedStack' | 'Construct';
  /** The comments at the top of the template. */
  readonly comments: readonly string[];
  /** The variables that are public. */
  readonly fields: readonly Field[];
  readonly paragraphs: readonly Paragraph[];
}

/** The expression, and all that it is made of. */
export function* partsOf(expression: Expression): Generator<Expression> {
  yield expression;
  if ('object' in expression) yield* partsOf(expression.object);
  if ('callee' in expression) yield* partsOf(expression.callee);
  for (const { computedKey, value } of 'items' in expression ? expression.items : []) {
    if (computedKey !== undefined) yield* partsOf(computedKey);
    yield* partsOf(value);
  }
  if (expression.kind !== 'text') return;
  for (const part of [expression.tag ?? '', ...expression.parts]) if (typeof part !== 'string') yield* partsOf(part);
}

export function expressionsIn(statements: readonly Statement[]): Expression[] {
  return statements
    .flatMap((statement) => ('target' in statement ? [statement.target, statement.value] : [statement.value]))
    .flatMap((expression) => [...partsOf(expression)]);
}

export function variablesUsedIn(statements: readonly Statement[]): Set<Variable> {
  return new Set(expressionsIn(statements).flatMap((each) => (each.kind === 'variable' ? each.variable : [])));
}
