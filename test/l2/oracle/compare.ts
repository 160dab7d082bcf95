import { meaningOf } from './meaning';

/** The templates before a job, and after it on the CDK's own L2s and on ours. */
export interface Built {
  readonly before: any;
  readonly own: any;
  readonly ours: any;
  /** Those that only ours brings. */
  readonly warnings: readonly { code: string; message: string }[];
}

/** Such as `- right of …` for what only the CDK's own has, `+ …` for what only ours has, and `! …` for a warning. */
export function compare({ before, own, ours, warnings }: Built, ordered: 'new' | 'all' = 'new'): string[] {
  const shared = new Set(Object.keys(own.Resources).filter((id) => id in ours.Resources));
  const [wanted, got] = [own, ours].map((template) => meaningOf(template, before, shared, ordered));
  const lacking = (all: Set<string>, others: Set<string>) => [...all].filter((each) => !others.has(each));
  return [
    // To wait for more does no harm.
    ...[...lacking(wanted.facts, got.facts), ...lacking(wanted.order, got.order)].map((each) => `- ${each}`),
    ...lacking(got.facts, wanted.facts).map((each) => `+ ${each}`),
    ...warnings.map(({ code, message }) => `! ${code} ${message}`),
  ];
}
