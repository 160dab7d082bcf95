// Writes the table of properties that the CDK has frozen as `any` although CloudFormation now gives them named
// fields, and the TypeScript types of their twins. Run it with `npm run generate:late-typed`.
const fs = require('node:fs');
const path = require('node:path');
const { loadAwsServiceSpecSync } = require('@aws-cdk/aws-service-spec');
const prettier = require('prettier');

const spec = loadAwsServiceSpecSync();
const root = path.join(__dirname, '..');

const definitionOf = (type) => spec.get('typeDefinition', type.reference.$ref);
const isFrozen = (property) => property.previousTypes?.[0]?.type === 'json';
const partsOf = (type) => (type.element ? [type.element] : (type.types ?? []));
const hasFields = (type) =>
  type.type === 'tag' ||
  (type.type === 'ref' ? Object.keys(definitionOf(type).properties).length > 0 : partsOf(type).some(hasFields));
const isLateTyped = (property) => isFrozen(property) && hasFields(property.type);
const sorted = (map) => Object.fromEntries(Object.entries(map).sort(([a], [b]) => (a < b ? -1 : 1)));

/** The CDK's name for a property. The tests hold every result against the interfaces that aws-cdk-lib ships. */
function fieldName(name) {
  const words = name
    .replace(/(ARN|AZ|MB)s$/, (_, acronym) => `${acronym[0]}${acronym.slice(1).toLowerCase()}s`)
    .match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g);
  const field = words
    .map((word, index) => (index === 0 ? word[0].toLowerCase() : word[0].toUpperCase()) + word.slice(1).toLowerCase())
    .join('');
  return { equals: 'equalTo', build: 'buildProperty' }[field] ?? field;
}

/** The JSON Schema of a resource's properties, with only what is late-typed or leads there. */
function schemaOf(resource) {
  const definitions = {};
  const define = (name, make) => {
    if (!(name in definitions)) Object.assign((definitions[name] = {}), make());
    return { $ref: `#/definitions/${name}` };
  };
  const struct = (properties) => ({
    type: 'object',
    properties: sorted(
      Object.fromEntries(
        Object.entries(properties).map(([name, { type }]) => [name, { field: fieldName(name), ...current(type) }]),
      ),
    ),
    additionalProperties: false,
  });
  const current = (type) => {
    switch (type.type) {
      case 'ref': {
        const { name, properties } = definitionOf(type);
        return Object.keys(properties).length === 0 ? {} : define(name, () => struct(properties));
      }
      case 'tag':
        return define('CfnTag', () =>
          struct({ Key: { type: { type: 'string' } }, Value: { type: { type: 'string' } } }),
        );
      case 'array':
        return { type: 'array', items: current(type.element) };
      case 'map':
        return { type: 'object', additionalProperties: current(type.element) };
      case 'union':
        return type.types.filter(hasFields).length === 1 ? current(type.types.find(hasFields)) : {};
      case 'json':
        return {};
      default:
        return { type: type.type === 'date-time' ? 'string' : type.type };
    }
  };
  // The CDK keeps the first type that a property had, so that is the one to follow.
  const generated = (property) => property.previousTypes?.[0] ?? property.type;
  const leadsToLate = (type, seen = new Set()) => {
    if (type.type !== 'ref') return partsOf(type).some((part) => leadsToLate(part, seen));
    if (seen.has(type.reference.$ref)) return false;
    seen.add(type.reference.$ref);
    return Object.values(definitionOf(type).properties).some(
      (property) => isLateTyped(property) || leadsToLate(generated(property), seen),
    );
  };
  const route = (type) => {
    if (type.type === 'ref')
      return define(`Via${definitionOf(type).name}`, () => routes(definitionOf(type).properties));
    if (type.type === 'union') return route(type.types.find((part) => leadsToLate(part)));
    return { [type.type === 'array' ? 'items' : 'additionalProperties']: route(type.element) };
  };
  const routes = (properties) => {
    const entries = Object.entries(properties).flatMap(([name, property]) => {
      if (isLateTyped(property))
        return [[name, { field: fieldName(name), lateTyped: true, ...current(property.type) }]];
      return leadsToLate(generated(property))
        ? [[name, { field: fieldName(name), ...route(generated(property)) }]]
        : [];
    });
    return { properties: sorted(Object.fromEntries(entries)) };
  };
  const { properties } = routes(resource.properties);
  return Object.keys(properties).length === 0 ? undefined : { properties, definitions: sorted(definitions) };
}

