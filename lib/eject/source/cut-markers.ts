import { Plan } from '../../include/plan/plan';
import { findKeptIds } from '../../template/checks/kept-ids';
import { DataMap } from '../../template/data/data';
import { Report } from '../../template/diagnostics/report';
import { markerNode } from '../../template/language/markers';
import { typeOf } from '../../template/model/attributes';
import { ElementEntry, Entry, qualifiedName } from '../../template/model/entry';
import { isForSam } from '../../template/sam/generated-ids';

export type Markers = ReadonlyMap<Entry, DataMap>;

/**
 * The node that stands for each of these resources once they are cut. It says what the rest of the file relies on, which
 * shows in what `planWith` makes of the file with simpler markers.
 */
export function markersFor(
  plan: Plan,
  resources: readonly ElementEntry[],
  construct: string,
  planWith: (markers: Markers) => Plan,
): Markers {
  const markersWith = (generated: ReadonlyMap<string, Entry | undefined>, keepsIds: string[]): Markers =>
    new Map(
      resources.map((entry, index) => {
        const generates = [...generated].flatMap(([name, owner]) => (owner === entry ? name : []));
        return [
          entry,
          markerNode({ type: typeOf(entry), construct, generates, keepsIds: index === 0 ? keepsIds : [] }),
        ];
      }),
    );
  const generated = namesGeneratedFor(resources, plan, planWith(markersWith(new Map(), [])));
  const kept = keptIdsIn(plan);
  const stillKept = kept.length === 0 ? [] : keptIdsIn(planWith(markersWith(generated, [])));
  return markersWith(
    generated,
    kept.filter((name) => !stillKept.includes(name)),
  );
}

function keptIdsIn(plan: Plan): string[] {
  return [...findKeptIds(plan, new Report())].map(qualifiedName);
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
