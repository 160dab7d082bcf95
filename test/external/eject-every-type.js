// Ejects every resource type of AWS's own specification, with all its properties and attributes, and compiles the code:
//   node test/external/eject-every-type.js
process.env.CDK_VALIDATION = 'false';
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { loadAwsServiceSpecSync } = require('@aws-cdk/aws-service-spec');
const { eject, planToEject } = require('../../dist/eject/eject');
const { l1DeclarationOf } = require('../../dist/eject/shapes/declarations');

const database = loadAwsServiceSpecSync();
const folder = path.join(__dirname, '../../build/eject-every-type');
fs.rmSync(folder, { recursive: true, force: true });

/** Below this, only what is required is written. Some types nest without end. */
const DEPTH = 3;
const reference = (name) => ({ Ref: name });

/** The ways to write each kind of value. A collection is written out unless its way gives something. */
const STYLES = {
  plain: { string: 'text', number: 5, boolean: true },
  quoted: { string: 5, number: '5', boolean: 'true' },
  referred: { string: reference('Count'), number: reference('Text'), boolean: reference('Text') },
  chosen: { string: 'text', number: 5, boolean: true, collection: { 'Fn::If': ['Live', reference('Texts'), {}] } },
};

function valueOf({ type, element, types, reference: definition }, style, depth) {
  if (type === 'union') return valueOf(types[0], style, depth);
  if (type === 'json') return { Key: style.string };
  if (type === 'tag') return { Key: 'key', Value: style.string };
  if (!element && !definition) return style[type === 'integer' ? 'number' : type] ?? 'text';
  if (style.collection) return style.collection;
  if (definition) return propertiesOf(database.get('typeDefinition', definition.$ref), style, depth + 1);
  return type === 'array' ? [valueOf(element, style, depth)] : { key: valueOf(element, style, depth) };
}

function propertiesOf({ properties }, style, depth) {
  const wanted = Object.entries(properties).filter(([, { required }]) => depth < (required ? 3 * DEPTH : DEPTH));
  // The CDK keeps the first type that a property ever had.
  return Object.fromEntries(
    wanted.map(([name, { type, previousTypes }]) => [name, valueOf(previousTypes?.[0] ?? type, style, depth)]),
  );
}

function templateOf(resources, style) {
  const nameOf = ({ cloudFormationType }) => cloudFormationType.replaceAll(':', '');
  const outputs = resources.flatMap((resource) =>
    Object.keys(resource.attributes).map((attribute) => ({ Value: { 'Fn::GetAtt': [nameOf(resource), attribute] } })),
  );
  return {
    Parameters: { Text: { Type: 'String' }, Count: { Type: 'Number' }, Texts: { Type: 'CommaDelimitedList' } },
    Conditions: { Live: { 'Fn::Equals': [reference('Text'), ''] } },
    Resources: Object.fromEntries(
      resources.map((each) => [
        nameOf(each),
        { Type: each.cloudFormationType, Properties: propertiesOf(each, style, 0) },
      ]),
    ),
    Outputs: Object.fromEntries((style === STYLES.plain ? outputs : []).map((output, index) => [`O${index}`, output])),
  };
}

const resources = database.all('resource').filter(({ cloudFormationType }) => l1DeclarationOf(cloudFormationType));
const untyped = [];
for (const [name, style] of Object.entries(STYLES)) {
  for (let start = 0; start < resources.length; start += 40) {
    const plan = planToEject({ template: templateOf(resources.slice(start, start + 40), style) }, folder);
    const { files, translations } = eject({ plan, className: 'Every', out: path.join(folder, `${name}${start}.ts`) });
    fs.mkdirSync(folder, { recursive: true });
    for (const file of files) fs.writeFileSync(file.path, file.text);
    untyped.push(...translations[0].plain.filter(({ length }) => length === 2).map(([, id]) => `${name} ${id}`));
  }
}
const compilerOptions = {
  strict: true,
  noUnusedLocals: true,
  noEmit: true,
  module: 'node16',
  skipLibCheck: true,
  types: ['node'],
};
fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', folder], { stdio: 'inherit' });
const total = resources.length * Object.keys(STYLES).length;
console.log(
  `${resources.length} types in ${Object.keys(STYLES).length} styles are proved and compile; ${untyped.length} of ${total} lack their L1 class.`,
);
if (untyped.length > 0.02 * total) throw new Error(`too many lack their class: ${untyped.join(', ')}`);
