import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CfnResource, Tags } from 'aws-cdk-lib';
import { assertEquivalent, assertNoReplacements, loadTemplate } from '../../lib/testing';
import { bodyOf, ejected } from '../support/eject';
import { brief, fileWith, fixture, one, readIndependently, SHOP, synth, thrownBy } from '../support/harness';
import { compile, projectWith } from '../support/project';

const CASES = readdirSync(fixture('eject')).map((name) => `eject/${name}`);
const TEMPLATES = [
  ...CASES,
  'shop/shop.yaml',
  'every-section.yaml',
  'loops.yaml',
  'sam-names.yaml',
  'unknown-keys.yaml',
];
const caseOf = (name: string) => ejected({ templateFile: fixture(`eject/${name}.yaml`) });

test.each(TEMPLATES)('%s is equivalent to its code, and deploying that replaces nothing', (name) => {
  const { stack, file } = ejected({ templateFile: fixture(name) });
  assertEquivalent(stack(), file);
  expect(assertNoReplacements(stack(), file)).toEqual([]);
});

test('the code of all of them, whole and in parts, compiles strictly with nothing unused', () => {
  const folder = projectWith();
  TEMPLATES.forEach((name, index) => {
    const templateFile = fixture(name);
    const names = Object.keys(loadTemplate(templateFile).toJSON().Resources).filter((each) => !each.startsWith('Fn::'));
    ejected({ templateFile }, { out: join(folder, `t${index}/whole.ts`) }).save();
    if (names.length > 0) ejected({ templateFile }, { out: join(folder, `t${index}/part.ts`), names }).save();
  });
  const options = { noUnusedLocals: true, noUncheckedIndexedAccess: true, noEmit: true, lib: ['es2020'] };
  expect(compile(folder, options)).toEqual([]);
});

test('the shop is what a careful person would write', () => {
  const { code, respelt, plain } = ejected({ templateFile: SHOP }, { className: 'Shop' });
  expect(code).toBe(
    readFileSync(fixture('shop/ejected.ts.txt'), 'utf8').replace('addResourceDependency', dependencyMethod()),
  );
  expect(plain).toEqual([]);
  expect(respelt).toEqual([
    'tag order /Resources/Bucket/Properties/Tags',
    'scalar /Resources/Orders/Properties/DelaySeconds',
    'dependencies /Resources/Alerts/DependsOn',
  ]);
});

const dependencyMethod = () =>
  'addResourceDependency' in CfnResource.prototype ? 'addResourceDependency' : 'addDependency';

test("a resource's construct ID is its logical ID, and later calls work as on any L1", () => {
  const stack = ejected({ templateFile: SHOP }).stack();
  Tags.of(stack).add('owner', 'us');
  expect(stack.node.findChild('Orders').constructor.name).toBe('CfnQueue');
  expect(synth(stack).Resources.Orders.Properties.Tags).toEqual([{ Key: 'owner', Value: 'us' }]);
});

test("the stack's own description wins", () => {
  expect(synth(ejected({ templateFile: SHOP }).stack(undefined, { description: 'mine' })).Description).toBe('mine');
});

test('no function is folded, and only the places with a type are respelt', () => {
  const { output, file, respelt, plain } = caseOf('functions-that-the-cdk-changes');
  const expected = readIndependently(readFileSync(file, 'utf8'));
  const items = expected.Resources.Values.Properties.Value['Fn::Join'][1];
  items[4]['Fn::Select'][0] = 0;
  items[6]['Fn::Select'][1]['Fn::Cidr'][2] = '8';
  for (const index of [8, 9]) items[index]['Fn::FindInMap'][2] = '64';
  Object.assign(expected.Parameters.Count, { AllowedValues: ['1', '2'], MinValue: 1 });
  expect(output()).toEqual(expected);
  expect(new Set(respelt.map((each) => each.split(' ')[0]))).toEqual(new Set(['scalar']));
  expect(plain).toEqual(['/Mappings/Odd', '/Outputs/Values']);
});

