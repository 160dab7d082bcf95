// What a resource has beside its type and properties.
import { CfnDeletionPolicy, CfnResource } from 'aws-cdk-lib';
import { lowerFirst } from '../../cdk/classes/casing';
import { saysNothing } from '../../compare/respellings';
import { asList, asMap, asText, Path, valueAt, withoutKeys } from '../../template/data/data';
import { isDataMap } from '../../template/language/intrinsics';
import { hashesAttribute } from '../../template/sam/table';
import { assign, core, invoke, member, read, run, scalar } from '../code/build';
import { Expression, Statement } from '../code/tree';
import { coreStruct } from '../shapes/declarations';
import { Site } from './site';

/** It gives nothing where only an override can say the value. */
type Row = (value: unknown, site: Site, attribute: string) => Statement[] | undefined;

const ROWS = new Map<string, Row>([
  ['Condition', condition],
  ['DependsOn', dependencies],
  ['DeletionPolicy', deletionPolicy],
  ['UpdateReplacePolicy', deletionPolicy],
  ['CreationPolicy', policy],
  ['UpdatePolicy', policy],
  ['Metadata', metadata],
]);

export function attributeStatements(site: Site): Statement[] {
  return Object.entries(withoutKeys(asMap(site.node), ['Type', 'Properties'])).flatMap(([attribute, value]) => {
    // SAM hashes a layer's DependsOn as it is written.
    const isHashed = attribute !== 'Condition' && hashesAttribute(site.node, attribute);
    if (isHashed || site.plainness.isOverridden(attribute)) return override(site, [attribute]);
    return saysNothing(value) ? [] : (ROWS.get(attribute)?.(value, site, attribute) ?? override(site, [attribute]));
  });
}

/** Sets the value at a path of the resource, as it is written. */
export function override({ node, variable, values }: Site, path: Path): Statement {
  const isProperty = path[0] === 'Properties';
  const dotted = path.slice(Number(isProperty)).map((step) => String(step).replace(/[\\.]/g, '\\$&'));
  const value = values.exact.free(valueAt(node, ...path), path);
  return run(
    invoke(read(variable), isProperty ? 'addPropertyOverride' : 'addOverride', scalar(dotted.join('.')), value),
    path,
  );
}

function option({ variable }: Site, attribute: string, value: Expression): Statement {
  return assign(member(read(variable), `cfnOptions.${lowerFirst(attribute)}`), value, [attribute]);
}

function condition(name: unknown, site: Site, attribute: string): Statement[] | undefined {
  const referent = site.values.names.find('condition', asText(name));
  return referent && [option(site, attribute, referent.code)];
}

/** An override replaces the whole list, so one name without a variable makes all go by name. */
function dependencies(names: unknown, { variable, values }: Site, attribute: string): Statement[] | undefined {
  const method = 'addResourceDependency' in CfnResource.prototype ? 'addResourceDependency' : 'addDependency';
  const targets = asList(names).map((name) => values.names.find('resource', asText(name)));
  if (!targets.every((target) => target !== undefined)) return undefined;
  return targets.map(({ code }, index) =>
    run(invoke(read(variable), method, code), index === 0 ? [attribute] : [attribute, index]),
  );
}

function deletionPolicy(value: unknown, site: Site, attribute: string): Statement[] | undefined {
  const [name] = Object.entries<unknown>(CfnDeletionPolicy).find(([, written]) => written === value) ?? [];
  return name === undefined ? undefined : [option(site, attribute, core(`CfnDeletionPolicy.${name}`))];
}

function policy(value: unknown, site: Site, attribute: string): Statement[] | undefined {
  const fit = site.values.fit(value, { structs: [coreStruct('cfn-resource-policy', `Cfn${attribute}`)] }, [attribute]);
  return fit && [option(site, attribute, fit.code), ...fit.left.map((path) => override(site, path))];
}

/** Key by key, so that what the CDK puts there stays. */
function metadata(value: unknown, { variable, values }: Site, attribute: string): Statement[] | undefined {
  if (!isDataMap(value)) return undefined;
  return values.exact
    .freeEntries(value, [attribute])
    .map(({ key = '', value: code, origin }, index) =>
      run(invoke(read(variable), 'addMetadata', scalar(key), code), index === 0 ? [attribute] : origin),
    );
}
