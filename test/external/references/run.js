// Holds loop expansion against cfn-lint's and the table of SAM names against aws-sam-translator's output:
//   node test/external/references/run.js <python with both installed> <file or folder>...
process.env.CDK_VALIDATION = 'false';
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { findTemplates } = require('../../../dist/cli/commands/find-templates');
const { synthesize } = require('../../../dist/cli/commands/synthesize');
const { planTree } = require('../../../dist/include/plan/plan-tree');
const { knownValue, Unknown } = require('../../../dist/template/model/known-values');
const { differences } = require('../../../dist/compare/differences');
const { readSource } = require('../../../dist/compare/source-template');

const [python, ...folders] = process.argv.slice(2);
const templates = folders.flatMap(findTemplates).map((file) => ({ file, root: readSource(file).root }));
const looped = templates.filter(({ root }) => JSON.stringify(root).includes('"Fn::ForEach::'));
const serverless = templates.filter(({ root }) => [root.Transform].flat().includes('AWS::Serverless-2016-10-31'));
const input = JSON.stringify({ expand: looped.map(({ root }) => root), translate: serverless.map(({ root }) => root) });
const answer = JSON.parse(execFileSync(python, [path.join(__dirname, 'reference.py')], { input, maxBuffer: 1 << 28 }));

/** cfn-lint also looks up mappings, which expansion leaves to CloudFormation. */
function lookedUp(value, template) {
  if (typeof value !== 'object' || value === null) return value;
  const known = 'Fn::FindInMap' in value ? knownValue(value, template, new Map()) : new Unknown('');
  if (!(known instanceof Unknown)) return known;
  return Array.isArray(value)
    ? value.map((item) => lookedUp(item, template))
    : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, lookedUp(item, template)]));
}

/** Where a collection depends on a parameter, cfn-lint guesses: the default of a list, or the first key of a mapping. */
function guessedParameters(root) {
  const lists = Object.entries(root.Parameters ?? {}).filter(
    ([, { Type, Default }]) => Type.includes('List') && Default !== undefined,
  );
  const lookups = Object.values(root.Resources)
    .map((loop) => loop[1]?.['Fn::FindInMap'])
    .filter((lookup) => lookup?.[1].Ref !== undefined);
  return Object.fromEntries([
    ...lists.map(([name, { Default }]) => [name, Default]),
    ...lookups.map(([mapping, key]) => [key.Ref, Object.keys(root.Mappings[mapping])[0]]),
  ]);
}

function loopFaults({ file, root }, { template: expected, error }) {
  if (error !== undefined) return [`cfn-lint refuses it: ${error}`];
  const props = { templateFile: file, expandLoops: true, parameters: guessedParameters(root) };
  const actual = JSON.parse(synthesize(props).text);
  const { template } = planTree(props);
  return ['Conditions', 'Resources', 'Outputs']
    .flatMap((section) =>
      differences(lookedUp(expected[section], template), lookedUp(actual[section], template), undefined, [section]),
    )
    .map((difference) => JSON.stringify(difference));
}

let generated = 0;
function nameFaults({ file, root }, { names }) {
  const { scope } = planTree({ templateFile: file, allowCyclicalReferences: true });
  const added = names.filter((name) => !Object.hasOwn(root.Resources, name));
  generated += added.length;
  return added.filter((name) => scope.find('resource', name) === undefined).map((name) => `the table lacks ${name}`);
}

function report(title, cases, faultsOf) {
  const failed = cases.filter(([template, reference]) => {
    const faults = faultsOf(template, reference);
    if (faults.length > 0) console.log([template.file, ...faults].join('\n  '));
    return faults.length > 0;
  });
  console.log(`${title}: ${cases.length - failed.length} passed, ${failed.length} failed`);
  if (failed.length > 0 || cases.length === 0) process.exitCode = 1;
}

report(
  'loops',
  looped.map((template, index) => [template, answer.expand[index]]),
  loopFaults,
);
const translated = serverless
  .map((template, index) => [template, answer.translate[index]])
  .filter(([, { names }]) => names !== undefined);
report('names', translated, nameFaults);
console.log(
  `${generated} generated names; the translator refuses ${serverless.length - translated.length} of ${serverless.length} SAM templates`,
);
