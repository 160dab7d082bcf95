// CloudFormation creates before it deletes. So a fixed name can't pass from one resource to another in one update, be
// given to two, or stay with a resource that is replaced.
import { groupBy, isScalar } from '../template/data/data';
import { digest } from '../template/data/digest';
import { keyOf } from '../template/diagnostics/place';
import { typeOf } from '../template/model/attributes';
import { ElementEntry } from '../template/model/entry';
import { deployedType } from '../template/sam/table';
import { physicalNameOf } from '../template/updates/physical-names';
import { resourceSchemaOf } from '../template/updates/resource-schemas';
import { implies, junction, mayAllHold, Truth } from '../template/updates/truth';
import { Finding } from './stack-pair';
import { StackVersion } from './stack-version';

/** A resource with a name that it has if `truth` holds. */
interface Holder {
  readonly version: StackVersion;
  readonly entry: ElementEntry;
  readonly name: ReadonlyMap<string, unknown>;
  readonly truth: Truth;
}

export interface Clash extends Finding {
  readonly isCertain: boolean;
}

const UNTIL_CLEANUP = 'has until the end of the update; free the name in an earlier deployment';

/** `isReplaced` tells of a resource in one of the earlier templates. */
export function findClashes(
  before: readonly StackVersion[],
  after: readonly StackVersion[],
  isReplaced: (version: StackVersion, name: string) => boolean,
): Clash[] {
  const earlier = holdersIn(before);
  const keepsNameInVain = ({ version, entry }: Holder): boolean =>
    isReplaced(version, entry.name) && !resourceSchemaOf(deployedType(typeOf(entry)))?.deletesFirst;
  return [...holdersIn(after)].flatMap(([key, holders]) => {
    const had = earlier.get(key) ?? [];
    const [staying, leaving] = [
      had.filter((old) => isAmong(holders, old)),
      had.filter((old) => !isAmong(holders, old)),
    ];
    const newcomers = holders.filter((holder) => !isAmong(had, holder));
    const clashes = newcomers.flatMap((holder, index) => {
      // Of two newcomers, the later one is blamed.
      const present = holders.filter((other) => !newcomers.includes(other, index));
      return clashOf(holder, present, 'has too') ?? clashOf(holder, leaving, UNTIL_CLEANUP) ?? [];
    });
    return [...clashes, ...staying.filter(keepsNameInVain).map(replacedInPlace)];
  });
}

/** The resources of a stack and of its children that have names, by their types and names. */
function holdersIn(versions: readonly StackVersion[]): Map<string, Holder[]> {
  const holders = versions.flatMap((version) =>
    [...version.resources.values()].flatMap((entry) => namesOf(version, entry)),
  );
  return groupBy(holders, ({ entry, name }) => digest([deployedType(typeOf(entry)), [...name.values()]]));
}

function isAmong(holders: readonly Holder[], holder: Holder): boolean {
  return holders.some((other) => labelOf(other) === labelOf(holder));
}

function clashOf(holder: Holder, others: readonly Holder[], relation: string): Clash | undefined {
  const rival = others.find((other) => labelOf(other) !== labelOf(holder) && mayAllHold(other.truth, holder.truth));
  if (rival === undefined) return undefined;
  const isCertain = implies(holder.truth, rival.truth);
  return {
    place: keyOf(rival.entry.place),
    nesting: holder.version.nesting,
    path: ['Resources', holder.entry.name, 'Properties', ...[...holder.name.keys()].slice(0, 1)],
    message: `${labelOf(holder)} (${typeOf(holder.entry)}) ${isCertain ? 'will' : 'may'} fail to deploy, because it has ${spell(holder)}, which ${labelOf(rival)} ${relation}`,
    isCertain,
  };
}

/** It has no path, since to allow the replacement is not to know that it fails. */
function replacedInPlace(holder: Holder): Clash {
  const message = `${labelOf(holder)} keeps ${spell(holder)}, so its replacement will fail; give it another name, or none`;
  return { place: keyOf(holder.entry.place), nesting: holder.version.nesting, path: [], message, isCertain: false };
}

function namesOf(version: StackVersion, entry: ElementEntry): Holder[] {
  const { values } = version;
  const exists = junction('Fn::And', [version.exists, version.existence(entry)]);
  return values.cases(version.properties(entry), exists).flatMap(([properties, given]) => {
    const [first, ...scope] = physicalNameOf(typeOf(entry), properties) ?? [];
    if (first === undefined) return [];
    return values
      .cases(first[1], given)
      .filter(([value]) => value !== undefined)
      .map(([value, truth]) => ({ version, entry, truth, name: new Map([[first[0], value], ...scope]) }));
  });
}

function labelOf({ version, entry }: Holder): string {
  return version.nameOf(entry);
}

/** Such as `the QueueName jobs`. A name that functions make is left out. */
function spell({ name }: Holder): string {
  const given = [...name].filter(([, value]) => value !== undefined);
  return `the ${given.map(([key, value]) => (isScalar(value) ? `${key} ${value}` : key)).join(' and ')}`;
}
