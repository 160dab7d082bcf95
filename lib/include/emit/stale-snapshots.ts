// Warns where code changes what a written snapshot captured, since that deploys and doesn't go live.
import { sameData } from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { typeOf } from '../../template/model/attributes';
import { isLoop, withNode } from '../../template/model/entry';
import { Template } from '../../template/model/template';
import { resourcesIn } from '../../template/model/written-resources';
import { SAM_TYPES } from '../../template/sam/table';
import { capturedIn } from '../../template/updates/captured-values';
import { SNAPSHOT_KINDS } from '../../template/updates/snapshot-kinds';
import { mayBeSnapshot, Snapshot } from '../../template/updates/snapshots';
import { FinishedStack } from '../finished/finished-stack';

export function warnOfStaleSnapshots(finished: FinishedStack, renewed: ReadonlySet<string>): void {
  const { template } = finished.now;
  if (!template.entries.flatMap(resourcesIn).some(({ type }) => mayBeSnapshot(type))) return;
  const snapshots = capturedIn(template, renewed).filter(({ keepsUp }) => !keepsUp);
  const written = snapshots.length === 0 ? [] : capturedIn(asWritten(finished), new Set());
  for (const snapshot of snapshots) {
    const { name, entry, at } = snapshot.resource;
    const old = written.find(({ resource }) => resource.name === name);
    if (old === undefined || (entry.kind === 'element' && finished.isFromCode(entry))) continue;
    const isRenewed = renewed.has(name) || !sameData(old.samHash, snapshot.samHash);
    const stale = (isRenewed ? snapshot.leftoversOf(old) : snapshot.changedSince(old))
      .map((each) => `'${each}'`)
      .join(', ');
    if (stale === '') continue;
    const message = isRenewed
      ? `code removes or replaces ${stale}, but CloudFormation renews '${name}' before it deletes the old, which that goes on serving; after the update that does so, deploy the API once more`
      : `code changes ${stale}, but ${consequenceFor(snapshot, finished)}`;
    finished.reportFor(entry).add('STALE_SNAPSHOT', keyOf(old.resource.entry.place, ...at), message);
  }
}

function consequenceFor({ resource }: Snapshot, finished: FinishedStack): string {
  const name = finished.originOf(resource.entry)?.included?.member.entry.name ?? resource.name;
  const sams = SAM_TYPES.get(resource.type)?.snapshot;
  if (sams !== undefined)
    return `SAM doesn't renew the ${sams.type} of '${name}' for that, which goes on serving the old; ${sams.remedy}`;
  const expansion = isLoop(resource.entry) ? "set 'expandLoops' and " : '';
  return `the snapshot '${name}' goes on serving what it captured when it was made; ${expansion}call renewOnChange('${name}')`;
}

/** The written template. It keeps what code made and the template may refer to, but for the parts of an API. */
function asWritten(finished: FinishedStack): Template {
  const { stack, includes, written, now } = finished;
  const partTypes = [...SNAPSHOT_KINDS.values()].flatMap((kind) => kind.partTypes);
  const madeByCode = now.template.entries.filter(
    (entry) => entry.kind === 'element' && finished.isFromCode(entry) && !partTypes.includes(typeOf(entry)),
  );
  const holdsTokens = includes.some(({ plan }) => plan.holdsTokens);
  const resolved = written.template.withEntries((entry) =>
    holdsTokens ? withNode(entry, stack.resolve(entry.node)) : entry,
  );
  return resolved.with(madeByCode);
}
