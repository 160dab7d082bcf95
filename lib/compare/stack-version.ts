import { asMap, DataMap, isEmptyMap, mapValues, valueAt } from '../template/data/data';
import { below } from '../template/diagnostics/place';
import { Report } from '../template/diagnostics/report';
import { isDataMap, mapBranches } from '../template/language/intrinsics';
import { typeIn } from '../template/language/sections';
import { typeOf } from '../template/model/attributes';
import { ElementEntry, Entry, GeneratorEntry, namedEntry } from '../template/model/entry';
import { expandLoops } from '../template/model/loops';
import { Template, TemplateFile } from '../template/model/template';
import { Transforms } from '../template/model/transforms';
import { IMPLICIT_APIS, usesImplicitApi } from '../template/sam/events';
import { propertiesWithGlobals } from '../template/sam/globals';
import { isSamType } from '../template/sam/schema';
import { SAM_TYPES } from '../template/sam/table';
import { DeployedValues, Deployment, keyIn } from '../template/updates/deployed-values';
import { Snapshot, snapshotsIn } from '../template/updates/snapshots';
import { junction, Truth } from '../template/updates/truth';

/** A stack before or after an update: its elements, and what their values come to. */
export class StackVersion {
  readonly template: Template;
  readonly transforms = new Transforms();
  readonly resources: ReadonlyMap<string, ElementEntry>;
  readonly values: DeployedValues;
  /** Whether a nested stack is there at all. */
  readonly exists: Truth;
  readonly snapshots: readonly Snapshot[];
  private readonly evaluated = new Map<ElementEntry, unknown>();

  constructor(
    readonly files: readonly TemplateFile[],
    readonly nesting: readonly string[],
    context: Pick<Deployment, 'parent' | 'update'>,
  ) {
    const ignored = new Report();
    this.template = expandLoops(Template.of(files, ignored), new Map(), ignored);
    for (const { root, place } of files) this.transforms.addFile(root, place, () => true);
    const whole = this.template.with(implicitApisOf(this.template));
    this.resources = whole.elements.Resources;
    this.values = new DeployedValues({ ...context, template: this.template, nesting });
    this.exists = context.parent?.exists ?? true;
    this.snapshots = snapshotsIn(whole, this.values);
  }

  /** The loops that could not be expanded, and the macros that stand among the resources. */
  get generators(): GeneratorEntry[] {
    return this.template.carried.filter(
      (entry): entry is GeneratorEntry => entry.kind === 'generator' && entry.section === 'Resources',
    );
  }

  /** Such as `Network/Vpc`, for an element of a nested stack. */
  nameOf({ name }: { readonly name: string }): string {
    return [...this.nesting, name].join('/');
  }

  attribute(entry: ElementEntry, key: string): unknown {
    return this.values.evaluate(valueAt(entry.node, key));
  }

  writtenProperties(entry: ElementEntry): unknown {
    return effectiveProperties(entry, this.template);
  }

  properties(entry: ElementEntry): unknown {
    if (!this.evaluated.has(entry))
      this.evaluated.set(entry, this.values.evaluate(this.writtenProperties(entry)) ?? {});
    return this.evaluated.get(entry);
  }

  /** For when more is known of what the update changes, which gives references other values. */
  forget(): void {
    this.evaluated.clear();
  }

  existence(entry: ElementEntry): Truth {
    return this.values.existence(entry.node);
  }

  /** What the stack resource `entry` is to its nested stack. */
  asParentOf(entry: ElementEntry): Deployment['parent'] {
    return {
      passes: keyIn(this.properties(entry), 'Parameters', {}),
      exists: junction('Fn::And', [this.exists, this.existence(entry)]),
    };
  }

  /** What SAM makes logical IDs of, as it is written. */
  hashed(entry: ElementEntry): DataMap {
    return SAM_TYPES.get(typeOf(entry))?.hashed?.(asMap(this.writtenProperties(entry)), entry.node) ?? {};
  }

  snapshot(name: string): Snapshot | undefined {
    return this.snapshots.find(({ resource }) => resource.name === name);
  }
}

/** The APIs that SAM makes for events which name none. */
function implicitApisOf({ elements: { Resources: resources }, place }: Template): Entry[] {
  return IMPLICIT_APIS.filter(
    (api) => !resources.has(api.id) && [...resources.values()].some(({ node }) => usesImplicitApi(node, api)),
  ).map(({ id, kind, node }) => namedEntry('Resources', id, node, below(place, 'Globals', kind)));
}

/** The properties that count in an update. SAM makes nothing of an empty `DeploymentPreference`, or the like. */
function effectiveProperties({ node }: ElementEntry, { globals }: Template): unknown {
  if (!isSamType(typeIn(node))) return valueAt(node, 'Properties') ?? {};
  return mapBranches(propertiesWithGlobals(node, globals), (branch) =>
    isDataMap(branch) ? mapValues(branch, (value) => (isEmptyMap(value) ? undefined : value)) : branch,
  );
}