/**
 * Fields that tell a resource's class from all others. A class has no type-level name, and importing the classes
 * would make each user's compiler load them all.
 */
function signatureOf(type, table) {
  const { properties, tagInformation } = spec.lookup('resource', 'cloudFormationType', 'equals', type).only();
  const names = Object.keys(properties).filter((name) => name !== tagInformation?.tagPropertyName);
  const signature = names.filter((name) => properties[name].required || table[type].properties[name]?.lateTyped);
  const rivals = () =>
    spec
      .all('resource')
      .filter((other) => other.cloudFormationType !== type && signature.every((name) => name in other.properties));
  for (const name of names) if (rivals().some((other) => !(name in other.properties))) signature.push(name);
  return signature.map((name) => `'${fieldName(name)}'`).join(' | ');
}

function twinTypes(table) {
  const matches = [];
  const interfaces = new Map();
  const twins = Object.entries(table).flatMap(([type, { properties, definitions }]) => {
    const typeOf = (schema) => {
      if (schema.$ref) {
        const definition = schema.$ref.split('/').pop();
        const name = type.split('::').slice(1).join('') + definition;
        if (!interfaces.has(name)) {
          interfaces.set(name, '');
          const fields = Object.values(definitions[definition].properties).map(
            (inner) => `${inner.field}?: ${typeOf(inner)};`,
          );
          interfaces.set(name, `export interface ${name} {\n${fields.join('\n')} }`);
        }
        return `${name} | IResolvable`;
      }
      if (schema.type === 'array') return `(${typeOf(schema.items)})[] | IResolvable`;
      if (schema.type === 'object') return `Record<string, ${typeOf(schema.additionalProperties)}> | IResolvable`;
      return (
        { string: 'string', number: 'number', integer: 'number', boolean: 'boolean | IResolvable' }[schema.type] ??
        'unknown'
      );
    };
    // A twin reads without `IResolvable`, so that its fields can be reached with no cast.
    const members = Object.values(properties)
      .filter(({ lateTyped }) => lateTyped)
      .map(
        (schema) =>
          `get ${schema.field}V2(): ${typeOf(schema).replace(/ \| IResolvable$/, '')} | undefined;\nset ${schema.field}V2(value: ${typeOf(schema)} | undefined);`,
      );
    if (members.length > 0) matches.push(`(${signatureOf(type, table)} extends keyof T ? Twins['${type}'] : unknown)`);
    return members.length === 0 ? [] : [`'${type}': {\n${members.join('\n')} };`];
  });
  return [
    '// Generated by `npm run generate:late-typed` from @aws-cdk/aws-service-spec (Apache-2.0). Do not edit.\n' +
      "import type { IResolvable } from 'aws-cdk-lib';",
    `/** The typed twins that an included resource of the class T has. */\nexport type TwinsOf<T> = ${matches.join(' & ')};`,
    `interface Twins {\n${twins.join('\n')} }`,
    ...interfaces.values(),
  ].join('\n\n');
}

async function main() {
  const schemas = spec.all('resource').map((resource) => [resource.cloudFormationType, schemaOf(resource)]);
  const resources = sorted(Object.fromEntries(schemas.filter(([, schema]) => schema !== undefined)));
  const { version } = JSON.parse(
    fs.readFileSync(path.join(root, 'node_modules/@aws-cdk/aws-service-spec/package.json'), 'utf8'),
  );
  const table = { source: `@aws-cdk/aws-service-spec ${version} (Apache-2.0)`, resources };
  const files = {
    'schema/late-typed-properties.json': JSON.stringify(table),
    'lib/late-typed/twins.generated.ts': twinTypes(resources),
  };
  for (const [file, text] of Object.entries(files)) {
    const filepath = path.join(root, file);
    fs.writeFileSync(filepath, await prettier.format(text, { ...(await prettier.resolveConfig(filepath)), filepath }));
  }
}

void main();
