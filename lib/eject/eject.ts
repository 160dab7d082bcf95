import { relative, sep } from 'node:path';
import { CommandProps, DRAFT, KEEPS_MARKERS } from '../include/plan/command-props';
import { PlanTree, planTree } from '../include/plan/plan-tree';
import { CfnIncludeProps } from '../include/plan/props';
import { synthesize } from '../standalone/synthesize';
import { realPathOf } from '../template/checks/disk';
import { LocalFile } from '../template/checks/local-files';
import { Diagnostic } from '../template/diagnostics/diagnostic';
import { keyOf } from '../template/diagnostics/place';
import { Report, throwIfErrors } from '../template/diagnostics/report';
import { markerOf } from '../template/model/attributes';
import { ElementEntry, isResource } from '../template/model/entry';
import { Layer } from './output/class-writer';
import { expectationsFor } from './proof/expectation';
import { hashSnapshots } from './proof/renewals';
import { Proved, untilProved } from './proof/until-proved';
import { Cut, cutResources, expectCommentsKept } from './source/cut';
import { noteWarnings } from './translate/notes';
import { Unit } from './translate/unit';

export interface Request {
  /** What `planToEject` gave. */
  readonly plan: PlanTree;
  readonly className: string;
  /** The file for the class. Without one, all goes into one module, with paths from the working directory. */
  readonly out?: string;
  /** Without these, the whole template is ejected. */
  readonly resources?: readonly ElementEntry[];
  /** Whether those resources leave the template's file. */
  readonly isCut?: boolean;
  /** @default 'L1' */
  readonly layer?: Layer;
}

/** Code that is proved. Nothing has been written yet. */
export interface Ejection extends Proved {
  readonly unit: Unit;
  readonly layer: Layer;
  readonly cut?: Cut;
  /** The include's warnings. */
  readonly diagnostics: readonly Diagnostic[];
}

/** The plan for ejecting to a folder. Code can hold a cycle, and a cut file is ejected from like any other. */
export function planToEject(props: CfnIncludeProps, folder: string): PlanTree {
  const all: CommandProps = { ...props, allowCyclicalReferences: true, [KEEPS_MARKERS]: true };
  const plan = planTree(all);
  // The include finds the app's output in a packaged folder by itself, but code has to name it.
  return holdsFolder(plan, realPathOf(folder)) ? planTree({ ...all, packageExcludes: ['cdk.out'] }) : plan;
}

function holdsFolder({ localFiles, children }: PlanTree, folder: string): boolean {
  const holds = ({ absolutePath, isFolder }: LocalFile): boolean =>
    isFolder && relative(realPathOf(absolutePath), folder).split(sep)[0] !== '..';
  return localFiles.some(holds) || [...children.values()].some((child) => holdsFolder(child, folder));
}

/**
 * Writes the code with L1s, and each entry that differs in a plainer form, until it is proved. Throws if it can't be.
 * For L2s it then starts again with all of them, and takes back those that the proof refuses. Last, it adds
 * the calls that renew snapshots.
 */
export function eject(request: Request): Ejection {
  const { plan, className, out, resources, layer = 'L1' } = request;
  // This comes first, since it refuses a template that has more resources than a stack may.
  const { include, output } = synthesize(plan.props);
  const { diagnostics } = include;
  const unit = Unit.treeOf(plan, className, resources);
  expectNoMarkers(unit);
  noteWarnings(unit, diagnostics);
  const cut = request.isCut ? cutResources(plan, resources ?? [], className) : undefined;
  const job = { unit, out, includeProps: resources && { ...plan.props, [DRAFT]: cut?.after } };
  const expectations = expectationsFor(plan.props, output);
  let proved = untilProved(job, 'L1', expectations);
  if (layer === 'L2') proved = untilProved(job, 'L2', expectations);
  if (hashSnapshots(proved)) proved = untilProved(job, layer, expectations);
  if (cut !== undefined) expectCommentsKept(cut, proved.files[0].text);
  return { ...proved, unit, layer, cut, diagnostics };
}

/** A marker doesn't say what its resource is. */
function expectNoMarkers(root: Unit): void {
  const faults = new Report();
  for (const { entries, resources } of root.all) {
    for (const entry of entries.filter(isResource)) {
      const marker = markerOf(entry);
      if (marker === undefined) continue;
      const remedy =
        resources === undefined ? '; name the resources to eject, or eject a copy of the file from before the cut' : '';
      faults.add(
        'NOT_EJECTABLE',
        keyOf(entry.place),
        `'${entry.name}' was cut out already, and ${marker.construct} makes it now${remedy}`,
      );
    }
  }
  throwIfErrors([faults]);
}
