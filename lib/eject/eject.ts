import { readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { CommandProps, DRAFT, KEEPS_MARKERS } from '../include/plan/command-props';
import { PlanTree, planTree } from '../include/plan/plan-tree';
import { CfnIncludeProps } from '../include/plan/props';
import { synthesize } from '../standalone/synthesize';
import { LocalFile } from '../template/checks/local-files';
import { groupBy } from '../template/data/data';
import { Diagnostic } from '../template/diagnostics/diagnostic';
import { keyOf } from '../template/diagnostics/place';
import { Report, throwIfErrors } from '../template/diagnostics/report';
import { markerOf } from '../template/model/attributes';
import { ElementEntry, isResource, qualifiedName } from '../template/model/entry';
import { CodeFile, filesFor } from './output/files';
import { CodeFault } from './proof/faults';
import { Outcome, prove } from './proof/prove';
import { cutResources } from './source/cut';
import { translate, Translation } from './translate/class-writer';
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
}

/** Code that is proved. Nothing has been written yet. */
export interface Ejection {
  readonly unit: Unit;
  readonly files: readonly [CodeFile, ...CodeFile[]];
  /** The template's file before and after the cut. */
  readonly cut?: { readonly before: Buffer; readonly after: Buffer };
  readonly respellings: Outcome['respellings'];
  readonly translations: readonly Translation[];
  /** The include's warnings. */
  readonly diagnostics: readonly Diagnostic[];
}

/** The plan for ejecting to a folder. Code can hold a cycle, and a cut file is ejected from like any other. */
export function planToEject(props: CfnIncludeProps, folder: string): PlanTree {
  const all: CommandProps = { ...props, allowCyclicalReferences: true, [KEEPS_MARKERS]: true };
  const plan = planTree(all);
  // The include finds the app's output in a packaged folder by itself, but code has to name it.
  return holdsFolder(plan, resolve(folder)) ? planTree({ ...all, packageExcludes: ['cdk.out'] }) : plan;
}

function holdsFolder({ localFiles, children }: PlanTree, folder: string): boolean {
  const holds = ({ absolutePath, isFolder }: LocalFile): boolean =>
    isFolder && relative(absolutePath, folder).split(sep)[0] !== '..';
  return localFiles.some(holds) || [...children.values()].some((child) => holdsFolder(child, folder));
}

/** Writes the code, and each entry that differs in a plainer form, until it is proved. Throws if it can't be. */
export function eject(request: Request): Ejection {
  const { plan, className, out, resources } = request;
  const unit = Unit.treeOf(plan, className, resources);
  expectNoMarkers(unit);
  const cut = cutOf(request);
  const includeProps = resources && { ...plan.props, [DRAFT]: cut?.after };
  const { include, output: expected } = synthesize(plan.props);
  for (;;) {
    const translations = unit.all.map((each) => translate(each, out && dirname(out))) as [
      Translation,
      ...Translation[],
    ];
    const files = filesFor(translations, out);
    const { faults, respellings } = prove({ translations, files, includeProps }, expected);
    if (faults.length === 0) return { unit, files, cut, respellings, translations, diagnostics: include.diagnostics };
    makePlainer(faults);
  }
}

function cutOf({ plan, resources = [], className, isCut }: Request): Ejection['cut'] {
  if (!isCut) return undefined;
  const before = readFileSync(plan.template.place.source.file);
  return { before, after: cutResources(plan, before, resources, className) };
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

/** Takes one step for each entry that has faults. Throws with those of the entries for which none is left. */
function makePlainer(faults: readonly CodeFault[]): void {
  const stuck = new Report();
  for (const own of groupBy(faults, ({ unit, owner }) => `${unit.className} ${owner ?? ''}`).values()) {
    const { unit, owner } = own[0] as CodeFault;
    const entry = unit.entries.find((each) => qualifiedName(each) === owner);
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
