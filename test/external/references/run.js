// Holds loop expansion against cfn-lint's, and SAM's table, Globals, names, dependencies and roles against aws-sam-translator:
//   node test/external/references/run.js <python with both installed> <file or folder>...
process.env.CDK_VALIDATION = 'false';
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { isDeepStrictEqual } = require('node:util');
const { findTemplates } = require('../../../dist/cli/common/find-templates');
const { planTree } = require('../../../dist/include/plan/plan-tree');
const { synthesize } = require('../../../dist/standalone/synthesize');
const { Evaluator, Unknown } = require('../../../dist/template/model/evaluator');
const { differences } = require('../../../dist/compare/differences');
const { readSource } = require('../../../dist/compare/source-template');

const { isTextSite } = require('../../../dist/template/names/name-use');
const { usesIn } = require('../../../dist/template/names/names');
const { samEdges } = require('../../../dist/template/checks/sam-edges');
const { propertiesWithGlobals } = require('../../../dist/template/sam/globals');
const { SAM_TYPES } = require('../../../dist/template/sam/table');
const { synthesized } = require('../linter');

// Templates that SAM itself refuses, and that are therefore left out.
const REFUSED = [
  // A function has an ImageUri but no `PackageType: Image`.
  { name: 'lambda/sam_required_properties.yaml', cause: "Only one of 'InlineCode' or 'CodeUri'" },
  // These need the language extensions to put in parameters first, which only the service does.
  { name: 'transform/function_use_s3_uri.yaml', cause: "'CodeUri' requires Bucket and Key" },
  { name: 'transform/language_extension.yaml', cause: 'Logical ids must be alphanumeric' },
];

const [python, ...folders] = process.argv.slice(2);
const templates = folders.flatMap(findTemplates).map((file) => ({ file, root: readSource(file).root }));
const looped = templates.filter(({ root }) => JSON.stringify(root).includes('"Fn::ForEach::'));
const serverless = templates.filter(({ root }) => [root.Transform].flat().includes('AWS::Serverless-2016-10-31'));
const bounded = serverless.map(({ file }) => withBoundary(file));
const input = JSON.stringify({
  expand: looped.map(({ root }) => root),
  merge: serverless.map(({ root }) => root),
  translate: [...serverless, ...bounded].map(({ root }) => root),
});
const answer = JSON.parse(execFileSync(python, [path.join(__dirname, 'reference.py')], { input, maxBuffer: 1 << 28 }));

