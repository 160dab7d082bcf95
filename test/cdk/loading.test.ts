import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findL1 } from '../../lib/cdk/classes/l1-classes';
import { ROOT, runNode, SHOP } from '../support/harness';

test("a class that is loaded from its own file is the one that its service's index exports", () => {
  const { services } = JSON.parse(readFileSync(join(ROOT, 'schema/resource-types.json'), 'utf8'));
  const types = Object.entries<string[]>(services).map(([service, [first]]) => `${service}::${first}`);
  const found = types.filter((_, index) => index % 5 === 0).flatMap((type) => findL1(type) ?? []);
  expect(found.length).toBeGreaterThan(40);
  for (const { l1Class, module, className } of found) expect(jest.requireActual(module)[className]).toBe(l1Class);
});

test('what an index registers for grants on an L1 is there, though the app never imports that service', () => {
  const script = (own: string) => `const cdk = require('aws-cdk-lib'), iam = require('aws-cdk-lib/aws-iam');
const stack = new cdk.Stack();
const group = ${own};
console.log(iam.ResourceWithPolicies?.of(group) !== undefined)`;
  const template = { Resources: { R: { Type: 'AWS::Logs::LogGroup' } } };
  const included = `new (require('.').CfnInclude)(stack, 'T', { template: ${JSON.stringify(template)} }).getResource('R')`;
  const handWritten = runNode(['-e', script("new (require('aws-cdk-lib/aws-logs').CfnLogGroup)(stack, 'R')")]);
  expect(handWritten.status).toBe(0);
  expect(runNode(['-e', script(included)])).toEqual(handWritten);
});

test("an include loads the package's entry and its core, and none of its dependencies", () => {
  const script = `new (require('.').CfnInclude)(new (require('aws-cdk-lib').Stack)(), 'T', { templateFile: process.argv[1] });
console.log(Object.keys(require.cache).join('\\n'))`;
  const files = runNode(['-e', script, SHOP]).stdout.replaceAll('\\', '/').split('\n');
  expect(files.filter((file) => /(?<!node_modules.*)\/dist\//.test(file))).toHaveLength(2);
  expect(files.filter((file) => /node_modules\/(yaml|ajv|smol-toml)\/.*index.c?js$/.test(file))).toEqual([]);
});

test('the bundled entries export what the sources do, under the same names', () => {
  const script = `const names = (entry) => Object.entries(entry).map(([key, value]) => key + ' ' + value.name).sort();
console.log(JSON.stringify([require('.'), require('./dist/testing')].map(names)))`;
  const names = (entry: object) =>
    Object.keys(entry)
      .map((key) => `${key} ${key}`)
      .sort();
  const sources = ['../../lib', '../../lib/testing'].map((path) => jest.requireActual<object>(path));
  expect(JSON.parse(runNode(['-e', script]).stdout)).toEqual(sources.map(names));
});
