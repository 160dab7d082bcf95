import { STACK } from '../include/plan/plan-tree';
import { asText, Path, sameData, valueAt } from '../template/data/data';
import { keyOf } from '../template/diagnostics/place';
import { typeOf } from '../template/model/attributes';
import { ElementEntry } from '../template/model/entry';
import { isSamType } from '../template/sam/schema';
import { deployedType, SAM_TYPES } from '../template/sam/table';
import { Change, changesBetween } from './changes';
import { ResourceData, Verdict } from './resource-data';
import { samVerdictOn } from './sam-updates';
import { Finding } from './stack-pair';
import { StackVersion } from './stack-version';

/** The properties of a stack resource that decide what is in the nested stack. */
const CONTENT = ['TemplateURL', 'Location', 'Parameters'];

/** What an update does to one resource. */
export class ResourceUpdate {
  /** The type that CloudFormation gets, or a SAM type whose updates are not known. */
  readonly type: string;
  readonly losses: Finding[];
  readonly changes: Change[];
  private readonly now?: ElementEntry;

  constructor(
    private readonly old: ElementEntry,
    private readonly before: StackVersion,
    private readonly after: StackVersion,
    private readonly data: ResourceData,
    /** Whether it is a nested stack whose own templates are compared. */
    private readonly isLoaded: boolean,
  ) {
    this.type = SAM_TYPES.get(typeOf(old))?.updates === undefined ? typeOf(old) : deployedType(typeOf(old));
    const now = (this.now = after.resources.get(old.name));
    this.changes = now === undefined ? [] : changesBetween(before.properties(old), after.properties(now));
    this.losses = before.existence(old) === false ? [] : this.findLosses();
  }

  /** The properties that get other values. */
  get changed(): string[] {
    return this.changes.map(({ path }) => asText(path[0]));
  }

  private findLosses(): Finding[] {
    const whole = this.lossOfWhole();
    if (whole !== undefined) return [whole];
    return [...this.changes.flatMap((change) => this.lossBy(change) ?? []), ...this.lossesBesideProperties()];
  }

  private lossOfWhole(): Finding | undefined {
    const { old, now, before, after } = this;
    if (now === undefined) {
      const isRetained = asText(valueAt(old.node, 'DeletionPolicy')).startsWith('Retain');
      return this.loss([], isRetained ? 'will be removed from the stack, though retained' : 'will be deleted');
    }
    if (typeOf(now) !== typeOf(old))
      return this.loss(['Type'], `will be replaced, because its Type becomes ${typeOf(now)}`);
    if ([true, before.existence(old)].includes(after.existence(now))) return undefined;
    return this.loss(['Condition'], 'may be deleted, because its Condition changes');
  }

  private lossBy(change: Change): Finding | undefined {
    const { effect, depth } = this.verdictOn(change);
    if (effect === 'none') return undefined;
    const shown = change.path.slice(0, depth);
    const isDirect = this.isRewritten(change.path[0]);
    const cause = `${shown.join('.') || 'Properties'} ${isDirect ? 'changes' : 'depends on a resource, parameter, condition or mapping that changes'}`;
    const verb = effect === 'will' && isDirect && !change.isConditional ? 'will' : 'may';
    const fate = isSamType(typeOf(this.old)) ? 'be replaced, or lose a resource that SAM makes for it' : 'be replaced';
    const note = this.isContent(change)
      ? '; load the nested stack to have its resources judged'
      : effect === 'unknown'
        ? ', and there is no data on what that does'
        : '';
    const loss = this.loss(['Properties', ...shown], `${verb} ${fate}, because ${cause}${note}`);
    return { ...loss, path: ['Resources', this.old.name, 'Properties', ...change.path] };
  }

  private verdictOn(change: Change): Verdict {
    const { old, data } = this;
    if (this.isContent(change)) return { effect: this.isLoaded ? 'none' : 'may', depth: 2 };
    // Only a custom resource's provider knows what it does on an update.
    if (this.type === 'AWS::CloudFormation::CustomResource') return { effect: 'unknown', depth: 1 };
    if (this.type !== typeOf(old)) return samVerdictOn(change, typeOf(old), this.before.properties(old), data);
    return data.verdictOn(this.type, change.path, change.hidesParts);
  }

  private isContent({ path }: Change): boolean {
    return this.type === STACK && (path.length === 0 || CONTENT.includes(asText(path[0])));
  }

  /** Whether the property's own text differs, and not only something that it refers to. */
  private isRewritten(property: Path[number] | undefined): boolean {
    const written = changesBetween(
      this.before.writtenProperties(this.old),
      this.after.writtenProperties(this.now as ElementEntry),
    );
    return written.some(({ path }) => path.length === 0 || path[0] === property);
  }

  /** SAM's embedded connectors become resources, and a macro in a resource may give it any property. */
  private lossesBesideProperties(): Finding[] {
    const versionsOf = (key: string): [unknown, unknown] => [
      this.before.attribute(this.old, key),
      this.after.attribute(this.now as ElementEntry, key),
    ];
    const losesConnector = changesBetween(...versionsOf('Connectors')).some(({ addedAt = Infinity }) => addedAt > 1);
    return [
      ...(losesConnector
        ? [this.loss(['Connectors'], 'may lose a resource that SAM makes for it, because Connectors changes')]
        : []),
      ...(sameData(...versionsOf('Fn::Transform'))
        ? []
        : [this.loss(['Fn::Transform'], 'may be replaced, because its macro changes')]),
    ];
  }

  private loss(path: Path, fate: string): Finding {
    const { old, before } = this;
    return {
      place: keyOf(old.place, ...path),
      nesting: before.nesting,
      path: ['Resources', old.name, ...path],
      message: `${before.nameOf(old)} (${typeOf(old)}) ${fate}`,
    };
  }
}
