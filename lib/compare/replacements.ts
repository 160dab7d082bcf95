import { sameData } from '../template/data/data';
import { isSamType } from '../template/language/sam-types';
import { typeOf } from '../template/model/attributes';
import { ElementEntry } from '../template/model/entry';
import { Template } from '../template/model/template';
import { findCautions } from './cautions';
import { memberOf, Update } from './meanings';
import { ResourceData } from './resource-data';
import { ResourceUpdate } from './resource-update';
import { Side } from './side';
import { outlasts } from './stable-attributes';
import { Finding, StackPair } from './stack-pair';
import { lossesByMacros, lossesInGenerators } from './unseen-resources';

/** What a parent passes to a nested stack, before and after. */
type Passed = readonly [unknown, unknown];

/** Stands for parameters that can't be seen, and that are taken to stay as they are. */
const UNSEEN = { 'Fn::Passed': true };

/** What deploying one template over another would or may do, in a stack and in its known children. */
export class StackUpdate implements Update {
  private readonly old: Side;
  private readonly now: Side;
  private readonly resources = new Map<string, ResourceUpdate>();
  private readonly children = new Map<string, StackUpdate>();

  private constructor(
    private readonly pair: StackPair,
    private readonly data: ResourceData,
    nesting: readonly string[],
    [passedBefore, passedAfter]: Passed,
  ) {
    this.old = new Side(pair.before, nesting, passedBefore);
    this.now = new Side([{ root: pair.after, place: this.before.place }], nesting, passedAfter, this);
    // A resource that is replaced or updated gives others new values, so this goes on until nothing more follows.
    const judgeAll = (): void => this.old.resources.forEach((entry) => this.judge(entry));
    judgeAll();
    for (let known = -1; known < this.extent; judgeAll()) known = this.extent;
  }

  static of(pair: StackPair, isNested: boolean): StackUpdate {
    return new StackUpdate(pair, ResourceData.load(), [], isNested ? [UNSEEN, UNSEEN] : [undefined, undefined]);
  }

  get before(): Template {
    return this.old.template;
  }

  /** The resources that will or may be deleted or replaced. */
  get losses(): Finding[] {
    return [
      ...[...this.resources].flatMap(([name, { losses }]) => [...losses, ...(this.children.get(name)?.losses ?? [])]),
      ...lossesInGenerators(this.old, this.now),
      ...lossesByMacros(
        this.old,
        this.now,
        [...this.resources.values()].some(({ losses }) => losses.length > 0),
      ),
    ];
  }

  get cautions(): Finding[] {
    return [...findCautions(this.old, this.now), ...[...this.children.values()].flatMap(({ cautions }) => cautions)];
  }

  shifts(name: string | undefined, attribute: string | undefined): boolean {
    if (name === undefined) return this.extent > 0;
    const owner = this.ownerOf(name);
    const update = this.resources.get(owner?.name ?? '');
    if (owner === undefined || update === undefined) return false;
    if (update.losses.length > 0) return true;
    const child = this.children.get(name);
    if (child !== undefined && attribute?.startsWith('Outputs.')) return child.outputShifts(attribute.slice(8));
    if (isSamType(typeOf(owner))) {
      // SAM makes a new version for a changed function, and a new deployment for a change to an API or to its events.
      const generated = `${name.slice(owner.name.length)}.${attribute ?? ''}`;
      if (generated.includes('Deployment')) return this.extent > 0;
      if (generated.includes('Version')) return update.changed.length > 0;
      if (/^(.+\.|\.(Alias|Stage|DomainName|UsagePlan|ApiKey))/.test(generated)) return false;
    }
    return update.changed.length > 0 && !outlasts(update.type, this.data.find(update.type), attribute, update.changed);
  }

  /** Grows with each thing that is found to change. */
  private get extent(): number {
    const own = [...this.resources.values()].map(({ losses, changes }) => losses.length + changes.length);
    return [...own, ...[...this.children.values()].map(({ extent }) => extent)].reduce((sum, each) => sum + each, 0);
  }

  private judge(entry: ElementEntry): void {
    const { name } = entry;
    const [child, successor] = [this.pair.children.get(name), this.now.resources.get(name)];
    if (child !== undefined && successor !== undefined && this.old.existence(entry) !== false) {
      const [before, after] = [this.old.properties(entry), this.now.properties(successor)];
      const passed: Passed = [memberOf(before, 'Parameters') ?? {}, memberOf(after, 'Parameters') ?? {}];
      this.children.set(name, new StackUpdate(child, this.data, [...this.old.nesting, name], passed));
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

  private outputShifts(name: string): boolean {
    const [before, after] = [this.old, this.now].map((side) => {
      const output = side.template.elements.Outputs.get(name);
      return output && side.attribute(output, 'Value');
    });
    return before === undefined ? this.extent > 0 : !sameData(before, after);
  }
}
