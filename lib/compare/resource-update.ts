import { STACK } from '../include/plan/plan-tree';
import { asText, Path, sameData, startsWith, valueAt } from '../template/data/data';
import { keyOf } from '../template/diagnostics/place';
import { typeOf } from '../template/model/attributes';
import { defaultPolicy } from '../template/model/deletion-policy';
import { ElementEntry } from '../template/model/entry';
import { isSamType } from '../template/sam/schema';
import { deployedType, SAM_TYPES } from '../template/sam/table';
import { implies } from '../template/updates/truth';
import { isRenewed } from './snapshot-updates';
import { Finding } from './stack-pair';
import { StackVersion } from './stack-version';
import { awsVerdictOn } from './verdicts/aws-verdict';
import { Change, changesBetween } from './verdicts/changes';
import { LOSES_PART, SamResource, samVerdictOn, samVerdictOnSpelling } from './verdicts/sam-verdict';
import { Verdict } from './verdicts/verdict';

/** The properties of a stack resource that decide what is in the nested stack. */
const CONTENT = ['TemplateURL', 'Location', 'Parameters'];

const FOLLOWS = 'depends on a resource, parameter, condition or mapping that changes';

export interface Loss extends Finding {
  /** Whether the resource itself goes or is replaced, and not a part of it. */
  readonly isWhole: boolean;
  readonly isCertain: boolean;
}

interface Fate extends Omit<Verdict, 'depth'> {
  /** How the resource ends, if not by being replaced. */
  readonly end?: string;
}

/** What an update does to one resource. */
export class ResourceUpdate {
  /** The type that CloudFormation gets, or a SAM type whose updates are not known. */
  readonly type: string;
  /** Of the evaluated properties. */
  readonly changes: Change[];
  /** Whether it is a SAM resource whose properties are written differently, whatever they come to. */
  readonly isRehashed: boolean;
  /** Whether it is a snapshot that makes way for a newer one, on purpose. */
  readonly isRenewed: boolean;
  readonly losses: Loss[];
  private readonly now?: ElementEntry;
  private writtenChanges?: Change[];

  constructor(
    private readonly old: ElementEntry,
    private readonly before: StackVersion,
    private readonly after: StackVersion,
    /** Whether it is a nested stack whose own templates are compared. */
    private readonly isLoaded: boolean,
  ) {
    this.type = SAM_TYPES.get(typeOf(old))?.updates === undefined ? typeOf(old) : deployedType(typeOf(old));
    const now = (this.now = after.resources.get(old.name));
    this.changes = now === undefined ? [] : changesBetween(before.properties(old), after.properties(now));
    this.isRehashed = isSamType(typeOf(old)) && this.rewritten.length > 0;
    this.isRenewed = isRenewed(old.name, before, after, this.changed);
    this.losses = before.existence(old) === false || this.isRenewed ? [] : this.findLosses();
  }

  /** The properties that get other values. */
  get changed(): string[] {
    return this.changes.map(({ path }) => asText(path[0]));
  }

  get changesAnything(): boolean {
    return this.losses.length + this.changes.length > 0 || this.isRehashed || this.isRenewed;
  }

  /** Where the properties' own text differs. */
  private get rewritten(): Change[] {
    const { old, now, before, after } = this;
    if (now === undefined) return [];
    return (this.writtenChanges ??= changesBetween(before.writtenProperties(old), after.writtenProperties(now)));
  }

  private findLosses(): Loss[] {
    const { old, now, before, after } = this;
    if (now === undefined) {
      const policy = asText(valueAt(old.node, 'DeletionPolicy') ?? defaultPolicy(old.node, 'DeletionPolicy'));
      const end = policy.startsWith('Retain') ? 'be removed from the stack, though retained' : 'be deleted';
      return [this.loss([], { effect: 'will', end })];
    }
    if (typeOf(now) !== typeOf(old))
      return [this.loss(['Type'], { effect: 'will' }, `its Type becomes ${typeOf(now)}`)];
    if (!implies(before.existence(old), after.existence(now)))
      return [this.loss(['Condition'], { effect: 'may', end: 'be deleted' }, 'its Condition changes')];
    const byValue = this.changes.flatMap((change) => this.lossBy(change, this.verdictOn(change, now)) ?? []);
    const bySpelling = this.lossesBySpelling(now).filter(
      ({ path }) => !byValue.some((loss) => startsWith(loss.path, path) || startsWith(path, loss.path)),
    );
    return [...byValue, ...bySpelling, ...this.lossesBesideProperties(now)];
  }

