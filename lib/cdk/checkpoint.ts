import { EventEmitter } from 'node:events';
import { types } from 'node:util';
import { Construct, IConstruct } from 'constructs';

/** What an object held at one moment. */
interface Saved {
  readonly properties: Map<PropertyKey, PropertyDescriptor>;
  /** The contents of a `Map` or a `Set`. */
  readonly entries: (readonly [unknown, unknown])[];
}

type Method = (...args: never[]) => unknown;

/**
 * The state of a construct tree and of all that it reaches, to be put back later. It sees properties, maps, sets, and
 * what weak collections keep for them. It can't see a closure's variables or `#private` fields.
 */
export class Checkpoint {
  private readonly saved = new Map<object, Saved>();
  private readonly undoings: (() => unknown)[] = [];
  private readonly patches: (() => unknown)[] = [];
  private isListening = false;

  constructor(root: IConstruct) {
    this.saveFrom(root, () => true);
  }

  /** Saves what comes to light later. A construct that is not saved by then is new, or of another tree. */
  save(root: unknown): void {
    this.saveFrom(root, (value) => !Construct.isConstruct(value));
  }

  /** Until `restore`, tells `listener` of each call of a method before it runs. Its own calls go unheard. */
  listen<This, Args extends unknown[]>(
    owner: This,
    method: keyof This,
    listener: (self: This, args: Args) => void,
  ): void {
    const original = owner[method] as Method;
    const hear = (self: This, args: Args): void => {
      if (this.isListening) return;
      this.isListening = true;
      try {
        listener(self, args);
      } finally {
        this.isListening = false;
      }
    };
    this.patches.push(() => Reflect.set(owner as object, method, original));
    Reflect.set(owner as object, method, function (this: This, ...args: Args): unknown {
      hear(this, args);
      return Reflect.apply(original, this, args) as unknown;
    });
  }

  /** Until `restore`, follows the changes that a walk of properties could not find, or not undo. */
  watch(): void {
    // A weak collection can't be listed, so its entries are saved as they are used.
    for (const method of ['get', 'set', 'delete'] as const) {
      this.listen(WeakMap.prototype, method, (map: WeakMap<object, unknown>, [key]: [object]) => {
        if (!this.saved.has(key)) return;
        const value = map.get(key);
        if (method === 'get') this.save(value);
        else this.undoings.push(map.has(key) ? () => map.set(key, value) : () => map.delete(key));
      });
    }
    for (const method of ['add', 'delete'] as const) {
      this.listen(WeakSet.prototype, method, (set: WeakSet<object>, [key]: [object]) => {
        if (this.saved.has(key)) this.undoings.push(set.has(key) ? () => set.add(key) : () => set.delete(key));
      });
    }
    // The CDK attaches its helpers to a construct as properties that can't be deleted.
    this.listen(Object, 'defineProperty', (_, args: [object, PropertyKey, PropertyDescriptor]) => {
      const [owner, key, descriptor] = args;
      if (this.saved.has(owner) && !Object.hasOwn(owner, key)) args[2] = { ...descriptor, configurable: true };
    });
  }

  restore(): void {
    for (const undo of [...this.undoings.splice(0), ...this.patches.splice(0)].reverse()) undo();
    for (const [value, saved] of this.saved) putBack(value, saved);
  }

  private saveFrom(root: unknown, isWanted: (value: object) => boolean): void {
    const pending = [root];
    while (pending.length > 0) {
      const value = pending.pop();
      if (!isRestorable(value) || this.saved.has(value) || !isWanted(value)) continue;
      const saved = stateOf(value);
      this.saved.set(value, saved);
      for (const property of saved.properties.values()) pending.push(property.value);
      for (const entry of saved.entries) pending.push(...entry);
      // A stack's synthesizer inherits its state from another instance.
      const prototype = Reflect.getPrototypeOf(value);
      if (prototype !== null && !Object.hasOwn(prototype, 'constructor')) pending.push(prototype);
    }
  }
}

/** A stream or the process belongs to the world outside, where nothing can be undone. A proxy has no state of its own. */
function isRestorable(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || value === globalThis || value === process.env) return false;
  return !types.isProxy(value) && !ArrayBuffer.isView(value) && !(value instanceof EventEmitter);
}

function stateOf(value: object): Saved {
  const properties = new Map<PropertyKey, PropertyDescriptor>();
  for (const key of Reflect.ownKeys(value))
    properties.set(key, Reflect.getOwnPropertyDescriptor(value, key) as PropertyDescriptor);
  return { properties, entries: types.isMap(value) || types.isSet(value) ? [...value.entries()] : [] };
}

function putBack(value: object, { properties, entries }: Saved): void {
  // Order counts, since it is that of a template's keys and of a construct's children.
  const [before, now] = [[...properties.keys()], Reflect.ownKeys(value)];
  const firstMoved = now.findIndex((key, index) => key !== before[index]);
  for (const key of firstMoved < 0 ? [] : now.slice(firstMoved)) Reflect.deleteProperty(value, key);
  for (const [key, descriptor] of properties) Reflect.defineProperty(value, key, descriptor);
  if (!types.isMap(value) && !types.isSet(value)) return;
  value.clear();
  for (const [key, item] of entries) {
    if (types.isMap(value)) value.set(key, item);
    else value.add(item);
  }
}
