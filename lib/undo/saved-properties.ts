// Taken once, because in jest each use of a global is a slow call into its sandbox.
const { defineProperty, deleteProperty, getOwnPropertyDescriptor, ownKeys } = Reflect;
const { is } = Object;
const { isArray } = Array;

/** A property that its value alone doesn't describe: an accessor, or one that is hidden, read-only or permanent. */
class Unusual {
  constructor(readonly descriptor: PropertyDescriptor) {}
}

/**
 * The own properties of many objects, to be put back later. No getter or setter runs.
 *
 * A large app has 100,000 objects, and a record for each would keep the garbage collector busier than synthesis does. So
 * they share two long lists: `{ a: 1, b: 2 }` and `{ c: 3 }` are the keys `a, b, c` and the contents `1, 2, 3`, with
 * the counts 2 and 1.
 */
export class SavedProperties {
  /** How many properties each object had, in the order of the lists. */
  private readonly counts = new Map<object, number>();
  private readonly keys: PropertyKey[] = [];
  private readonly contents: unknown[] = [];

  has(object: object): boolean {
    return this.counts.has(object);
  }

  /** Saves an object that is not saved yet, and tells `found` of each value that it holds. */
  save(object: object, found: (value: unknown) => void): void {
    const keys = ownKeys(object);
    this.counts.set(object, keys.length);
    for (const key of keys) {
      const content = contentOf(object, key);
      this.keys.push(key);
      this.contents.push(content);
      found(content instanceof Unusual ? content.descriptor.value : content);
    }
  }

  /** Synthesis leaves most objects alone, and to look at one costs much less than to write to it. */
  restore(): void {
    let start = 0;
    this.counts.forEach((count, object) => {
      const end = start + count;
      if (!this.isAsSaved(object, start, end))
        putBack(object, this.keys.slice(start, end), this.contents.slice(start, end));
      start = end;
    });
  }

  private isAsSaved(object: object, start: number, end: number): boolean {
    const keys = ownKeys(object);
    if (keys.length !== end - start) return false;
    let at = start;
    for (const key of keys) {
      if (key !== this.keys[at] || !isSameContent(contentOf(object, key), this.contents[at])) return false;
      at++;
    }
    return true;
  }
}

/** Order counts, since it is that of a template's keys. So `a, c, b` becomes `a, b` by losing `c, b` and gaining `b`. */
function putBack(object: object, keys: readonly PropertyKey[], contents: readonly unknown[]): void {
  const now = ownKeys(object);
  const firstMoved = now.findIndex((key, index) => key !== keys[index]);
  for (const key of firstMoved < 0 ? [] : now.slice(firstMoved)) {
    // The CDK notes what it has done in new properties that can't be deleted, and takes `undefined` for no note.
    if (!deleteProperty(object, key) && !keys.includes(key)) defineProperty(object, key, { value: undefined });
  }
  keys.forEach((key, index) => defineProperty(object, key, descriptorOf(object, key, contents[index])));
}

/** The value of an ordinary property or of an array's length, and an `Unusual` for any other. */
function contentOf(object: object, key: PropertyKey): unknown {
  if (isLength(object, key)) return object.length;
  const descriptor = getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
  const isOrdinary = descriptor.writable && descriptor.enumerable && descriptor.configurable;
  return isOrdinary ? descriptor.value : new Unusual(descriptor);
}

/** The reverse of `contentOf`. */
function descriptorOf(object: object, key: PropertyKey, content: unknown): PropertyDescriptor {
  if (isLength(object, key)) return { value: content };
  if (content instanceof Unusual) return content.descriptor;
  return { value: content, writable: true, enumerable: true, configurable: true };
}

function isLength(object: object, key: PropertyKey): object is unknown[] {
  return key === 'length' && isArray(object);
}

function isSameContent(one: unknown, other: unknown): boolean {
  if (is(one, other)) return true;
  if (!(one instanceof Unusual && other instanceof Unusual)) return false;
  const [a, b] = [one.descriptor, other.descriptor];
  const hasSameFlags = a.writable === b.writable && a.enumerable === b.enumerable && a.configurable === b.configurable;
  return hasSameFlags && is(a.value, b.value) && a.get === b.get && a.set === b.set;
}
