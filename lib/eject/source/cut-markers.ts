import { Plan, withNodes } from '../../include/plan/plan';
import { findKeptIds } from '../../template/checks/kept-ids';
import { Report } from '../../template/diagnostics/report';
import { Marker, markerNode } from '../../template/language/markers';
import { typeOf } from '../../template/model/attributes';
import { ElementEntry, Entry, qualifiedName } from '../../template/model/entry';
import { isForSam } from '../../template/sam/generated-ids';

/** The node that stands for each of these resources once they are cut. It says what the rest of the file relies on. */
export function markersFor(plan: Plan, resources: readonly ElementEntry[], construct: string): Map<Entry, unknown> {
  const markersWith = (more: (entry: ElementEntry) => Partial<Marker>): Map<Entry, unknown> =>
    new Map(
      resources.map((entry) => [
        entry,
        markerNode({ type: typeOf(entry), construct, generates: [], keepsIds: [], ...more(entry) }),
      ]),
    );
  const bare = markersWith(() => ({}));
  const generated = namesGeneratedFor(resources, plan, withNodes(plan, bare));
  const generates = (entry: ElementEntry): string[] =>
    [...generated].flatMap(([name, owner]) => (owner === entry ? name : []));
  const keptIn = (checked: Plan): string[] => [...findKeptIds(checked, new Report())].map(qualifiedName);
  const stillKept = keptIn(
    withNodes(
      plan,
      markersWith((entry) => ({ generates: generates(entry) })),
    ),
  );
  const keepsIds = keptIn(plan).filter((name) => !stillKept.includes(name));
  return markersWith((entry) => ({ generates: generates(entry), ...(entry === resources[0] && { keepsIds }) }));
}

/** The names that the rest uses and that only the cut resources explain, each with the one that it comes of. */
function namesGeneratedFor(
  resources: readonly ElementEntry[],
  before: Plan,
  after: Plan,
): Map<string, Entry | undefined> {
  const generated = new Map<string, Entry | undefined>();
  for (const { kind, name } of after.template.entries.flatMap(({ uses }) => uses)) {
    const target = before.scope.find(kind, name);
    if (target?.origin === 'derived' && resources.includes(target.entry)) generated.set(name, target.entry);
    // An implicit API comes of all that use it, so any one of them can say so.
    else if (target?.origin === 'generated' && after.scope.find(kind, name)?.origin !== 'generated')
      generated.set(
        name,
        resources.find(({ node }) => isForSam(node)),
      );
  }
  return generated;
}
