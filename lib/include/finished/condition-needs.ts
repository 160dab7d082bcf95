import { Checked } from '../../template/checks/references';
import { Path, startsWith } from '../../template/data/data';
import { conditionOf } from '../../template/model/attributes';
import { ConditionLogic, factsAlong } from '../../template/model/condition-logic';
import { ElementEntry } from '../../template/model/entry';
import { isTextSite, NameUse } from '../../template/names/name-use';

/** A use of a resource that exists only under conditions which are not certain where the use stands. */
export interface Need {
  readonly entry: ElementEntry;
  readonly use: NameUse;
  readonly target: ElementEntry;
  readonly conditions: readonly string[];
}

/** Tells what the elements of a template need of conditional resources, while further ones become conditional. */
export class ConditionNeeds {
  readonly logic: ConditionLogic;
  /** The conditions that elements have been given beyond their own. */
  readonly given = new Map<ElementEntry, string[]>();

  constructor(
    private readonly checked: Checked,
    /** Whether it counts that a resource has a condition of its own. */
    private readonly isFollowed: (entry: ElementEntry) => boolean,
  ) {
    const conditions = [...checked.template.elements.Conditions].map(([name, { node }]) => [name, node] as const);
    this.logic = new ConditionLogic(Object.fromEntries(conditions));
  }

  conditionsOf(entry: ElementEntry): string[] {
    const own = conditionOf(entry);
    return [...(own === undefined ? [] : [own]), ...(this.given.get(entry) ?? [])];
  }

  /** Returns whether that changed anything. */
  give(entry: ElementEntry, conditions: readonly string[]): boolean {
    const added = this.unmet(conditions, entry, []);
    if (added.length > 0) this.given.set(entry, [...(this.given.get(entry) ?? []), ...added]);
    return added.length > 0;
  }

  /** The needs at or below `path`. */
  of(entry: ElementEntry, path: Path = []): Need[] {
    return entry.uses.flatMap((use) => {
      const target = startsWith(use.path, path) ? this.targetOf(use) : undefined;
      if (target === undefined || !(this.isFollowed(target) || this.given.has(target))) return [];
      const conditions = this.unmet(this.conditionsOf(target), entry, use.path);
      return conditions.length === 0 ? [] : { entry, use, target, conditions };
    });
  }

  /** What SAM generates for a resource has that resource's condition. */
  targetOf({ kind, name, pattern, site }: NameUse): ElementEntry | undefined {
    const target = pattern === undefined && !isTextSite(site) ? this.checked.scope.find(kind, name) : undefined;
    const entry = target?.origin === 'declared' || target?.origin === 'derived' ? target.entry : undefined;
    return entry?.section === 'Resources' ? entry : undefined;
  }

  private unmet(conditions: readonly string[], entry: ElementEntry, path: Path): string[] {
    if (conditions.length === 0) return [];
    const facts = [
      ...this.conditionsOf(entry).map((condition) => ({ condition, value: true })),
      ...factsAlong(entry.node, path),
    ];
    return [...new Set(conditions)].filter((condition) => !this.logic.follows(condition, facts));
  }
}

export function conditionsIn(needs: readonly Need[]): string[] {
  return [...new Set(needs.flatMap(({ conditions }) => conditions))];
}
