import { sameData } from '../template/data/data';
import { typeOf } from '../template/model/attributes';
import { ElementEntry } from '../template/model/entry';
import { Template, TemplateFile } from '../template/model/template';
import { splitAttribute } from '../template/names/name-use';
import { renewalOf } from '../template/sam/generated-ids';
import { isSamType } from '../template/sam/schema';
import { Deployment, Update } from '../template/updates/deployed-values';
import { findCautions } from './cautions';
import { Clash, findClashes } from './name-clashes';
import { ResourceUpdate } from './resource-update';
import { Finding, StackPair } from './stack-pair';
import { StackVersion } from './stack-version';
import { lossesByMacros, lossesInGenerators } from './unseen-resources';
import { outlasts } from './verdicts/stable-attributes';

/** What the parent of a nested stack passes to it, before the update and after. */
type Parents = Partial<Record<'before' | 'after', Deployment['parent']>>;

/** For a nested stack that is judged by itself. Its parameters can't be seen, and are taken to stay as they are. */
const UNSEEN = { passes: { 'Fn::Passed': true }, exists: true };

/** What deploying one template over another would or may do, in a stack and in its known children. */
export class StackUpdate implements Update {
  private readonly old: StackVersion;
  private readonly now: StackVersion;
  private readonly resources = new Map<string, ResourceUpdate>();
  private readonly children = new Map<string, StackUpdate>();
  /** The references that this round has been told keep their values. */
  private readonly denied = new Set<string | undefined>();
  private foundClashes?: Clash[];

  private constructor(
    private readonly pair: StackPair,
    nesting: readonly string[],
    parents: Parents,
  ) {
    this.old = new StackVersion(filesOf(pair, 'before'), nesting, { parent: parents.before });
    this.now = new StackVersion(filesOf(pair, 'after'), nesting, { parent: parents.after, update: this });
    this.judgeUntilNothingMoreFollows();
  }

  static of(pair: StackPair, isNested: boolean): StackUpdate {
    return new StackUpdate(pair, [], isNested ? { before: UNSEEN, after: UNSEEN } : {});
  }

  get before(): Template {
    return this.old.template;
  }

  /** The resources that will or may be deleted or replaced, and the names that can't be deployed. */
  get losses(): Finding[] {
    return [...this.lostResources, ...this.clashes.filter(({ isCertain }) => isCertain)];
  }

  get cautions(): Finding[] {
    const own = this.family.flatMap(({ old, now }) => findCautions(old, now));
    return [...own, ...this.clashes.filter(({ isCertain }) => !isCertain)];
  }

  /** A no is noted, since it may be for want of a later finding. */
  changesValueOf(dotted: string | undefined): boolean {
    const changes = this.isKnownToChange(dotted);
    if (!changes) this.denied.add(dotted);
    return changes;
  }

  private isKnownToChange(dotted: string | undefined): boolean {
    if (dotted === undefined) return this.changesAnything;
    const { name, attribute } = splitAttribute(dotted);
    const owner = this.ownerOf(name);
    const update = owner && this.resources.get(owner.name);
    // It is new, or its turn to be judged comes later.
    if (owner === undefined || update === undefined) return false;
    const renewal = isSamType(typeOf(owner)) ? renewalOf(name.slice(owner.name.length), attribute) : 'as its type';
    // A reference to what SAM generates may be to the part that is lost.
    if (update.isRenewed || update.losses.some(({ isWhole }) => isWhole || renewal !== 'as its type')) return true;
    const child = this.children.get(name);
    if (child !== undefined && attribute?.startsWith('Outputs.'))
      return child.changesOutput(attribute.slice('Outputs.'.length));
    // The events of a new resource go into a deployment's hash too.
    if (renewal === 'any change') return this.changesAnything || this.now.resources.size > this.old.resources.size;
    if (renewal === 'own change') return update.changes.length > 0 || update.isRehashed;
    return renewal !== 'never' && update.changes.length > 0 && !outlasts(update.type, attribute, update.changed);
  }

  private get changesAnything(): boolean {
    return this.family.some(({ resources }) => [...resources.values()].some((update) => update.changesAnything));
  }

