import * as sqs from 'aws-cdk-lib/aws-sqs';
import { brief, codes, errorsOf, fixture, include } from '../support/harness';

const EXPAND = { expandLoops: true };
const looping = (collection: string, body = "{'Q${X}': {Type: 'Custom::A'}}", more = '') =>
  `Transform: AWS::LanguageExtensions\nResources:\n  Fn::ForEach::L:\n    - X\n    - ${collection}\n    - ${body}\n${more}`;
const LIST = 'Parameters: {P: {Type: CommaDelimitedList, Default: "a,b"}}\n';

test('loops in conditions, resources, properties and outputs become ordinary elements', () => {
  const { output, expected, included } = include({ templateFile: fixture('loops.yaml') }, EXPAND);
  const subnet = (CidrBlock: string) => ({
    Type: 'AWS::EC2::Subnet',
    Properties: { VpcId: { Ref: 'Network' }, CidrBlock },
  });
  const queue = (QueueName: string) => ({ Type: 'AWS::SQS::Queue', Condition: 'Islive', Properties: { QueueName } });
  const Resources = {
    Network: expected.Resources.Network,
    Subnet1000024: subnet('10.0.0.0/24'),
    Subnet1001024: subnet('10.0.1.0/24'),
    QueueFastS: queue('Fast-S'),
    QueueFastL: queue('Fast-L'),
    QueueSlowS: queue('Slow-S'),
    QueueSlowL: queue('Slow-L'),
    Settings: {
      Type: 'Custom::Settings',
      Properties: { ServiceToken: { 'Fn::ImportValue': 'settings' }, Flaga: 'a', Flagb: 'b' },
    },
  };
  expect(output()).toEqual({
    ...expected,
    Conditions: {
      Istest: { 'Fn::Equals': [{ Ref: 'Stage' }, 'test'] },
      Islive: { 'Fn::Equals': [{ Ref: 'Stage' }, 'live'] },
    },
    Resources,
    Outputs: {
      UrlFast: { Condition: 'Islive', Value: { Ref: 'QueueFastS' } },
      UrlSlow: { Condition: 'Islive', Value: { Ref: 'QueueSlowS' } },
    },
  });
  expect(Object.keys(included.resources)).toEqual(Object.keys(Resources));
  expect(included.getResourceAs('QueueSlowL', sqs.CfnQueue).queueName).toBe('Slow-L');
  expect(included.diagnostics).toEqual([]);
});

test.each([
  ['[]', {}, []],
  ['[1, true]', {}, ['Q1', 'Qtrue']],
  ['!Ref P', { P: 'c, d' }, ['Qc', 'Qd']],
  ["!Split ['-', e-f]", {}, ['Qe', 'Qf']],
  ['!FindInMap [M, !Select [0, !Ref P], k]', { P: ['a'] }, ['Qg']],
  ['!FindInMap [M, b, k, {DefaultValue: [h]}]', {}, ['Qh']],
])('the collection %s is known', (collection, parameters, names) => {
  const { included } = include(looping(collection, undefined, `${LIST}Mappings: {M: {a: {k: [g]}}}`), {
    ...EXPAND,
    parameters,
  });
  expect(Object.keys(included.resources)).toEqual(names);
});

test('items go into names and text, and stay text', () => {
  const body =
    "{'Q&{X}': {Type: 'Custom::A', DependsOn: 'B&{X}', Properties: {'K&{X}': !Sub '${X} ${B&{X}.Arn}', G: !GetAtt 'B&{X}.Arn'}}}";
  const { output } = include(looping("['${a}']", body, "  Ba: {Type: 'Custom::A'}"), EXPAND);
  expect(output().Resources.Qa).toEqual({
    Type: 'Custom::A',
    DependsOn: 'Ba',
    Properties: { Ka: { 'Fn::Sub': '${!a} ${Ba.Arn}' }, G: { 'Fn::GetAtt': ['Ba', 'Arn'] } },
  });
});

test('a placeholder in plain text is filled in, with a warning', () => {
  const { output, included } = include(
    looping('[a]', "{'Q${X}': {Type: 'Custom::A', Properties: {V: 'v${X}'}}}"),
    EXPAND,
  );
  expect([output().Resources.Qa.Properties.V, codes(included.diagnostics)]).toEqual(['va', ['LOOP_PLACEHOLDER']]);
});

test.each([
  ['itself', looping('!Ref P', undefined, LIST)],
  [
    'through an inner loop',
    looping('[a]', "{'Fn::ForEach::M': [Y, !Ref P, {'Q${X}${Y}': {Type: 'Custom::A'}}]}", LIST),
  ],
])('a loop that depends on a deploy-time list %s stays, with a warning that names the parameter', (_, text) => {
  const { output, expected, included } = include(text, EXPAND);
  expect(output()).toEqual(expected);
  expect(included.diagnostics).toMatchObject([{ code: 'LOOP_NOT_EXPANDED', message: expect.stringContaining("'P'") }]);
});

const range = (count: number) => JSON.stringify(Array.from({ length: count }, (_, index) => `i${index}`));
test.each([
  ['a key that is produced twice', looping("['a-b', ab]", "{'Q&{X}': {Type: 'Custom::A'}}"), 'INVALID_LOOP 6:8'],
  ['a key that is there', looping('[a]', undefined, "  Qa: {Type: 'Custom::A'}"), 'INVALID_LOOP 6:8'],
  [
    'a property that is there',
    looping('[a]', "{Q: {Type: 'Custom::A', Properties: {b: 1, 'Fn::ForEach::M': [Y, [b], {'${Y}': 2}]}}}"),
    'INVALID_LOOP 6:78',
  ],
  ['a key that is no logical ID', looping('[a-b]'), 'INVALID_LOOP 6:8'],
  [
    'a misspelt name in the body',
    looping('[a]', "{'Q${X}': {Type: 'Custom::A', DependsOn: 'B${X}'}}"),
    'UNKNOWN_REF 6:48',
  ],
  [
    'over 10,000 results',
    looping(range(101), `{'Fn::ForEach::M': [Y, ${range(100)}, {'Q\${X}\${Y}': {Type: 'Custom::A'}}]}`),
    'LIMIT_EXCEEDED 3:3',
  ],
])('%s is an error at the loop', (_, text, where) => {
  expect(brief(errorsOf(text, EXPAND))).toEqual([where]);
});

test('with the option off, asking for a result names the option', () => {
  expect(() => include(looping('[a]')).included.getResource('Qa')).toThrow("set 'expandLoops: true'");
});

test('a replaced parameter whose name a loop computes is filled in, or gets a warning', () => {
  const text = looping(
    '[a]',
    "{'Q${X}': {Type: 'Custom::A', Properties: {V: {Ref: !Sub 'P${X}'}}}}",
    'Parameters: {Pa: {Type: String}}',
  );
  expect(include(text, { ...EXPAND, parameters: { Pa: 'v' } }).output().Resources.Qa.Properties).toEqual({ V: 'v' });
  expect(codes(include(text, { parameters: { Pa: 'v' } }).included.diagnostics)).toEqual(['UNKNOWN_REF']);
});
