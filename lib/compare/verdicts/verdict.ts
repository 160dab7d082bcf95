/** Whether a change does harm, from the least to the most. `unknown` is for want of data, and counts as harm. */
const EFFECTS = ['none', 'unknown', 'may', 'will'] as const;
export type Effect = (typeof EFFECTS)[number];

export interface Outcome {
  readonly effect: Effect;
  /** What the resource will or may do, such as `lose a replica`, if that is not to be replaced. */
  readonly harm?: string;
}

export interface Verdict extends Outcome {
  /** How many steps of the changed path it takes to explain it. */
  readonly depth: number;
  /** On whose word, such as `AWS's resource schema`. */
  readonly source?: string;
}

/** The first of those with the greatest effect. */
export function worst<T extends Outcome>(first: T, ...others: readonly T[]): T {
  const rank = ({ effect }: T): number => EFFECTS.indexOf(effect);
  return others.reduce((most, each) => (rank(each) > rank(most) ? each : most), first);
}
