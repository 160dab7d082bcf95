import { propertyExpectation } from '../../cdk/classes/expectations';
import { adoptTokenObject } from '../../cdk/tokens/code-values';
import { Place, sourceWithoutText } from '../../template/diagnostics/place';
import { Report } from '../../template/diagnostics/report';
import { recognizeTemplate, TemplateDocument } from '../../template/model/recognize';
import { settleSpellings } from '../../template/model/spellings';
import { Document, readBytes, readFile, readObject, readText } from '../../template/parse/read';
import { CommandProps, DRAFT } from './command-props';

/** The template in a document, with every scalar as it deploys; `undefined` after a report of why there is none. */
function templateIn(document: Document | undefined, report: Report): TemplateDocument | undefined {
  const template = document && recognizeTemplate(document, report);
  if (template?.hasSpellings) settleSpellings(template.root, template.source, propertyExpectation, report);
  return template;
}

export function readTemplateFile(file: string, report: Report, draft?: Buffer): TemplateDocument | undefined {
  return templateIn(draft === undefined ? readFile(file, report) : readBytes(draft, file, report), report);
}

/** The template that the props give in one of three ways. */
export function readMain(
  { templateFile, templateBody, template, [DRAFT]: draft }: CommandProps,
  report: Report,
): TemplateDocument | undefined {
  const nowhere: Place = { source: sourceWithoutText('CfnIncludeProps', process.cwd()), path: [] };
  const given = Object.entries({ templateFile, templateBody, template }).filter(([, value]) => value !== undefined);
  const [name, value] = given[0] ?? [];
  if (given.length !== 1) {
    const found = given.length === 0 ? 'none is given' : `${given.map(([key]) => `'${key}'`).join(' and ')} are given`;
    const message = `give exactly one of 'templateFile', 'templateBody' and 'template', but ${found}`;
    return report.refuse('INVALID_OPTION', nowhere, message);
  }
  if (name === 'template') return templateIn(readObject(value, '<template>', adoptTokenObject, report), report);
  if (typeof value !== 'string') return report.refuse('INVALID_OPTION', nowhere, `'${String(name)}' must be text`);
  return name === 'templateFile'
    ? readTemplateFile(value, report, draft)
    : templateIn(readText(value, '<templateBody>', report), report);
}
