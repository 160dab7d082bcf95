// Whether an update renews a snapshot, and whether it should have.
import { sameData, valueAt } from '../template/data/data';
import { keyOf } from '../template/diagnostics/place';
import { isRenewedId } from '../template/updates/renewed-ids';
import { Snapshot } from '../template/updates/snapshots';
import { implies } from '../template/updates/truth';
import { Finding } from './stack-pair';
import { StackVersion } from './stack-version';

/** Whether a written snapshot makes way for a newer one. `changed` names its properties that get other values. */
export function isRenewed(
  name: string,
  before: StackVersion,
  after: StackVersion,
  changed: readonly string[],
): boolean {
  const old = before.snapshot(name);
  const now = old && successorOf(old, before, after);
  if (old === undefined || now === undefined || old.samHash !== undefined) return false;
  if (!implies(before.values.existence(old.resource.node), after.values.existence(now.resource.node))) return false;
  return now.resource.name !== name || (old.keepsUp && now.keepsUp && sameData(changed, ['StateMachineRevisionId']));
}

export function snapshotCautions(before: StackVersion, after: StackVersion): Finding[] {
  return before.snapshots.flatMap((old) => {
    const now = successorOf(old, before, after);
    const trouble = now === undefined || now.keepsUp ? undefined : troubleBetween(old, now);
    if (trouble === undefined) return [];
    const { name, entry, at } = old.resource;
    const message = `${old.samHash === undefined ? '' : "SAM's snapshot of "}${before.nameOf(old.resource)} ${trouble}`;
    return { place: keyOf(entry.place, ...at), nesting: before.nesting, path: ['Resources', name], message };
  });
}

function troubleBetween(old: Snapshot, now: Snapshot): string | undefined {
  const changed = now.changedSince(old);
  if (!isMadeAnew(old, now))
    return changed.length === 0 ? undefined : `is not renewed, so the change to ${changed.join(', ')} won't go live`;
  if (old.kind.needsChange && old.subject !== undefined && changed.length === 0)
    return 'is published anew with no change to what it captures, which AWS refuses; deploy it together with such a change';
  const leftovers = now.leftoversOf(old);
  if (leftovers.length === 0) return undefined;
  return `is renewed before the old ${leftovers.join(', ')} is deleted, and goes on serving that; deploy the API once more`;
}

/** A version is also replaced for a change to its own properties. */
function isMadeAnew(old: Snapshot, now: Snapshot): boolean {
  if (old.samHash !== undefined) return !sameData(old.samHash, now.samHash);
  const [earlier, later] = [old, now].map(({ resource }) => valueAt(resource.node, 'Properties'));
  return old.resource.name !== now.resource.name || (old.kind.needsChange === true && !sameData(earlier, later));
}

/** The later snapshot of the same subject, under the same logical ID or under a renewed one. */
function successorOf(old: Snapshot, before: StackVersion, after: StackVersion): Snapshot | undefined {
  const { name, type } = old.resource;
  const isNewId = (id: string): boolean =>
    !after.resources.has(name) && !before.resources.has(id) && isRenewedId(name, id);
  return after.snapshots.find(
    ({ resource, target }) =>
      resource.type === type && (resource.name === name || isNewId(resource.name)) && sameData(target, old.target),
  );
}
