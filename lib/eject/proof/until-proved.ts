import { dirname } from 'node:path';
import { Layer, translate, Translation } from '../output/class-writer';
import { filesFor } from '../output/files';
import { Unit } from '../translate/unit';
import { Expectation } from './expectation';
import { makePlainer } from './make-plainer';
import { Candidate, Outcome, prove } from './prove';
import { ruleOutRenewals } from './renewals';
import { ruleOutL2s } from './rule-out-l2s';

export interface Job extends Pick<Candidate, 'includeProps'> {
  readonly unit: Unit;
  /** The file for its class. */
  readonly out?: string;
}

export interface Proved extends Candidate {
  /** In the bare app. */
  readonly respellings: Outcome['respellings'];
  /** In the apps that have the recommended feature flags. */
  readonly flaggedRespellings: Outcome['respellings'];
}

/** Writes the code again and again, each time without what the proof has refused. Throws if nothing is left to try. */
export function untilProved(
  { unit, out, includeProps }: Job,
  layer: Layer,
  expectations: readonly Expectation[],
): Proved {
  for (;;) {
    const translations = unit.all.map((each) => translate(each, out && dirname(out), layer)) as [
      Translation,
      ...Translation[],
    ];
    const candidate = { translations, files: filesFor(translations, out), includeProps };
    const [bare, ...others] = proveUntilFault(candidate, expectations);
    const { faults } = others.at(-1) ?? bare;
    if (faults.length === 0) {
      const flaggedRespellings = others.flatMap(({ respellings }) => respellings);
      return { ...candidate, respellings: bare.respellings, flaggedRespellings };
    }
    if (!ruleOutRenewals(faults, unit) && !ruleOutL2s(faults, translations)) makePlainer(faults);
  }
}

/** The outcome in each app, up to the first that has a fault. */
function proveUntilFault(candidate: Candidate, expectations: readonly Expectation[]): [Outcome, ...Outcome[]] {
  const outcomes: Outcome[] = [];
  for (const expectation of expectations)
    if (!outcomes.at(-1)?.faults.length) outcomes.push(prove(candidate, expectation));
  return outcomes as [Outcome, ...Outcome[]];
}
