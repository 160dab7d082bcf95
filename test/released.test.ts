// What users have written against a release, and what they have stored with it, keeps working.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as cdk from 'aws-cdk-lib';
import { CfnInclude } from '../lib';
import { apiReport } from '../scripts/release/api-report';
import { exportNames } from '../scripts/release/export-names';
import { generatedIds } from '../scripts/release/generated-ids';
import { fixtures, logicalIds } from '../scripts/release/logical-ids';
import { fixture, folderWith, readIndependently, ROOT, runNode } from './support/harness';
import { compile, projectWith } from './support/project';

describe.each(readdirSync(fixture('released')))('%s', (release) => {
  const stored = (name: string) => fixture(`released/${release}/${name}`);
  const textOf = (name: string) => readFileSync(stored(name), 'utf8');

  test('the API, the flags and the diagnostic codes are all still there', () => {
    const now = new Set(apiReport(ROOT));
    const released = textOf('api.txt').trim().split('\n');
    expect(released).toContain('./testing exports assertUnchanged');
    expect(released.filter((line) => !now.has(line))).toEqual([]);
  });

  const props = fixtures();
  test.each(Object.entries<object>(JSON.parse(textOf('logical-ids.json'))))(
    '%s keeps its paths and IDs',
    (name, ids) => {
      expect(logicalIds(cdk, CfnInclude, props[name], folderWith())).toMatchObject(ids);
    },
  );

  test('exports keep their names', () => {
    expect(exportNames(cdk, CfnInclude, folderWith())).toMatchObject(JSON.parse(textOf('export-names.json')));
  });

  test('the construct from `types` compiles and runs', () => {
    const folder = projectWith({
      'use.ts': `import { App, Stack } from 'aws-cdk-lib';
import { Shop } from './lib/shop';
const app = new App({ outdir: 'out' });
const shop = new Shop(new Stack(app, 'Stack'), 'Shop', { parameters: { Stage: 'live' } });
shop.resources.Orders.delaySeconds = 10;
console.log(JSON.stringify(app.synth().getStackByName('Stack').template));`,
    });
    cpSync(stored('types'), folder, { recursive: true });
    expect(compile(folder)).toEqual([]);
    const { Resources, Conditions } = JSON.parse(runNode(['use.js'], folder).stdout);
    expect(Object.keys(Resources)).toEqual(Object.keys(readIndependently(textOf('types/shop.yaml')).Resources));
    expect([Resources.Orders.Properties.DelaySeconds, Conditions.IsLive]).toEqual([
      10,
      { 'Fn::Equals': ['live', 'live'] },
    ]);
  });

  /** Compiles a stored app and runs its test. Returns a reader for the files that it synthesizes. */
  const runApp = (name: string) => {
    const folder = projectWith();
    cpSync(stored(name), folder, { recursive: true });
    const run = (tool: string, ...args: string[]) => runNode([join(ROOT, 'node_modules', tool), ...args], folder);
    expect(run('typescript/bin/tsc', '--noEmit', 'false')).toMatchObject({ status: 0, stdout: '' });
    expect(run('jest/bin/jest.js', 'test/stack.test.js').stderr).toMatch(/Tests: +1 passed, 1 total/);
    // The CLI asks for this, and it names each child's file.
    const context = JSON.stringify({ 'aws:cdk:enable-asset-metadata': true });
    expect(runNode(['bin/app.js'], folder, { CDK_OUTDIR: 'out', CDK_CONTEXT_JSON: context })).toMatchObject({
      status: 0,
    });
    return (file: string) => JSON.parse(readFileSync(join(folder, 'out', file), 'utf8'));
  };

  test('the app from `init` compiles, passes its test and synthesizes its template', () => {
    const template = runApp('init')('shop.template.json');
    const { Resources, Outputs } = readIndependently(textOf('init/template/shop.yaml'));
    expect([template.Resources, template.Outputs]).toEqual([Resources, Outputs]);
  });

  // The first release had neither L2s nor `--from-stack`.
  if (release === 'version-1') return;

  test('what the L2s and the last pass generate keeps its logical IDs', () => {
    expect(generatedIds(cdk, CfnInclude, folderWith())).toMatchObject(JSON.parse(textOf('generated-ids.json')));
  });

  test('the app from `init --from-stack` does too, with its child and its settings', () => {
    const output = runApp('takeover');
    const { Orders, Network } = output('shop-live.template.json').Resources;
    expect(Orders.Properties.DelaySeconds).toBe('5');
    expect(output(Network.Metadata['aws:asset:path']).Resources).toHaveProperty('News.Type', 'AWS::SNS::Topic');
    expect(output('manifest.json').artifacts['shop-live']).toMatchObject({
      environment: 'aws://111111111111/eu-west-1',
      properties: { terminationProtection: true, tags: { team: 'checkout' } },
    });
  });
});
