// What the include would have said at each synthesis. Ejected code has no include, so it says that in comments.
import { basename } from 'node:path';
import { warnOfLocalPaths } from '../../template/checks/local-files';
import { Code } from '../../template/diagnostics/codes';
import { Diagnostic } from '../../template/diagnostics/diagnostic';
import { formatPath } from '../../template/diagnostics/format';
import { Report } from '../../template/diagnostics/report';
import { typeOf } from '../../template/model/attributes';
import { Entry, isLoop, isResource } from '../../template/model/entry';
import { isSamType } from '../../template/sam/schema';
import { Unit } from './unit';

/** These are about the file's text or the include's props, and code has neither. */
const SPENT: readonly string[] = [
  'DUPLICATE_KEY',
  'ID_KEPT',
  'LEADING_ZERO',
  'LEGACY_ENCODING',
  'LOOP_NOT_EXPANDED',
  'NO_FINAL_LINE_BREAK',
  'NOT_JSON',
  'SCALAR_SPELLING',
  'SUSPICIOUS_TEXT',
] satisfies Code[];

const MAKE_ASSET = 'make an asset here, and give its address';

/** In place of the include's remedy, which is all that follows the first semicolon of its message. */
const REMEDIES: Readonly<Record<string, string>> = {
  IMAGE_PLATFORM: "give the asset a 'platform'",
  LOCAL_PATHS: MAKE_ASSET,
  MISSING_PATH: MAKE_ASSET,
  MISSING_PROPERTY: MAKE_ASSET,
  NEEDS_BUILD: "run 'sam build' and make the asset of its output, or give the asset 'bundling'",
  NOT_PACKAGED: MAKE_ASSET,
} satisfies Partial<Record<Code, string>>;

/** `diagnostics` are those of the include, and of its children. */
export function noteWarnings(root: Unit, diagnostics: readonly Diagnostic[]): void {
  // A file that several stacks use has one class.
  const distinct = new Map(diagnostics.map((each) => [JSON.stringify(each), each]));
  const lasting = [...distinct.values()].filter(({ code }) => !SPENT.includes(code) && code !== 'LOCAL_PATHS');
  const files = new Set(root.all.map(fileOf));
  for (const unit of root.all) {
    const byPlace = new Map([...unit.entries].reverse().map((entry) => [formatPath(entry.place.path), entry]));
    for (const diagnostic of [...lasting.filter(({ file }) => file === fileOf(unit)), ...localPathsOf(unit)])
      noteAtPlace(unit, diagnostic, byPlace);
    if (unit.resources === undefined) noteUnreached(unit);
  }
  // They are about a file that is uploaded, such as a snippet.
  for (const each of lasting.filter(({ file }) => !files.has(file)))
    root.comments.addGeneral(`Warning: in ${basename(each.file)}, ${textOf(each)}`);
}

function fileOf({ plan }: Unit): string {
  return plan.template.place.source.file;
}

/** The include has one warning for all, and code needs one at each. */
function localPathsOf({ plan }: Unit): Diagnostic[] {
  const report = new Report();
  for (const property of plan.props.packageLocalFiles ? [] : plan.pathProperties) warnOfLocalPaths([property], report);
  return report.diagnostics;
}

function noteAtPlace(unit: Unit, diagnostic: Diagnostic, byPlace: ReadonlyMap<string, Entry>): void {
  const steps = diagnostic.path.split('/').slice(1);
  const depth = steps.findIndex((_, index) => byPlace.has(formatPath(steps.slice(0, index + 1)))) + 1;
  const entry = byPlace.get(formatPath(steps.slice(0, depth)));
  const path = steps.slice(depth).map((step) => (/^\d+$/.test(step) ? Number(step) : step));
  if (entry !== undefined) unit.comments.add(entry, `Warning: ${textOf(diagnostic)}`, path);
  else unit.comments.addGeneral(`Warning: ${textOf(diagnostic)}`);
}

function textOf({ code, message, path }: Diagnostic): string {
  // What SAM takes as an application's address is the same in code.
  const remedy = code === 'NOT_PACKAGED' && path.includes('/Properties/Location') ? undefined : REMEDIES[code];
  // The absolute path that was looked for means nothing in code that others check out.
  const [fact, rest] = message.split(/; | \(looked /, 2);
  const text = remedy === undefined || rest === undefined ? message : `${fact ?? ''}; ${remedy}`;
  return text.endsWith('?') ? text : `${text}.`;
}

/** The include passes aspects on to these, or warns that it can't. */
function noteUnreached({ entries, comments }: Unit): void {
  const firstOfSam = entries.filter(isResource).find((entry) => isSamType(typeOf(entry)));
  if (firstOfSam !== undefined)
    comments.add(
      firstOfSam,
      "Tags.of and permissions boundaries don't reach SAM's resources. Set their Tags and PermissionsBoundary yourself.",
    );
  for (const loop of entries.filter(isLoop).filter(({ section }) => section === 'Resources'))
    comments.add(loop, "Aspects, such as Tags.of or a permissions boundary, don't reach the resources of this loop.");
}
