import { asList, asMap, asText, DataMap, isEmptyMap, isList, mapValues, valueAt, withoutKeys } from '../data/data';
import { isDataMap, mapBranches } from '../language/intrinsics';
import { typeIn } from '../language/sections';
import { isSamType, SAM_PREFIX, SamSchema, samSchemaOf } from './schema';

/** One `Globals` section of those that several files have. The stack's template refuses any that disagree. */
export function joinGlobals(sections: readonly unknown[]): DataMap {
  const join = (first: unknown, second: unknown): unknown =>
    isDataMap(first) && isDataMap(second)
      ? { ...first, ...mapValues(second, (value, key) => join(valueAt(first, key), value)) }
      : second;
  return asMap(sections.map(asMap).reduce(join, {}));
}

/** The part of the `Globals` section that reaches a resource. */
export function globalsFor(resource: unknown, globals: DataMap): DataMap {
  const [type, ignored] = [typeIn(resource), valueAt(resource, 'IgnoreGlobals')];
  if (!isSamType(type) || ignored === '*') return {};
  return withoutKeys(asMap(valueAt(globals, type.slice(SAM_PREFIX.length))), asList(ignored).map(asText));
}

/** A resource's properties as SAM reads them. If they are an `Fn::If`, so is the result. */
export function propertiesWithGlobals(resource: unknown, globals: DataMap): DataMap {
  const inherited = globalsFor(resource, globals);
  const ways = samSchemaOf(typeIn(resource))?.merges ?? {};
  const own = valueAt(resource, 'Properties') ?? {};
  return asMap(mapBranches(own, (branch) => merge(inherited, branch, [], ways)));
}

/**
 * Maps merge and lists add up, unless `ways` says otherwise. For all else, functions too, the resource's own value
 * wins. So `{ Layers: [a], Timeout: 3 }` and the resource's `{ Layers: [b] }` give `{ Layers: [a, b], Timeout: 3 }`.
 */
function merge(global: unknown, own: unknown, path: readonly string[], ways: SamSchema['merges']): unknown {
  const way = valueAt(ways, path.join('.'));
  if (way === 'REPLACE') return own;
  if (isList(global) && isList(own)) return [...global, ...own];
  if (!isDataMap(global) || !isDataMap(own)) return own;
  const merged = mapValues(own, (value, key) => merge(valueAt(global, key), value, [...path, key], ways));
  return way === 'PRUNE_AND_MERGE' && !isEmptyMap(own) ? merged : { ...global, ...merged };
}
