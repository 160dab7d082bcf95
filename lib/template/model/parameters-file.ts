import { asList, asMap, copyData, DataMap, isList, Path, valueAt } from '../data/data';
import { didYouMean } from '../diagnostics/nearest';
import { Report } from '../diagnostics/report';
import { readFile } from '../parse/read';
import { Spelling } from '../parse/scalars';
import { isNoEcho, typeOf } from './attributes';
import { Entry } from './entry';
import { asListValue, checkConstraints, isListType, whyUnusable } from './parameters';
import { schemaFindings } from './schema-findings';
import { Template } from './template';

interface Setting {
  readonly name: string;
  /** `undefined` stands for the value that is deployed. */
  readonly value: unknown;
  readonly path: Path;
}

/** The template with each value of a parameters file as the `Default` of its parameter. */
export function applyParametersFile(template: Template, file: string, report: Report): Template {
  const found = new Report();
  const declarations = declarationsWithDefaults(template, file, found);
  // The file may hold secrets, so its lines are not quoted.
  for (const { excerpt, ...diagnostic } of found.diagnostics)
    report.record(diagnostic.file === file ? diagnostic : { ...diagnostic, excerpt });
  return template.withNodes(declarations);
}

function declarationsWithDefaults(template: Template, file: string, report: Report): Map<Entry, DataMap> {
  const declarations = new Map<Entry, DataMap>();
  const document = readFile(file, report);
  if (document === undefined) return declarations;
  const { source } = document;
  // Parameter values are text, so they count as typed: 1.10 and 0123 stay so.
  const root = copyData(document.root, (leaf) => (leaf instanceof Spelling ? leaf.text : leaf));
  const findings = schemaFindings('parameters-file', root);
  for (const { path, keyword, message } of findings) {
    const hint =
      keyword === 'additionalProperties'
        ? "; values go under 'Parameters' or 'parameters'"
        : keyword === 'pattern'
          ? "; write 'Key=Value'"
          : '';
    const text = (keyword === 'pattern' ? 'this item has no name' : message) + hint;
    report.add('INVALID_PARAMETERS_FILE', { source, path, atKey: keyword === 'additionalProperties' }, text);
  }
  if (findings.length > 0) return declarations;
  const declared = template.elements.Parameters;
  for (const { name, value, path } of settingsIn(root)) {
    const place = { source, path, atKey: typeof path.at(-1) === 'string' && path.length > 1 && !isList(root) };
    const entry = declared.get(name);
    if (entry === undefined) {
      const message = `'${name}' is not a parameter of ${template.place.source.file}${didYouMean(name, declared.keys())}`;
      report.add('UNKNOWN_PARAMETER', place, message);
    } else if (value !== undefined && isNoEcho(entry)) {
      const message = `the parameter '${name}' is NoEcho, so its value is not written into the template; pass it to 'cdk deploy --parameters'`;
      report.add('NO_ECHO', place, message);
    } else if (value !== undefined) {
      const text = asList(value).join(',');
      const checked = isListType(typeOf(entry)) ? asListValue(text) : isList(value) ? value : text;
      const problem = whyUnusable(entry, checked);
      if (problem === undefined) checkConstraints(entry, checked, report);
      else report.add('INVALID_PARAMETER_VALUE', place, problem);
      declarations.set(entry, { ...asMap(entry.node), Default: text });
    }
  }
  return declarations;
}

function settingsIn(root: unknown): Setting[] {
  if (!isList(root)) {
    return ['Parameters', 'parameters'].flatMap((key) =>
      Object.entries(asMap(valueAt(root, key))).map(([name, value]) => ({ name, value, path: [key, name] })),
    );
  }
  return root.map((item, index) => {
    if (typeof item !== 'string')
      return {
        name: String(valueAt(item, 'ParameterKey')),
        value: valueAt(item, 'ParameterValue'),
        path: [index, 'ParameterKey'],
      };
    const equals = item.indexOf('=');
    return { name: item.slice(0, equals), value: item.slice(equals + 1), path: [index] };
  });
}
