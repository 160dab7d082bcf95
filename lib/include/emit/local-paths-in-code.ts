import { keyOf } from '../../template/diagnostics/place';
import { findPathProperties, isLocal } from '../../template/model/local-paths';
import { FinishedStack } from '../finished/finished-stack';

/** `packageLocalFiles` packages what the file has, and so misses a path in a resource that code has taken over. */
export function warnOfLocalPathsInCode(finished: FinishedStack): void {
  if (!finished.includes.some(({ namespace }) => namespace.members.some(({ state }) => state === 'replaced'))) return;
  for (const { entry, value } of findPathProperties(finished.now.template, false).filter(isLocal)) {
    const member = finished.originOf(entry)?.included?.member;
    if (member?.state !== 'replaced') continue;
    const message = `CloudFormation can't deploy the local path '${value}' that code gives ${finished.describe(entry)}; make an asset of it there, and give its address`;
    finished.reportFor(entry).add('LOCAL_PATHS', keyOf(member.entry.place), message);
  }
}
