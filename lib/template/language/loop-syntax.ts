import { DataMap, isList, isMap, isScalar } from '../data/data';
import { isLoopKey } from './intrinsics';

export interface Loop {
  readonly identifier: string;
  readonly collection: unknown;
  readonly body: DataMap;
}

/** The identifiers of the loops around a place, each with its items if they are written out. */
export type LoopScope = ReadonlyMap<string, readonly string[] | undefined>;

export const NO_LOOPS: LoopScope = new Map();

/** `${Id}` or `&{Id}`. The innermost one matches, as in `${Queue${Id}.Arn}`. */
export const LOOP_PLACEHOLDER = /([$&])\{([^${}&]+)\}/g;

export function loopOf(key: string, value: unknown): Loop | undefined {
  if (!isLoopKey(key) || !isList(value)) return undefined;
  const [identifier, collection, body] = value;
  return typeof identifier === 'string' && isMap(body) ? { identifier, collection, body } : undefined;
}

export function enterLoop(scope: LoopScope, { identifier, collection }: Loop): LoopScope {
  const literal = isList(collection) && collection.every((item) => isScalar(item) && !String(item).includes('{'));
  return new Map(scope).set(identifier, literal ? collection.map(String) : undefined);
}

export function itemText(sigil: string, item: string): string {
  return sigil === '&' ? item.replace(/[^A-Za-z0-9]/g, '') : item;
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** What a name with placeholders can come to. */
export function namePattern(text: string, scope: LoopScope): RegExp {
  let pattern = '';
  let end = 0;
  let wildcards = 0;
  for (const { 0: raw, 1: sigil = '', 2: identifier = '', index } of text.matchAll(LOOP_PLACEHOLDER)) {
    const items = scope.get(identifier)?.map((item) => escapeRegExp(itemText(sigil, item)));
    pattern += escapeRegExp(text.slice(end, index)) + (items === undefined ? '.*' : `(?:${items.join('|')})`);
    end = index + raw.length;
    // Each further placeholder multiplies the time to match; no real name has this many.
    if (++wildcards === 5) return new RegExp(`^${pattern}`);
  }
  return new RegExp(`^${pattern}${escapeRegExp(text.slice(end))}$`);
}

/** The patterns of all keys that a loop yields. */
export function loopKeyPatterns(key: string, value: unknown, outer: LoopScope = NO_LOOPS): RegExp[] {
  const loop = loopOf(key, value);
  if (loop === undefined) return [];
  const scope = enterLoop(outer, loop);
  return Object.entries(loop.body).flatMap(([inner, item]) =>
    isLoopKey(inner) ? loopKeyPatterns(inner, item, scope) : [namePattern(inner, scope)],
  );
}

/** The values that a loop repeats, those of its inner loops included. */
export function loopBodies(key: string, value: unknown): unknown[] {
  if (!isLoopKey(key)) return [value];
  return Object.entries(loopOf(key, value)?.body ?? {}).flatMap(([inner, item]) => loopBodies(inner, item));
}
