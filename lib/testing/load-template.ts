import { Template } from 'aws-cdk-lib/assertions';
import { readSource } from '../compare/source-template';
import { DataMap } from '../template/data/data';

// A transform may remove a cycle, and the include is what checks for those.
const OPTIONS = { skipCyclicalDependenciesCheck: true };

/** The `Template` of `aws-cdk-lib/assertions` for a YAML or JSON file. Throws a `TemplateError` if it can't be read. */
export function loadTemplate(file: string): Template {
  return Template.fromJSON(JSON.parse(JSON.stringify(readSource(file).root)) as DataMap, OPTIONS);
}
