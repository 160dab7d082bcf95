// Changes to the methods of single objects. A call from Python, Java or Go goes straight to the class's prototype and
// would pass by a property of the object, so the prototype gets a method that forwards to that property.

type Method = ((...args: never[]) => unknown) & { isReplacement?: boolean };

/** For each prototype, the methods that forwarders have taken the place of. */
const originals = new WeakMap<object, Map<string, Method | undefined>>();

/** Gives one object another method. Returns the one that it had until now. */
export function replaceMethod<T extends object, K extends keyof T & string>(owner: T, name: K, method: T[K]): T[K] {
  const inherited = forwardOn(Object.getPrototypeOf(owner) as object, name);
  const own = Object.hasOwn(owner, name) ? (owner[name] as Method) : undefined;
  // Another language's override calls the prototype as its `super`, which must not lead back to it.
  (method as Method).isReplacement = own === undefined || own.isReplacement;
  owner[name] = method;
  return (own ?? inherited)?.bind(owner) as T[K];
}

/** Calls `listener` after each call of a method of this one object. Older releases may lack the method. */
export function listenTo<A extends unknown[]>(owner: object, name: string, listener: (...args: A) => void): void {
  if (typeof Reflect.get(owner, name) !== 'function') return;
  const previous = replaceMethod(owner as Record<string, (...args: A) => unknown>, name, (...args): unknown => {
    const result = previous(...args);
    listener(...args);
    return result;
  });
}

/** Returns the class's own method. */
function forwardOn(prototype: object, name: string): Method | undefined {
  const known = originals.get(prototype) ?? new Map<string, Method | undefined>();
  if (known.has(name)) return known.get(name);
  const original = Reflect.get(prototype, name) as Method | undefined;
  originals.set(prototype, known.set(name, original));
  function forwarder(this: Record<string, Method>, ...args: never[]): unknown {
    const own = this[name] as Method;
    // A subclass's call of `super` is no new call.
    return (own.isReplacement && Object.getPrototypeOf(this) === prototype ? own : original)?.apply(this, args);
  }
  Object.defineProperty(prototype, name, { value: forwarder, configurable: true, writable: true });
  return original;
}
