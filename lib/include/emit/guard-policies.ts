// A policy often speaks of several resources. Where only some are conditional, just their parts go under an `Fn::If`.
import {
  asList,
  findAt,
  isList,
  isMap,
  mapValues,
  Path,
  startsWith,
  valueAt,
  withValueAt,
} from '../../template/data/data';
import { NO_VALUE } from '../../template/language/intrinsics';
import { ConditionLogic } from '../../template/model/condition-logic';
import { ElementEntry } from '../../template/model/entry';
import { ConditionNeeds, conditionsIn, Need } from './condition-needs';

/** A value that is sound where all of `conditions` hold. */
interface Guarded<T = unknown> {
  readonly value: T;
  readonly conditions: readonly string[];
}

/** The lists of whom or what a policy is attached to. */
const SUBJECTS = ['Roles', 'Users', 'Groups', 'Queues', 'Topics'];

/** Takes the place of statements that are all gone, since a policy must have one. No call needs this permission. */
const HARMLESS = { Effect: 'Allow', Action: 'sts:GetCallerIdentity', Resource: '*' };

/** Whether a `PolicyGuard` looks after a use at this path. */
export function isInPolicy(path: Path): boolean {
  return path.includes('Statement') || SUBJECTS.includes(String(path[1]));
}

/** The conditions that every subject of a policy resource needs, and so the resource itself. */
export function conditionsOfSubjects(entry: ElementEntry, needs: ConditionNeeds): readonly string[] {
  const subjects = findAt(entry.node, ['Properties', '*', '*']).filter(({ path }) =>
    SUBJECTS.includes(String(path[1])),
  );
  return guardItems(
    subjects.map(({ path, value }) => ({ value, conditions: conditionsIn(needs.of(entry, path)) })),
    needs.logic,
  ).conditions;
}

export class PolicyGuard {
  /** What the resource as a whole needs, once its parts are guarded. */
  readonly conditions: string[] = [];

  constructor(
    private readonly entry: ElementEntry,
    private readonly needs: ConditionNeeds,
    /** The node as a template wrote it. Its statements stay as they are. */
    private readonly written: unknown,
    /** Whether the resource is nothing but a policy on other resources, and so can go when its statements do. */
    private readonly isResourcePolicy: boolean,
  ) {}

  /** The node with each statement and subject that needs a condition under that condition. */
  guarded(value = this.entry.node, path: Path = []): unknown {
    if (this.needs.of(this.entry, path).length === 0) return value;
    const holder = path.filter((step, index) => step !== 'Fn::If' && path[index - 1] !== 'Fn::If').at(-1);
    if (isList(value) && holder === 'Statement' && path.at(-1) !== 'Fn::If') return this.statements(value, path);
    if (isList(value) && path.length === 2 && SUBJECTS.includes(String(holder)) && this.written === undefined)
      return value.map((item, index) => wrap(this.whole(item, [...path, index]), this.needs.logic));
    if (isList(value)) return value.map((item, index) => this.guarded(item, [...path, index]));
    return isMap(value) ? mapValues(value, (item, key) => this.guarded(item, [...path, key])) : value;
  }

  private statements(list: unknown[], path: Path): unknown[] {
    const { logic } = this.needs;
    const writtenCount = asList(valueAt(this.written, ...path)).length;
    const statements = list.map((value, index) =>
      index < writtenCount ? { value, conditions: [] } : this.statement(value, [...path, index]),
    );
    if (this.isResourcePolicy) {
      const { value, conditions } = guardItems(statements, logic);
      this.conditions.push(...conditions);
      return value;
    }
    // Other resources depend on a role's policy, so that has to exist whatever the conditions.
    const mayEmpty =
      statements.every(({ conditions }) => conditions.length > 0) && valueAt(list[0], 'Principal') === undefined;
    return statements.map((statement, index) => wrap(statement, logic, mayEmpty && index === 0 ? HARMLESS : NO_VALUE));
  }

  /** With `Resource: [A, B]` and only B conditional, B is guarded; with both, the statement is. */
  private statement(statement: unknown, path: Path): Guarded {
    const targets = [['Resource'], ['Principal', 'AWS']];
    const isInTarget = ({ use }: Need): boolean => targets.some((at) => startsWith(use.path.slice(path.length), at));
    const elsewhere = this.needs.of(this.entry, path).filter((need) => !isInTarget(need));
    // To drop a denial because of its exceptions would allow more. It stays, and gets a warning.
    if (elsewhere.length > 0 && valueAt(statement, 'Effect') === 'Deny') return { value: statement, conditions: [] };
    const conditions = conditionsIn(elsewhere);
    let value = statement;
    for (const at of targets) {
      const target = valueAt(statement, ...at);
      const guarded = isList(target)
        ? guardItems(
            target.map((item, index) => this.whole(item, [...path, ...at, index])),
            this.needs.logic,
          )
        : this.whole(target, [...path, ...at]);
      if (isList(target)) value = withValueAt(value, at, guarded.value);
      conditions.push(...guarded.conditions);
    }
    return { value, conditions };
  }

  private whole(value: unknown, path: Path): Guarded {
    return { value, conditions: conditionsIn(this.needs.of(this.entry, path)) };
  }
}

/** A list that is never empty where its conditions hold. What all items need moves to the list. */
function guardItems(items: readonly Guarded[], logic: ConditionLogic): Guarded<unknown[]> {
  const common = (items[0]?.conditions ?? []).filter((name) =>
    items.every(({ conditions }) => conditions.includes(name)),
  );
  const rest = items.map(({ value, conditions }) => ({
    value,
    conditions: conditions.filter((name) => !common.includes(name)),
  }));
  const mayEmpty = rest.length > 0 && rest.every(({ conditions }) => conditions.length > 0);
  return {
    value: rest.map((item) => wrap(item, logic)),
    conditions: mayEmpty ? [...common, logic.anyOf(rest.map(({ conditions }) => logic.allOf(conditions)))] : common,
  };
}

function wrap({ value, conditions }: Guarded, logic: ConditionLogic, otherwise = NO_VALUE): unknown {
  return conditions.length === 0 ? value : { 'Fn::If': [logic.allOf(conditions), value, otherwise] };
}
