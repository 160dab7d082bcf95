import { Token } from 'aws-cdk-lib';
import { unquoted } from '../cdk/casing';
import { isList } from '../template/data/data';
import { isDataMap } from '../template/language/intrinsics';
import { Shape } from './table';

/** The case that a view shows. The value behind it has the other. */
export type Case = 'fields' | 'keys';

const views = new WeakMap<object, { readonly value: unknown; readonly shows: Case }>();

/** A live view of a value in the other case: reading recases, and an edit in place reaches the value itself. */
export function viewOf(value: unknown, shape: Shape | undefined, shows: Case): unknown {
  if (shape === undefined || Token.isUnresolved(value)) return value;
  if (!isList(value) && !isDataMap(value))
    return shows === 'fields' && /^(boolean|number|integer)$/.test(shape.schema.type ?? '') ? unquoted(value) : value;
  const behind = views.get(value);
  if (behind !== undefined && behind.shows !== shows) return behind.value;
  // A proxy may not show a frozen object any other way than it is.
  const target: object = Object.isExtensible(value) ? value : isList(value) ? [...value] : { ...value };
  const toKey = (name: string): string => shape.keyOf(name) ?? name;
  const toField = (name: string): string => shape.fieldOf(name) ?? name;
  const [outward, inward] = shows === 'fields' ? [toField, toKey] : [toKey, toField];
  const inner = (name: string | symbol): string | symbol => {
    if (typeof name === 'symbol') return name;
    return !Object.hasOwn(target, inward(name)) && Object.hasOwn(target, name) && outward(name) === name
      ? name
      : inward(name);
  };
  const isShown = (name: string | symbol): boolean => typeof name === 'symbol' || outward(name) === name;
  const shapeAt = (name: string | symbol): Shape | undefined =>
    typeof name === 'symbol'
      ? undefined
      : isList(target)
        ? /^\d+$/.test(name)
          ? shape.at(0)
          : undefined
        : shape.at(toKey(name));
  const get = (name: string | symbol): unknown =>
    isShown(name) ? viewOf(Reflect.get(target, inner(name)), shapeAt(name), shows) : undefined;
  const view = new Proxy(target, {
    get: (_, name) => get(name),
    set: (_, name, item) =>
      Reflect.set(target, inner(name), viewOf(item, shapeAt(name), shows === 'fields' ? 'keys' : 'fields')),
    has: (_, name) => isShown(name) && Reflect.has(target, inner(name)),
    deleteProperty: (_, name) => Reflect.deleteProperty(target, inner(name)),
    ownKeys: () => [
      ...new Set(Reflect.ownKeys(target).map((name) => (typeof name === 'symbol' ? name : outward(name)))),
    ],
    getOwnPropertyDescriptor: (_, name) => {
      const descriptor = isShown(name) ? Reflect.getOwnPropertyDescriptor(target, inner(name)) : undefined;
      return descriptor && 'value' in descriptor ? { ...descriptor, value: get(name) } : descriptor;
    },
  });
  views.set(view, { value, shows });
  return view;
}
