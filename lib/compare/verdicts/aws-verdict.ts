// Three sources say what a change to a property does. The most cautious wins, but a rule of the Template Reference
// can clear a change, since it knows the case.
import { Path } from '../../template/data/data';
import { firstUnknownStep, reach, resourceSchemaOf } from '../../template/updates/resource-schemas';
import { cdkObjectionsTo } from './cdk-data';
import { Change, differingPairs } from './changes';
import { RULES } from './reference-rules';
import { MAY, Rule, SAFE } from './rule';
import { Effect, Outcome, Verdict, worst } from './verdict';

/** A resource before and after an update, evaluated. */
export interface Versions {
  readonly before: unknown;
  readonly after: unknown;
  /** That of the later template, which is the one that CloudFormation follows. */
  readonly updatePolicy: unknown;
}

/** Without `versions`, any rule for the property is taken to be against the change. */
export function awsVerdictOn(type: string, change: Change, versions?: Versions): Verdict {
  const ruled = referenceVerdictOn(type, change, versions);
  if (ruled?.effect === 'none') return ruled;
  const others = [schemaVerdictOn(type, change), ...cdkObjectionsTo(type, change)] as const;
  return ruled === undefined ? worst(...others) : worst(ruled, ...others);
}

/** The schema lists all that replaces a resource, so it clears each other path that it knows. */
function schemaVerdictOn(type: string, { path, hidesParts }: Change): Verdict {
  const schema = resourceSchemaOf(type);
  if (schema === undefined) return { effect: 'unknown', depth: 1 };
  const against = (listed: readonly string[] = [], effect: Effect): Verdict[] =>
    listed.flatMap((each): Verdict[] => {
      const [depth, source] = [reach(path, each), "AWS's resource schema"];
      if (typeof depth === 'number') return [{ effect, depth, source }];
      return depth === 'above' && hidesParts ? [{ effect: 'may', depth: path.length, source }] : [];
    });
  const unknown = firstUnknownStep(schema, path);
  return worst(
    unknown === undefined ? { effect: 'none', depth: path.length } : { effect: 'unknown', depth: unknown + 1 },
    ...against(schema.createOnly, 'will'),
    ...against(schema.conditional, 'may'),
  );
}

function referenceVerdictOn(type: string, change: Change, versions: Versions | undefined): Verdict | undefined {
  const [first, ...others] = RULES.filter((rule) => rule.type === type).flatMap((rule): Verdict[] => {
    const depth = reach(change.path, rule.path);
    if (depth === 'apart' || (depth === 'above' && !change.hidesParts)) return [];
    const outcome =
      depth === 'above' || versions === undefined ? MAY : outcomeOf(rule, change.path.slice(0, depth), versions);
    const source = `the Template Reference (${rule.page})`;
    return outcome === undefined ? [] : [{ ...outcome, depth: depth === 'above' ? change.path.length : depth, source }];
  });
  return first && worst(first, ...others);
}

/** A rule clears a change only if it does so in each branch of an `Fn::If`. */
function outcomeOf({ judge }: Rule, path: Path, versions: Versions): Outcome | undefined {
  const pairs = differingPairs(versions.before, versions.after, path);
  const outcomes = pairs.map(([from, to]) => judge({ from, to, ...versions }));
  const found = worst(SAFE, ...outcomes.filter((outcome) => outcome !== undefined));
  return found.effect === 'none' && outcomes.includes(undefined) ? undefined : found;
}
