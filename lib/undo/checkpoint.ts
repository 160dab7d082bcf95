import { EventEmitter } from 'node:events';
import { types } from 'node:util';
import { Aspects } from 'aws-cdk-lib';
import { Construct, IConstruct } from 'constructs';
import { SavedEntries } from './saved-entries';
import { SavedProperties } from './saved-properties';

/**
 * The state of a construct tree and of all that it reaches, to be put back later. It sees properties, maps and sets.
 * It can't see a closure's variables or `#private` fields, and can only empty a new property that can't be deleted.
 */
export class Checkpoint {
  private readonly properties = new SavedProperties();
  private readonly entries = new SavedEntries();
  private readonly undoings: (() => unknown)[] = [];

  constructor(root: IConstruct) {
    // Synthesis would give each construct its list of aspects for good, so the lists must be there to be saved.
    for (const construct of root.node.findAll()) Aspects.of(construct);
    this.saveFrom(root, () => true);
  }

  has(value: object): boolean {
    return this.properties.has(value);
  }

  /** Saves what comes to light later. A construct that is not saved by then is new, or of another tree. */
  add(value: unknown): void {
    this.saveFrom(value, (reached) => !Construct.isConstruct(reached));
  }

  /** For a change that no saved object shows. */
  onRestore(undo: () => unknown): void {
    this.undoings.push(undo);
  }

  /** May be called any number of times. */
  restore(): void {
    for (const undo of this.undoings.splice(0).reverse()) undo();
    this.properties.restore();
    this.entries.restore();
  }

  private saveFrom(root: unknown, isWanted: (value: object) => boolean): void {
    const pending: object[] = [];
    const found = (value: unknown): void => {
      if (typeof value === 'object' && value !== null) pending.push(value);
    };
    found(root);
    for (let object = pending.pop(); object !== undefined; object = pending.pop()) {
      if (this.has(object) || !isRestorable(object) || !isWanted(object)) continue;
      this.properties.save(object, found);
      this.entries.save(object, found);
      // A stack's synthesizer inherits its state from another instance.
      const prototype = Reflect.getPrototypeOf(object);
      if (prototype !== null && !Object.hasOwn(prototype, 'constructor')) found(prototype);
    }
  }
}

/** A stream or the process belongs to the world outside, where nothing can be undone. A proxy has no state of its own. */
function isRestorable(value: object): boolean {
  if (value === globalThis || value === process.env) return false;
  return !types.isProxy(value) && !ArrayBuffer.isView(value) && !(value instanceof EventEmitter);
}
