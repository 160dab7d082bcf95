import { groupBy } from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { Report, throwIfErrors } from '../../template/diagnostics/report';
import { isResource } from '../../template/model/entry';
import { CodeFault, ownerKey } from './faults';

/** Takes one step for each entry that has faults. Throws with those of the entries for which none is left. */
export function makePlainer(faults: readonly CodeFault[]): void {
  const stuck = new Report();
  for (const own of groupBy(faults, ownerKey).values()) {
    const { unit, owner } = own[0] as CodeFault;
    const entry = unit.entryNamed(owner);
    const paths = entry !== undefined && isResource(entry) ? own.map(({ path }) => path.slice(2)) : [];
    if (entry !== undefined && unit.plainnessOf(entry).lower(paths)) continue;
    for (const { path, message } of own) {
      const place =
        path.length === 0 && entry !== undefined ? keyOf(entry.place) : keyOf(unit.plan.template.place, ...path);
      stuck.add('NOT_EJECTABLE', place, `${message}; nothing was written`);
    }
  }
  throwIfErrors([stuck]);
}
