import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import * as cdk from 'aws-cdk-lib';
import { Annotations, Match } from 'aws-cdk-lib/assertions';
import { CfnInclude } from '../../lib';
import { SEVERITIES } from '../../lib/template/diagnostics/codes';
import { findAt, withValueAt } from '../../lib/template/data/data';
import {
  brief,
  codes,
  errorsOf,
  fileWith,
  fixture,
  include,
  newStack,
  one,
  readIndependently,
  ROOT,
  SHOP,
  synth,
  thrownBy,
} from '../support/harness';

const SAM = 'Transform: AWS::Serverless-2016-10-31\n';
const using = (value: string, more = '') => one('Custom::A', `{V: ${value}}`, more);

test('an error has every fault, with its position, path, line and caret', () => {
  const templateFile = fileWith(
    'Resources:\n  Orders: {Type: "AWS::SQS::Queue"}\n  Topic:\n    Properties: {TopicName: !Ref Ordres}\n',
  );
  const error = thrownBy(() => include({ templateFile }));
  expect(error.name).toBe('TemplateError');
  expect(error.message.replaceAll(templateFile, 'app.yaml')).toBe(
    [
      "app.yaml:3:3 INVALID_STRUCTURE: 'Topic' has no 'Type'",
      '  at /Resources/Topic',
      '  3 |   Topic:',
      '    |   ^',
      "app.yaml:4:34 UNKNOWN_REF: no parameter or resource is named 'Ordres'; did you mean 'Orders'?",
      '  at /Resources/Topic/Properties/TopicName/Ref',
      '  4 |     Properties: {TopicName: !Ref Ordres}',
      '    |                                  ^',
    ].join('\n'),
  );
  expect(error.diagnostics[1]).toMatchObject({
    code: 'UNKNOWN_REF',
    severity: 'error',
    file: templateFile,
    line: 4,
    column: 34,
    path: '/Resources/Topic/Properties/TopicName/Ref',
  });
});

test.each([
  [
    '{"Resources": {"R": {"Type": "Custom::A",\n  "DependsOn": ["Absent"]}}}',
    'UNKNOWN_REF 2:17',
    "no resource is named 'Absent'",
  ],
  [one('Custom::A', '\n      V: !Sub |\n        a\n        b ${HOME:-x}'), 'UNKNOWN_REF 7:11', "write '${!HOME:-x}'"],
  [using('!Ref AWS::Regoin'), 'UNKNOWN_REF 4:26', "did you mean 'AWS::Region'?"],
  [using('!GetAtt P.Arn', 'Parameters: {P: {Type: String}}'), 'UNKNOWN_REF 4:29', 'that is a parameter'],
  [using('!Ref S.Arn', '  S: {Type: "Custom::A"}'), 'UNKNOWN_REF 4:26', "use 'Fn::GetAtt'"],
  [using('!If [Absent, a, b]'), 'UNKNOWN_CONDITION 4:26', 'no condition'],
  [using('!FindInMap [Absent, a, b]'), 'UNKNOWN_MAPPING 4:33', 'no mapping'],
  [using('!Join [a]'), 'INVALID_FUNCTION 4:21', 'Fn::Join takes [delimiter, list], but has a list of 1'],
  [using('!Join [a, b]'), 'INVALID_FUNCTION 4:31', 'item 2 must be'],
  [using('!Sub [[a], {}]'), 'INVALID_FUNCTION 4:27', 'Fn::Sub takes'],
  [using('{Fn::GetStackOutput: {StackName: a}}'), 'INVALID_FUNCTION 4:42', "has no 'OutputName'"],
  ['Resources: [a]', 'INVALID_STRUCTURE 1:12', "'Resources' must be a map, but is a list of 1"],
  ['Resources: {R: {Tpye: a}}', 'INVALID_STRUCTURE 1:13', "did you mean 'Type'?"],
  [one('Custom::A', 'text'), 'INVALID_STRUCTURE 4:17', "'Properties' must be a map"],
  [using('1', 'Outputs: {O: {Description: a}}'), 'INVALID_STRUCTURE 5:11', "has no 'Value'"],
  [using('1', 'Parameters: {R: {Type: String}}'), 'DUPLICATE_NAME 2:3', 'also the parameter'],
  [using('!Ref R'), 'CYCLE 4:26', 'R -> R'],
  ['Conditions: {A: !Not [!Condition B], B: !Not [!Condition A]}', 'CYCLE 1:34', 'A -> B -> A'],
])('%j', (text, where, message) => {
  const errors = errorsOf(text);
  expect(brief(errors)).toEqual([where]);
  expect(errors[0].message).toContain(message);
});

