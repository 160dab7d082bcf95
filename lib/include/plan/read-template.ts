import { propertyExpectation } from '../../cdk/classes/expectations';
import { Report } from '../../template/diagnostics/report';
import { recognizeTemplate, TemplateDocument } from '../../template/model/recognize';
import { settleSpellings } from '../../template/model/spellings';
import { Document, readFile } from '../../template/parse/read';

/** The template in a document, with every scalar as it deploys; `undefined` after a report of why there is none. */
export function templateIn(document: Document | undefined, report: Report): TemplateDocument | undefined {
  const template = document && recognizeTemplate(document, report);
  if (template?.hasSpellings) settleSpellings(template.root, template.source, propertyExpectation, report);
  return template;
}

export function readTemplateFile(file: string, report: Report): TemplateDocument | undefined {
  return templateIn(readFile(file, report), report);
}
