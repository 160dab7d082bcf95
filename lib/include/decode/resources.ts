import { CfnCondition, CfnResource, TagManager } from 'aws-cdk-lib';
import { lowerFirst, recaseKeys, unquoted, upperFirst } from '../../cdk/classes/casing';
import { findL1 } from '../../cdk/classes/l1-classes';
import { profileOf } from '../../cdk/classes/l1-trial';
import { fieldsOf } from '../../cdk/internals/elements';
import { addWrittenDependency } from '../../cdk/tree/written-dependencies';
import { asMap, DataMap, withoutKeys } from '../../template/data/data';
import { metadataOf, propertiesOf, typeOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { Namespace } from '../members/namespace';
import { PlanTree } from '../plan/plan-tree';
import { Blueprint } from './blueprint';
import { Decoder } from './decoder';
import { embedUnknownKeys } from './embed-unknown-keys';
import { reportFit } from './fit-warnings';
import { fitL1 } from './l1-fit';
import { MissingProperties } from './missing-properties';

/** Builds a resource with its properties. Its tags and attributes follow once every element exists. */
export function buildResource(
  { scope, id, entry, decoder }: Blueprint,
  plan: PlanTree,
  missing: MissingProperties,
): CfnResource {
  const type = typeOf(entry);
  const properties = propertiesOf(entry);
  const l1Class = plan.dehydrated.has(entry.name) ? undefined : findL1(type)?.l1Class;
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
  if (!plan.transforms.isRewritten('Resources')) reportFit(fitted, entry, plan, missing);
  return fitted.resource;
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
