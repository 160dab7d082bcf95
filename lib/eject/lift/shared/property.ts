import { DataMap, isList, isScalar, Path, Scalar, valueAt } from '../../../template/data/data';
import { isDataMap } from '../../../template/language/intrinsics';
import { Argument, asItem, list } from '../../code/build';
import { Item } from '../../code/tree';
import { ANYTHING, Shape, TEXT } from '../../shapes/shape';
import { Site } from '../../translate/site';
import { Hindrance } from '../../translate/unit';

/** Ends the attempt to write a resource as an L2. */
export class Unliftable extends Error {
  constructor(readonly hindrance: Hindrance) {
    super(hindrance.reason);
  }
}

const NOT_WRITTEN_OUT = 'the L2 needs this written out, and a function gives it';

/**
 * A part of a resource, as a row reads it. A method that can't give what the row asks for throws `Unliftable`. Each
 * part remembers which of its keys were asked for, so that a row needn't say what it has no place for.
 */
export class Property {
  private readonly parts = new Map<string | number, Property>();
  private isReadByKey = false;

  constructor(
    private readonly site: Site,
    /** From the root of the resource. */
    readonly path: Path,
  ) {}

  /** The construct ID of its resource. */
  get owner(): string {
    return this.site.id;
  }

  /** As the code is written from it. Beside an include, the names in it are marks. */
  get value(): unknown {
    return valueAt(this.site.node, ...this.path);
  }

  /** As the template has it. */
  get written(): unknown {
    return valueAt(this.site.entry.node, ...this.path);
  }

  refuse(reason: string): never {
    throw new Unliftable({ path: this.path, reason });
  }

  /** The value under a key, if there is one. */
  at(key: string): Property | undefined {
    return Object.hasOwn(this.map(), key) ? this.part(key) : undefined;
  }

  isRead(key: string): boolean {
    return this.parts.has(key);
  }

  required(key: string): Property {
    return this.at(key) ?? this.part(key).refuse("the L2 can't do without this");
  }

  entries(): [string, Property][] {
    return Object.keys(this.map()).map((key) => [key, this.part(key)]);
  }

  items(): Property[] {
    const { value } = this;
    return isList(value) ? value.map((_, index) => this.part(index)) : this.refuse(NOT_WRITTEN_OUT);
  }

  /** For where the template may have one item in place of a list. */
  oneOrMore(): Property[] {
    return isList(this.value) ? this.items() : [this];
  }

  only(): Property {
    const [only, ...others] = this.items();
    return only !== undefined && others.length === 0 ? only : this.refuse('the L2 takes exactly one');
  }

  /** The value itself, for where that decides what the code is. */
  known(): Scalar {
    const { written } = this;
    return isScalar(written) ? written : this.refuse(NOT_WRITTEN_OUT);
  }

  /** Whether it is this text, or this boolean in any spelling. */
  is(wanted: string | boolean): boolean {
    const text = String(this.known());
    return typeof wanted === 'string' ? text === wanted : text.toLowerCase() === String(wanted);
  }

  text(): Item {
    return this.as(TEXT);
  }

  texts(): Item {
    return this.as({ list: TEXT });
  }

  number(): Item {
    return this.as({ number: true });
  }

  boolean(): Item {
    return this.as({ boolean: true });
  }

  /** Free-form, and with nothing respelt. */
  json(): Item {
    return this.as(ANYTHING);
  }

  as(shape: Shape): Item {
    const item = this.site.values.fitWhole(this.value, shape, this.path);
    return item ?? this.refuse("the L2's type for this can't hold the value");
  }

  /** A list with the code for each item. */
  listOf(codeFor: (item: Property) => Argument): Item {
    return this.gives(list(this.items().map((item) => item.gives(codeFor(item)))));
  }

  /** Marks code as coming of this part, so that the part's comments stand above it. */
  gives(code: Argument): Item {
    return { ...asItem(code), origin: this.path };
  }

  /** The first part of it that nobody has asked for. */
  unread(): Property | undefined {
    const key = this.isReadByKey ? Object.keys(this.map()).find((each) => !this.parts.has(each)) : undefined;
    return key === undefined ? [...this.parts.values()].map((part) => part.unread()).find(Boolean) : this.part(key);
  }

  private map(): DataMap {
    const value = this.value ?? {};
    if (!isDataMap(value)) this.refuse(NOT_WRITTEN_OUT);
    this.isReadByKey = true;
    return value;
  }

  private part(step: string | number): Property {
    const part = this.parts.get(step) ?? new Property(this.site, [...this.path, step]);
    this.parts.set(step, part);
    return part;
  }
}
