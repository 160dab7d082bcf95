import { types } from 'node:util';

type Collection = Map<unknown, unknown> | Set<unknown>;

/** The contents of maps and sets, to be put back later. */
export class SavedEntries {
  private readonly saved = new Map<Collection, (readonly [unknown, unknown])[]>();

  /** Saves the object if it is a map or a set, and tells `found` of each key and value in it. */
  save(object: object, found: (value: unknown) => void): void {
    if (!types.isMap(object) && !types.isSet(object)) return;
    const entries = [...object.entries()];
    this.saved.set(object, entries);
    for (const entry of entries) entry.forEach(found);
  }

  restore(): void {
    for (const [collection, entries] of this.saved) {
      if (collection.size > 0) collection.clear();
      for (const [key, item] of entries) {
        if (types.isMap(collection)) collection.set(key, item);
        else collection.add(item);
      }
    }
  }
}
