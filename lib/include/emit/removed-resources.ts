import { logicalIdOf } from '../../cdk/internals';
import { asMap, DataMap, valueAt } from '../../template/data/data';
import { below, Place, sourceWithoutText } from '../../template/diagnostics/place';
import { Report, throwIfErrors } from '../../template/diagnostics/report';
import { usesIn } from '../../template/language/names';
import { isSection } from '../../template/language/sections';
import { nameOf } from '../../template/model/entry';
import { Namespace } from '../members/namespace';
import { Plan } from '../plan/plan';

/** Throws with every place in the finished template that still refers to a removed resource. */
export function checkRemovedResources(template: DataMap, plan: Plan, namespace: Namespace): void {
  const { members, stack } = namespace;
  const removed = new Map(
    members.filter(({ state }) => state === 'removed').map(({ entry, element }) => [logicalIdOf(element), entry]),
  );
  if (removed.size === 0) return;
  // What SAM or a module would have generated goes with the resource.
  for (const use of plan.template.entries.flatMap(({ uses }) => uses)) {
    const target = plan.scope.find(use.kind, use.name);
    const owner = target?.origin === 'derived' ? namespace.member('Resources', target.entry.name) : undefined;
    if (target?.origin === 'derived' && owner?.state === 'removed')
      removed.set(logicalIdOf(owner.element) + target.suffix, owner.entry);
  }
  const placeOf = (section: string, name: string | undefined): Place => {
    const member = members.find(
      ({ entry, element, state }) => entry.section === section && state === 'included' && logicalIdOf(element) === name,
    );
    const entry =
      member?.entry ?? plan.template.carried.find((carried) => carried.section === section && nameOf(carried) === name);
    return (
      entry?.place ?? {
        source: sourceWithoutText(stack.node.path, '.'),
        path: name === undefined ? [section] : [section, name],
      }
    );
  };
  const faults = new Report();
  for (const [section, body] of Object.entries(template)) {
    for (const [name, node] of isSection(section) ? Object.entries(asMap(body)) : [[undefined, body] as const]) {
      for (const use of usesIn({ section, name, node })) {
        const gone = use.kind === 'value' || use.kind === 'resource' ? removed.get(use.name) : undefined;
        if (gone === undefined || valueAt(template, 'Resources', use.name) !== undefined) continue;
        const message = `the resource '${gone.name}' was removed, but ${name === undefined ? section : `'${name}'`} still refers to it`;
        faults.add(
          'REMOVED_RESOURCE_USED',
          { ...below(placeOf(section, name), ...use.path), atText: use.text },
          message,
        );
      }
    }
  }
  throwIfErrors([faults]);
}
