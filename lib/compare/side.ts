import { valueAt } from '../template/data/data';
import { Report } from '../template/diagnostics/report';
import { ElementEntry, GeneratorEntry } from '../template/model/entry';
import { expandLoops } from '../template/model/loops';
import { Template, TemplateFile } from '../template/model/template';
import { Transforms } from '../template/model/transforms';
import { Meanings, Update } from './meanings';
import { propertiesWithGlobals, resourcesWithImplicitApis } from './sam-updates';

/** A stack before or after an update: its elements, and what their values mean. */
export class Side {
  readonly template: Template;
  readonly transforms = new Transforms();
  readonly resources: ReadonlyMap<string, ElementEntry>;
  readonly meanings: Meanings;

  constructor(
    readonly files: readonly TemplateFile[],
    readonly nesting: readonly string[],
    passed: unknown,
    update?: Update,
  ) {
    const ignored = new Report();
    this.template = expandLoops(Template.of(files, ignored), new Map(), ignored);
    for (const { root, place } of files) this.transforms.addFile(root, place, () => true);
    this.resources = resourcesWithImplicitApis(this.template);
    this.meanings = new Meanings({ template: this.template, nesting, passed }, update);
  }

  /** The loops that could not be expanded, and the macros that stand among the resources. */
  get generators(): GeneratorEntry[] {
    return this.template.carried.filter(
      (entry): entry is GeneratorEntry => entry.kind === 'generator' && entry.section === 'Resources',
    );
  }

  /** Such as `Network/Vpc`, for an element of a nested stack. */
  nameOf({ name }: ElementEntry | GeneratorEntry): string {
    return [...this.nesting, name].join('/');
  }

  attribute(entry: ElementEntry, key: string): unknown {
    return this.meanings.of(valueAt(entry.node, key));
  }

  writtenProperties(entry: ElementEntry): unknown {
    return propertiesWithGlobals(entry, this.template);
  }

  properties(entry: ElementEntry): unknown {
    return this.meanings.of(this.writtenProperties(entry)) ?? {};
  }

  /** The meaning of an element's condition. */
  existence(entry: ElementEntry): boolean | string {
    const condition = valueAt(entry.node, 'Condition');
    return condition === undefined || this.meanings.condition(condition);
  }
}
