import { Token } from 'aws-cdk-lib';
import { unquoted } from '../cdk/classes/casing';
import { DataMap, isList } from '../template/data/data';
import { isDataMap } from '../template/language/intrinsics';
import { Shape } from './table';

/** The case that a view shows. The value behind it has the other. */
export type Case = 'fields' | 'keys';

const views = new WeakMap<object, { readonly value: unknown; readonly shows: Case }>();

/**
 * A live view of a value in the other case. Over `{ HostnameType: 'ip-name' }`, the view that shows fields reads as
 * `{ hostnameType: 'ip-name' }`, and setting its `hostnameType` sets `HostnameType` on the value itself.
 */
export function viewOf(value: unknown, shape: Shape | undefined, shows: Case): unknown {
  if (shape === undefined || Token.isUnresolved(value)) return value;
  if (!isList(value) && !isDataMap(value)) return shows === 'fields' ? asTyped(value, shape) : value;
  const behind = views.get(value);
  if (behind !== undefined && behind.shows !== shows) return behind.value;
  const view = new Proxy(extensible(value), new Recaser(value, shape, shows));
  views.set(view, { value, shows });
  return view;
}

/** A quoted `"5"` reads as 5 where the type is a number. */
function asTyped(scalar: unknown, shape: Shape): unknown {
  return /^(boolean|number|integer)$/.test(shape.schema.type ?? '') ? unquoted(scalar) : scalar;
}

/** A proxy may not show a frozen object any other way than it is. */
function extensible(value: unknown[] | DataMap): object {
  if (Object.isExtensible(value)) return value;
  return isList(value) ? [...value] : { ...value };
}

type Name = string | symbol;

/** Translates each access to a view into one to the value behind it. */
class Recaser implements ProxyHandler<object> {
  constructor(
    /** The proxy's target, unless that had to be a copy. A change must reach it, or fail as it does there. */
    private readonly original: object,
    private readonly shape: Shape,
    private readonly shows: Case,
  ) {}

  get(target: object, name: Name): unknown {
    if (!this.isShown(name)) return undefined;
    return viewOf(Reflect.get(target, this.storedName(target, name)), this.shapeAt(target, name), this.shows);
  }

  set(target: object, name: Name, item: unknown): boolean {
    const stored = viewOf(item, this.shapeAt(target, name), this.shows === 'fields' ? 'keys' : 'fields');
    return [this.original, target].every((each) => Reflect.set(each, this.storedName(target, name), stored));
  }

  has(target: object, name: Name): boolean {
    return this.isShown(name) && Reflect.has(target, this.storedName(target, name));
  }

  deleteProperty(target: object, name: Name): boolean {
    const stored = this.storedName(target, name);
    return [this.original, target].every((each) => Reflect.deleteProperty(each, stored));
  }

  ownKeys(target: object): Name[] {
    return [...new Set(Reflect.ownKeys(target).map((name) => this.inCase(name, this.shows)))];
  }

  getOwnPropertyDescriptor(target: object, name: Name): PropertyDescriptor | undefined {
    if (!this.isShown(name)) return undefined;
    const descriptor = Reflect.getOwnPropertyDescriptor(target, this.storedName(target, name));
    return descriptor && 'value' in descriptor ? { ...descriptor, value: this.get(target, name) } : descriptor;
  }

  private inCase(name: Name, wanted: Case): Name {
    if (typeof name === 'symbol') return name;
    return (wanted === 'keys' ? this.shape.keyOf(name) : this.shape.fieldOf(name)) ?? name;
  }

  private isShown(name: Name): boolean {
    return this.inCase(name, this.shows) === name;
  }

  /** The name in the other case, unless the value has it only in the case that the view shows. */
  private storedName(target: object, name: Name): Name {
    const other = this.inCase(name, this.shows === 'fields' ? 'keys' : 'fields');
    return !Object.hasOwn(target, other) && Object.hasOwn(target, name) && this.isShown(name) ? name : other;
  }

  private shapeAt(target: object, name: Name): Shape | undefined {
    if (typeof name === 'symbol') return undefined;
    if (isList(target)) return /^\d+$/.test(name) ? this.shape.at(0) : undefined;
    return this.shape.at(this.shape.keyOf(name) ?? name);
  }
}