  private verdictOn(change: Change, now: ElementEntry): Verdict {
    const { old, before, after, type } = this;
    if (this.isContent(change)) return { effect: this.isLoaded ? 'none' : 'may', depth: 2 };
    // Only a custom resource's provider knows what it does on an update.
    if (type === 'AWS::CloudFormation::CustomResource') return { effect: 'unknown', depth: 1 };
    if (type !== typeOf(old)) return samVerdictOn(change, this.asSam);
    const updatePolicy = after.attribute(now, 'UpdatePolicy');
    return awsVerdictOn(type, change, { before: before.properties(old), after: after.properties(now), updatePolicy });
  }

  private get asSam(): SamResource {
    const { old, before, after } = this;
    const [earlier, later] = [before, after].map((version) => version.snapshot(old.name)?.samHash);
    const keepsVersion = earlier !== undefined && sameData(earlier, later);
    return { type: typeOf(old), properties: before.properties(old), keepsVersion };
  }

  private lossBy(change: Change, verdict: Verdict | undefined): Loss | undefined {
    if (verdict === undefined || verdict.effect === 'none') return undefined;
    const shown = change.path.slice(0, verdict.depth);
    const isDirect = this.rewritten.some(({ path }) => path.length === 0 || path[0] === change.path[0]);
    const effect = verdict.effect === 'will' && isDirect && !change.isConditional ? 'will' : 'may';
    const note = this.isContent(change)
      ? '; load the nested stack to have its resources judged'
      : verdict.effect === 'unknown'
        ? ', and there is no data on what that does'
        : '';
    const cause = `${shown.join('.') || 'Properties'} ${isDirect ? 'changes' : FOLLOWS}${note}`;
    const loss = this.loss(['Properties', ...shown], { ...verdict, effect }, cause);
    return { ...loss, path: ['Resources', this.old.name, 'Properties', ...change.path] };
  }

  private isContent({ path }: Change): boolean {
    return this.type === STACK && (path.length === 0 || CONTENT.includes(asText(path[0])));
  }

  /** SAM reads a template before its functions are worked out. */
  private lossesBySpelling(now: ElementEntry): Loss[] {
    if (!isSamType(typeOf(this.old))) return [];
    const [earlier, later] = [this.before.hashed(this.old), this.after.hashed(now)];
    const rehashed = Object.keys(earlier).filter(
      (key) => earlier[key] !== undefined && !sameData(earlier[key], later[key]),
    );
    const harm = SAM_TYPES.get(typeOf(this.old))?.hashesOwnId ? undefined : LOSES_PART.harm;
    const decided = this.rewritten.filter(({ path }) => !rehashed.includes(['Properties', ...path].join('/')));
    return [
      ...rehashed.map((key) => {
        const cause = `${key.replace('Properties/', '').replaceAll('/', '.')} is written differently, and SAM makes a logical ID of that`;
        return this.loss(key.split('/'), { effect: 'will', ...LOSES_PART, harm }, cause);
      }),
      ...decided.flatMap((change) => this.lossBy(change, samVerdictOnSpelling(change, this.asSam)) ?? []),
    ];
  }

  /** SAM's embedded connectors become resources, and a macro in a resource may give it any property. */
  private lossesBesideProperties(now: ElementEntry): Loss[] {
    const versionsOf = (key: string): [unknown, unknown] => [
      this.before.attribute(this.old, key),
      this.after.attribute(now, key),
    ];
    const losesConnector = changesBetween(...versionsOf('Connectors')).some(({ addedAt = Infinity }) => addedAt > 1);
    return [
      ...(losesConnector ? [this.loss(['Connectors'], { effect: 'may', ...LOSES_PART }, 'Connectors changes')] : []),
      ...(sameData(...versionsOf('Fn::Transform'))
        ? []
        : [this.loss(['Fn::Transform'], { effect: 'may' }, 'its macro changes')]),
    ];
  }

  private loss(path: Path, { effect, harm, end = 'be replaced', source }: Fate, cause?: string): Loss {
    const { old, before } = this;
    const reasons = [cause && `because ${cause}`, source && `according to ${source}`].filter(Boolean);
    return {
      place: keyOf(old.place, ...path),
      nesting: before.nesting,
      path: ['Resources', old.name, ...path],
      message: [`${before.nameOf(old)} (${typeOf(old)}) ${effect} ${harm ?? end}`, ...reasons].join(', '),
      isWhole: harm === undefined,
      isCertain: effect === 'will',
    };
  }
}
