// How an L2 can give an equal template, and still stop its owner from deploying.
import { IConstruct } from 'constructs';
import { Synthesized } from '../../compare/synthesized-tree';
import { policyLimitsOf, sizeOf } from '../../include/policies/policy-sizes';
import { valueAt } from '../../template/data/data';
import { Translation } from '../output/class-writer';
import { Unit } from '../translate/unit';
import { warningsUnder } from './expectation';
import { CodeFault, faultAt, makerOf } from './faults';

/** An L2 may write the same rights at greater length. */
export function outgrownPolicies(expected: Synthesized, actual: Synthesized, unit: Unit): CodeFault[] {
  return [...actual.l2s].flatMap(([name, { cfnResourceType }]) =>
    policyLimitsOf(cfnResourceType).flatMap(([property, limit]) => {
      const path = ['Resources', name, 'Properties', ...property];
      const size = sizeOf(valueAt(actual.template, ...path));
      if (size <= limit || size <= sizeOf(valueAt(expected.template, ...path))) return [];
      return faultAt(path, unit, `the L2 would make this about ${size} characters long, and AWS's quota is ${limit}`);
    }),
  );
}

/** `known` has the IDs of the warnings that the include gets too. L1s are what it makes itself, and bring no other. */
export function newWarnings(
  root: IConstruct,
  known: ReadonlySet<string>,
  translations: readonly [Translation, ...Translation[]],
): CodeFault[] {
  if (translations.every(({ candidates }) => candidates.every(({ hindrance }) => hindrance))) return [];
  return warningsUnder(root)
    .filter(({ id }) => !known.has(id))
    .map(({ construct, message }) => ({
      ...(makerOf(construct, translations) ?? { unit: translations[0].unit }),
      path: [],
      message: `the L2 would bring a warning, which fails 'cdk synth --strict': ${message}`,
    }));
}
