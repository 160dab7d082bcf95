import { CfnCondition, CfnResource, TagManager } from 'aws-cdk-lib';
import { lowerFirst, recaseKeys, unquoted, upperFirst } from '../../cdk/casing';
import { fieldsOf } from '../../cdk/internals';
import { findL1 } from '../../cdk/l1-classes';
import { profileOf } from '../../cdk/l1-trial';
import { addWrittenDependency } from '../../cdk/written-dependencies';
import { asMap, DataMap, sameData, valueAt, withoutKeys } from '../../template/data/data';
import { describe } from '../../template/diagnostics/format';
import { didYouMean } from '../../template/diagnostics/nearest';
import { below, keyOf } from '../../template/diagnostics/place';
import { isFunctionKey } from '../../template/language/intrinsics';
import { metadataOf, propertiesOf, typeOf } from '../../template/model/attributes';
import { ElementEntry, isResource } from '../../template/model/entry';
import { PathProperty } from '../../template/model/local-paths';
import { Namespace } from '../members/namespace';
import { PlanTree } from '../plan/plan-tree';
import { Blueprint } from './blueprint';
import { Decoder } from './decoder';
import { embedUnknownKeys } from './embed-unknown-keys';
import { fitL1, Fitted } from './l1-fit';

/** Builds a resource with its properties. Its tags and attributes follow once every element exists. */
export function buildResource({ scope, id, entry, decoder }: Blueprint, typed: boolean, plan: PlanTree): CfnResource {
  const type = typeOf(entry);
  const properties = propertiesOf(entry);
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
  embedUnknownKeys(fitted, entry, decoder, plan.report);
  for (const value of fitted.freeForm) decoder.loosen(value);
  if (!plan.transforms.isRewritten('Resources')) reportFit(fitted, entry, plan);
  return fitted.resource;
}

function reportFit({ misfits, unknownKeys }: Fitted, entry: ElementEntry, { report, pathProperties }: PlanTree): void {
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
    const isPath = (property: PathProperty): boolean =>
      isResource(property.entry) && property.entry.name === entry.name && sameData(property.path.slice(1), path);
    if (pathProperties.some(isPath)) continue;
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
export function completeResource(
  resource: CfnResource,
  entry: ElementEntry,
  decoder: Decoder,
  namespace: Namespace,
): void {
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
  const metadata = metadataOf(entry);
  if (metadata !== undefined)
    options.metadata = { ...resource.cfnOptions.metadata, ...asMap(decoder.loosen(decoder.decodeEntries(metadata))) };
  for (const use of entry.uses) {
    if (use.path[0] !== use.site || (use.site !== 'Condition' && use.site !== 'DependsOn')) continue;
    const target = namespace.elementFor(use.kind, use.name);
    if (target === undefined) continue;
    if (use.site === 'Condition') resource.cfnOptions.condition = target as CfnCondition;
    else if (target.stack === resource.stack) addWrittenDependency(resource, target as CfnResource);
    else resource.node.addDependency(target);
  }
}
