// Holds what assertNoReplacements says of SAM resources against what it says of the translator's output for them:
//   node test/external/sam-updates/run.js <python with aws-sam-translator> <file or folder>...
// Each property is changed, removed and added. An update that loses something once translated must not pass.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { findTemplates } = require('../../../dist/cli/common/find-templates');
const { StackUpdate } = require('../../../dist/compare/stack-update');
const { SAM_TYPES } = require('../../../dist/template/sam/table');
const { readSource } = require('../../../dist/compare/source-template');
const { isList, isMap, valueAt, withValueAt } = require('../../../dist/template/data/data');
const { sourceWithoutText } = require('../../../dist/template/diagnostics/place');
const { callOf } = require('../../../dist/template/language/intrinsics');

/** SAM replaces these on purpose, to publish a change. */
const SNAPSHOT = /^\S+ \(AWS::(Lambda::Version|ApiGateway::Deployment|StepFunctions::StateMachineVersion)\)/;
const SAMPLES = 2;
const OTHER_WORDS = { NONE: 'AWS_IAM', AWS_IAM: 'NONE', Zip: 'Image', get: 'post', String: 'Number', Retain: 'Delete' };

/** The translator runs after packaging, and would look an application up in the Serverless Application Repository. */
function packaged(value, key) {
  if (key === 'Location' || (/^(Code|Content|Definition|Schema)Uri$/.test(key) && typeof value === 'string'))
    return key === 'Location' ? 'https://bucket.example/child.yaml' : 's3://bucket/key';
  return isMap(value)
    ? Object.fromEntries(Object.entries(value).map(([inner, item]) => [inner, packaged(item, inner)]))
    : value;
}

function pathsBelow(value, at, depth) {
  const keys = depth > 0 && isMap(value) && callOf(value) === undefined ? Object.keys(value) : [];
  return keys.flatMap((key) => [[...at, key], ...pathsBelow(value[key], [...at, key], depth - 1)]);
}

function other(value) {
  if (typeof value === 'boolean') return !value;
  if (typeof value === 'number') return value + 1;
  if (typeof value === 'string') return OTHER_WORDS[value] ?? `${value}x`;
  return isList(value)
    ? [other(value[0]), ...value.slice(1)]
    : callOf(value) === undefined
      ? value
      : 'arn:aws:other:::x';
}

/** Such as `AWS::Serverless::Function Events SQS Properties Queue`, which many templates have. */
function kindOf(root, at) {
  const owner = valueAt(root, ...at.slice(0, 2));
  const steps = at.slice(at[0] === 'Globals' ? 2 : 3);
  if (steps[0] === 'Events' && steps.length > 1) steps[1] = valueAt(owner, 'Properties', 'Events', steps[1], 'Type');
  return [owner.Type ?? `Globals ${at[1]}`, ...steps.slice(0, steps[0] === 'Events' ? 5 : 2)].join(' ');
}

const [python, ...folders] = process.argv.slice(2);
const seen = new Map();
const edits = folders.flatMap(findTemplates).flatMap((file, index) => {
  const root = packaged(readSource(file).root);
  if (![root.Transform].flat().includes('AWS::Serverless-2016-10-31')) return [];
  const resources = Object.entries(root.Resources).filter(([, { Type }]) => /^AWS::Serverless::/.test(Type));
  const paths = [
    ...resources.flatMap(([name, { Properties }]) => pathsBelow(Properties, ['Resources', name, 'Properties'], 6)),
    ...Object.entries(root.Globals ?? {}).flatMap(([kind, values]) => pathsBelow(values, ['Globals', kind], 2)),
  ];
  return paths.flatMap((at) => {
    const kind = kindOf(root, at);
    seen.set(kind, (seen.get(kind) ?? 0) + 1);
    if ((index > 0 && seen.get(kind) > SAMPLES) || at.includes('Location')) return [];
    const values = [undefined, other(valueAt(root, ...at))].filter((value) => value !== valueAt(root, ...at));
    return values.map((value) => ({ file, at, root, edited: withValueAt(root, at, value) }));
  });
});

const templates = [...new Set(edits.flatMap(({ root, edited }) => [root, edited]))];
const input = templates.map((template) => JSON.stringify(template)).join('\n');
const lines = execFileSync(python, [path.join(__dirname, 'translate.py')], {
  input,
  maxBuffer: 1 << 30,
  encoding: 'utf8',
}).split('\n');
const translated = new Map(templates.map((template, index) => [template, JSON.parse(lines[index])]));

function lossesOf(root, after) {
  const before = [{ root, place: { source: sourceWithoutText('before', '.'), path: [] } }];
  return StackUpdate.of({ before, after, children: new Map() }, false).losses.map(({ message }) => message);
}

const counts = { safe: 0, caught: 0, 'safe, but not known to be': 0, missed: 0 };
for (const { file, at, root, edited } of edits.filter(
  (edit) => translated.get(edit.root) && translated.get(edit.edited),
)) {
  for (const pair of [
    [root, edited],
    [edited, root],
  ]) {
    const [lost] = lossesOf(...pair.map((each) => translated.get(each))).filter((message) => !SNAPSHOT.test(message));
    const passes = lossesOf(...pair).length === 0;
    counts[lost === undefined ? (passes ? 'safe' : 'safe, but not known to be') : passes ? 'missed' : 'caught']++;
    if (lost !== undefined && passes) console.log(`${file} ${at.join('.')} passes, but ${lost}`);
  }
}

// Every row of the table must have been tried.
const rowsOf = (prefix, { renamed = {} }) => Object.keys(renamed).map((name) => `${prefix} ${name}`);
const isTried = (row) => [...seen.keys()].some((kind) => new RegExp(`^${row}$`).test(kind));
const untried = [...SAM_TYPES]
  .flatMap(([type, { updates: { parts = {}, events = {}, ...own } = {} }]) => [
    ...rowsOf(type, own),
    ...Object.entries(parts).flatMap(([name, part]) => rowsOf(`${type} ${name}`, part)),
    ...Object.keys(events).map((name) => `${type} Events ${name}`),
    ...Object.values(events).flatMap((part) => rowsOf('\\S+ Events \\S+ Properties', part)),
  ])
  .filter((row) => !isTried(row));
for (const row of new Set(untried)) console.log(`no template has ${row}`);

console.log(
  `SAM updates: ${Object.entries(counts)
    .map(([name, count]) => `${count} ${name}`)
    .join('; ')}`,
);
process.exitCode = counts.missed > 0 || untried.length > 0 || counts.caught === 0 || counts.safe === 0 ? 1 : 0;
