// Changes to the methods of single objects. Their classes stay as they are, but in a process that jsii runs: a call from
// Python, Java or Go goes straight to the class, which therefore gets a forwarder to the object's own method.

/** The marks are the same in every copy of this package, so that copies recognize each other's work. */
const FORWARDED = Symbol.for('cdk-cfn-include.forwarded');
const REPLACEMENT = Symbol.for('cdk-cfn-include.replacement');

interface Method {
  (...args: unknown[]): unknown;
  /** On a forwarder: the class's method, whose place it has taken. */
  [FORWARDED]?: Method;
  /** On an object's own method: that a forwarder is to call it. */
  [REPLACEMENT]?: boolean;
}

type Methods = Record<string, Method>;

const isUnderJsii = process.env.JSII_AGENT !== undefined;

/** Gives one object another method. Returns the one that it would have called. */
export function replaceMethod<T extends object, K extends keyof T & string>(owner: T, name: K, method: T[K]): T[K] {
  const own = Object.hasOwn(owner, name) ? (owner[name] as Method) : undefined;
  const prototype = Object.getPrototypeOf(owner) as Methods;
  // jsii shows no method that starts with an underscore.
  if (isUnderJsii && !name.startsWith('_')) {
    addForwarder(prototype, name);
    // An override from another language calls the class as its `super`, which must not lead back to that override.
    (method as Method)[REPLACEMENT] = own === undefined || own[REPLACEMENT];
  }
  owner[name] = method;
  // The class is asked at each call, since a test may put a spy on it or take one away.
  return ((...args: unknown[]) => (own ?? methodOf(prototype, name)).apply(owner, args)) as T[K];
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

/** The class's own method, behind any forwarder. */
function methodOf(prototype: Methods, name: string): Method {
  const method = prototype[name] as Method;
  return method?.[FORWARDED] ?? method;
}

function addForwarder(prototype: Methods, name: string): void {
  const original = methodOf(prototype, name);
  const hasForwarder = Object.hasOwn(prototype, name) && prototype[name] !== original;
  if (original === undefined || hasForwarder) return;
  function forwarder(this: Methods, ...args: unknown[]): unknown {
    const isCallOfSuper = Object.getPrototypeOf(this) !== prototype;
    return (this[name]?.[REPLACEMENT] && !isCallOfSuper ? this[name] : original).apply(this, args);
  }
  const value = Object.assign(forwarder, { [FORWARDED]: original });
  Object.defineProperty(prototype, name, { value, configurable: true, writable: true });
}
