// What a condition comes to, in a form that can be compared between two templates.
import { digest } from '../data/digest';

export type Truth = boolean | Open;

/** A truth that only a deployment can tell. Two with the same `id` are equal in every deployment. */
interface Open {
  readonly id: string;
  readonly operator?: 'Fn::And' | 'Fn::Or' | 'Fn::Not';
  readonly operands: readonly Open[];
  /** For a test of whether a value is a certain text: the digest of that value. It can't be two texts at once. */
  readonly tested?: string;
}

/** Each unknown doubles the cases to try. */
const MOST_UNKNOWNS = 12;

/** A truth of which nothing is known but what it depends on. */
export function unknownTruth(dependsOn: unknown): Truth {
  return { id: digest(dependsOn), operands: [] };
}

/** Both are evaluated, so a known one is text. */
export function equality(left: unknown, right: unknown): Truth {
  if (typeof left === 'string') return typeof right === 'string' ? left === right : equality(right, left);
  return { id: digest([left, right]), operands: [], tested: typeof right === 'string' ? digest(left) : undefined };
}

export function negation(truth: Truth): Truth {
  return typeof truth === 'boolean' ? !truth : combined('Fn::Not', [truth]);
}

export function junction(operator: 'Fn::And' | 'Fn::Or', operands: readonly Truth[]): Truth {
  // One true operand decides an Fn::Or, and one false operand an Fn::And.
  const deciding = operator === 'Fn::Or';
  if (operands.includes(deciding)) return deciding;
  const open = operands.filter((operand) => typeof operand !== 'boolean');
  return open.length === 0 ? !deciding : combined(operator, open);
}

/** A truth as plain data. */
export function idOf(truth: Truth): boolean | string {
  return typeof truth === 'boolean' ? truth : truth.id;
}

/** Whether `goal` is known to be true in every deployment in which `given` is. */
export function implies(given: Truth, goal: Truth): boolean {
  return idOf(given) === idOf(goal) || !mayAllHold(given, negation(goal));
}

/** False only if it is known that no deployment makes all of these true. */
export function mayAllHold(...truths: Truth[]): boolean {
  const all = junction('Fn::And', truths);
  if (typeof all === 'boolean') return all;
  const steps = [...operandsFirst(all, new Map()).values()];
  const unknowns = steps.filter(({ operator }) => operator === undefined);
  if (unknowns.length > MOST_UNKNOWNS) return true;
  return subsetsOf(unknowns).some((chosen) => {
    const tested = chosen.flatMap((unknown) => unknown.tested ?? []);
    if (new Set(tested).size < tested.length) return false;
    const holding = new Set(chosen.map(({ id }) => id));
    for (const step of steps) if (followsFrom(holding, step)) holding.add(step.id);
    return holding.has(all.id);
  });
}

function combined(operator: Open['operator'], operands: readonly Open[]): Open {
  return { id: digest([operator, operands.map(idOf)]), operator, operands };
}

function operandsFirst(truth: Open, found: Map<string, Open>): Map<string, Open> {
  for (const operand of truth.operands) if (!found.has(operand.id)) operandsFirst(operand, found);
  return found.set(truth.id, truth);
}

function subsetsOf<T>(items: readonly T[]): T[][] {
  return items.reduce<T[][]>((subsets, item) => [...subsets, ...subsets.map((subset) => [...subset, item])], [[]]);
}

function followsFrom(holding: ReadonlySet<string>, { operator, operands }: Open): boolean {
  const values = operands.map(({ id }) => holding.has(id));
  if (operator === 'Fn::And') return !values.includes(false);
  return operator === 'Fn::Not' ? !values.includes(true) : values.includes(true);
}
