import { valueAt } from '../template/data/data';
import { Report } from '../template/diagnostics/report';
import { ElementEntry, GeneratorEntry } from '../template/model/entry';
import { expandLoops } from '../template/model/loops';
import { Template, TemplateFile } from '../template/model/template';
import { Transforms } from '../template/model/transforms';
import { DeployedValues, Deployment, Truth } from './deployed-values';
import { effectiveProperties, resourcesWithImplicitApis } from './sam-updates';

/** A stack before or after an update: its elements, and what their values come to. */
export class StackVersion {
  readonly template: Template;
  readonly transforms = new Transforms();
  readonly resources: ReadonlyMap<string, ElementEntry>;
  readonly values: DeployedValues;

  constructor(
    readonly files: readonly TemplateFile[],
    readonly nesting: readonly string[],
    context: Pick<Deployment, 'parent' | 'update'>,
  ) {
    const ignored = new Report();
    this.template = expandLoops(Template.of(files, ignored), new Map(), ignored);
    for (const { root, place } of files) this.transforms.addFile(root, place, () => true);
    this.resources = resourcesWithImplicitApis(this.template);
    this.values = new DeployedValues({ ...context, template: this.template, nesting });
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
    return this.values.evaluate(valueAt(entry.node, key));
  }

  writtenProperties(entry: ElementEntry): unknown {
    return effectiveProperties(entry, this.template);
  }

  properties(entry: ElementEntry): unknown {
    return this.values.evaluate(this.writtenProperties(entry)) ?? {};
  }

  /** The value of an element's condition. */
  existence(entry: ElementEntry): Truth {
    const condition = valueAt(entry.node, 'Condition');
    return condition === undefined || this.values.condition(condition);
  }
}
