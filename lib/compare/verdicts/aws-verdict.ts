// Three sources say what a change to a property does. The most cautious wins, but a rule of the Template Reference
// can clear a change, since it knows the case.
import { Path } from '../../template/data/data';
import {
  cdkListingsOf,
  firstUnknownStep,
  Listings,
  reach,
  ResourceSchema,
  resourceSchemaOf,
} from '../../template/updates/resource-schemas';
import { Change, differingPairs } from './changes';
import { RULES } from './reference-rules';
import { MAY, Rule, SAFE, Versions } from './rule';
import { Effect, Outcome, Verdict, worst } from './verdict';

/** Without `versions`, any rule for the property is taken to be against the change. */
export function awsVerdictOn(type: string, change: Change, versions?: Versions): Verdict {
  const ruled = referenceVerdictOn(type, change, versions);
  if (ruled?.effect === 'none') return ruled;
  const schema = resourceSchemaOf(type);
  return worst(
    ruled ?? { effect: 'none', depth: change.path.length },
    ...objectionsTo(change, schema ?? {}, "AWS's resource schema"),
    ...objectionsTo(change, cdkListingsOf(type), "the CDK's data"),
    ...gapsIn(schema, change),
  );
}

function objectionsTo({ path, hidesParts }: Change, listings: Listings, source: string): Verdict[] {
  const against = (listed: readonly string[] = [], effect: Effect): Verdict[] =>
    listed.flatMap((each): Verdict[] => {
      const depth = reach(path, each);
      if (typeof depth === 'number') return [{ effect, depth, source }];
      return depth === 'above' && hidesParts ? [{ effect: 'may', depth: path.length, source }] : [];
    });
  return [...against(listings.createOnly, 'will'), ...against(listings.conditional, 'may')];
}

/** A schema lists all that replaces a resource, so its silence clears a path, but only one that it has. */
function gapsIn(schema: ResourceSchema | undefined, { path }: Change): Verdict[] {
  const unknown = schema === undefined ? 0 : firstUnknownStep(schema, path);
  return unknown === undefined ? [] : [{ effect: 'unknown', depth: unknown + 1 }];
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
