// Writes what the CDK's data says of updates and schema/resource-schemas.json doesn't. Run it after that is made anew:
//   node scripts/generate-cdk-replacements.js
const fs = require('node:fs');
const path = require('node:path');
const { loadAwsServiceSpecSync } = require('@aws-cdk/aws-service-spec');
const { version } = require('@aws-cdk/aws-service-spec/package.json');
const { types: schemas } = require('../schema/resource-schemas.json');

const database = loadAwsServiceSpecSync();

/** Each property at any depth, as its path and its mark. A list adds no step, and a map adds `*`. */
function* propertiesIn(properties, above = [], open = []) {
  for (const [name, { type, causesReplacement }] of Object.entries(properties)) {
    yield [[...above, name].join('/'), causesReplacement];
    yield* propertiesBelow(type, [...above, name], open);
  }
}

function* propertiesBelow({ type, element, types = [], reference }, at, open) {
  for (const each of types) yield* propertiesBelow(each, at, open);
  if (element) yield* propertiesBelow(element, type === 'map' ? [...at, '*'] : at, open);
  // A type may hold itself.
  if (reference && !open.includes(reference.$ref))
    yield* propertiesIn(database.get('typeDefinition', reference.$ref).properties, at, [...open, reference.$ref]);
}

/** Those of `paths` that are not at or below one of `known`, nor below another of their own. */
function beyond(paths, known) {
  const plain = (each) => `${each.replaceAll('/*', '')}/`;
  const isCovered = (each, other) => plain(each).startsWith(plain(other));
  return [...new Set(paths)]
    .filter((each) => !known.some((other) => isCovered(each, other)))
    .filter((each, _, all) => !all.some((other) => other !== each && isCovered(each, other)))
    .sort();
}

function rowOf({ cloudFormationType: type, properties, additionalReplacementProperties = [], ...identifiers }) {
  const { createOnly = [], conditional = [], identifier = [] } = schemas[type] ?? {};
  // Some of these start at a type of the resource's, and not at the resource.
  const ends = additionalReplacementProperties.map((steps) => `/${steps.filter((step) => step !== '*').join('/')}`);
  const marked = { yes: [], maybe: [] };
  for (const [at, mark] of propertiesIn(properties))
    marked[ends.some((end) => `/${at}`.endsWith(end)) ? 'yes' : mark]?.push(at);
  const inRef = identifiers.cfnRefIdentifier ?? identifiers.primaryIdentifier ?? identifier;
  const row = {
    createOnly: beyond(marked.yes, createOnly),
    conditional: beyond(marked.maybe, [...marked.yes, ...createOnly, ...conditional]),
    identifier: inRef.filter((name) => name in properties && !identifier.includes(name)),
  };
  return Object.fromEntries(Object.entries(row).filter(([, list]) => list.length > 0));
}

const lines = database
  .all('resource')
  // The data has every property of SAM's types replace the resource.
  .filter(({ cloudFormationType }) => !cloudFormationType.startsWith('AWS::Serverless::'))
  .map((resource) => `"${resource.cloudFormationType}":${JSON.stringify(rowOf(resource))}`)
  .filter((line) => !line.endsWith(':{}'))
  .sort();

fs.writeFileSync(
  path.join(__dirname, '../schema/cdk-replacements.json'),
  `{"source":"@aws-cdk/aws-service-spec ${version} (Apache-2.0)","types":{\n${lines.join(',\n')}\n}}\n`,
);
