import { readTemplateFile } from '../decode/read-template';
import { Report, throwIfErrors } from '../diagnostics/report';
import { TemplateDocument } from '../model/recognize';
import { DataMap } from '../parse/data';
import { restoreKeys } from '../parse/keys';

/** A template file as CloudFormation would receive it. */
export function readSource(file: string): TemplateDocument {
  const report = new Report();
  const read = readTemplateFile(file, report);
  throwIfErrors([report]);
  const document = read as TemplateDocument;
  return document.hasProtectedKeys ? { ...document, root: restoreKeys(document.root) as DataMap } : document;
}
