// Changes every create-only and conditionally create-only path in AWS's resource schemas, one at a time and in each way:
//   node test/external/references/schema-sweep.js <python with cfn-lint>
// It reads the schemas themselves, and not the table made of them. Only what a rule of the Template Reference clears may pass.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { StackUpdate } = require('../../../dist/compare/stack-update');
const { RULES } = require('../../../dist/compare/verdicts/reference-rules');
const { sourceWithoutText } = require('../../../dist/template/diagnostics/place');
const { templatesFor, WAYS } = require('../../support/ways-to-change');

const [python] = process.argv.slice(2);
const run = (...args) => execFileSync(python, args, { encoding: 'utf8', maxBuffer: 1 << 26 });
const root = path.join(__dirname, '../../..');
const folder = path.join(run('-c', 'import cfnlint; print(cfnlint.__path__[0])').trim(), 'data/schemas/resources');
const schemas = fs
  .readdirSync(folder)
  .filter((file) => file.endsWith('.json'))
  .map((file) => JSON.parse(fs.readFileSync(path.join(folder, file), 'utf8')))
  .filter(({ typeName }) => !typeName.includes('::Serverless::'));

/** The paths that a pointer stands for in a template: with an index for each list, and on to a value below a map. */
function pathsFor(schema, pointer) {
  const resolved = (node) => (node?.$ref ? resolved(schema.definitions[node.$ref.split('/').at(-1)]) : node);
  let [node, steps] = [schema, []];
  const enterLists = () => {
    for (; node?.items; node = resolved(node.items)) steps = [...steps, 0];
  };
  for (const step of pointer.split('/').slice(2)) {
    enterLists();
    if (step === '*' && steps.at(-1) === 0) continue;
    [node, steps] = [resolved(node?.properties?.[step]), [...steps, step === '*' ? 'key' : step]];
  }
  const whole = steps;
  enterLists();
  const below = Object.keys(node?.properties ?? {}).map((key) => [...steps, key]);
  return [whole, ...(steps === whole ? [] : [steps]), ...below.slice(0, 3)];
}

function passes(type, at, way) {
  const [before, after] = templatesFor(type, at, way, at.length - 1);
  const place = { source: sourceWithoutText('before', '.'), path: [] };
  return StackUpdate.of({ before: [{ root: before, place }], after, children: new Map() }, false).losses.length === 0;
}

const faults = [];
if (
  run(path.join(root, 'scripts/generate-resource-schemas.py')) !==
  fs.readFileSync(path.join(root, 'schema/resource-schemas.json'), 'utf8')
)
  faults.push('schema/resource-schemas.json is out of date; see scripts/generate-resource-schemas.py');

for (const list of ['createOnlyProperties', 'conditionalCreateOnlyProperties']) {
  const listed = schemas.flatMap((schema) => (schema[list] ?? []).map((pointer) => ({ schema, pointer })));
  const passing = listed.filter(({ schema, pointer }) =>
    pathsFor(schema, pointer).some((at) => WAYS.some((_, way) => passes(schema.typeName, at, way))),
  );
  const ruled = passing.filter(({ schema: { typeName }, pointer }) => {
    const rule = RULES.find(
      ({ type, path: ruledPath }) => type === typeName && `${pointer}/`.startsWith(`/properties/${ruledPath}/`),
    );
    if (rule === undefined) faults.push(`${typeName} ${pointer} passes, and no rule says that it may`);
    else console.log(`  ${typeName} ${pointer} can pass, by ${rule.page}`);
    return rule !== undefined;
  });
  console.log(
    `${list}: ${listed.length} paths; ${ruled.length} can pass by a rule, ${passing.length - ruled.length} without one`,
  );
  if (listed.length === 0) faults.push(`no schema has ${list}`);
}

for (const fault of faults) console.log(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
