import { DataMap, isList } from '../../template/data/data';
import { choiceOf, isDataMap, mapBranches } from '../../template/language/intrinsics';

export function upperFirst(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function lowerFirst(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

/** `ShopLive` for `shop-live`. */
export function pascalCase(name: string): string {
  return name
    .split(/[^A-Za-z0-9]+/)
    .map(upperFirst)
    .join('');
}

/** A property name without what the CDK changes in making it a field name. */
export function comparableName(name: string): string {
  const bare = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  return bare === 'equalto' ? 'equals' : bare === 'buildproperty' ? 'build' : bare;
}

/** The key that a class has rendered a field as. */
export function renderedKey(field: string, rendered: DataMap): string | undefined {
  const exact = [field, upperFirst(field)].find((key) => Object.hasOwn(rendered, key));
  return exact ?? Object.keys(rendered).find((key) => comparableName(key) === comparableName(field));
}

/** For policies and tags, whose field names differ from their keys in the first letter alone. */
export function recaseKeys(
  value: unknown,
  recase: (key: string) => string,
  leaf: (value: unknown) => unknown = (same) => same,
): unknown {
  if (isList(value)) return value.map((item) => recaseKeys(item, recase, leaf));
  if (choiceOf(value) !== undefined) return mapBranches(value, (branch) => recaseKeys(branch, recase, leaf));
  if (!isDataMap(value)) return leaf(value);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) =>
      key.startsWith('Fn::') ? [key, item] : [recase(key), recaseKeys(item, recase, leaf)],
    ),
  );
}

/** A quoted number or boolean as the real one. */
export function unquoted(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (/^(true|false)$/i.test(value)) return value.toLowerCase() === 'true';
  return /^-?\d{1,15}(\.\d+)?$/.test(value) ? Number(value) : value;
}