test('what a class would change goes into an override, and only then into a CfnResource', () => {
  const { output, file, plain, code } = caseOf('values-that-the-class-changes');
  const expected = readIndependently(readFileSync(file, 'utf8'));
  Object.assign(expected.Resources.Fleet.Properties, { MinSize: '1', MaxSize: '1' });
  expected.Transform = [expected.Transform];
  expect(output()).toEqual(expected);
  expect(plain.map((path) => path.replace(/\/Resources\/|Properties\//g, '')).sort()).toEqual([
    'Chosen/Tags',
    'Emptied',
    'Fleet/Tags',
    'Lacking',
    'Launch/AssociatePublicIpAddress',
    'Twice/DelaySeconds',
    'Twice/KmsMasterKeyId',
    'Twice/Queuename',
    'Twice/RedrivePolicy',
    'Twice/Tags',
    'Whole',
  ]);
  expect(code).toContain("setTags(chosen, 'Tags', [");
  expect(code).toContain("// CfnRole can't hold these properties as they are written. Tags.of doesn't reach");
});

test('nothing that SAM hashes is respelt', () => {
  const { output, file, respelt } = caseOf('what-sam-hashes');
  expect([output(), respelt]).toEqual([readIndependently(readFileSync(file, 'utf8')), []]);
});

test('what is used moves up, and a cycle goes by name', () => {
  const queue = (name: string, other: string) =>
    `  ${name}: {Type: AWS::SQS::Queue, Properties: {QueueName: !GetAtt ${other}.QueueName}}\n`;
  expect(bodyOf(ejected(`Resources:\n${queue('A', 'B')}${queue('C', 'A')}${queue('B', 'A')}`).code)).toBe(
    [
      "const b = new sqs.CfnQueue(this, 'B', { queueName: cdk.Fn.getAtt('A', 'QueueName').toString() });",
      "const a = new sqs.CfnQueue(this, 'A', { queueName: b.attrQueueName });",
      "new sqs.CfnQueue(this, 'C', { queueName: a.attrQueueName });",
    ].join('\n'),
  );
});

test.each([
  ['DBInstance', 'dbInstance'],
  ['IPv6Cidr', 'ipv6Cidr'],
  ['AZs', 'azs'],
  ['S3Bucket', 's3Bucket'],
  ['Class', 'classQueue'],
  ['Cdk', 'cdkQueue'],
  ['ToString', 'toStringQueue'],
  ['9Lives', 'queue9Lives'],
  ['with-hyphen', 'withHyphen'],
  ['é', 'queue'],
])('the resource %s gets the variable %s', (name, variable) => {
  const { code, output } = ejected(
    `Resources: {${name}: {Type: AWS::SQS::Queue}}\nOutputs: {Url: {Value: !Ref ${name}}}`,
  );
  expect(code).toContain(`{ value: ${variable}.ref }`);
  expect(Object.keys(output().Resources)).toEqual([name]);
});

test('elements of one name keep it, and the resource has it as its construct ID', () => {
  const source = `Mappings: {Same: {a: {b: c}}}\nConditions: {Same: !Equals [a, b]}\nResources: {Same: {Type: AWS::SQS::Queue, Condition: Same}}\nOutputs: {Same: {Value: !FindInMap [Same, a, b]}}`;
  const { stack, output } = ejected(source);
  expect(output()).toEqual(readIndependently(source));
  expect(stack().node.children.map(({ node }) => node.id)).toEqual([
    'SameMapping',
    'SameCondition',
    'Same',
    'SameOutput',
  ]);
});

test('any element may be named Default', () => {
  const source =
    'Parameters: {P: {Type: String}}\nConditions: {Default: !Equals [a, b]}\nResources: {A: {Type: Custom::A}}\nOutputs: {Default: {Value: a}}';
  expect(ejected(source).output()).toEqual(readIndependently(source));
});

test("a template that the CDK wrote keeps the CDK's own parts once", () => {
  const source = `Parameters: {BootstrapVersion: {Type: String}}\nRules: {CheckBootstrapVersion: {Assertions: [{Assert: !Equals [a, a]}]}}\nResources: {CDKMetadata: {Type: AWS::CDK::Metadata, Metadata: {aws:cdk:path: old/path}}}`;
  expect(synth(ejected(source).stack(undefined, { synthesizer: undefined }))).toEqual(readIndependently(source));
});

test('a loop is expanded on request', () => {
  const loop = `Transform: AWS::LanguageExtensions\nResources:\n  # One for each lane\n  Fn::ForEach::Lanes: [Lane, [A, B], {'Queue\${Lane}': {Type: AWS::SQS::Queue}}]`;
  expect(bodyOf(ejected({ templateFile: fileWith(loop), expandLoops: true }).code)).toMatch(
    /\/\/ One for each lane\nnew sqs.CfnQueue\(this, 'QueueA'\);\n\nnew sqs.CfnQueue\(this, 'QueueB'\);$/,
  );
});

test.each([
  ['a name that the CDK takes for one it has', one('Custom::A', '{}', '  constructor: {Type: Custom::A}'), '5:3'],
  ['a key that JavaScript drops', one('Custom::A', '{__proto__: 1}'), '4:5'],
  [
    'integer keys whose order counts',
    one('Custom::A', '{A: !ToJsonString {"2": a, "1": b}}', 'Transform: AWS::LanguageExtensions'),
    '4:21',
  ],
])('%s is refused with its place', (_, source, position) => {
  expect(brief(thrownBy(() => ejected(source)).diagnostics)).toEqual([`NOT_EJECTABLE ${position}`]);
});
