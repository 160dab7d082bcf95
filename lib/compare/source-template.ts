import { readTemplateFile } from '../include/plan/read-template';
import { DataMap } from '../template/data/data';
import { restoreKeys } from '../template/data/keys';
import { Report, throwIfErrors } from '../template/diagnostics/report';
import { TemplateDocument } from '../template/model/recognize';

/** A template file as CloudFormation would receive it. */
export function readSource(file: string): TemplateDocument {
  const report = new Report();
  const read = readTemplateFile(file, report);
  throwIfErrors([report]);
  const document = read as TemplateDocument;
  return document.hasProtectedKeys ? { ...document, root: restoreKeys(document.root) as DataMap } : document;
}
