// Short ways to make the nodes of the tree.
import { Path, Scalar } from '../../template/data/data';
import { spansLines } from './escapes';
import { HelperName, HELPERS } from './helper-files';
import { Expression, Item, Statement, TextPart, Variable } from './tree';

export type Argument = Expression | Item;

export type Fields = Readonly<Record<string, Argument | undefined>>;

export const THIS: Expression = { kind: 'word', word: 'this' };

export const TEMPLATE: Expression = { kind: 'word', word: 'template' };

export function scalar(value: Scalar | null): Expression {
  return { kind: 'literal', value };
}

export function read(variable: Variable): Expression {
  return { kind: 'variable', variable };
}

/** `dotted` may go several steps, as `cfnOptions.condition` does. */
export function member(object: Expression, dotted: string): Expression {
  return dotted.split('.').reduce((outer, name): Expression => ({ kind: 'member', object: outer, name }), object);
}

export function imported(module: string, dotted: string): Expression {
  return member({ kind: 'import', module }, dotted);
}

/** Such as `cdk.Fn.select`. */
export function core(dotted: string): Expression {
  return imported('aws-cdk-lib', dotted);
}

export function helper(name: HelperName): Expression {
  return { kind: 'import', module: HELPERS[name], name };
}

export function call(callee: Expression, ...args: Argument[]): Expression {
  return { kind: 'call', callee, items: args.map(asItem) };
}

export function invoke(object: Expression, method: string, ...args: Argument[]): Expression {
  return call(member(object, method), ...args);
}

/** `new Class(...)` */
export function create(callee: Expression, ...args: Argument[]): Expression {
  return { kind: 'new', callee, items: args.map(asItem) };
}

/** `new Class(this, id, props)`. Props with no entry are left out. */
export function construct(callee: Expression, id: string, props: readonly Item[]): Expression {
  const given: Expression[] = props.length === 0 ? [] : [{ kind: 'map', items: props, isProps: true }];
  return create(callee, THIS, scalar(id), ...given);
}

export function list(items: readonly Argument[]): Expression {
  return { kind: 'list', items: items.map(asItem) };
}

export function map(items: readonly Item[]): Expression {
  return { kind: 'map', items };
}

/** The entries of a map, from those of `values` that are there. */
export function entries(values: Fields): Item[] {
  return Object.entries(values).flatMap(([key, value]) => (value === undefined ? [] : { ...asItem(value), key }));
}

/** A string with values in it. Without a tag, one over several lines gets `lines`. */
export function text(parts: readonly TextPart[], tag?: Expression): Expression {
  const [only = '', ...others] = parts.filter((part) => part !== '');
  if (tag !== undefined || spansLines(parts)) return { kind: 'text', tag: tag ?? helper('lines'), parts };
  if (others.length > 0) return { kind: 'text', parts };
  return typeof only === 'string' ? scalar(only) : only;
}

export function run(value: Expression, origin?: Path): Statement {
  return { kind: 'run', value, origin };
}

export function assign(target: Expression, value: Expression, origin?: Path): Statement {
  return { kind: '=', target, value, origin };
}

export function declare(variable: Variable, value: Expression): Statement {
  return { kind: 'declare', variable, value, comments: variable.comments };
}

export function asItem(argument: Argument): Item {
  return 'kind' in argument ? { value: argument } : argument;
}
