// A snippet, or a template that is no nested stack, is uploaded as it is. Nothing packages the paths inside it.
import { asMap, DataMap, isMap, Path, startsWith, valueAt, withoutKeys, withValueAt } from '../data/data';
import { Report } from '../diagnostics/report';
import { nameOf } from '../model/entry';
import { fileNamedBy, findPathProperties, isLocal, PathProperty } from '../model/local-paths';
import { Template } from '../model/template';
import { readFile } from '../parse/read';

export function warnOfInnerPaths(outer: PathProperty, report: Report): void {
  if (outer.upload !== 'snippet' && outer.upload !== 'stackless-template') return;
  const faults = new Report();
  const document = readFile(fileNamedBy(outer), faults);
  if (document === undefined) {
    const [{ line, message } = { line: 0, message: '' }] = faults.errors;
    const cause = line > 0 ? `line ${line}: ${message}` : message;
    report.add('NOT_PACKAGED', outer.place, `'${outer.value}' can't be searched for local paths (${cause})`);
    return;
  }
  const { source, root: content } = document;
  if (!isMap(content)) return;
  const { root, at } = outer.upload === 'snippet' ? inItsPlace(content, outer) : { root: content, at: [] };
  const template = Template.of([{ root, place: { source, path: [] } }], faults);
  for (const { place, value } of findPathProperties(template, true).filter(isLocal)) {
    const path = place.path.slice(at.length);
    const isInFile = startsWith(place.path, at) && valueAt(content, ...path) !== undefined;
    if (!isInFile) continue;
    const message = `'${value}' is not packaged, because this file is uploaded as it is; give an address here, or move this into the template`;
    report.add('NOT_PACKAGED', { source, path }, message);
  }
}

/** A template of just the entry that includes a snippet, with the snippet put in `at` the map that holds the call. */
function inItsPlace(snippet: DataMap, { entry, path }: PathProperty): { root: DataMap; at: Path } {
  const name = nameOf(entry);
  const entryPath = name === undefined ? [entry.section] : [entry.section, name];
  const location = [...entryPath, ...path];
  // The `Transform` section includes at the top of the template.
  const at = location.slice(0, Math.max(location.lastIndexOf('Fn::Transform'), 0));
  const around = withValueAt({}, entryPath, entry.node);
  const merged = { ...withoutKeys(asMap(valueAt(around, ...at)), ['Fn::Transform', 'Transform']), ...snippet };
  return { root: asMap(withValueAt(around, at, merged)), at };
}
