import { adoptTokenObject, adoptValue } from '../../cdk/code-values';
import { checkCycles } from '../../template/checks/cycles';
import { findKeptIds } from '../../template/checks/kept-ids';
import { Checked, checkReferences } from '../../template/checks/references';
import { checkLoopTransform, checkStructure, checkVocabulary, knownFunctions } from '../../template/checks/structure';
import { isList } from '../../template/data/data';
import { didYouMean } from '../../template/diagnostics/nearest';
import { Report } from '../../template/diagnostics/report';
import { CodeValue } from '../../template/language/code-value';
import { usesIn } from '../../template/language/names';
import { expandLoops } from '../../template/model/loops';
import { checkParameterValues, replaceParameters } from '../../template/model/parameters';
import { applyParametersFile } from '../../template/model/parameters-file';
import { TemplateDocument } from '../../template/model/recognize';
import { Scope } from '../../template/model/scope';
import { Entry, Template } from '../../template/model/template';
import { Transforms } from '../../template/model/transforms';
import { readObject, readText } from '../../template/parse/read';
import { keyOf, Place, sourceWithoutText } from '../../template/parse/text-source';
import { checkExternals, External } from './externals';
import { CfnIncludeProps } from './props';
import { readTemplateFile, templateIn } from './read-template';

/** All that can be known about one include before a construct exists. */
export interface Plan extends Checked {
  readonly props: CfnIncludeProps;
  readonly report: Report;
  readonly externals: ReadonlyMap<string, External>;
  readonly replacedParameters: ReadonlySet<string>;
  /** The elements whose logical IDs stay as written. */
  readonly keepsId: (entry: Entry) => boolean;
  readonly hasProtectedKeys: boolean;
  /** Whether the template holds values from code. */
  readonly holdsTokens: boolean;
}

/** Reads and checks a template. Faults go to `report`; `undefined` means that there was nothing to check. */
export function planTemplate(props: CfnIncludeProps, report: Report): Plan | undefined {
  const documents = [
    readMain(props, report),
    ...(props.additionalTemplateFiles ?? []).map((file) => readTemplateFile(file, report)),
  ];
  const [main] = documents;
  if (main === undefined || !documents.every((document) => document !== undefined)) return undefined;
  const template = new Template({ source: main.source, path: [] });
  const transforms = new Transforms();
  const functions = new Set(knownFunctions());
  for (const { root, source } of documents)
    transforms.addFile(root, { source, path: [] }, (name) => functions.has(name));
  for (const { root, source } of documents) {
    checkStructure(root, { source, path: [] }, transforms, report);
    template.addFile(root, { source, path: [] }, report);
  }
  if (props.parametersFile !== undefined) applyParametersFile(template, props.parametersFile, report);
  const given = Object.entries(props.parameters ?? {}).filter(([, value]) => value !== undefined);
  const adopted = new Map(given.map(([name, value]) => [name, adoptValue(value)]));
  const values = checkParameterValues(template, adopted, report);
  if (props.expandLoops) expandLoops(template, values, report);
  else checkLoopTransform(transforms, report);
  const externals = checkExternals(props, template, report);
  replaceParameters(template, values, report);
  for (const entry of template.entries) entry.uses = usesIn(entry.section, entry.name, entry.node);

  const scope = new Scope(template, transforms, new Map([...externals].map(([name, { section }]) => [name, section])));
  const checked = { template, transforms, scope, dehydrated: checkDehydrated(props, template, report) };
  checkVocabulary(template, transforms, report);
  checkReferences(checked, report);
  checkCycles(checked, props.allowCyclicalReferences ?? false, report);
  const kept = props.preserveLogicalIds === false ? findKeptIds(checked, report) : undefined;
  const isFromCode = (value: unknown): boolean =>
    value instanceof CodeValue || (isList(value) && value.some(isFromCode));
  return {
    ...checked,
    props,
    report,
    externals,
    replacedParameters: new Set(values.keys()),
    keepsId: (entry) => kept?.has(entry) ?? true,
    hasProtectedKeys: documents.some(({ hasProtectedKeys }) => hasProtectedKeys) || props.expandLoops === true,
    holdsTokens:
      props.template !== undefined ||
      props.packageLocalFiles === true ||
      externals.size > 0 ||
      [...adopted.values()].some(isFromCode),
  };
}

function readMain(
  { templateFile, templateBody, template }: CfnIncludeProps,
  report: Report,
): TemplateDocument | undefined {
  const nowhere: Place = { source: sourceWithoutText('CfnIncludeProps', process.cwd()), path: [] };
  const given = Object.entries({ templateFile, templateBody, template }).filter(([, value]) => value !== undefined);
  const [name, value] = given[0] ?? [];
  if (given.length !== 1) {
    const found = given.length === 0 ? 'none is given' : `${given.map(([key]) => `'${key}'`).join(' and ')} are given`;
    return report.refuse(
      'INVALID_OPTION',
      nowhere,
      `give exactly one of 'templateFile', 'templateBody' and 'template', but ${found}`,
    );
  }
  if (name === 'template') return templateIn(readObject(value, '<template>', adoptTokenObject, report), report);
  if (typeof value !== 'string') return report.refuse('INVALID_OPTION', nowhere, `'${String(name)}' must be text`);
  return name === 'templateFile'
    ? readTemplateFile(value, report)
    : templateIn(readText(value, '<templateBody>', report), report);
}

function checkDehydrated(
  { dehydratedResources = [] }: CfnIncludeProps,
  template: Template,
  report: Report,
): Set<string> {
  const resources = template.elements.Resources;
  for (const name of dehydratedResources.filter((id) => !resources.has(id))) {
    report.add(
      'INVALID_OPTION',
      keyOf(template.place, 'Resources'),
      `'dehydratedResources' names '${name}', which is not a resource of the template${didYouMean(name, resources.keys())}`,
    );
  }
  return new Set(dehydratedResources);
}
