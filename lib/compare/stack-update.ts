import { sameData } from '../template/data/data';
import { typeOf } from '../template/model/attributes';
import { ElementEntry } from '../template/model/entry';
import { Template, TemplateFile } from '../template/model/template';
import { renewalOf } from '../template/sam/generated-ids';
import { isSamType } from '../template/sam/schema';
import { findCautions } from './cautions';
import { Deployment, keyIn, Update } from './deployed-values';
import { ResourceData } from './resource-data';
import { ResourceUpdate } from './resource-update';
import { outlasts } from './stable-attributes';
import { Finding, StackPair } from './stack-pair';
import { StackVersion } from './stack-version';
import { lossesByMacros, lossesInGenerators } from './unseen-resources';

/** What the parent of a nested stack passes to it, before the update and after. */
type Parents = Partial<Record<'before' | 'after', Deployment['parent']>>;

/** For a nested stack that is judged by itself. Its parameters can't be seen, and are taken to stay as they are. */
const UNSEEN = { passes: { 'Fn::Passed': true } };

/** What deploying one template over another would or may do, in a stack and in its known children. */
export class StackUpdate implements Update {
  private readonly old: StackVersion;
  private readonly now: StackVersion;
  private readonly resources = new Map<string, ResourceUpdate>();
  private readonly children = new Map<string, StackUpdate>();

  private constructor(
    private readonly pair: StackPair,
    private readonly data: ResourceData,
    nesting: readonly string[],
    parents: Parents,
  ) {
    const after = [{ root: pair.after, place: (pair.before[0] as TemplateFile).place }];
    this.old = new StackVersion(pair.before, nesting, { parent: parents.before });
    this.now = new StackVersion(after, nesting, { parent: parents.after, update: this });
    this.judgeUntilNothingMoreFollows();
  }

  static of(pair: StackPair, isNested: boolean): StackUpdate {
    return new StackUpdate(pair, ResourceData.load(), [], isNested ? { before: UNSEEN, after: UNSEEN } : {});
  }

  get before(): Template {
    return this.old.template;
  }

  /** The resources that will or may be deleted or replaced. */
  get losses(): Finding[] {
    const isAnyReplaced = [...this.resources.values()].some(({ losses }) => losses.length > 0);
    return [
      ...[...this.resources].flatMap(([name, { losses }]) => [...losses, ...(this.children.get(name)?.losses ?? [])]),
      ...lossesInGenerators(this.old, this.now),
      ...lossesByMacros(this.old, this.now, isAnyReplaced),
    ];
  }

  get cautions(): Finding[] {
    return [...findCautions(this.old, this.now), ...[...this.children.values()].flatMap(({ cautions }) => cautions)];
  }

  get changesAnything(): boolean {
    return this.findingCount > 0;
  }

  changesValueOf(name: string, attribute: string | undefined): boolean {
    const owner = this.ownerOf(name);
    const update = owner && this.resources.get(owner.name);
    // It is new, or its turn to be judged comes later.
    if (owner === undefined || update === undefined) return false;
    if (update.losses.length > 0) return true;
    const child = this.children.get(name);
    if (child !== undefined && attribute?.startsWith('Outputs.'))
      return child.changesOutput(attribute.slice('Outputs.'.length));
    const renewal = isSamType(typeOf(owner)) ? renewalOf(name.slice(owner.name.length), attribute) : 'as its type';
    if (renewal === 'any change') return this.changesAnything;
    if (renewal === 'never' || update.changed.length === 0) return false;
    return renewal === 'own change' || !outlasts(update.type, this.data.find(update.type), attribute, update.changed);
  }

  /**
   * A resource that is replaced or updated gives others new values. If a queue is renamed, one round finds it replaced,
   * and the next finds that of a subscription above it in the file. Findings are only ever added, so the rounds end.
   */
  private judgeUntilNothingMoreFollows(): void {
    let countBefore: number;
    do {
      countBefore = this.findingCount;
      for (const entry of this.old.resources.values()) this.judge(entry);
    } while (this.findingCount > countBefore);
  }

  private get findingCount(): number {
    const own = [...this.resources.values()].map(({ losses, changes }) => losses.length + changes.length);
    const below = [...this.children.values()].map((child) => child.findingCount);
    return [...own, ...below].reduce((sum, each) => sum + each, 0);
  }

  private judge(entry: ElementEntry): void {
    const { name } = entry;
    const [child, successor] = [this.pair.children.get(name), this.now.resources.get(name)];
    if (child !== undefined && successor !== undefined && this.old.existence(entry) !== false) {
      const before = { passes: keyIn(this.old.properties(entry), 'Parameters', {}) };
      const after = { passes: keyIn(this.now.properties(successor), 'Parameters', {}) };
      this.children.set(name, new StackUpdate(child, this.data, [...this.old.nesting, name], { before, after }));
    }
    this.resources.set(name, new ResourceUpdate(entry, this.old, this.now, this.data, child !== undefined));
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
