import { DataMap, isList, isMap, valueAt } from '../data/data';
import { didYouMean } from '../diagnostics/nearest';
import { Place, Position, Source } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { SECTIONS } from '../language/sections';
import { normalizeText } from '../parse/encoding';
import { Document, parse } from '../parse/read';
import { TextSource } from '../parse/text-source';

const TELLING_SECTIONS = [
  ...SECTIONS,
  'AWSTemplateFormatVersion',
  'Transform',
  'Description',
  'Metadata',
  'Globals',
  'Fn::Transform',
];

export interface TemplateDocument extends Document {
  readonly root: DataMap;
}

/** The template in a document, which may be the output of `aws cloudformation get-template`. */
export function recognizeTemplate(document: Document, report: Report): TemplateDocument | undefined {
  const { root, source } = document;
  const body = valueAt(root, 'TemplateBody');
  if (isMap(body)) return recognizeTemplate({ ...document, root: body, source: within(source) }, report);
  // `--query TemplateBody` prints a YAML template as one JSON string.
  const text = body ?? (source instanceof TextSource && source.text.startsWith('"') ? root : undefined);
  if (typeof text === 'string') {
    const inner = normalizeText(text);
    const parsed = parse(inner, embedded(source, body === undefined ? [] : ['TemplateBody'], inner), report);
    return parsed && recognizeTemplate(parsed, report);
  }
  const reason = whyNoTemplate(root);
  if (reason === undefined) return { ...document, root: root as DataMap };
  return report.refuse('NOT_A_TEMPLATE', { source, path: [], offset: 0 }, reason);
}

function whyNoTemplate(root: unknown): string | undefined {
  const notTemplate = (what: string): string => `this is ${what}, not a CloudFormation template`;
  const parameterFile = `${notTemplate('a parameter file')}; pass it as 'parametersFile'`;
  if (isList(root)) {
    const [first] = root;
    return valueAt(first, 'ParameterKey') !== undefined || (typeof first === 'string' && first.includes('='))
      ? parameterFile
      : notTemplate('a list');
  }
  if (!isMap(root)) return notTemplate(root === null ? 'an empty document' : 'plain text');
  const has = (key: string): boolean => Object.hasOwn(root, key);
  if (has('Resources')) return undefined;
  if (has('service') && has('provider'))
    return `${notTemplate('a Serverless Framework configuration')}; include the template that 'serverless package' writes`;
  const values = isMap(root.Parameters) ? Object.values(root.Parameters) : [];
  if (
    has('template-file-path') ||
    (isMap(root.parameters) && Object.keys(root).length <= 2) ||
    (values.length > 0 && !values.some(isMap))
  )
    return parameterFile;
  const keys = Object.keys(root);
  // Many formats have a Description or Metadata, so those tell only where nothing else is beside them.
  const isTelling = (key: string): boolean => TELLING_SECTIONS.includes(key);
  if (
    keys.some((key) => isTelling(key) && key !== 'Description' && key !== 'Metadata') ||
    (keys.length > 0 && keys.every(isTelling))
  )
    return undefined;
  const hint = keys.map((key) => didYouMean(key, ['Resources'])).find(Boolean) ?? '';
  return `this is not a CloudFormation template, as it has no 'Resources' section${hint}`;
}

function within(outer: Source): Source {
  const locate = (place: Place): Position | undefined =>
    outer.locate({ ...place, path: ['TemplateBody', ...place.path] });
  return { file: outer.file, directory: outer.directory, locate };
}

/** A template inside a string has no lines of its own in the file, so a position is found along that string. */
function embedded(outer: Source, path: string[], text: string): Source {
  const inner = new TextSource(outer.file, outer.directory, text);
  const locate = (place: Place): Position | undefined => {
    const start = outer.locate({ source: outer, path });
    if (start?.lineText[start.column - 1] !== '"') return start;
    const { line, column } = inner.locate(place);
    const characters = /\\r\\n|\\u[\da-fA-F]{4}|\\.|[^]/g;
    characters.lastIndex = start.column;
    for (let [lines, columns] = [line - 1, column - 1]; lines > 0 || columns > 0;) {
      const [character] = characters.exec(start.lineText) ?? [];
      if (character === undefined) return start;
      if (lines === 0) columns--;
      else if (character.endsWith('\\n')) lines--;
    }
    return { ...start, column: characters.lastIndex + 1 };
  };
  return { file: outer.file, directory: outer.directory, locate };
}
