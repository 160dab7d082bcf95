import { asMap, asText, DataMap, mapValues, Path, valueAt } from '../data/data';
import { escapeRegExp } from '../language/loop-syntax';
import { PackagedProperty } from '../language/uploads';

/** What is known of one of SAM's types, beyond its schema. IDs are given as regular expressions. */
export interface SamRow {
  /** The type of the resource that keeps the logical ID, if any does. */
  readonly becomes?: string;
  /** The role that SAM generates, unless the property `givenBy` names one. */
  readonly role?: { readonly givenBy: string; readonly suffix: string; readonly boundsEvents?: true };
  /** Any further roles that these properties bring about, and how to avoid them. No boundary reaches those. */
  readonly otherRoles?: (properties: DataMap, name: string) => string | undefined;
  /** What follows the resource's own ID in those of the others that SAM generates for it. */
  readonly suffixes?: (properties: DataMap) => string[];
  /** The generated IDs that don't start with it. */
  readonly sharedIds?: (properties: DataMap) => string[];
  /** For a dotted reference such as `Alias`, the property without which it has nothing to name. */
  readonly referenceNeeds?: Readonly<Record<string, string>>;
  /** The properties that go to other resources, so that the main one doesn't depend on what they refer to. */
  readonly moved?: RegExp;
  /** The properties of which it must have one. */
  readonly code?: (properties: DataMap) => string[];
  readonly files?: readonly PackagedProperty[];
  /** Why it would not translate with this tag, or would not get it. */
  readonly refusesTag?: (key: string, properties: DataMap) => string | undefined;
  /** What its properties become. Without this, no update to it is known to be safe. */
  readonly updates?: Updates;
  /**
   * What goes into logical IDs as it is written, by its path in the resource, so that another spelling of one value
   * gives another ID. `undefined` stands for an ID that SAM doesn't make.
   */
  readonly hashed?: (properties: DataMap, resource: unknown) => DataMap;
  /** Whether that ID is the main resource's. */
  readonly hashesOwnId?: true;
  readonly snapshot?: SamSnapshot;
  /** What a `DeletionPolicy` or `UpdateReplacePolicy` comes to: first for the main resource, then for its version. */
  readonly policies?: (written: unknown, attribute: string, properties: DataMap) => unknown[];
}

/** The version or deployment that SAM makes, and gives a new logical ID for some changes. */
export interface SamSnapshot {
  readonly type: string;
  /** What goes into that ID; `undefined` if there is no such snapshot to outdate. `resources` are all of the template's. */
  readonly hashed: (properties: DataMap, name: string, resources: readonly unknown[]) => DataMap | undefined;
  /** How to have other changes go live too. */
  readonly remedy: string;
}

/** A map within a SAM resource's properties. In both of its tables, `*` stands for any other key. */
export interface Part {
  /** The resource that exists while the map does. A map that only groups settings has none. */
  readonly type?: string;
  /**
   * The properties that don't keep their name: what each becomes, on this type or as `type property` on another. It
   * may also be `DECIDES` or `ADDS`.
   */
  readonly renamed?: Readonly<Record<string, string>>;
  readonly parts?: Readonly<Record<string, Part>>;
}

export interface Updates extends Omit<Part, 'type'> {
  /** The entries of `Events`, by their types. */
  readonly events?: Readonly<Record<string, Part>>;
}

/** A property that tells SAM which resources to make, or what to call them. */
export const DECIDES = 'decides';

/** The same, where to set it only adds resources. */
export const ADDS = 'adds';

/** What a property is called on the main resource, if it goes there. With no row, that is its own name. */
export function nameOnMain(row: SamRow | undefined, property: string): string | undefined {
  const { renamed, parts, events } = row?.updates ?? {};
  const target = asText(valueAt(renamed, property) ?? property);
  const isPart = (property === 'Events' && events !== undefined) || valueAt(parts, property) !== undefined;
  return isPart || target.includes(' ') || [DECIDES, ADDS].includes(target) ? undefined : target;
}

/** The properties that go to the main resource, and have a name there that `isWanted`. */
export function mainProperties(
  row: SamRow | undefined,
  properties: DataMap,
  isWanted: (name: string) => boolean = () => true,
): DataMap {
  return mapValues(properties, (value, property) => {
    const name = nameOnMain(row, property);
    return name !== undefined && isWanted(name) ? value : undefined;
  });
}

/** `all('A B', 1)` gives `{ A: 1, B: 1 }`. */
export function all<T>(names: string, value: T): Record<string, T> {
  return Object.fromEntries(names.split(' ').map((name) => [name, value]));
}

/** Ten digits that depend on content, often on logical IDs too. */
export const HASH = '[0-9a-f]{10}';
export const WORD = '[A-Za-z0-9]*';

/** The IDs, if the property that brings them about is there. */
export function ifSet(property: unknown, ...ids: string[]): string[] {
  return property === undefined ? [] : ids;
}

/** The keys of a map, as parts of IDs. */
export function keysAt(value: unknown, ...path: Path): string[] {
  return Object.keys(asMap(valueAt(value, ...path))).map(escapeRegExp);
}
