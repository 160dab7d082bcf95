/** A map in a template. */
export type DataMap = Record<string, unknown>;

/** The keys and indices that lead to a value. */
export type Path = readonly (string | number)[];

export type Scalar = string | number | boolean;

/** True for plain maps. Class instances and CDK tokens are opaque values to every stage. */
export function isMap(value: unknown): value is DataMap {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // Objects from another realm, such as a test sandbox, have an Object.prototype of their own.
  const plain = prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
  return plain && typeof (value as DataMap).resolve !== 'function';
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

export function isScalar(value: unknown): value is Scalar {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
}

/** A scalar as text, and anything else as none. `String` would throw on a map with a key named `toString`. */
export function asText(value: unknown): string {
  return isScalar(value) ? String(value) : '';
}

/** CloudFormation takes a quoted boolean for the real one. */
export function isTrue(value: unknown): boolean {
  return asText(value).toLowerCase() === 'true';
}

/** `value` if it is a map, and otherwise an empty one. */
export function asMap(value: unknown): DataMap {
  return isMap(value) ? value : {};
}

/** The items of a list, a lone value as a list of one, or nothing. */
export function asList(value: unknown): unknown[] {
  return isList(value) ? value : value === undefined || value === null ? [] : [value];
}

/** The value at `path`. Inherited members such as `constructor` don't count. */
export function valueAt(root: unknown, ...path: Path): unknown {
  let value = root;
  for (const step of path) {
    if (!(isList(value) || isMap(value)) || !Object.hasOwn(value, step)) return undefined;
    value = (value as DataMap)[step];
  }
  return value;
}

/** A copy of `root` with `value` at `path`, sharing everything off that path. `undefined` removes a key. */
export function withValueAt(root: unknown, path: Path, value: unknown): unknown {
  const [step, ...rest] = path;
  if (step === undefined) return value;
  const child = withValueAt(valueAt(root, step), rest, value);
  if (isList(root)) return root.map((item, index) => (index === step ? child : item));
  return child === undefined ? withoutKeys(asMap(root), [String(step)]) : { ...asMap(root), [step]: child };
}

export function withoutKeys(map: DataMap, keys: readonly string[]): DataMap {
  return Object.fromEntries(Object.entries(map).filter(([key]) => !keys.includes(key)));
}

export function mapValues(map: DataMap, change: (value: unknown, key: string) => unknown): DataMap {
  const result: DataMap = {};
  for (const key of Object.keys(map)) result[key] = change(map[key], key);
  return result;
}

/** Copies the maps and lists in `value`, and passes everything else through `leaf`. */
export function copyData(value: unknown, leaf: (value: unknown) => unknown = (same) => same): unknown {
  if (isList(value)) return value.map((item) => copyData(item, leaf));
  return isMap(value) ? mapValues(value, (item) => copyData(item, leaf)) : leaf(value);
}

/** Copies `value`, from the outside in. Where `replace` gives something for a part, that takes the part's place. */
export function replaceData(value: unknown, replace: (part: unknown) => unknown): unknown {
  const replacement = replace(value);
  if (replacement !== undefined) return replacement;
  if (isList(value)) return value.map((item) => replaceData(item, replace));
  return isMap(value) ? mapValues(value, (item) => replaceData(item, replace)) : value;
}

/** Deep equality. Key order doesn't count, and a key that holds `undefined` is an absent key. */
export function sameData(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (isList(left)) {
    return isList(right) && left.length === right.length && left.every((item, index) => sameData(item, right[index]));
  }
  if (left instanceof Date && right instanceof Date) return left.getTime() === right.getTime();
  if (!isMap(left) || !isMap(right)) return false;
  for (const key in left) {
    if (!sameData(left[key], Object.hasOwn(right, key) ? right[key] : undefined)) return false;
  }
  for (const key in right) {
    if (right[key] !== undefined && !Object.hasOwn(left, key)) return false;
  }
  return true;
}

/** Every value whose path fits `pattern`, in which `*` stands for any key or index. */
export function findAt(root: unknown, pattern: readonly string[], path: Path = []): { path: Path; value: unknown }[] {
  if (root === undefined) return [];
  const [step, ...rest] = pattern;
  if (step === undefined) return [{ path, value: root }];
  const steps = step !== '*' ? [step] : isList(root) ? [...root.keys()] : Object.keys(asMap(root));
  return steps.flatMap((key) => findAt(valueAt(root, key), rest, [...path, key]));
}

export function isEmptyMap(value: unknown): boolean {
  return isMap(value) && Object.keys(value).length === 0;
}

/** Whether `path` is `start`, or leads below it. */
export function startsWith(path: Path, start: Path): boolean {
  return start.every((step, index) => path[index] === step);
}

/** The groups, and the items in each, keep their order. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(item);
  }
  return groups;
}