test.each([
  [using('1', 'Output: {}'), 'UNKNOWN_SECTION 5:1', "did you mean 'Outputs'?"],
  [using('1', '    DependOn: []'), 'UNKNOWN_ATTRIBUTE 5:5', "did you mean 'DependsOn'?"],
  [using('1', 'Parameters: {P: {Type: String, Defualt: a}}'), 'UNKNOWN_ATTRIBUTE 5:32', "did you mean 'Default'?"],
  [using('!Jion [a, []]'), 'UNKNOWN_FUNCTION 4:21', "did you mean 'Fn::Join'?"],
  [using('!ref AWS::Region'), 'UNKNOWN_FUNCTION 4:21', "did you mean 'Ref'?"],
  [
    one('AWS::S3::Bucket', '{VersioningConfiguration: {Staus: Enabled}}'),
    'UNKNOWN_PROPERTY 4:44',
    "did you mean 'Status'?",
  ],
  [
    SAM + one('AWS::Serverless::Function', '{Runtme: a, LoggingConfig: {}, InlineCode: a}'),
    'UNKNOWN_PROPERTY 5:18',
    "did you mean 'Runtime'?",
  ],
  [SAM + one('AWS::Serverless::Function', '{Timeout: soon, InlineCode: a}'), 'WRONG_TYPE 5:27', "'soon'"],
  ['Resources: {my-queue: {Type: "Custom::A"}}', 'INVALID_NAME 1:13', 'only letters and digits'],
  [one('AWS::Serverless::SimpleTable', '{}'), 'MISSING_TRANSFORM 3:11', 'AWS::Serverless-2016-10-31'],
  [using('!Ref AWS::Novelty'), 'UNKNOWN_REF 4:26', 'AWS::Novelty'],
])('%j is carried, with a warning', (text, where, message) => {
  const { included, output, expected } = include(text);
  expect([brief(included.diagnostics), output()]).toEqual([[where], expected]);
  expect(included.diagnostics[0]).toMatchObject({ severity: 'warning', message: expect.stringContaining(message) });
});

test('a warning is an annotation that can be acknowledged', () => {
  const { stack, included } = include(using('1, V: 2'));
  Annotations.fromStack(stack).hasWarning(
    '/Stack/Include',
    Match.stringLikeRegexp('template.yaml:4:24 DUPLICATE_KEY: .*\\[ack: cdk-cfn-include:DUPLICATE_KEY\\]'),
  );
  cdk.Annotations.of(included).acknowledgeWarning('cdk-cfn-include:DUPLICATE_KEY');
  Annotations.fromStack(stack).hasNoWarning('*', Match.anyValue());
});

test("a child's faults name its file, and come with its parent's", () => {
  const [parent, child] = [
    fileWith(one('AWS::CloudFormation::Stack', '{TemplateURL: !Ref Url}')),
    fileWith(using('!Ref Absent'), 'child.yaml'),
  ];
  expect(
    errorsOf({ templateFile: parent, loadNestedStacks: { R: { templateFile: child } } }).map(({ file }) => file),
  ).toEqual([parent, child]);
});

test('after an error nothing is left in the tree, and the ID can be used again', () => {
  const stack = newStack();
  const elsewhere = new cdk.CfnCondition(newStack(stack.node.root as cdk.App, 'Other'), 'C');
  const child = { templateBody: using('!If [C, a, b]'), externalElements: { C: elsewhere } };
  thrownBy(() => new CfnInclude(stack, 'Include', { templateBody: using('!Ref Absent') }));
  thrownBy(
    () =>
      new CfnInclude(stack, 'Include', {
        templateBody: SAM + one('AWS::CloudFormation::Stack', '{}', '  F: {Type: "AWS::Serverless::Function"}'),
        loadNestedStacks: { R: child },
      }),
  );
  expect(stack.node.children).toEqual([]);
  const { expected } = include({ templateFile: SHOP }, {}, stack);
  expect(synth(stack)).toEqual(expected);
});

