import { Stack, Stage } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { readSource } from '../compare/source-template';
import { DataMap } from '../template/data/data';

// A transform may remove a cycle, and the include is what checks for those.
const OPTIONS = { skipCyclicalDependenciesCheck: true };

/** The `Template` of `aws-cdk-lib/assertions` for a YAML or JSON file. Throws a `TemplateError` if it can't be read. */
export function loadTemplate(file: string): Template {
  return Template.fromJSON(JSON.parse(JSON.stringify(readSource(file).root)) as DataMap, OPTIONS);
}

export function synthesized(stack: Stack): DataMap {
  // An app keeps its first synthesis, which would hide every edit made since.
  const { root } = stack.node;
  if (Stage.isStage(root)) root.synth({ force: true });
  return Template.fromStack(stack, OPTIONS).toJSON();
}
