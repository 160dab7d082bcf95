import { DataMap, isList, isMap, Path, valueAt } from '../data/data';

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

/** Applies `change` to `value`, or to each of its branches if it is an `Fn::If`. */
export function mapBranches(value: unknown, change: (branch: unknown) => unknown): unknown {
  const choice = choiceOf(value);
  if (choice === undefined) return change(value);
  return { 'Fn::If': [choice[0], mapBranches(choice[1], change), mapBranches(choice[2], change)] };
}

/** What `value` can come to: itself, or its branches if it is an `Fn::If`. */
export function branchesOf(value: unknown): unknown[] {
  const choice = choiceOf(value);
  return choice === undefined ? [value] : [...branchesOf(choice[1]), ...branchesOf(choice[2])];
}

/** All that the value at `path` can come to, through each `Fn::If` on the way. Nothing counts as `undefined`. */
export function valuesAt(root: unknown, path: Path): unknown[] {
  const step = (values: unknown[], key: string | number): unknown[] =>
    values.flatMap((value) => branchesOf(valueAt(value, key)));
  return path.reduce(step, branchesOf(root)).map((value) => (isAbsent(value) ? undefined : value));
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