  private get lostResources(): Finding[] {
    const isAnyReplaced = [...this.resources.values()].some(({ losses }) => losses.length > 0);
    return [
      ...[...this.resources].flatMap(([name, { losses }]) => [
        ...losses,
        ...(this.children.get(name)?.lostResources ?? []),
      ]),
      ...lossesInGenerators(this.old, this.now),
      ...lossesByMacros(this.old, this.now, isAnyReplaced),
    ];
  }

  /** This update, and those of the nested stacks that stay. */
  private get family(): StackUpdate[] {
    return [this, ...[...this.children.values()].flatMap(({ family }) => family)];
  }

  /** Names are shared by all stacks, so a nested stack that comes or goes counts too. */
  private get clashes(): Clash[] {
    const { family } = this;
    const isReplaced = (version: StackVersion, name: string): boolean =>
      family
        .find(({ old }) => old === version)
        ?.resources.get(name)
        ?.losses.some(({ isWhole, isCertain }) => isWhole && isCertain) ?? false;
    return (this.foundClashes ??= findClashes(
      family.flatMap(({ old, now, pair }) => [old, ...loneChildren(old, now, pair, 'before')]),
      family.flatMap(({ old, now, pair }) => [now, ...loneChildren(now, old, pair, 'after')]),
      isReplaced,
    ));
  }

  /**
   * A resource that is replaced or updated gives others new values. If a queue is renamed, one round finds it replaced,
   * and the next finds that of a subscription above it in the file. An answer only ever turns from no to yes, so the
   * rounds end.
   */
  private judgeUntilNothingMoreFollows(): void {
    do {
      this.denied.clear();
      this.now.forget();
      for (const entry of this.old.resources.values()) this.judge(entry);
    } while ([...this.denied].some((dotted) => this.isKnownToChange(dotted)));
  }

  private judge(entry: ElementEntry): void {
    const { name } = entry;
    const [paired, successor] = [this.pair.children.get(name), this.now.resources.get(name)];
    // A loop may declare a nested stack that seemed to be lone. Its other side is then unknown, and not empty.
    const child = paired?.isLone ? undefined : paired;
    if (child !== undefined && successor !== undefined && this.old.existence(entry) !== false) {
      const parents = { before: this.old.asParentOf(entry), after: this.now.asParentOf(successor) };
      this.children.set(name, new StackUpdate(child, [...this.old.nesting, name], parents));
    }
    this.resources.set(name, new ResourceUpdate(entry, this.old, this.now, child !== undefined));
  }

  /** The resource of that name, or the SAM resource that it is generated for. */
  private ownerOf(name: string): ElementEntry | undefined {
    if (this.old.resources.has(name) || this.now.resources.has(name)) return this.old.resources.get(name);
    const owners = [...this.old.resources.values()].filter(
      (entry) => isSamType(typeOf(entry)) && name.startsWith(entry.name),
    );
    return owners.sort((left, right) => right.name.length - left.name.length)[0];
  }

  /** An output that the earlier template doesn't declare may come from a loop or a macro, and so from anything. */
  private changesOutput(name: string): boolean {
    const [before, after] = [this.old, this.now].map((version) => {
      const output = version.template.elements.Outputs.get(name);
      return output && version.attribute(output, 'Value');
    });
    return before === undefined ? this.changesAnything : !sameData(before, after);
  }
}

function filesOf({ before, after }: StackPair, side: keyof Parents): readonly TemplateFile[] {
  return side === 'before' ? before : [{ root: after, place: (before[0] as TemplateFile).place }];
}

/** The nested stacks, at any depth, that one version of a stack has and the `other` lacks. */
function loneChildren(
  version: StackVersion,
  other: StackVersion | undefined,
  pair: StackPair,
  side: keyof Parents,
): StackVersion[] {
  return [...pair.children].flatMap(([name, child]) => {
    const entry = version.resources.get(name);
    if (entry === undefined || other?.resources.has(name)) return [];
    const lone = new StackVersion(filesOf(child, side), [...version.nesting, name], {
      parent: version.asParentOf(entry),
    });
    return [lone, ...loneChildren(lone, undefined, child, side)];
  });
}
