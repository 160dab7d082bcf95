import { DataMap, findAt, isList, isMap, Path, valueAt } from '../data/data';

export const PSEUDO_PARAMETERS = [
  'AccountId',
  'NotificationARNs',
  'NoValue',
  'Partition',
  'Region',
  'StackId',
  'StackName',
  'URLSuffix',
].map((name) => `AWS::${name}`);

export interface Call {
  readonly name: string;
  readonly argument: unknown;
}

export function isLoopKey(key: unknown): boolean {
  return typeof key === 'string' && key.startsWith('Fn::ForEach::');
}

export function isFunctionKey(key: unknown): boolean {
  return typeof key === 'string' && (key === 'Ref' || key.startsWith('Fn::'));
}

/** Whether a map is a function, or has a loop or a snippet that may bring more keys. */
export function hasFunctionKey(value: unknown): boolean {
  return isMap(value) && Object.keys(value).some(isFunctionKey);
}

/** The function that `value` calls, if it is a map with one key that names a function. */
export function callOf(value: unknown): Call | undefined {
  if (!isMap(value)) return undefined;
  let name: string | undefined;
  for (const key in value) {
    if (name !== undefined || !isFunctionKey(key)) return undefined;
    name = key;
  }
  return name === undefined ? undefined : { name, argument: value[name] };
}

/** A map that is data. A lone loop or `Fn::Transform` counts, since other keys may join it. */
export function isDataMap(value: unknown): value is DataMap {
  const name = callOf(value)?.name;
  return isMap(value) && (name === undefined || name === 'Fn::Transform' || isLoopKey(name));
}

export function isNoValue(value: unknown): boolean {
  const call = callOf(value);
  return call?.name === 'Ref' && call.argument === 'AWS::NoValue';
}

export const NO_VALUE: DataMap = Object.freeze({ Ref: 'AWS::NoValue' });

/** Whether CloudFormation gets nothing for `value`. */
export function isAbsent(value: unknown): boolean {
  return value === undefined || value === null || isNoValue(value);
}

/** The condition name and the two branches of an `Fn::If`. */
export function choiceOf(value: unknown): [unknown, unknown, unknown] | undefined {
  const call = callOf(value);
  if (call?.name !== 'Fn::If' || !isList(call.argument) || call.argument.length !== 3) return undefined;
  return [call.argument[0], call.argument[1], call.argument[2]];
}

export function choose(condition: unknown, whenTrue: unknown, whenFalse: unknown): DataMap {
  return { 'Fn::If': [condition, whenTrue, whenFalse] };
}

/** Applies `change` to `value`, or to each of its branches if it is an `Fn::If`. */
export function mapBranches(value: unknown, change: (branch: unknown) => unknown): unknown {
  const parts = choiceOf(value);
  return parts === undefined
    ? change(value)
    : choose(parts[0], mapBranches(parts[1], change), mapBranches(parts[2], change));
}

/** What `value` can come to: itself, or its branches if it is an `Fn::If`. */
export function branchesOf(value: unknown): unknown[] {
  const parts = choiceOf(value);
  return parts === undefined ? [value] : [...branchesOf(parts[1]), ...branchesOf(parts[2])];
}

export function mayBeAbsent(value: unknown): boolean {
  return branchesOf(value).some(isAbsent);
}

/** All that the value at `path` can come to, through each `Fn::If` on the way. Nothing counts as `undefined`. */
export function valuesAt(root: unknown, path: Path): unknown[] {
  const step = (values: unknown[], key: string | number): unknown[] =>
    values.flatMap((value) => branchesOf(valueAt(value, key)));
  return path.reduce(step, branchesOf(root)).map((value) => (isAbsent(value) ? undefined : value));
}

/** The paths that fit `pattern`, through both branches of each `Fn::If` on the way and at the end. */
export function branchPathsTo(value: unknown, pattern: readonly string[], path: Path): Path[] {
  const parts = choiceOf(value);
  if (parts !== undefined) return [1, 2].flatMap((at) => branchPathsTo(parts[at], pattern, [...path, 'Fn::If', at]));
  if (pattern.length === 0) return [path];
  return findAt(value, pattern.slice(0, 1), path).flatMap((step) =>
    branchPathsTo(step.value, pattern.slice(1), step.path),
  );
}

/** A path as if no `Fn::If` were on the way: `Rules/Fn::If/1/0` gives `Rules/0`. */
export function withoutChoices(path: Path): Path {
  return path.filter((step, index) => step !== 'Fn::If' && path[index - 1] !== 'Fn::If');
}

export function isInChoice(path: Path): boolean {
  return path.includes('Fn::If');
}

/** The path of the outermost `Fn::If` of which `path` is a branch, or else `path` itself. */
export function choicePathOf(path: Path): Path {
  return path.at(-2) === 'Fn::If' ? choicePathOf(path.slice(0, -2)) : path;
}

/** Whether one of these functions is anywhere in `value`. */
export function holdsFunction(value: unknown, ...names: string[]): boolean {
  let isFound = false;
  forEachFunctionKey(value, (key) => (isFound ||= names.includes(key)));
  return isFound;
}

/** Calls `found` for each key below `value` that starts with `Fn::`. The path is that of the map, and is reused. */
export function forEachFunctionKey(
  value: unknown,
  found: (key: string, argument: unknown, path: Path) => void,
  path: (string | number)[] = [],
): void {
  if (isList(value)) {
    for (let index = 0; index < value.length; index++) {
      if (typeof value[index] !== 'object') continue;
      path.push(index);
      forEachFunctionKey(value[index], found, path);
      path.pop();
    }
  } else if (isMap(value)) {
    for (const key in value) {
      if (key.startsWith('Fn::')) found(key, value[key], path);
      if (typeof value[key] !== 'object') continue;
      path.push(key);
      forEachFunctionKey(value[key], found, path);
      path.pop();
    }
  }
}