describe('a transform excuses only the names that it can produce', () => {
  const sam = readFileSync(fixture('sam-names.yaml'), 'utf8');
  const snippet = "Fn::Transform: {Name: 'AWS::Include', Parameters: {Location: 's3://a/b'}}";
  const templates: Record<string, string> = {
    SAM: sam,
    'SAM with no events': SAM + one('AWS::Serverless::Function', '{Role: a}'),
    loops: readFileSync(fixture('loops.yaml'), 'utf8').split('Outputs:')[0],
    'an open loop':
      "Parameters: {P: {Type: CommaDelimitedList}}\nResources: {'Fn::ForEach::L': [X, !Ref P, {'Queue${X}': {Type: 'Custom::A'}}]}\n",
    'a module': one('My::Own::Thing::MODULE', '{}'),
    'a macro': `Transform: Macro\n${using('1')}`,
    'a snippet of resources': `Resources: {${snippet}}\n`,
    'a snippet of properties': using(`{${snippet}}`),
  };
  const referringTo = (title: string, name: string) => `${templates[title]}Outputs: {O: {Value: !Ref ${name}}}`;

  test.each([
    ...[
      'WorkerRole',
      'Worker.Alias',
      'WorkerAliasblueDgreenU1',
      'WorkerQueued',
      'WorkerUrl',
      'ServerlessRestApi',
      'ServerlessRestApi.Stage',
      'ServerlessRestApiProdStage',
      'ServerlessHttpApi',
      'SidemainStage',
      'FrontUsagePlan',
      'WorkerToItemsPolicy',
    ].map((name) => ['SAM', name]),
    ['loops', 'QueueFastL'],
    ['an open loop', 'QueueAny'],
    ['a module', 'RBucket'],
    ['a module', 'R.Bucket'],
    ['a macro', 'Any'],
    ['a snippet of resources', 'Any'],
  ])('%s can produce %s', (title, name) => {
    const { output, expected } = include(referringTo(title, name));
    expect(output()).toEqual(expected);
  });

  test.each([
    ...['WorkerRoel', 'GuardUrl', 'Guard.Alias', 'Worker.Alais', 'SideProdStage', 'JobsRole'].map((name) => [
      'SAM',
      name,
    ]),
    ['SAM with no events', 'RRole'],
    ['SAM with no events', 'ServerlessRestApi'],
    ['loops', 'QueueFastM'],
    ['an open loop', 'TopicAny'],
    ['a module', 'Bucket'],
    ['a snippet of properties', 'Any'],
  ])('%s cannot produce %s', (title, name) => {
    expect(codes(errorsOf(referringTo(title, name)))).toEqual(['UNKNOWN_REF']);
  });

  test('a cycle that SAM does not remove is an error, unless it is allowed', () => {
    const text =
      SAM +
      one(
        'AWS::Serverless::Function',
        '{Environment: {Variables: {A: !Ref S}}}',
        '  S: {Type: "Custom::A", DependsOn: R}',
      );
    expect(codes(errorsOf(text))).toEqual(['CYCLE']);
    const { output, expected } = include(text, { allowCyclicalReferences: true });
    expect(output()).toEqual(expected);
  });
});

test('the exported schema works on its own', () => {
  const validate = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(join(ROOT, 'schema/template.schema.json'), 'utf8')),
  );
  for (const name of ['every-section.yaml', 'loops.yaml'])
    expect(validate(readIndependently(readFileSync(fixture(name), 'utf8')))).toBe(true);
  expect(validate(readIndependently(using('!Select [1]')))).toBe(false);
});

test('the manual lists every code with its severity', () => {
  const rows = readFileSync(join(ROOT, 'docs/diagnostics.md'), 'utf8').matchAll(
    /^\| `([A-Z_]+)` \| (error|warning)[^|]*\| [^|]+ \| [^|]+ \|$/gm,
  );
  expect(Object.fromEntries([...rows].map(([, code, severity]) => [code, severity]))).toEqual(SEVERITIES);
});

test('the quick validator passes just what the full one passes', () => {
  const [quick, full] = ['template.quick', 'template'].map((name) =>
    jest.requireActual(`../../schema/compiled/${name}.js`),
  );
  const root = readIndependently(readFileSync(fixture('every-section.yaml'), 'utf8'));
  const paths = [1, 2, 3, 4, 5, 6, 7].flatMap((depth) => findAt(root, Array(depth).fill('*')).map(({ path }) => path));
  const verdicts = paths.flatMap((path) =>
    [undefined, null, '', 1, [], [1], {}, { Ref: [] }].map((value) => {
      const changed = withValueAt(root, path, value);
      return `${quick(changed)} ${full(changed)}`;
    }),
  );
  expect([...new Set(verdicts)].sort()).toEqual(['false false', 'true true']);
});
