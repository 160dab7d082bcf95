import { adoptTokenObject } from '../cdk/tokens/code-values';
import { CfnIncludeProps } from '../include/plan/props';
import { readTemplateFile, templateIn } from '../include/plan/read-template';
import { DataMap } from '../template/data/data';
import { restoreKeys } from '../template/data/keys';
import { Report, throwIfErrors } from '../template/diagnostics/report';
import { TemplateDocument } from '../template/model/recognize';
import { readObject, readText } from '../template/parse/read';

/** A template file as CloudFormation would receive it. */
export function readSource(file: string): TemplateDocument {
  return asReceived((report) => readTemplateFile(file, report));
}

/** The same for all that an include was given. */
export function readSources({
  templateFile,
  templateBody,
  template,
  additionalTemplateFiles = [],
}: CfnIncludeProps): TemplateDocument[] {
  const readGiven = (report: Report): TemplateDocument | undefined =>
    templateIn(
      templateBody === undefined
        ? readObject(template, '<template>', adoptTokenObject, report)
        : readText(templateBody, '<templateBody>', report),
      report,
    );
  return [
    templateFile === undefined ? asReceived(readGiven) : readSource(templateFile),
    ...additionalTemplateFiles.map(readSource),
  ];
}

function asReceived(read: (report: Report) => TemplateDocument | undefined): TemplateDocument {
  const report = new Report();
  const document = read(report) as TemplateDocument;
  throwIfErrors([report]);
  return document.hasProtectedKeys ? { ...document, root: restoreKeys(document.root) as DataMap } : document;
}
