import { realpathSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { pascalCase } from '../../cdk/classes/casing';
import { PlanTree } from '../../include/plan/plan-tree';
import { Path } from '../../template/data/data';
import { ElementEntry, Entry, nameOf, qualifiedName } from '../../template/model/entry';
import { typeNamesIn } from '../code/helper-files';
import { TAKEN_CLASS_NAMES, UniqueNames } from '../code/identifiers';
import { Comments } from '../source/comments';
import { Plainness } from './plainness';
import { Renewals } from './renewals';

/** Why a resource that has an L2 stays an L1. */
export interface Hindrance {
  /** From the root of the resource. It is empty if no one part is to blame. */
  readonly path: Path;
  readonly reason: string;
}

/** A template that becomes a class, or the resources of one that do. */
export class Unit {
  /** The classes for its loaded children, by the names of their stack resources. */
  readonly children = new Map<string, Unit>();
  readonly comments: Comments;
  readonly renewals: Renewals;
  /** The resources that were tried as L2s and must stay L1s, by their names. */
  readonly ruledOut = new Map<string, Hindrance>();
  private readonly own: ReadonlyMap<string, Entry>;
  private readonly plainness = new Map<string, Plainness>();

  private constructor(
    readonly plan: PlanTree,
    /** The plan at the top of its tree. */
    readonly top: PlanTree,
    readonly className: string,
    /** The names of the stack resources that lead to it. */
    readonly nesting: readonly string[],
    /** Whether a template names its file by an absolute path, which the code then does for its assets too. */
    readonly hasAbsolutePath: boolean,
    /** Set if only these leave the template. */
    readonly resources?: readonly ElementEntry[],
  ) {
    this.comments = new Comments(plan.template);
    this.renewals = new Renewals(plan.template, resources, (entry, text) => this.comments.add(entry, text));
    this.own = new Map(this.entries.map((entry) => [qualifiedName(entry), entry]));
  }

  /** The unit with all that are below it. A file that several stacks use gets one class. */
  static treeOf(plan: PlanTree, className: string, resources?: readonly ElementEntry[]): Unit {
    const root = new Unit(plan, plan, className, [], false, resources);
    const classNames = new UniqueNames([className, `${className}Props`, ...TAKEN_CLASS_NAMES, ...typeNamesIn()]);
    const units = new Map<unknown, Unit>([[plan, root]]);
    for (const parent of units.values()) {
      for (const [name, child] of [...parent.plan.children].filter(([each]) => parent.holds(each))) {
        const { templateFile } = child.props;
        const [key, nesting] = [
          templateFile === undefined ? child : realpathSync(templateFile),
          [...parent.nesting, name],
        ];
        const written = parent.plan.pathProperties.find(({ entry }) => nameOf(entry) === name)?.value ?? '';
        const unit =
          units.get(key) ??
          new Unit(
            child,
            plan,
            classNames.take(className + pascalCase(nesting.join('-'))),
            nesting,
            parent.hasAbsolutePath || isAbsolute(written),
          );
        units.set(key, unit);
        parent.children.set(name, unit);
      }
    }
    return root;
  }

  /** This unit, and then each that is below it. */
  get all(): Unit[] {
    return [...new Set([this, ...[...this.children.values()].flatMap((child) => child.all)])];
  }

  /** What an import of its class names. */
  get module(): string {
    return `class ${this.className}`;
  }

  /** The entries that it writes. */
  get entries(): readonly Entry[] {
    return this.resources ?? this.plan.template.entries;
  }

  writes(entry: Entry): boolean {
    return this.own.has(qualifiedName(entry));
  }

  /** The one of its entries that has this qualified name. */
  entryNamed(owner = ''): Entry | undefined {
    return this.own.get(owner);
  }

  plainnessOf(entry: Entry): Plainness {
    const plainness = this.plainness.get(qualifiedName(entry)) ?? new Plainness();
    this.plainness.set(qualifiedName(entry), plainness);
    return plainness;
  }

  private holds(resource: string): boolean {
    return this.resources?.some(({ name }) => name === resource) ?? true;
  }
}
