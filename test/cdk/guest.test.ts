// The package changes the objects that it made or was handed, and nothing that others share.
import { cpSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import * as cdk from 'aws-cdk-lib';
import { assertNoReplacements } from '../../lib/testing';
import { HAS_CLI_DEFAULTS, RUN_ENV } from '../support/cli-defaults';
import { takeDeprecatedCalls } from '../support/deprecations';
import {
  fileWith,
  folderWith,
  include,
  newApp,
  newStack,
  one,
  readIndependently,
  ROOT,
  runNode,
  synth,
} from '../support/harness';

const QUEUES = one('AWS::SQS::Queue', '{}', "    DependsOn: First\n  First: {Type: 'AWS::SQS::Queue'}\n");

describe('of all classes that the CDK has loaded', () => {
  const run = (env: Record<string, string | undefined>, ...args: string[]) => {
    const { stdout, stderr } = runNode([join(ROOT, 'test/support/shared-state.js'), ...args], ROOT, {
      ...RUN_ENV,
      ...env,
    });
    if (stdout === '') throw new Error(stderr);
    return stdout;
  };
  let loaded: string;
  beforeAll(() => void (loaded = fileWith(run({}), 'loaded.json')));

  test('none is changed, and an assertion holds only the hooks that the manual names', () => {
    const { classes, ...changes } = JSON.parse(run({ CDK_VALIDATION: 'no' }, loaded));
    expect(classes).toBeGreaterThan(500);
    expect(changes).toEqual({
      during: [
        'DefaultTokenResolver#resolveToken',
        'WeakMap#delete',
        'WeakMap#get',
        'WeakMap#set',
        'WeakSet#add',
        'WeakSet#delete',
        'env.CDK_VALIDATION',
      ],
      after: [],
      afterThrow: [],
    });
  });

  test('some get forwarders under jsii', () => {
    expect(JSON.parse(run({ JSII_AGENT: 'Test/1' }, loaded)).after).toContain('CfnQueue#addOverride');
  });
});

function secondCopy() {
  const copy = folderWith();
  for (const part of ['dist', 'schema', 'package.json'])
    cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  return copy;
}

test.each([undefined, 'Test/1'])('two copies of the package work side by side (JSII_AGENT: %s)', (JSII_AGENT) => {
  const script = `const cdk = require('aws-cdk-lib'), [copy, templateBody, outdir] = process.argv.slice(1);
const app = new cdk.App({ outdir }), stack = new cdk.Stack(app, 'Stack'), methods = new Set();
[require('.'), require(copy)].forEach(({ CfnInclude }, index) => {
  const queue = new CfnInclude(stack, 'T' + index, { templateBody, preserveLogicalIds: false }).getResource('R');
  (process.env.JSII_AGENT ? queue.constructor.prototype : queue).addOverride.call(queue, 'Properties.DelaySeconds', index);
  methods.add(queue.constructor.prototype.addOverride);
});
const { CDKMetadata, ...others } = app.synth().getStackByName('Stack').template.Resources, resources = Object.values(others);
console.log(JSON.stringify([methods.size, resources.flatMap((each) => each.Properties ?? [])]))`;
  const { stdout, stderr } = runNode(['-e', script, secondCopy(), QUEUES, folderWith()], ROOT, {
    ...RUN_ENV,
    JSII_AGENT,
  });
  expect([stderr, stdout]).toEqual(['', '[1,[{"DelaySeconds":0},{"DelaySeconds":1}]]\n']);
});

test('two copies leave an untouched template as it is, each in an app of its own', () => {
  const script = `const cdk = require('aws-cdk-lib'), [copy, templateBody, outdir] = process.argv.slice(1);
console.log(JSON.stringify([require('.'), require(copy)].map(({ CfnInclude }, index) => {
  const app = new cdk.App({ outdir: outdir + '/' + index });
  new CfnInclude(new cdk.Stack(app, 'Stack'), 'T', { templateBody });
  return app.synth().getStackByName('Stack').template.Resources;
})))`;
  const { stdout, stderr } = runNode(['-e', script, secondCopy(), QUEUES, folderWith()], ROOT, RUN_ENV);
  const { Resources } = readIndependently(QUEUES);
  if (HAS_CLI_DEFAULTS) {
    for (const name of ['R', 'First']) Resources[name].Metadata = { 'aws:cdk:path': `Stack/T/${name}` };
    Resources.CDKMetadata = expect.objectContaining({ Type: 'AWS::CDK::Metadata' });
  }
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual([Resources, Resources]);
});

test('a spy on a class sees the calls of included and hand-written resources, and leaves no trace once it is restored', () => {
  const earlier = include(QUEUES);
  const spy = jest.spyOn(cdk.CfnResource.prototype, 'addOverride');
  const later = include(QUEUES);
  spy.mockClear();
  earlier.resource('R').addOverride('Metadata.A', 1);
  new cdk.aws_sqs.CfnQueue(newStack(), 'R').addOverride('Metadata.B', 2);
  expect(spy.mock.calls).toEqual([
    ['Metadata.A', 1],
    ['Metadata.B', 2],
  ]);
  spy.mockRestore();
  const handWritten = new cdk.aws_sqs.CfnQueue(newStack(), 'R');
  for (const queue of [handWritten, later.resource('R')]) {
    queue.addPropertyOverride('DelaySeconds', 1);
    expect(synth(queue.stack).Resources.R.Properties).toEqual({ DelaySeconds: 1 });
  }
});

test("a later app synthesizes once a spy on App's synth is restored", () => {
  const spy = jest.spyOn(cdk.App.prototype, 'synth');
  include(QUEUES);
  spy.mockRestore();
  const { output, expected } = include(QUEUES);
  expect(output()).toEqual(expected);
});

test("an assertion writes nothing into the app's folder, not even an asset that the CDK makes at synthesis", () => {
  const app = newApp();
  const stackIn = (id: string, region: string) =>
    newStack(app, id, { env: { account: '111111111111', region }, crossRegionReferences: true });
  const { stack, resource } = include(QUEUES, {}, stackIn('Home', 'us-east-1'));
  new cdk.CfnOutput(stackIn('Other', 'eu-west-1'), 'Arn', { value: resource('R').attrArn });
  assertNoReplacements(stack, fileWith(QUEUES));
  expect(readdirSync(app.outdir)).toEqual([]);
  expect(readdirSync(app.synth().directory)).toContainEqual(expect.stringMatching(/^asset\./));
});

test('the set-up notices a deprecated call from the package, and only from there', () => {
  const callFrom = (filename: string, code: string) => {
    runInThisContext(code, { filename: join(ROOT, filename) })(cdk, new cdk.aws_sqs.CfnQueue(newStack(), 'R'));
    return takeDeprecatedCalls();
  };
  // Newer releases warn only once of each.
  expect(callFrom('lib/a.js', "(cdk) => cdk.SecretValue.plainText('a')")).toEqual([
    'aws-cdk-lib.SecretValue#plainText',
  ]);
  expect(callFrom('test/a.js', '(cdk, queue) => queue.addDependsOn(queue)')).toEqual([]);
});
