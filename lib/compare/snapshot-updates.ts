// Whether an update renews a snapshot, and whether it should have.
import { sameData } from '../template/data/data';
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

/** A snapshot that stays while its subject changes, and a version that is published again with no change. */
export function snapshotCautions(before: StackVersion, after: StackVersion): Finding[] {
  return before.snapshots.flatMap((old) => {
    const now = successorOf(old, before, after);
    if (now === undefined || now.keepsUp) return [];
    const { name, entry, at } = old.resource;
    const snapshot = `${old.samHash === undefined ? '' : "SAM's snapshot of "}${[...before.nesting, name].join('/')}`;
    const caution = (message: string): Finding => ({
      place: keyOf(entry.place, ...at),
      nesting: before.nesting,
      path: ['Resources', name],
      message,
    });
    const changed = now.changedSince(old);
    if (now.resource.name !== name || !sameData(old.samHash, now.samHash)) {
      const message = `${snapshot} is published anew with no change to what it captures, which AWS refuses; deploy it together with such a change`;
      return old.kind.needsChange && changed.length === 0 && old.subject !== undefined ? caution(message) : [];
    }
    const isReplaced =
      old.kind.needsChange && old.samHash === undefined && !sameData(old.resource.node, now.resource.node);
    if (changed.length === 0 || isReplaced) return [];
    return caution(`${snapshot} is not renewed, so the change to ${changed.join(', ')} won't go live`);
  });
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
