import { CfnCondition, CfnResource, TagManager } from 'aws-cdk-lib';
import { lowerFirst, recaseKeys, unquoted, upperFirst } from '../../cdk/casing';
import { addDependency, fieldsOf } from '../../cdk/internals';
import { findL1 } from '../../cdk/l1-classes';
import { profileOf } from '../../cdk/l1-trial';
import { asMap, DataMap, sameData, valueAt, withoutKeys } from '../../template/data/data';
import { describe } from '../../template/diagnostics/format';
import { didYouMean } from '../../template/diagnostics/nearest';
import { isDataMap, isFunctionKey } from '../../template/language/intrinsics';
import { Entry, typeOf } from '../../template/model/template';
import { below, keyOf } from '../../template/parse/text-source';
import { markOrigins } from '../edits/item-origins';
import { Namespace } from '../members/namespace';
import { PlanTree } from '../plan/plan-tree';
import { Decoder } from './decoder';
import { Blueprint } from './elements';
import { fitL1, Fitted } from './l1-fit';

/** The key that the CDK adds to a resource's metadata when the app asks for it. */
export const PATH_METADATA = 'aws:cdk:path';

export function propertiesOf(node: unknown): DataMap {
  const { Properties: properties } = asMap(node);
  return isDataMap(properties) ? properties : {};
}

/** Builds a resource with its properties. Its tags and attributes follow once every element exists. */
export function buildResource({ scope, id, entry, decoder }: Blueprint, typed: boolean, plan: PlanTree): CfnResource {
  const type = typeOf(entry);
  const properties = propertiesOf(entry.node);
  const l1Class = typed ? findL1(type)?.l1Class : undefined;
  if (l1Class === undefined) {
    // Only a macro can supply a missing type, and the source is what is emitted.
    return new CfnResource(scope, id, {
      type: type || 'Unknown',
      properties: asMap(decoder.loosen(decoder.decodeEntries(properties))),
    });
  }
  // A tag manager would sort the tags and refuse functions, so the class doesn't get them.
  const tagField = Object.keys(properties).some((key) => key.includes('Tags'))
    ? profileOf(l1Class).tagField
    : undefined;
  const fitted = fitL1(
    l1Class,
    scope,
    id,
    tagField === undefined ? properties : withoutKeys(properties, [upperFirst(tagField)]),
    decoder,
  );
  const hidden = [...fitted.unknownKeys.map(({ path }) => path), ...fitted.omitted];
  if (hidden.length > 0) markOrigins(fieldsOf(fitted.resource), fitted.rendered, hidden);
  for (const value of fitted.freeForm) decoder.loosen(value);
  if (!plan.transforms.isRewritten('Resources')) reportFit(fitted, entry, plan);
  return fitted.resource;
}

function reportFit({ misfits, unknownKeys }: Fitted, entry: Entry, { report, pathProperties }: PlanTree): void {
  const type = typeOf(entry);
  // The SAM classes model a fraction of what SAM accepts, so that they refuse something means little.
  const isSam = type.startsWith('AWS::Serverless::');
  for (const path of misfits) {
    const value = valueAt(entry.node, 'Properties', ...path);
    const isJsonText = typeof value === 'string' && /^\s*[{[]/.test(value);
    if (
      isJsonText ||
      (isSam && (typeof value !== 'string' || path.length > 1 || /^(Endpoint|Cors|Policies)/.test(String(path[0]))))
    )
      continue;
    // A local path is packaging's business, which has warnings of its own.
    if (pathProperties.some((property) => property.entry === entry && sameData(property.path.slice(1), path))) continue;
    const message = `${path.join('.')} of '${entry.name}' is ${describe(value)}, which doesn't fit ${type} in the installed aws-cdk-lib; it is carried as written`;
    report.add('WRONG_TYPE', below(entry.place, 'Properties', ...path), message);
  }
  for (const { path, known } of unknownKeys) {
    const key = String(path.at(-1));
    const written = asMap(valueAt(entry.node, 'Properties', ...path.slice(0, -1)));
    // SAM has properties that extend the name of one that its class knows.
    const hint = didYouMean(
      key,
      known.filter((name) => !Object.hasOwn(written, name) && !(isSam && key.startsWith(name))),
    );
    if (isFunctionKey(key) || (isSam && (hint === '' || path.length > 1))) continue;
    const message = `'${key}' is not a property of ${type} in the installed aws-cdk-lib, and is carried as written${hint}`;
    report.add('UNKNOWN_PROPERTY', keyOf(entry.place, 'Properties', ...path), message);
  }
}

/** Gives fields their final tokens, and `cfnOptions` and the dependencies the template's values. */
export function completeResource(resource: CfnResource, entry: Entry, decoder: Decoder, namespace: Namespace): void {
  const fields = fieldsOf(resource);
  const tagField = TagManager.of(resource)?.tagPropertyName;
  const isTyped = resource.constructor !== CfnResource;
  for (const field in fields) {
    const value = fields[field];
    const settled = value === undefined || field === tagField ? value : decoder.settle(value);
    if (settled !== value) (isTyped ? (resource as unknown as DataMap) : fields)[field] = settled;
  }
  const node = asMap(entry.node);
  const options = resource.cfnOptions as DataMap;
  for (const key of ['CreationPolicy', 'UpdatePolicy']) {
    if (node[key] !== undefined && node[key] !== null)
      options[lowerFirst(key)] = recaseKeys(decoder.decode(node[key]), lowerFirst, unquoted);
  }
  for (const key of ['DeletionPolicy', 'UpdateReplacePolicy', 'Version', 'Description']) {
    if (node[key] !== undefined && node[key] !== null) options[lowerFirst(key)] = decoder.decodeFreeForm(node[key]);
  }
  if (isDataMap(node.Metadata))
    options.metadata = {
      ...resource.cfnOptions.metadata,
      ...asMap(decoder.loosen(decoder.decodeEntries(node.Metadata))),
    };
  for (const use of entry.uses) {
    if (use.path[0] !== use.site || (use.site !== 'Condition' && use.site !== 'DependsOn')) continue;
    const target = namespace.elementFor(use.kind, use.name);
    if (target === undefined) continue;
    if (use.site === 'Condition') resource.cfnOptions.condition = target as CfnCondition;
    else if (target.stack === resource.stack) addDependency(resource, target as CfnResource);
    else resource.node.addDependency(target);
  }
}
