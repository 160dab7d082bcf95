import { DataMap, isMap, sameData, valueAt } from '../data/data';
import { formatPlace } from '../diagnostics/format';
import { Report } from '../diagnostics/report';
import { NameUse } from '../language/name-use';
import { below, keyOf, Place } from '../parse/text-source';

/** The sections whose entries become constructs, in the order in which they are built. */
export const SECTIONS = ['Mappings', 'Parameters', 'Conditions', 'Rules', 'Resources', 'Hooks', 'Outputs'] as const;
export type Section = (typeof SECTIONS)[number];

export function isSection(name: string): name is Section {
  return (SECTIONS as readonly string[]).includes(name);
}

/** `parameter` for `Parameters`. */
export function nounOf(section: string): string {
  return section.slice(0, -1).toLowerCase();
}

/** A part of a template with the place that it came from. */
export interface Entry {
  readonly section: string;
  /** Empty if the entry is a whole section. */
  readonly name: string;
  readonly place: Place;
  node: unknown;
  uses: readonly NameUse[];
}

export function typeOf(entry: Entry | undefined): string {
  const type = valueAt(entry?.node, 'Type');
  return typeof type === 'string' ? type : '';
}

/** One or more files in one namespace. */
export class Template {
  readonly elements = Object.fromEntries(SECTIONS.map((section) => [section, new Map()])) as Record<
    Section,
    Map<string, Entry>
  >;
  /** What becomes no construct: loops and `Fn::Transform` inside sections, and all other or empty sections. */
  carried: Entry[] = [];
  readonly sectionOrder = new Set<string>();
  /** Elements and loops in the order of the files, so that a loop's results can take its place. */
  private written: Entry[] = [];

  constructor(readonly place: Place) {}

  get entries(): Entry[] {
    return [...SECTIONS.flatMap((section) => [...this.elements[section].values()]), ...this.carried];
  }

  /** A section that has no constructs, as each file wrote it. */
  wholeSections(section: string): Entry[] {
    return this.carried.filter((entry) => entry.section === section && entry.name === '');
  }

  addFile(root: DataMap, file: Place, report: Report): void {
    for (const [section, body] of Object.entries(root)) {
      this.sectionOrder.add(section);
      const place = below(file, section);
      if (!isSection(section) || !isMap(body) || Object.keys(body).length === 0) {
        this.carried.push({ section, name: '', place, node: body, uses: [] });
        continue;
      }
      for (const [name, node] of Object.entries(body)) {
        const entry = { section, name, place: below(place, name), node, uses: [] };
        const twin = name.startsWith('Fn::')
          ? this.carried.find((other) => other.section === section && other.name === name)
          : this.elements[section].get(name);
        if (twin === undefined) this.add(entry);
        else if (!sameData(twin.node, node))
          report.add(
            'DUPLICATE_NAME',
            keyOf(entry.place),
            `'${name}' is declared differently at ${formatPlace(keyOf(twin.place))}`,
          );
      }
    }
  }

  /** Puts the results of loops where the loops were. */
  replaceLoops(results: ReadonlyMap<Entry, Entry[]>): void {
    const entries = this.written.flatMap((entry) => results.get(entry) ?? [entry]);
    this.written = [];
    this.carried = this.carried.filter(({ name }) => name === '');
    for (const section of SECTIONS) this.elements[section].clear();
    for (const entry of entries) this.add(entry);
  }

  private add(entry: Entry): void {
    this.written.push(entry);
    if (isSection(entry.section) && !entry.name.startsWith('Fn::')) this.elements[entry.section].set(entry.name, entry);
    else this.carried.push(entry);
  }
}
