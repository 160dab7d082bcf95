import { findL1 } from '../../cdk/classes/l1-classes';
import { adoptValue } from '../../cdk/tokens/code-values';
import { checkCycles } from '../../template/checks/cycles';
import { findKeptIds } from '../../template/checks/kept-ids';
import { checkPlacement } from '../../template/checks/placement';
import { Checked, checkReferences } from '../../template/checks/references';
import { checkResourceTypes } from '../../template/checks/resource-types';
import { checkSamProperties } from '../../template/checks/sam-properties';
import {
  checkLoopTransform,
  checkMarkers,
  checkStructure,
  checkVocabulary,
  knownFunctions,
} from '../../template/checks/structure';
import { isList } from '../../template/data/data';
import { didYouMean } from '../../template/diagnostics/nearest';
import { keyOf } from '../../template/diagnostics/place';
import { Report } from '../../template/diagnostics/report';
import { CodeValue } from '../../template/language/code-value';
import { typeOf } from '../../template/model/attributes';
import { ElementEntry, Entry } from '../../template/model/entry';
import { expandLoops } from '../../template/model/loops';
import { checkParameterValues, replaceParameters } from '../../template/model/parameters';
import { applyParametersFile } from '../../template/model/parameters-file';
import { Scope } from '../../template/model/scope';
import { Template } from '../../template/model/template';
import { Transforms } from '../../template/model/transforms';
import { CommandProps } from './command-props';
import { checkExternals, External } from './externals';
import { CfnIncludeProps } from './props';
import { readMain, readTemplateFile } from './read-template';

export interface ReplacedParameter {
  readonly type: string;
  readonly value: unknown;
}

/** All that can be known about one include before a construct exists. */
export interface Plan extends Checked {
  readonly props: CommandProps;
  readonly report: Report;
  readonly externals: ReadonlyMap<string, External>;
  readonly replacedParameters: ReadonlyMap<string, ReplacedParameter>;
  /** Whether an element's logical ID stays as written. */
  readonly keepsId: (entry: ElementEntry) => boolean;
  readonly hasProtectedKeys: boolean;
  /** Whether the template holds values from code. */
  readonly holdsTokens: boolean;
}

/** Reads and checks a template. Faults go to `report`; `undefined` means that there was nothing to check. */
export function planTemplate(props: CommandProps, report: Report): Plan | undefined {
  const documents = [
    readMain(props, report),
    ...(props.additionalTemplateFiles ?? []).map((file) => readTemplateFile(file, report)),
  ];
  if (!documents.every((document) => document !== undefined)) return undefined;
  const files = documents.map(({ root, source }) => ({ root, place: { source, path: [] } }));
  const transforms = new Transforms();
  const functions = new Set(knownFunctions());
  for (const { root, place } of files) transforms.addFile(root, place, (name) => functions.has(name));
  for (const { root, place } of files) checkStructure(root, place, transforms, report);

  const written = Template.of(files, report);
  const defaulted =
    props.parametersFile === undefined ? written : applyParametersFile(written, props.parametersFile, report);
  const given = Object.entries(props.parameters ?? {}).filter(([, value]) => value !== undefined);
  const adopted = new Map(given.map(([name, value]) => [name, adoptValue(value)]));
  const values = checkParameterValues(defaulted, adopted, report);
  const expanded = props.expandLoops ? expandLoops(defaulted, values, report) : defaulted;
  if (!props.expandLoops) checkLoopTransform(transforms, report);
  const externals = checkExternals(props, expanded, report);
  const template = replaceParameters(expanded, values, report);

  const scope = new Scope(template, transforms, new Map([...externals].map(([name, { section }]) => [name, section])));
  const checked = { template, transforms, scope, dehydrated: checkDehydrated(props, template, report) };
  checkVocabulary(template, transforms, report);
  checkMarkers(template, report);
  checkResourceTypes(checked, (type) => findL1(type) !== undefined, report);
  checkSamProperties(checked, report);
  checkReferences(checked, report);
  checkPlacement(checked, report);
  checkCycles(checked, props.allowCyclicalReferences ?? false, report);
  const kept = props.preserveLogicalIds === false ? findKeptIds(checked, report) : undefined;
  const isFromCode = (value: unknown): boolean =>
    value instanceof CodeValue || (isList(value) && value.some(isFromCode));
  return {
    ...checked,
    props,
    report,
    externals,
    replacedParameters: new Map(
      [...values].map(([name, value]) => [name, { type: typeOf(defaulted.elements.Parameters.get(name)), value }]),
    ),
    keepsId: ({ section, name }) => {
      const entry = template.elements[section].get(name);
      return kept === undefined || (entry !== undefined && kept.has(entry));
    },
    hasProtectedKeys: documents.some(({ hasProtectedKeys }) => hasProtectedKeys) || props.expandLoops === true,
    holdsTokens:
      props.template !== undefined ||
      props.packageLocalFiles === true ||
      externals.size > 0 ||
      [...adopted.values()].some(isFromCode),
  };
}

/** The plan with other values for some entries. They may add no name, since the checks have been made. */
export function withNodes<P extends Plan>(plan: P, nodes: ReadonlyMap<Entry, unknown>): P {
  const template = plan.template.withNodes(nodes);
  return { ...plan, template, scope: new Scope(template, plan.transforms, plan.scope.externals) };
}

function checkDehydrated(
  { dehydratedResources = [] }: CfnIncludeProps,
  template: Template,
  report: Report,
): Set<string> {
  const resources = template.elements.Resources;
  for (const name of dehydratedResources.filter((id) => !resources.has(id))) {
    const message = `'dehydratedResources' names '${name}', which is not a resource of the template${didYouMean(name, resources.keys())}`;
    report.add('INVALID_OPTION', keyOf(template.place, 'Resources'), message);
  }
  return new Set(dehydratedResources);
}