/** cfn-lint also looks up mappings, which expansion leaves to CloudFormation. */
function lookedUp(value, template) {
  if (typeof value !== 'object' || value === null) return value;
  const known = 'Fn::FindInMap' in value ? Evaluator.of(template).known(value) : new Unknown('');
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
  const actual = synthesize(props).output.template;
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

/** The names that the package accepts must all be there once SAM has run. */
function referenceFaults({ file, root }, { resources }) {
  if (planTree({ templateFile: file, allowCyclicalReferences: true }).transforms.unseen.length > 0) return [];
  const isThere = ({ name, dotted }) => dotted === undefined && (name in resources || name in (root.Parameters ?? {}));
  return Object.entries(resources)
    .flatMap(([name, node]) => usesIn({ section: 'Resources', name, node }))
    .filter(({ kind, site, name }) => /value|resource/.test(kind) && !isTextSite(site) && !name.startsWith('AWS::'))
    .filter((use) => !isThere(use))
    .map(({ name }) => `${name} is accepted, but SAM leaves no such resource`);
}

/** The package's table is the translator's, and each of its types is among the templates that are held against it. */
function tableFaults({ table }, generated) {
  const tried = new Set(translated.flatMap(([{ root }]) => Object.values(root.Resources).map(({ Type }) => Type)));
  return [
    ...(isDeepStrictEqual(table, generated) ? [] : ['it is out of date; see scripts/generate-sam-resources.py']),
    ...Object.keys(generated.types)
      .filter((type) => !SAM_TYPES.has(type))
      .map((type) => `${type} has no row`),
    ...Object.keys(generated.types)
      .filter((type) => !tried.has(type))
      .map((type) => `no template has an ${type}`),
  ];
}

/** A layer's ID gains a hash, and a connector keeps none. */
function typeFaults({ root }, { resources }) {
  const typeOf = (id) =>
    (resources[id] ?? Object.entries(resources).find(([name]) => name.slice(0, -10) === id)?.[1])?.Type;
  return Object.entries(root.Resources)
    .filter(([id, { Type }]) => SAM_TYPES.has(Type) && SAM_TYPES.get(Type).becomes !== typeOf(id))
    .map(([id]) => `${id} becomes ${typeOf(id)}`);
}

function globalsFaults({ root }, merged) {
  const samResources = Object.entries(root.Resources).filter(([, { Type }]) => SAM_TYPES.has(Type));
  return samResources.flatMap(([id, node]) =>
    differences(merged[id].Properties ?? {}, propertiesWithGlobals(node, root.Globals ?? {}), undefined, [id]).map(
      (each) => JSON.stringify(each),
    ),
  );
}

function refusalFaults({ file }, { error }) {
  const cause = REFUSED.find(({ name }) => file.endsWith(name))?.cause;
  if (cause === undefined) return error === undefined ? [] : [`the translator refuses it: ${error}`];
  return error?.includes(cause) ? [] : [`the translator should refuse it with: ${cause}`];
}

/** Each dependency that the package expects of SAM must be there, directly or by way of other resources. */
let edgeCount = 0;
function edgeFaults({ file }, { resources }) {
  const reachedFrom = (start) => {
    const reached = new Set([start]);
    for (const name of reached)
      for (const use of usesIn({ section: 'Resources', name, node: resources[name] })) reached.add(use.name);
    return reached;
  };
  const edges = samEdges(planTree({ templateFile: file, allowCyclicalReferences: true }));
  edgeCount += edges.length;
  // A layer's ID gains a hash.
  const isFound = ({ from, to }) => [...reachedFrom(from)].some((name) => name === to || name.slice(0, -10) === to);
  return edges.filter((edge) => !isFound(edge)).map(({ from, to }) => `${from} does not depend on ${to}`);
}

function withBoundary(file) {
  const { aws_iam: iam } = require('aws-cdk-lib');
  const { home, template } = synthesized(file, (_, stack) =>
    iam.PermissionsBoundary.of(stack).apply(
      iam.ManagedPolicy.fromManagedPolicyArn(stack, 'Edge', 'arn:aws:iam::aws:policy/edge'),
    ),
  );
  return { file, root: home, warnings: template.diagnostics.filter(({ code }) => code === 'ASPECT_NOT_APPLIED') };
}

/** Each role has the boundary, and there is a warning about roles just where one lacks it. */
function boundaryFaults({ warnings }, { resources }) {
  const lacking = Object.keys(resources).filter(
    (name) => resources[name].Type === 'AWS::IAM::Role' && resources[name].Properties.PermissionsBoundary === undefined,
  );
  const isWarned = warnings.some(({ message }) => !message.includes('nested stack'));
  if (isWarned) return lacking.length > 0 ? [] : ['a warning, though every role has the boundary'];
  return lacking.map((name) => `${name} has no boundary, and there is no warning`);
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
const answered = serverless.map((template, index) => [template, answer.translate[index]]);
const translated = answered.filter(([, { names }]) => names !== undefined);
report('translation', answered, refusalFaults);
const samTable = { file: 'schema/sam-resources.json', table: require('../../../schema/sam-resources.json') };
const generator = path.join(__dirname, '../../../scripts/generate-sam-resources.py');
report('table', [[samTable, JSON.parse(execFileSync(python, [generator]))]], tableFaults);
report('types', translated, typeFaults);
report(
  'Globals',
  serverless.map((template, index) => [template, answer.merge[index]]),
  globalsFaults,
);
report('names', translated, nameFaults);
report('references', translated, referenceFaults);
report('dependencies', translated, edgeFaults);
report(
  'boundaries',
  translated
    .map(([template]) => serverless.indexOf(template))
    .map((index) => [bounded[index], answer.translate[serverless.length + index]]),
  boundaryFaults,
);
console.log(
  `${generated} generated names and ${edgeCount} dependencies; the translator refuses ${serverless.length - translated.length} of ${serverless.length} SAM templates`,
);
