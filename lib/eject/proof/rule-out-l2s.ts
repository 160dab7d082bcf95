import { comparableName } from '../../cdk/classes/casing';
import { describeChange } from '../../compare/differences';
import { asList, groupBy, isScalar, Path, sameData } from '../../template/data/data';
import { typeIn } from '../../template/language/sections';
import { propertiesOf } from '../../template/model/attributes';
import { ElementEntry, Entry, nameOf, qualifiedName } from '../../template/model/entry';
import { Translation } from '../output/class-writer';
import { Hindrance, Unit } from '../translate/unit';
import { CodeFault, ownerKey } from './faults';

interface Lifted {
  readonly unit: Unit;
  readonly entry: ElementEntry;
}

/** Rules out the L2s that are behind these faults, all at once. It gives `false` if there is none to rule out. */
export function ruleOutL2s(faults: readonly CodeFault[], translations: readonly Translation[]): boolean {
  const lifted = translations.flatMap(({ unit, candidates }) =>
    candidates.filter(({ hindrance }) => hindrance === undefined).map(({ entry }) => ({ unit, entry })),
  );
  const byOwner = groupBy(faults, ownerKey);
  const faulty = lifted.flatMap(({ unit, entry }) => {
    const own = byOwner.get(ownerKey({ unit, owner: qualifiedName(entry) })) ?? [];
    const fault = own.find((each) => !isOnlyListed(each)) ?? own[0];
    return fault === undefined ? [] : { unit, entry, hindrance: hindranceOf(fault, entry) };
  });
  // Faults elsewhere may go with those. If they stay, an L2 is behind them all the same, since L1s were proved.
  const culprits =
    faulty.length > 0 ? faulty : [...byOwner.values()].flatMap(([fault]) => suspectsOf(fault as CodeFault, lifted));
  for (const { unit, entry, hindrance } of culprits) unit.ruledOut.set(entry.name, hindrance);
  return culprits.length > 0;
}

/** In a policy that has changed, `'a'` for `['a']` shows too, and is not the reason. */
function isOnlyListed({ difference }: CodeFault): boolean {
  return difference !== undefined && sameData(asList(difference.before), asList(difference.after));
}

/** The L2s that use the faulty entry or that it uses, or else all. */
function suspectsOf(
  { unit, owner, message }: CodeFault,
  lifted: readonly Lifted[],
): (Lifted & { hindrance: Hindrance })[] {
  const other = unit.plan.template.entries.find((each) => qualifiedName(each) === owner);
  const uses = (user: Entry, used: Entry): boolean => user.uses.some(({ name }) => name === nameOf(used));
  const near = lifted.filter(
    (each) => each.unit === unit && other && (uses(each.entry, other) || uses(other, each.entry)),
  );
  return (near.length > 0 ? near : lifted).map((each) => ({ ...each, hindrance: { path: [], reason: message } }));
}

function hindranceOf({ difference, message, path }: CodeFault, entry: ElementEntry): Hindrance {
  if (difference === undefined)
    return { path: path.length > 2 ? path.slice(2) : propertyNamedIn(message, entry), reason: message };
  if (difference.path[1] !== entry.name)
    return { path: [], reason: `the L2 would add a resource, of the type ${typeIn(difference.after)}` };
  return { path: difference.path.slice(2), reason: `the L2 would change this: ${describeChange(difference)}` };
}

/** The CDK's errors have no path. But most quote a value or name a prop, as `FIFO queue names must end in…` does. */
function propertyNamedIn(message: string, entry: ElementEntry): Path {
  const properties = propertiesOf(entry);
  const isQuoted = (value: unknown): boolean =>
    isScalar(value) ? message.includes(`'${String(value)}'`) : Object.values(value ?? {}).some(isQuoted);
  const keys = Object.keys(properties).sort((left, right) => right.length - left.length);
  const name =
    keys.find((key) => comparableName(message).includes(comparableName(key))) ??
    keys.find((key) => isQuoted(properties[key]));
  return name === undefined ? [] : ['Properties', name];
}
