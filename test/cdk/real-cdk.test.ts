import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { version } from 'aws-cdk-lib/package.json';
import { minimumCliVersion } from '../../lib/cdk/internals/version';
import { devDependencies } from '../../package.json';
import { fixture, readIndependently, runNode, SHOP } from '../support/harness';
import { cdkCli, projectWith } from '../support/project';

// The lock file's CLI can't read what a later aws-cdk-lib writes, and a later CLI needs a later Node.
const needsLaterCli =
  version !== devDependencies['aws-cdk-lib'] &&
  minimumCliVersion().localeCompare(devDependencies['aws-cdk'], 'en', { numeric: true }) > 0;
const testWithCli = needsLaterCli ? test.skip : test;

function appAround(props: object) {
  const app = `const cdk = require('aws-cdk-lib');
const { CfnInclude } = require('cdk-cfn-include');
new CfnInclude(new cdk.Stack(new cdk.App(), 'Stack'), 'Template', ${JSON.stringify(props)});`;
  return projectWith({ 'app.js': app, 'cdk.json': '{"app": "node app.js"}' });
}

testWithCli('cdk synth on a SAM app with a nested tree lists the right assets', () => {
  const folder = appAround({ templateFile: fixture('sam-app/template.yaml'), packageLocalFiles: true });
  expect(cdkCli(['synth'], folder)).toMatchObject({ status: 0 });
  const inOutput = (name: string) => join(folder, 'cdk.out', name);
  const sources = Object.values<any>(JSON.parse(readFileSync(inOutput('Stack.assets.json'), 'utf8')).files).map(
    ({ source }) => source,
  );
  const contents = sources.map(({ path, packaging }) =>
    packaging === 'zip'
      ? readdirSync(inOutput(path))
      : Object.keys(JSON.parse(readFileSync(inOutput(path), 'utf8')).Resources).filter((id) => id !== 'CDKMetadata'),
  );
  expect(contents).toEqual([['index.py'], ['sweep.py'], ['Sweeper'], ['Files', 'Cleanup'], ['Worker', 'Storage']]);
});

testWithCli("cdk synth adds only the CDK's bookkeeping", () => {
  const folder = appAround({ templateFile: SHOP });
  expect(cdkCli(['synth', '--no-path-metadata', '--no-version-reporting'], folder)).toMatchObject({ status: 0 });
  const expected = readIndependently(readFileSync(SHOP, 'utf8'));
  expected.Parameters.BootstrapVersion = expect.anything();
  expected.Rules = { CheckBootstrapVersion: expect.anything() };
  expect(JSON.parse(readFileSync(join(folder, 'cdk.out/Stack.template.json'), 'utf8'))).toEqual(expected);
});

testWithCli('cdk synth --strict fails on a warning', () => {
  const { status, stderr, stdout } = cdkCli(
    ['synth', '--strict'],
    appAround({ templateFile: fixture('cases/yaml-duplicate-key/template.yaml') }),
  );
  expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('template.yaml:6:7 DUPLICATE_KEY')]);
});

test("the CDK's linter, with its findings as errors, accepts a grant to the role that SAM generates for a state machine", () => {
  const templateBody = `Transform: AWS::Serverless-2016-10-31
Resources:
  Jobs: {Type: 'AWS::SQS::Queue'}
  Steps: {Type: 'AWS::Serverless::StateMachine', Properties: {Definition: {StartAt: End, States: {End: {Type: Succeed}}}}}`;
  const app = `const cdk = require('aws-cdk-lib');
const app = new cdk.App({ outdir: 'out', context: { '@aws-cdk/core:validateAgainstDefaultRules': true } });
const t = new (require('cdk-cfn-include').CfnInclude)(new cdk.Stack(app, 'Stack'), 'T', ${JSON.stringify({ templateBody })});
t.getQueue('Jobs').grantSendMessages(t.getStateMachine('Steps'));
console.log(JSON.stringify(app.synth().getStackByName('Stack').template));`;
  const { status, stdout } = runNode(['app.js'], projectWith({ 'app.js': app }), { CDK_VALIDATION: undefined });
  expect([status, stdout]).toEqual([0, expect.stringContaining('"Roles":[{"Ref":"StepsRole"}]')]);
});
