import { DataMap, isTrue, sameData, valueAt } from '../data/data';
import { isDataMap, mapBranches, valuesAt } from '../language/intrinsics';
import { Evaluator } from '../model/evaluator';
import { Template } from '../model/template';
import { resourcesIn, WrittenResource } from '../model/written-resources';
import { usesInValue } from '../names/names';
import { propertiesWithGlobals } from '../sam/globals';
import { mainProperties } from '../sam/row';
import { isSamType } from '../sam/schema';
import { deployedType, SAM_TYPES } from '../sam/table';
import { DeployedValues } from './deployed-values';
import { SNAPSHOT_KINDS, SnapshotKind } from './snapshot-kinds';
import { idOf } from './truth';

/** Whether a resource is a snapshot, or is a SAM resource that may make one. */
export function mayBeSnapshot(type: string): boolean {
  return SNAPSHOT_KINDS.has(type) || SAM_TYPES.get(type)?.snapshot !== undefined;
}

/** The snapshots of a template, and the SAM resources for which SAM makes one. */
export function snapshotsIn(template: Template, values: DeployedValues): Snapshot[] {
  const resources = template.entries.flatMap(resourcesIn);
  return resources
    .filter(({ type }) => mayBeSnapshot(type))
    .map((resource) => new Snapshot(resource, resources, template.globals, values))
    .filter(({ resource, samHash }) => SNAPSHOT_KINDS.has(resource.type) || samHash !== undefined);
}

export class Snapshot {
  readonly kind: SnapshotKind;
  /** For one of SAM's: what SAM makes its logical ID of. `resource` is then the function or the API. */
  readonly samHash?: DataMap;
  /** Missing if the template doesn't declare it. */
  readonly subject?: WrittenResource;

  constructor(
    readonly resource: WrittenResource,
    private readonly resources: readonly WrittenResource[],
    private readonly globals: DataMap,
    private readonly values: DeployedValues,
  ) {
    const sams = SAM_TYPES.get(resource.type)?.snapshot;
    this.kind = SNAPSHOT_KINDS.get(sams?.type ?? resource.type) as SnapshotKind;
    this.samHash = sams?.hashed(
      propertiesWithGlobals(resource.node, globals),
      resource.name,
      resources.map(({ node }) => node),
    );
    this.subject = isSamType(resource.type) ? resource : this.subjectOf(resource);
  }

  get parts(): WrittenResource[] {
    return this.withSameSubject(this.kind.partTypes);
  }

  /** The subject as a value, which changes if the subject is replaced. */
  get target(): unknown {
    return this.values.evaluate(
      isSamType(this.resource.type) ? { Ref: this.resource.name } : this.subjectValue(this.resource),
    );
  }

  /** What it holds of each resource, by that resource's name. */
  get captured(): DataMap {
    const { subject, parts, kind, values } = this;
    const held = ({ node, type }: WrittenResource, ignored: readonly string[]): unknown => {
      const properties = mapBranches(propertiesWithGlobals(node, this.globals), (branch) =>
        isDataMap(branch) ? mainProperties(SAM_TYPES.get(type), branch, (name) => !ignored.includes(name)) : branch,
      );
      return values.evaluate(properties);
    };
    return Object.fromEntries([
      ...(subject === undefined ? [] : [[subject.name, held(subject, kind.ignored)] as const]),
      ...parts.map(
        (part) =>
          [
            part.name,
            [idOf(values.existence(part.node)), values.evaluate(collectionsAround(part)), held(part, [])],
          ] as const,
      ),
    ]);
  }

  /** Whether changes go live all the same: each stage deploys by itself, or the version follows its machine's revision. */
  get keepsUp(): boolean {
    const revision = valueAt(this.resource.node, 'Properties', 'StateMachineRevisionId');
    if (usesInValue('Resources', revision).some(({ name }) => name === this.subject?.name)) return true;
    const stages = this.withSameSubject(['AWS::ApiGatewayV2::Stage']);
    return stages.length > 0 && stages.every(({ node }) => valuesAt(node, ['Properties', 'AutoDeploy']).every(isTrue));
  }

  /** The names of the resources of which it holds something else than `earlier` does. */
  changedSince(earlier: Snapshot): string[] {
    const [old, now] = [earlier.captured, this.captured];
    return Object.keys({ ...old, ...now }).filter((name) => !sameData(valueAt(old, name), valueAt(now, name)));
  }

  /**
   * The parts of `earlier` that go or are replaced. CloudFormation deletes those only at the end of an update, so even
   * a new snapshot still holds them.
   */
  leftoversOf(earlier: Snapshot): string[] {
    const names = this.parts.map(({ name }) => name);
    const stays = (name: string): boolean =>
      names.includes(name) && sameData(earlier.values.evaluate({ Ref: name }), this.values.evaluate({ Ref: name }));
    return earlier.parts.map(({ name }) => name).filter((name) => !stays(name));
  }

  private withSameSubject(types: readonly string[]): WrittenResource[] {
    const isSame = (other: WrittenResource): boolean =>
      this.subject === undefined
        ? sameData(this.values.evaluate(this.subjectValue(other)), this.target)
        : this.naming(other)(this.subject) && this.subjectOf(other) === this.subject;
    return this.resources.filter((other) => types.includes(other.type) && isSame(other));
  }

  private subjectOf(user: WrittenResource): WrittenResource | undefined {
    const isNamed = this.naming(user);
    return this.resources.find((other) => deployedType(other.type) === this.kind.subjectType && isNamed(other));
  }

  /** A subject is referred to, or is given by the name that it has. */
  private naming(user: WrittenResource): (subject: WrittenResource) => boolean {
    const value = this.subjectValue(user);
    const names = usesInValue('Resources', value).map(({ name }) => name);
    return ({ name, node }) => {
      const own = valueAt(node, 'Properties', this.kind.subjectKey);
      return names.includes(name) || (own !== undefined && new Evaluator().areSame(own, value) === 'yes');
    };
  }

  private subjectValue({ node }: WrittenResource): unknown {
    return valuesAt(node, ['Properties', this.kind.subjectKey]).find((value) => value !== undefined);
  }
}

/** What the loops that make a resource run over. */
function collectionsAround({ entry, at }: WrittenResource): unknown[] {
  return at.flatMap((_, depth) => (depth % 2 === 0 ? [valueAt(entry.node, ...at.slice(0, depth), 1)] : []));
}
