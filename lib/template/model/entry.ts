import { below, Place } from '../diagnostics/place';
import { isLoopKey } from '../language/intrinsics';
import { Section } from '../language/sections';
import { NameUse } from '../names/name-use';
import { usesIn } from '../names/names';

interface Written {
  readonly place: Place;
  /** The value as plain data, with functions in their long form. */
  readonly node: unknown;
  /** Every name that occurs in `node`. */
  readonly uses: readonly NameUse[];
}

/** A parameter, mapping, condition, rule, resource, hook or output. Each becomes a construct. */
export interface ElementEntry extends Written {
  readonly kind: 'element';
  readonly section: Section;
  readonly name: string;
}

/** A function that stands among the elements of a section and yields more of them: a loop or `Fn::Transform`. */
export interface GeneratorEntry extends Written {
  readonly kind: 'generator';
  readonly section: Section;
  /** Such as `Fn::ForEach::Queues`. */
  readonly name: string;
}

/** A whole section that has no elements, such as `Globals`, `Description` or an empty `Outputs`. */
export interface SectionEntry extends Written {
  readonly kind: 'section';
  readonly section: string;
}

/** A part of a template, with the place that it came from. */
export type Entry = ElementEntry | GeneratorEntry | SectionEntry;

/** An entry that becomes no construct, and is carried into the stack's template as it is. */
export type CarriedEntry = GeneratorEntry | SectionEntry;

/** The entry for one key of a section. */
export function namedEntry(section: Section, name: string, node: unknown, place: Place): ElementEntry | GeneratorEntry {
  const kind = name.startsWith('Fn::') ? 'generator' : 'element';
  return { kind, section, name, place, node, uses: usesIn({ section, name, node }) };
}

export function sectionEntry(section: string, node: unknown, place: Place): SectionEntry {
  return { kind: 'section', section, place, node, uses: usesIn({ section, node }) };
}

/** The same part of the template with another value. */
export function withNode(entry: Entry, node: unknown): Entry {
  if (node === entry.node) return entry;
  return entry.kind === 'section'
    ? sectionEntry(entry.section, node, entry.place)
    : namedEntry(entry.section, entry.name, node, entry.place);
}

/** `undefined` for a whole section. */
export function nameOf(entry: Entry): string | undefined {
  return entry.kind === 'section' ? undefined : entry.name;
}

export function isLoop(entry: Entry): entry is GeneratorEntry {
  return entry.kind === 'generator' && isLoopKey(entry.name);
}

export function isResource(entry: Entry): entry is ElementEntry {
  return entry.kind === 'element' && entry.section === 'Resources';
}

export function placeOf(entry: Entry, use: NameUse): Place {
  return { ...below(entry.place, ...use.path), atText: use.text };
}

/** Such as `Mappings/Sizes`, or `Globals` for a whole section. No two entries of a file have the same. */
export function qualifiedName(entry: Entry): string {
  return entry.kind === 'section' ? entry.section : `${entry.section}/${entry.name}`;
}
