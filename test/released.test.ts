// What users have written against a release, and what they have stored with it, keeps working.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as cdk from 'aws-cdk-lib';
import { version } from 'aws-cdk-lib/package.json';
import { CfnInclude } from '../lib';
import { apiReport } from '../scripts/release/api-report';
import { argumentsFor, cutCopyOf, EJECTIONS } from '../scripts/release/ejections';
import { exportNames } from '../scripts/release/export-names';
import { generatedIds } from '../scripts/release/generated-ids';
import { fixtures, logicalIds } from '../scripts/release/logical-ids';
import { renewedIds } from '../scripts/release/renewed-ids';
import { cli, fixture, folderWith, readIndependently, ROOT, runNode } from './support/harness';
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

  // Neither `renewOnChange` nor `eject` was there yet.
  if (release === 'version-2') return;

  test('renewed snapshots keep their logical IDs', () => {
    expect(renewedIds(cdk, CfnInclude, folderWith())).toEqual(JSON.parse(textOf('renewed-ids.json')));
  });

  test('a new run of `eject` uses the stored helpers again, and a cut file can be cut again', () => {
    const folder = folderWith();
    cpSync(stored('eject'), folder, { recursive: true });
    for (const name of ['Compute', 'Sam']) {
      const { status, stdout } = cli(argumentsFor(name, `lib/new-${name}.ts`), folder);
      expect([status, stdout]).toEqual([0, expect.stringContaining('Used again: lib/cfn-')]);
    }
    expect(readdirSync(join(folder, 'lib')).filter((file) => /^cfn-.*\d/.test(file))).toEqual([]);
    expect(cli(['eject', 'marked.cut.yaml', 'Others', '--cut', '--out', 'lib/others.ts'], folder).status).toBe(0);
  });

  // Ejected code is for the aws-cdk-lib that it was written with, and for later ones.
  const minorOf = (text: string) => Number(text.split('.')[1]);
  const testEjected = minorOf(version) < minorOf(JSON.parse(textOf('cdk-version.json'))) ? test.skip : test;

  testEjected('the app from `init --eject` compiles, passes its test and keeps its logical IDs', () => {
    const { Resources } = readIndependently(textOf('init-eject/template/shop.yaml'));
    const template = runApp('init-eject')('shop.template.json');
    expect(Object.keys(template.Resources).sort()).toEqual(Object.keys(Resources).sort());
  });

  testEjected("ejected code and cut files compile, and come to their templates under the CLI's defaults", () => {
    const stacks = Object.entries<any>(EJECTIONS).map(([name, { file, flags = [], cut }]) => {
      const made = cut
        ? `beside('${cutCopyOf(file)}', (stack, template) => new ${name}(stack, 'Cut', { template }))`
        : `new ${name}(newApp(), 'Stack')`;
      // An asset's address takes the place of its path.
      const addresses = ['Code', 'CodeUri', 'Location', 'TemplateURL'].map((key) => `/Resources/*/Properties/${key}`);
      const allow = flags.includes('--package-local-files') ? addresses : [];
      return `import { ${name} } from './lib/${name.toLowerCase()}';
assertEquivalent(${made}, '${file}', { allow: ${JSON.stringify(allow)} });
console.log('${name}');`;
    });
    const folder = projectWith({
      'use.ts': `import { App, Stack } from 'aws-cdk-lib';
import { CfnInclude } from 'cdk-cfn-include';
import { assertEquivalent } from 'cdk-cfn-include/testing';
const context = { 'aws:cdk:enable-path-metadata': true, 'aws:cdk:enable-asset-metadata': true };
const newApp = () => new App({ outdir: 'out', context, analyticsReporting: true });
function beside(templateFile: string, make: (stack: Stack, template: CfnInclude) => unknown) {
  const stack = new Stack(newApp(), 'Stack');
  make(stack, new CfnInclude(stack, 'Template', { templateFile }));
  return stack;
}
${stacks.join('\n')}`,
    });
    cpSync(stored('eject'), folder, { recursive: true });
    expect(compile(folder)).toEqual([]);
    expect(runNode(['use.js'], folder)).toMatchObject({ status: 0, stdout: `${Object.keys(EJECTIONS).join('\n')}\n` });
  });
});
