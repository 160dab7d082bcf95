import { DataMap, isList, isMap, Path, valueAt } from '../data/data';
import { didYouMean } from '../diagnostics/nearest';
import { Place, Position, Source } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { SECTIONS } from '../language/sections';
import { EmbeddedSource } from '../parse/embedded-source';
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
  const path = bodyPathIn(document);
  const body = path && valueAt(root, ...path);
  if (path !== undefined && isMap(body))
    return recognizeTemplate({ ...document, root: body, source: within(source, path) }, report);
  if (path !== undefined && typeof body === 'string') {
    const text = normalizeText(body);
    const inner =
      source instanceof TextSource
        ? new EmbeddedSource(source, { source, path }, text)
        : new TextSource(source.file, source.directory, text);
    const parsed = parse(inner, report);
    return parsed && recognizeTemplate(parsed, report);
  }
  const reason = whyNoTemplate(root);
  if (reason === undefined) return { ...document, root: root as DataMap };
  return report.refuse('NOT_A_TEMPLATE', { source, path: [], offset: 0 }, reason);
}

/** Where the output of `get-template` has the template. */
function bodyPathIn({ root, source }: Document): Path | undefined {
  // `--query TemplateBody` prints a YAML template as one JSON string.
  if (typeof root === 'string') return source instanceof TextSource && source.text.startsWith('"') ? [] : undefined;
  // `--output yaml-stream` prints a list of one.
  return [['TemplateBody'], [0, 'TemplateBody']].find((path) => valueAt(root, ...path) !== undefined);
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

function within(outer: Source, path: Path): Source {
  const locate = (place: Place): Position | undefined => outer.locate({ ...place, path: [...path, ...place.path] });
  return { file: outer.file, directory: outer.directory, locate };
}
