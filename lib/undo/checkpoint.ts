import { EventEmitter } from 'node:events';
import { types } from 'node:util';
import { Aspects } from 'aws-cdk-lib';
import { Construct, IConstruct } from 'constructs';

/** What an object held at one moment. */
interface Saved {
  readonly properties: Map<PropertyKey, PropertyDescriptor>;
  /** The contents of a `Map` or a `Set`. */
  readonly entries: (readonly [unknown, unknown])[];
}

/**
 * The state of a construct tree and of all that it reaches, to be put back later. It sees properties, maps and sets.
 * It can't see a closure's variables or `#private` fields, nor take away a property that can't be deleted.
 */
export class Checkpoint {
  private readonly saved = new Map<object, Saved>();
  private readonly undoings: (() => unknown)[] = [];

  constructor(root: IConstruct) {
    // Synthesis would give each construct its list of aspects for good, so the lists must be there to be saved.
    for (const construct of root.node.findAll()) Aspects.of(construct);
    this.saveFrom(root, () => true);
  }

  has(value: object): boolean {
    return this.saved.has(value);
  }

  /** Saves what comes to light later. A construct that is not saved by then is new, or of another tree. */
  add(value: unknown): void {
    this.saveFrom(value, (reached) => !Construct.isConstruct(reached));
  }

  /** For a change that no saved object shows. */
  onRestore(undo: () => unknown): void {
    this.undoings.push(undo);
  }

  restore(): void {
    for (const undo of this.undoings.splice(0).reverse()) undo();
    for (const [value, { properties, entries }] of this.saved) {
      restoreProperties(value, properties);
      restoreEntries(value, entries);
    }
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

/** Order counts, since it is that of a template's keys. So `a, c, b` becomes `a, b` by losing `c, b` and gaining `b`. */
function restoreProperties(value: object, properties: Saved['properties']): void {
  const [before, now] = [[...properties.keys()], Reflect.ownKeys(value)];
  const firstMoved = now.findIndex((key, index) => key !== before[index]);
  for (const key of firstMoved < 0 ? [] : now.slice(firstMoved)) Reflect.deleteProperty(value, key);
  for (const [key, descriptor] of properties) Reflect.defineProperty(value, key, descriptor);
}

function restoreEntries(value: object, entries: Saved['entries']): void {
  if (types.isMap(value) || types.isSet(value)) value.clear();
  if (types.isMap(value)) for (const [key, item] of entries) value.set(key, item);
  if (types.isSet(value)) for (const [item] of entries) value.add(item);
}
