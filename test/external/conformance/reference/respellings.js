// Compares templates but for the respellings that docs/eject.md allows. It has no schemas, so it is more lenient than the
// package's own proof in one way: `'5'` passes for `5` in free-form JSON too.
const { differences } = require('./differences');
const { restated } = require('./restatements');
const { AnyOf, asSet, callOf, canonicalText, filterValues, isMap, isText, listOf, mapValues } = require('./values');

/** A handler or SAM's hash sees these properties exactly as they are spelt. */
const READ_AS_SPELT = /^(AWS::Serverless::|Custom::|AWS::CloudFormation::CustomResource$)/;

function isEmpty(value) {
  return isMap(value) || Array.isArray(value) ? Object.keys(value).length === 0 : value === null || value === undefined;
}

const withoutEmpty = (map) => filterValues(map, (value) => !isEmpty(value));
const byTagKey = (left, right) => (canonicalText(left.Key) < canonicalText(right.Key) ? -1 : 1);

/** Every scalar as text, and tags in the order of their keys. */
function respelt(value, key = '') {
  if (value === null) return null;
  if (value instanceof AnyOf) return new AnyOf(...value.spellings.map(String));
  if (isMap(value)) return mapValues(value, respelt);
  if (!Array.isArray(value)) return String(value).replace(/^(true|false)$/i, (word) => word.toLowerCase());
  const items = value.map((item) => respelt(item));
  return key.endsWith('Tags') && items.every((tag) => tag?.Key !== undefined) ? items.sort(byTagKey) : items;
}

/** The names that a value has a `Ref` or an `Fn::GetAtt` to, outside any `Fn::If`. */
function surelyReferredTo(value) {
  const [name, argument] = callOf(value);
  if (name === 'Ref' || name === 'Fn::GetAtt') return [String(listOf(argument)[0]).split('.')[0]];
  return name !== 'Fn::If' && (isMap(value) || Array.isArray(value))
    ? Object.values(value).flatMap(surelyReferredTo)
    : [];
}

function normalResource(resource, isL2) {
  if (!isText(resource?.Type)) return resource;
  const { Properties, Metadata, DependsOn, ...attributes } = resource;
  for (const policy of ['DeletionPolicy', 'UpdateReplacePolicy'])
    if (isL2 && attributes[policy] === 'Delete') delete attributes[policy];
  const implied = isL2 ? surelyReferredTo(Properties) : [];
  const properties = READ_AS_SPELT.test(resource.Type) ? Properties : respelt(Properties ?? {});
  return withoutEmpty({
    ...respelt(attributes),
    Metadata,
    Properties: isL2 && !isEmpty(properties) ? mapValues(properties, restated) : properties,
    // SAM hashes a layer's attributes too.
    DependsOn:
      resource.Type === 'AWS::Serverless::LayerVersion'
        ? DependsOn
        : asSet(listOf(DependsOn).filter((name) => !implied.includes(name))),
  });
}

const normalParameter = ({ NoEcho, ...rest }) => (NoEcho === 'true' ? { NoEcho, ...rest } : rest);

function normalTemplate({ Resources = {}, Parameters = {}, Transform, Globals, Metadata, ...rest }, l2Names) {
  return withoutEmpty({
    ...respelt(rest),
    Globals,
    Metadata,
    Transform: listOf(Transform),
    Parameters: mapValues(respelt(Parameters), normalParameter),
    Resources: mapValues(Resources, (resource, name) => normalResource(resource, l2Names.includes(name))),
  });
}

/** `l2Names` has the logical IDs of the resources that L2s make. */
function differencesBeyondSpelling(expected, actual, l2Names = []) {
  return differences(normalTemplate(expected, l2Names), normalTemplate(actual, l2Names));
}

const BOOKKEEPING = {
  Parameters: 'BootstrapVersion',
  Rules: 'CheckBootstrapVersion',
  Resources: 'CDKMetadata',
  Conditions: 'CDKMetadataAvailable',
};

/** A synthesized template without what the CDK adds under the CLI's defaults, unless the source has that too. */
function withoutBookkeeping(synthesized, source) {
  const output = structuredClone(synthesized);
  const dropAdded = (holder, written, key, name) => {
    if (holder?.[key]?.[name] === undefined || written?.[key]?.[name] !== undefined) return;
    delete holder[key][name];
    if (isEmpty(holder[key])) delete holder[key];
  };
  for (const [section, name] of Object.entries(BOOKKEEPING)) dropAdded(output, source, section, name);
  for (const [name, resource] of Object.entries(output.Resources ?? {}))
    dropAdded(resource, source.Resources?.[name], 'Metadata', 'aws:cdk:path');
  return output;
}

module.exports = { differencesBeyondSpelling, withoutBookkeeping };
