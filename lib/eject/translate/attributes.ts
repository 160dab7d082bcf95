// What a resource has beside its type and properties.
import { CfnDeletionPolicy, CfnResource } from 'aws-cdk-lib';
import { lowerFirst } from '../../cdk/classes/casing';
import { saysNothing } from '../../compare/respellings';
import { asList, asMap, asText, Path, valueAt, withoutKeys } from '../../template/data/data';
import { isDataMap } from '../../template/language/intrinsics';
import { isTagsProperty } from '../../template/language/sections';
import { hashesAttribute } from '../../template/sam/table';
import { assign, call, core, helper, invoke, member, run, scalar } from '../code/build';
import { Expression, Statement } from '../code/tree';
import { coreStruct } from '../shapes/declarations';
import { EXACT_TEXT } from '../shapes/shape';
import { Site } from './site';

type Row = (value: unknown, site: Site, attribute: string) => Statement[] | undefined;

const ROWS = new Map<string, Row>([
  ['Condition', condition],
  ['DependsOn', dependencies],
  ['DeletionPolicy', deletionPolicy],
  ['UpdateReplacePolicy', deletionPolicy],
  ['CreationPolicy', policy],
  ['UpdatePolicy', policy],
  ['Metadata', metadata],
  ['Version', plainText],
  ['Description', plainText],
]);

export function attributeStatements(site: Site): Statement[] {
  const attributes = Object.keys(withoutKeys(asMap(site.node), ['Type', 'Properties']));
  return attributes.flatMap((attribute) => inOwnWords(site, attribute) ?? override(site, [attribute]));
}

/** An attribute as the CDK has it. There is nothing where only an override can say the value. */
export function inOwnWords(site: Site, attribute: string): Statement[] | undefined {
  // SAM hashes a layer's DependsOn as it is written.
  const isHashed = attribute !== 'Condition' && hashesAttribute(site.node, attribute);
  if (isHashed || site.plainness.isOverridden(attribute)) return undefined;
  const value = valueAt(site.node, attribute);
  return saysNothing(value) ? [] : ROWS.get(attribute)?.(value, site, attribute);
}

/** Sets the value at a path of the resource, as it is written. */
export function override({ node, element, values }: Site, path: Path): Statement {
  const isProperty = path[0] === 'Properties';
  const dotted = path.slice(Number(isProperty)).map((step) => String(step).replace(/[\\.]/g, '\\$&'));
  const value = values.exact.free(valueAt(node, ...path), path);
  if (isTagsPath(path)) return run(call(helper('setTags'), element, scalar(dotted.join('.')), value), path);
  const method = isProperty ? 'addPropertyOverride' : 'addOverride';
  return { ...run(invoke(element, method, scalar(dotted.join('.')), value), path), comments: cautionFor(path) };
}

/** Whether a path leads to a resource's own tags. */
export function isTagsPath([attribute, property, ...deeper]: Path): boolean {
  return attribute === 'Properties' && isTagsProperty(String(property)) && deeper.length === 0;
}

/** An override silently wins over what the CDK adds to the same list later. */
function cautionFor([attribute]: Path): string[] {
  return attribute === 'DependsOn' ? ['This is the whole list: it wins over any dependency that code adds.'] : [];
}

function option({ element }: Site, attribute: string, value: Expression): Statement {
  return assign(member(element, `cfnOptions.${lowerFirst(attribute)}`), value, [attribute]);
}

function condition(name: unknown, site: Site, attribute: string): Statement[] | undefined {
  const referent = site.values.names.find('condition', asText(name));
  return referent && [option(site, attribute, referent.code)];
}

/** An override replaces the whole list, so one name without a variable makes all go by name. */
function dependencies(names: unknown, { element, values }: Site, attribute: string): Statement[] | undefined {
  const method = 'addResourceDependency' in CfnResource.prototype ? 'addResourceDependency' : 'addDependency';
  const targets = asList(names).map((name) => values.names.find('resource', asText(name)));
  if (!targets.every((target) => target !== undefined)) return undefined;
  return targets.map(({ code }, index) =>
    run(invoke(element, method, code), index === 0 ? [attribute] : [attribute, index]),
  );
}

function deletionPolicy(value: unknown, site: Site, attribute: string): Statement[] | undefined {
  const [name] = Object.entries<unknown>(CfnDeletionPolicy).find(([, written]) => written === value) ?? [];
  return name === undefined ? undefined : [option(site, attribute, core(`CfnDeletionPolicy.${name}`))];
}

function plainText(value: unknown, site: Site, attribute: string): Statement[] | undefined {
  const item = site.values.fitWhole(value, EXACT_TEXT, [attribute]);
  return item && [option(site, attribute, item.value)];
}

function policy(value: unknown, site: Site, attribute: string): Statement[] | undefined {
  const fit = site.values.fit(value, { structs: [coreStruct('cfn-resource-policy', `Cfn${attribute}`)] }, [attribute]);
  return fit && [option(site, attribute, fit.code), ...fit.left.map((path) => override(site, path))];
}

/** Key by key, so that what the CDK puts there stays. */
function metadata(value: unknown, { element, values }: Site, attribute: string): Statement[] | undefined {
  if (!isDataMap(value)) return undefined;
  return values.exact
    .freeEntries(value, [attribute])
    .map(({ key = '', value: code, origin }, index) =>
      run(invoke(element, 'addMetadata', scalar(key), code), index === 0 ? [attribute] : origin),
    );
}
