import fc from 'fast-check';
import { equality, implies, junction, mayAllHold, negation, Truth } from '../../lib/template/updates/truth';

/** A condition, with a plain way to work it out for given parameters. */
interface Condition {
  truth: Truth;
  holds(parameters: Record<string, string>): boolean;
}

const { condition } = fc.letrec<{ condition: Condition }>((tie) => ({
  condition: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(fc.constantFrom('P', 'Q'), fc.constantFrom('a', 'b')).map(([name, text]) => ({
      truth: equality({ Ref: name }, text),
      holds: (given: any) => given[name] === text,
    })),
    fc.boolean().map((truth) => ({ truth, holds: () => truth })),
    tie('condition').map((inner) => ({ truth: negation(inner.truth), holds: (given: any) => !inner.holds(given) })),
    fc.tuple(fc.boolean(), tie('condition'), tie('condition')).map(([isAnd, ...parts]) => ({
      truth: junction(
        isAnd ? 'Fn::And' : 'Fn::Or',
        parts.map(({ truth }) => truth),
      ),
      holds: (given: any) => parts[isAnd ? 'every' : 'some']((part) => part.holds(given)),
    })),
  ),
}));

const DEPLOYMENTS = ['a', 'b', 'c'].flatMap((P) => ['a', 'b', 'c'].map((Q) => ({ P, Q })));

test('what follows from a condition is what holds in every deployment', () => {
  fc.assert(
    fc.property(condition, condition, (left, right) => {
      const where = DEPLOYMENTS.filter((given) => left.holds(given));
      expect(implies(left.truth, right.truth)).toBe(where.every((given) => right.holds(given)));
      expect(mayAllHold(left.truth, right.truth)).toBe(where.some((given) => right.holds(given)));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('nothing but itself is known to follow from a condition with too many unknowns', () => {
  const tests = Array.from({ length: 13 }, (_, index) => equality({ Ref: `P${index}` }, 'a'));
  const all = junction('Fn::And', tests);
  expect([implies(all, tests[0]), implies(all, all)]).toEqual([false, true]);
});
