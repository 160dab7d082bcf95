import { digest } from '../data/digest';
import { typeOf } from '../model/attributes';
import { ElementEntry } from '../model/entry';
import { Template } from '../model/template';
import { splitAttribute } from '../names/name-use';
import { propertiesWithGlobals } from '../sam/globals';
import { mainProperties } from '../sam/row';
import { deployedType, SAM_TYPES } from '../sam/table';
import { DeployedValues } from './deployed-values';
import { resourceSchemaOf } from './resource-schemas';
import { SNAPSHOT_KINDS } from './snapshot-kinds';
import { Snapshot, snapshotsIn } from './snapshots';

/** The snapshots of a template. A reference to one that is `renewed` changes with what that captures. */
export function capturedIn(template: Template, renewed: ReadonlySet<string>): Snapshot[] {
  return new CapturedValues(template, renewed).snapshots;
}

/**
 * Evaluates one template so that a value differs wherever its deployed value would. A reference stands for all that
 * gives its resource another value: `!Ref Layer` changes with the layer's content, and `!Ref Jobs` with the queue's
 * name, but not with its delay.
 */
class CapturedValues extends DeployedValues {
  private readonly digests = new Map<string, string>();
  readonly snapshots: Snapshot[];

  constructor(
    private readonly template: Template,
    private readonly renewed: ReadonlySet<string>,
  ) {
    super({ template, nesting: [] });
    this.snapshots = snapshotsIn(template, this);
  }

  protected override reference(dotted: string): unknown {
    const { name, attribute = '' } = splitAttribute(dotted);
    const resource = this.template.elements.Resources.get(name);
    if (resource === undefined) return super.reference(dotted);
    if (!this.digests.has(dotted)) {
      // This stands in if the references form a cycle.
      this.digests.set(dotted, '');
      this.digests.set(dotted, digest(this.sourcesOf(resource, attribute)));
    }
    return { Ref: [dotted, this.digests.get(dotted)] };
  }

  private sourcesOf(resource: ElementEntry, attribute: string): unknown {
    const snapshot = this.renewed.has(resource.name)
      ? this.snapshots.find((each) => each.resource.entry === resource)
      : undefined;
    const [row, type] = [SAM_TYPES.get(typeOf(resource)), deployedType(typeOf(resource))];
    const properties = propertiesWithGlobals(resource.node, this.template.globals);
    const { createOnly = [] } = resourceSchemaOf(type) ?? {};
    // Such an attribute follows the resource's content.
    const isAnyChange = /Value|Version|Revision/.test(attribute) && !SNAPSHOT_KINDS.has(type);
    const decisive = mainProperties(row, properties, (name) =>
      isAnyChange ? name !== 'Tags' : createOnly.includes(name),
    );
    return [snapshot?.captured, this.evaluate(decisive)];
  }
}
