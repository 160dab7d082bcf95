// The times of one call on fresh apps, in a process of its own: assertion-worker.js <name of the call> <rounds>
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

process.env.CDK_VALIDATION = 'false';
const [name, rounds] = process.argv.slice(2);
const { Template } = require('aws-cdk-lib/assertions');
const { assertNoReplacements, assertUnchanged } = require('../../dist/testing');
const { buildApp, writeTemplate } = require('./large-app');

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));
const file = path.join(scratch, 'template.yaml');
writeTemplate(file);

/** What the app's edits, grants, tags and other stacks do to the included template. */
const allow = [
  ...['VisibilityTimeout', 'Tags', 'PolicyDocument', 'PolicyName', 'Roles'].map(
    (name) => `/Resources/*/Properties/${name}`,
  ),
  '/Resources/*/Type',
  '/Outputs',
];
const CALLS = {
  'Template.fromStack': (stack) => Template.fromStack(stack),
  assertUnchanged: (stack) => assertUnchanged(stack, file, { allow }),
  assertNoReplacements: (stack) => assertNoReplacements(stack, file),
};

function round() {
  const stack = buildApp(file, fs.mkdtempSync(path.join(scratch, 'out-')));
  const constructs = stack.node.root.node.findAll().length;
  const [start, usage] = [performance.now(), process.cpuUsage()];
  CALLS[name](stack);
  const { user, system } = process.cpuUsage(usage);
  return { constructs, ms: performance.now() - start, cpuMs: (user + system) / 1000 };
}

console.log(JSON.stringify(Array.from({ length: Number(rounds) }, round)));
