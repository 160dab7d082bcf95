import { realpathSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { Stack } from 'aws-cdk-lib';
import { checkLocalFiles, LocalFile } from '../../template/checks/local-files';
import { placeOf } from '../../template/checks/references';
import { asText, valueAt } from '../../template/data/data';
import { didYouMean } from '../../template/diagnostics/nearest';
import { Report, throwIfErrors } from '../../template/diagnostics/report';
import { callOf, isDataMap } from '../../template/language/intrinsics';
import { findPathProperties, PathProperty } from '../../template/model/local-paths';
import { isListType } from '../../template/model/parameters';
import { Entry, typeOf } from '../../template/model/template';
import { INCLUDE } from '../../template/model/transforms';
import { below, keyOf } from '../../template/parse/text-source';
import { checkExternalStacks } from './externals';
import { Plan, planTemplate } from './plan';
import { CfnIncludeProps } from './props';

export const STACK = 'AWS::CloudFormation::Stack';
export const APPLICATION = 'AWS::Serverless::Application';

/** A template with the children that it loads. */
export interface PlanTree extends Plan {
  readonly pathProperties: readonly PathProperty[];
  /** What `packageLocalFiles` makes assets of. */
  readonly localFiles: readonly LocalFile[];
  readonly children: ReadonlyMap<Entry, PlanTree>;
}

/** Reads and checks a whole tree of templates, and throws all their faults at once. */
export function planTree(props: CfnIncludeProps, stack?: Stack): PlanTree {
  const reports: Report[] = [];
  const tree = plan({ ...props }, [], reports, stack);
  throwIfErrors(reports);
  return tree as PlanTree;
}

/** The same for a child that is loaded after its parent was built. */
export function planLateChild(parent: Plan, logicalId: string, props: CfnIncludeProps): [Entry, PlanTree] {
  const reports = [new Report()];
  const entry = stackEntry(parent, logicalId, reports[0] as Report);
  const child = entry && plan(inherit(parent, props), [], reports);
  throwIfErrors(reports);
  const loaded = [entry, child] as [Entry, PlanTree];
  checkInterface(parent, ...loaded);
  return loaded;
}

function plan(
  props: CfnIncludeProps,
  ancestors: readonly string[],
  reports: Report[],
  stack?: Stack,
): PlanTree | undefined {
  const report = new Report();
  reports.push(report);
  const own = planTemplate(props, report);
  if (own === undefined) return undefined;
  checkExternalStacks(own, stack);
  const lineage = props.templateFile === undefined ? ancestors : [...ancestors, realpathSync(props.templateFile)];
  const children = new Map<Entry, PlanTree>();
  const load = (entry: Entry, childProps: CfnIncludeProps): void => {
    const child = plan(childProps, lineage, reports);
    if (child === undefined) return;
    children.set(entry, child);
    checkInterface(own, entry, child);
  };
  const named = new Map(Object.entries(props.loadNestedStacks ?? {}));
  for (const [logicalId, childProps] of named) {
    const entry = stackEntry(own, logicalId, report);
    if (entry !== undefined) load(entry, inherit(own, childProps));
  }
  const pathProperties = findPathProperties(
    own.template,
    own.transforms.unseen.some(({ name }) => name === INCLUDE),
  );
  const unclaimed = pathProperties.filter(({ entry, upload }) => upload !== 'template' || !named.has(entry.name));
  const files = props.packageLocalFiles ? checkLocalFiles(own, unclaimed, report) : [];
  for (const { entry, place, value, absolutePath } of files.filter(({ upload }) => upload === 'template')) {
    if (lineage.includes(realpathSync(absolutePath))) {
      report.add(
        'NESTING_CYCLE',
        place,
        `'${value}' is this template or one that it is nested in, so the nesting would never end`,
      );
      continue;
    }
    const { expandLoops, allowCyclicalReferences } = props;
    const templateFile = isAbsolute(place.source.file) ? absolutePath : relative('.', absolutePath);
    load(entry, { templateFile, packageLocalFiles: true, expandLoops, allowCyclicalReferences });
  }
  return { ...own, pathProperties, localFiles: files.filter(({ upload }) => upload !== 'template'), children };
}

function inherit(parent: Plan, props: CfnIncludeProps | undefined): CfnIncludeProps {
  return { ...props, packageLocalFiles: props?.packageLocalFiles ?? parent.props.packageLocalFiles };
}

function stackEntry({ template, dehydrated }: Plan, logicalId: string, report: Report): Entry | undefined {
  const resources = template.elements.Resources;
  const entry = resources.get(logicalId);
  const refusal = `'${logicalId}' can't be loaded as a nested stack`;
  if (entry === undefined)
    return report.refuse(
      'INVALID_OPTION',
      keyOf(template.place, 'Resources'),
      `${refusal}: no resource has that name${didYouMean(logicalId, resources.keys())}`,
    );
  if (typeOf(entry) !== STACK && typeOf(entry) !== APPLICATION)
    return report.refuse(
      'INVALID_OPTION',
      below(entry.place, 'Type'),
      `${refusal}: its type is ${typeOf(entry)}, not ${STACK}`,
    );
  if (dehydrated.has(logicalId))
    return report.refuse('INVALID_OPTION', keyOf(entry.place), `${refusal}: it is in 'dehydratedResources'`);
  return entry;
}

export function declaresOutput({ template, scope, transforms }: Plan, name: string): boolean {
  return (
    template.elements.Outputs.has(name) ||
    transforms.mayDeclare('Outputs') ||
    scope.loopYielding('Outputs', name) !== undefined
  );
}

/** Warns where a parent passes or reads what its child doesn't declare. */
function checkInterface(parent: Plan, entry: Entry, child: Plan): void {
  const { report } = parent;
  const { file } = child.template.place.source;
  const declared = child.template.elements.Parameters;
  const properties = valueAt(entry.node, 'Properties') ?? {};
  const passed = valueAt(properties, 'Parameters') ?? {};
  if (isDataMap(properties) && isDataMap(passed) && !Object.keys(passed).some((key) => key.startsWith('Fn::'))) {
    for (const [name, value] of Object.entries(passed).filter(([key]) => !child.replacedParameters.has(key))) {
      const place = keyOf(entry.place, 'Properties', 'Parameters', name);
      const call = callOf(value);
      const isList =
        Array.isArray(value) ||
        (call?.name === 'Ref' && isListType(typeOf(parent.template.elements.Parameters.get(asText(call.argument)))));
      if (!declared.has(name))
        report.add(
          'NESTED_MISMATCH',
          place,
          `'${entry.name}' passes the parameter '${name}', which ${file} does not declare${didYouMean(name, declared.keys())}`,
        );
      else if (isList)
        report.add(
          'NESTED_MISMATCH',
          place,
          `'${entry.name}' passes a list as the parameter '${name}', but a nested stack takes only text; use Fn::Join`,
        );
    }
    for (const [name, parameter] of declared) {
      if (Object.hasOwn(passed, name) || valueAt(parameter.node, 'Default') !== undefined) continue;
      report.add(
        'NESTED_MISMATCH',
        keyOf(entry.place),
        `'${entry.name}' does not pass the parameter '${name}', which has no default in ${file}`,
      );
    }
  }
  for (const user of parent.template.entries) {
    for (const use of user.uses.filter(({ name, kind }) => name === entry.name && kind === 'resource')) {
      const output = typeof use.attribute === 'string' ? /^Outputs\.(\w+)$/.exec(use.attribute)?.[1] : undefined;
      if (output === undefined || declaresOutput(child, output)) continue;
      report.add(
        'NESTED_MISMATCH',
        placeOf(user, use),
        `${file} has no output '${output}'${didYouMean(output, child.template.elements.Outputs.keys())}`,
      );
    }
  }
}
