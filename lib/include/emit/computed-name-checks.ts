// A name that a function computes can't follow its element, so code must not take that name away unnoticed.
import { logicalIdOf } from '../../cdk/internals/elements';
import { unknownName } from '../../template/checks/references';
import { Report } from '../../template/diagnostics/report';
import { Candidates, candidatesFor } from '../../template/model/computed-names';
import { Entry, placeOf } from '../../template/model/entry';
import { mayNameResource, NameUse } from '../../template/names/name-use';
import { FinishedStack } from '../finished/finished-stack';
import { StackInclude } from '../finished/stack-include';

/** A written name that no longer leads to its element. */
interface Loss {
  readonly name: string;
  readonly isRemoved: boolean;
  /** Such as `was removed`. */
  readonly fate: string;
}

/** Reports each computed name that comes to such a name: as an error if it must, and as a warning if it may. */
export function checkComputedNames(finished: FinishedStack, faults: Report): void {
  const { template } = finished.now;
  for (const entry of template.entries) {
    for (const use of entry.uses.filter(({ computed }) => computed !== undefined)) {
      for (const include of includesBehind(entry, finished)) {
        // The mappings and parameters count as code has left them, and the names as they were written.
        for (const candidates of candidatesFor(use, template, include.plan.scope))
          checkCandidates(candidates, { entry, use, include, finished }, faults);
      }
    }
  }
}

interface Site {
  readonly entry: Entry;
  readonly use: NameUse;
  readonly include: StackInclude;
  readonly finished: FinishedStack;
}

function checkCandidates({ names, isComplete }: Candidates, site: Site, faults: Report): void {
  const { entry, use, include, finished } = site;
  const isDeclared = ({ name }: Loss): boolean =>
    ['declared', 'derived'].includes(finished.now.scope.find(use.kind, name)?.origin ?? '');
  // Code may give a removed resource's ID to one of its own.
  const losses = names
    .flatMap((name) => lossOf(name, site) ?? [])
    .filter((loss) => !(loss.isRemoved && isDeclared(loss)));
  const mustFail = isComplete && losses.length === names.length && !losses.some(isDeclared);
  const verb = isComplete && names.length === 1 ? 'comes' : 'may come';
  for (const { name, isRemoved, fate } of losses) {
    const code = isRemoved && mayNameResource(use.kind) ? 'REMOVED_RESOURCE_USED' : unknownName(use).code;
    const message = `a name that ${finished.describe(entry)} computes ${verb} to '${name}', which ${fate}; change what the name is computed from, or keep that logical ID`;
    if (mustFail) faults.add(code, placeOf(entry, use), message, 'error');
    else include.plan.report.add(code, placeOf(entry, use), message, 'warning');
  }
}

function lossOf(name: string, { use, include: { plan, namespace } }: Site): Loss | undefined {
  const target = plan.scope.find(use.kind, name);
  if (target !== undefined && 'entry' in target && namespace.member(target.entry.section, target.entry.name)?.isGone)
    return { name, isRemoved: true, fate: 'was removed' };
  const element = namespace.elementBehind(use.kind, name);
  if (element === undefined) return undefined;
  if (element.stack !== namespace.stack) return { name, isRemoved: false, fate: `is in ${element.stack.node.path}` };
  const id = logicalIdOf(element) + (target?.origin === 'derived' ? target.suffix : '');
  return id === name ? undefined : { name, isRemoved: false, fate: `is now '${id}'` };
}

/** The include that an entry comes from. What code has made may mean a name of any. */
function includesBehind(entry: Entry, finished: FinishedStack): readonly StackInclude[] {
  const owner =
    finished.originOf(entry)?.included?.include ??
    finished.includes.find(({ plan }) => plan.template.carried.some(({ place }) => place === entry.place));
  return owner === undefined ? finished.includes : [owner];
}
