// The hashes for the helper that renews snapshots. Only the code itself can say what they are.
import { CfnResource, Stack } from 'aws-cdk-lib';
import { logicalIdOf } from '../../cdk/internals/elements';
import { writtenTextOf } from '../../cdk/internals/stages';
import { readSynthesized } from '../../compare/source-template';
import { rewriteTemplate } from '../../include/emit/rewrite-template';
import { withScratchApp } from '../../standalone/apps';
import { ElementEntry, qualifiedName } from '../../template/model/entry';
import { mayNameResource } from '../../template/names/name-use';
import { helperSource } from '../code/helper-files';
import { Unit } from '../translate/unit';
import { CodeFault } from './faults';
import { build, Candidate } from './prove';
import { runFiles } from './run-code';

/** The package ships only the helper's source. */
type Helper = typeof import('../helpers/cfn-renew');

/** Takes code that is proved, and has no renewal yet. It gives whether that has to be written again. */
export function hashSnapshots(candidate: Candidate): boolean {
  const units = candidate.translations.map(({ unit }) => unit).filter(({ renewals }) => renewals.planned.size > 0);
  if (units.length === 0) return false;
  const helper = runFiles([{ path: 'cfn-renew.ts', text: helperSource('cfn-renew'), isThere: false }]);
  withScratchApp((app, props) => {
    const stacks = build(candidate, app, props)
      .node.findAll()
      .filter((each) => Stack.isStack(each));
    const pairs = units.map((unit) => [unit, stacks.find((each) => each.constructor.name === unit.className)] as const);
    for (const [unit, stack] of pairs) hashAndRename(unit, stack as Stack, helper as Helper);
    app.synth();
    for (const [unit, stack] of pairs) ruleOutNamedByText(unit, stack as Stack);
  });
  return true;
}

function hashAndRename({ renewals }: Unit, stack: Stack, helper: Helper): void {
  const resources = stack.node.findAll().filter((each) => CfnResource.isCfnResource(each));
  const byId = new Map(resources.filter((each) => each.stack === stack).map((each) => [logicalIdOf(each), each]));
  const find = (entry: ElementEntry | undefined): CfnResource | undefined => entry && byId.get(entry.name);
  for (const renewal of renewals.planned.values()) {
    const [snapshot, source] = [find(renewal.entry), find(renewal.source)];
    const isSeen = (found: CfnResource): boolean => {
      const parts = new Set(helper.apiParts(found).map(logicalIdOf));
      return (source !== undefined || renewal.source === undefined) && renewal.parts.every((name) => parts.has(name));
    };
    if (snapshot !== undefined && isSeen(snapshot)) renewal.hash = helper.capturedHash(snapshot, source);
    else renewals.ruleOut(renewal, "code can't find all that it captures");
  }
  for (const { entry, hash = '' } of renewals.planned.values())
    find(entry)?.overrideLogicalId(entry.name.slice(0, 200) + hash);
}

/** A name that is plain text in the code doesn't follow a new logical ID. */
function ruleOutNamedByText({ renewals }: Unit, stack: Stack): void {
  rewriteTemplate(readSynthesized(writtenTextOf(stack)), ({ kind, name, pattern, site }) => {
    // A boot script names only the resources that it signals or reads.
    if (!mayNameResource(kind) || site === 'script') return undefined;
    const names = pattern === undefined ? [name] : [...renewals.planned.keys()].filter((each) => pattern.test(each));
    for (const renewal of names.flatMap((each) => renewals.planned.get(each) ?? []))
      renewals.ruleOut(renewal, 'other code has its logical ID as text, which you must change too');
    return undefined;
  });
}

/** Code that was proved without them has faults, so the renewals at fault go, or else all. It gives whether any went. */
export function ruleOutRenewals(faults: readonly CodeFault[], root: Unit): boolean {
  const written = root.all.flatMap((unit) =>
    [...unit.renewals.planned.values()].filter(({ hash }) => hash !== undefined).map((renewal) => ({ unit, renewal })),
  );
  const faulty = written.filter(({ unit, renewal }) =>
    faults.some((fault) => fault.unit === unit && fault.owner === qualifiedName(renewal.entry)),
  );
  for (const { unit, renewal } of faulty.length > 0 ? faulty : written)
    unit.renewals.ruleOut(renewal, "the code for that couldn't be proved to keep the deployed one in every app");
  return written.length > 0;
}
