import { CfnIncludeProps } from '../include/plan/props';
import { readMain, readTemplateFile } from '../include/plan/read-template';
import { asMap, copyData, DataMap } from '../template/data/data';
import { restoreKeys } from '../template/data/keys';
import { Report, throwIfErrors } from '../template/diagnostics/report';
import { TemplateDocument } from '../template/model/recognize';
import { readText } from '../template/parse/read';
import { Spelling } from '../template/parse/scalars';

/** A template file as CloudFormation would receive it. */
export function readSource(file: string): TemplateDocument {
  return asReceived((report) => readTemplateFile(file, report));
}

/** The same for all that an include was given. */
export function readSources(props: CfnIncludeProps): TemplateDocument[] {
  return [asReceived((report) => readMain(props, report)), ...(props.additionalTemplateFiles ?? []).map(readSource)];
}

function asReceived(read: (report: Report) => TemplateDocument | undefined): TemplateDocument {
  const report = new Report();
  const document = read(report) as TemplateDocument;
  throwIfErrors([report]);
  return document.hasProtectedKeys ? { ...document, root: restoreKeys(document.root) as DataMap } : document;
}

/** The template in the JSON that the CDK wrote. `JSON.parse` reorders integer keys, whose order counts in JSON text. */
export function readSynthesized(text: string): DataMap {
  const document = text.includes('Fn::ToJsonString')
    ? readText(text, 'a synthesized template', new Report())
    : undefined;
  if (document === undefined) return JSON.parse(text) as DataMap;
  return asMap(restoreKeys(copyData(document.root, (leaf) => (leaf instanceof Spelling ? Number(leaf.text) : leaf))));
}
