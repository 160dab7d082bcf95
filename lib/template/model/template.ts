import { DataMap, isEmptyMap, isMap, sameData } from '../data/data';
import { formatPlace } from '../diagnostics/format';
import { below, keyOf, Place } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { isSection, Section, SECTIONS } from '../language/sections';
import { joinGlobals } from '../sam/globals';
import { CarriedEntry, ElementEntry, Entry, namedEntry, SectionEntry, sectionEntry, withNode } from './entry';

/** The sections of one file, and where that file starts. */
export interface TemplateFile {
  readonly root: DataMap;
  readonly place: Place;
}

type Elements = Record<Section, Map<string, ElementEntry>>;

/** One or more files in one namespace. It never changes: each step of planning makes a new one. */
export class Template {
  readonly elements: Readonly<Record<Section, ReadonlyMap<string, ElementEntry>>>;
  readonly carried: readonly CarriedEntry[];
  /** The elements, section by section, and then what is carried. */
  readonly entries: readonly Entry[];
  /** SAM's `Globals`, of all files. */
  readonly globals: DataMap;
  private mappingNodes?: DataMap;

  private constructor(
    /** The start of the first file. */
    readonly place: Place,
    /** In the order of the files, so that a loop's results can take its place. */
    private readonly written: readonly Entry[],
    readonly sectionOrder: readonly string[],
  ) {
    const elements = Object.fromEntries(SECTIONS.map((section) => [section, new Map()])) as Elements;
    for (const entry of written) if (entry.kind === 'element') elements[entry.section].set(entry.name, entry);
    this.elements = elements;
    this.carried = written.filter((entry) => entry.kind !== 'element');
    this.entries = [...SECTIONS.flatMap((section) => [...elements[section].values()]), ...this.carried];
    this.globals = joinGlobals(this.wholeSections('Globals').map(({ node }) => node));
  }

  /** A name that two files declare alike counts once; one that they declare differently is reported. */
  static of(files: readonly TemplateFile[], report: Report): Template {
    const declared = new Map<string, Entry>();
    const isFirst = (entry: Entry): boolean => {
      if (entry.kind === 'section') return true;
      const key = `${entry.section} ${entry.name}`;
      const twin = declared.get(key);
      if (twin === undefined) declared.set(key, entry);
      else if (!sameData(twin.node, entry.node)) {
        const message = `'${entry.name}' is declared differently at ${formatPlace(keyOf(twin.place))}`;
        report.add('DUPLICATE_NAME', keyOf(entry.place), message);
      }
      return twin === undefined;
    };
    const sections = new Set(files.flatMap(({ root }) => Object.keys(root)));
    return new Template((files[0] as TemplateFile).place, files.flatMap(entriesOf).filter(isFirst), [...sections]);
  }

  /** The `Mappings` section, with the loops and snippets that stand in it. */
  get mappings(): DataMap {
    return (this.mappingNodes ??= Object.fromEntries(
      this.written.flatMap((entry) =>
        entry.kind !== 'section' && entry.section === 'Mappings' ? [[entry.name, entry.node]] : [],
      ),
    ));
  }

  /** A section that has no elements, as each file wrote it. */
  wholeSections(section: string): SectionEntry[] {
    return this.carried.filter((entry): entry is SectionEntry => entry.kind === 'section' && entry.section === section);
  }

  /** The template with what `replace` gives in place of each entry: none, one or several. */
  withEntries(replace: (entry: Entry) => Entry | readonly Entry[]): Template {
    return new Template(this.place, this.written.flatMap(replace), this.sectionOrder);
  }

  with(entries: readonly Entry[]): Template {
    return new Template(this.place, [...this.written, ...entries], this.sectionOrder);
  }

  /** The template with other values for some of its entries. */
  withNodes(nodes: ReadonlyMap<Entry, unknown>): Template {
    if (nodes.size === 0) return this;
    return this.withEntries((entry) => (nodes.has(entry) ? withNode(entry, nodes.get(entry)) : entry));
  }
}

function entriesOf({ root, place }: TemplateFile): Entry[] {
  return Object.entries(root).flatMap(([section, body]): Entry[] =>
    isSection(section) && isMap(body) && !isEmptyMap(body)
      ? Object.entries(body).map(([name, node]) => namedEntry(section, name, node, below(place, section, name)))
      : [sectionEntry(section, body, below(place, section))],
  );
}
