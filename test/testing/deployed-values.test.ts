import { join } from 'node:path';
import { CfnIncludeProps } from '../../lib';
import { assertNoReplacements } from '../../lib/testing';
import { failureOf, update, versionsOf } from '../support/assertions';
import { fileWith, folderWith, IF_LIVE, include, one, readIndependently } from '../support/harness';

/** Expects one loss for each part, in order, whose line holds that part. */
function expectLosses(assertion: () => unknown, parts: string[]) {
  expect(failureOf(assertion)).toEqual(parts.map((part) => expect.stringContaining(part)));
}

type Row = [string, string, string[]];
const RENAMED = 'R (AWS::S3::Bucket) may be replaced, because BucketName';
const EXTENSIONS = 'Transform: AWS::LanguageExtensions\n';
const bucket = (name: string, more = '') => one('AWS::S3::Bucket', `{BucketName: ${name}}`, more);
const other = (type: string, properties: string, name = 'Other') =>
  `  ${name}: {Type: '${type}', Properties: ${properties}}\n`;

describe('a condition', () => {
  const [YES, NO, OPEN] = ['!Equals [a, a]', '!Equals [a, b]', '!Equals [!Ref AWS::Region, eu-west-1]'];
  const choosing = (condition: string, name: string) => `Conditions:\n  C: ${condition}\n${bucket(name)}`;

  test.each<[string, string[]]>([
    [YES, ['first']],
    [NO, ['second']],
    [`!Not [${YES}]`, ['second']],
    [`!Not [${NO}]`, ['first']],
    [`!Or [${OPEN}, ${YES}]`, ['first']],
    [`!Or [${NO}, ${NO}]`, ['second']],
    [`!Or [${NO}, ${OPEN}]`, ['first', 'second']],
    [`!And [${OPEN}, ${NO}]`, ['second']],
    [`!And [${YES}, ${YES}]`, ['first']],
    [`!And [${YES}, ${OPEN}]`, ['first', 'second']],
  ])('%s makes a change count in the branches %j', (condition, counted) => {
    const names = { first: '!If [C, «a|b», c]', second: '!If [C, c, «a|b»]' };
    for (const [branch, name] of Object.entries(names))
      expectLosses(() => update(choosing(condition, name)), counted.includes(branch) ? ['because BucketName'] : []);
  });

  test.each<Row>([
    ['may change where both branches are the same', choosing(`«${OPEN}|${NO}»`, '!If [C, a, a]'), []],
    ['changes with its operator', choosing(`«!And|!Or» [${OPEN}, !Not [${OPEN}]]`, '!If [C, a, b]'), [RENAMED]],
    [
      'with a computed name may be any that changes',
      `${EXTENSIONS}Parameters: {P: {Type: String}}\nConditions: {C: !Equals [!Ref P, «a|b»]}\n${bucket('!If [!Ref P, a, b]')}`,
      [RENAMED],
    ],
  ])('%s', (_, text, losses) => expectLosses(() => update(text), losses));
});

describe('a reference to a resource that is updated in place', () => {
  const table = (properties: string) =>
    bucket('!GetAtt Other.StreamArn', other('AWS::DynamoDB::Table', `{TableName: t, ${properties}}`));
  const template = (properties: string, attribute: string) =>
    bucket(`!GetAtt Other.${attribute}`, other('AWS::EC2::Instance', properties));
  const computed = (delay: string) =>
    `${EXTENSIONS}Parameters: {P: {Type: String}}\n` +
    bucket('!GetAtt [Other, !Ref P]', other('AWS::SQS::Queue', `{DelaySeconds: ${delay}}`));

  test.each<Row>([
    ["keeps a table's stream if that is left alone", table('DeletionProtectionEnabled: «true|false»'), []],
    [
      'gets a new stream with a new view',
      table('StreamSpecification: {StreamViewType: «KEYS_ONLY|NEW_IMAGE»}'),
      [RENAMED],
    ],
    ['keeps an address if only tags change', template('{Tags: [{Key: k, Value: «a|b»}]}', 'PublicIp'), []],
    ['may get another address otherwise', template('{Monitoring: «true|false»}', 'PublicIp'), [RENAMED]],
    ['keeps a computed attribute if nothing changes', computed('1'), []],
    ['may get another value for a computed attribute', computed('«1|2»'), [RENAMED]],
  ])('%s', (_, text, losses) => expectLosses(() => update(text), losses));
});

describe('a resource', () => {
  test.each<Row>([
    [
      'is replaced by another Type',
      one('«AWS::SQS::Queue|AWS::SNS::Topic»', '{}'),
      ['R (AWS::SQS::Queue) will be replaced, because its Type becomes AWS::SNS::Topic'],
    ],
    [
      'may be replaced by another snippet beside its properties',
      one('AWS::SQS::Queue', '{}', "    Fn::Transform: {Name: AWS::Include, Parameters: {Location: 's3://b/«a|b»'}}"),
      ['may be replaced, because its macro changes', 'the macro AWS::Include may delete or replace resources'],
    ],
    [
      'of a custom type may be replaced by an empty map',
      one('Custom::Thing', '{ServiceToken: t«|, On: {}»}'),
      ['because On'],
    ],
  ])('%s', (_, text, losses) => expectLosses(() => update(text), losses));

  test('gets a warning if a condition can weaken its DeletionPolicy', () => {
    const text = EXTENSIONS + IF_LIVE + bucket('a', '    DeletionPolicy: «Retain|!If [Live, Retain, Delete]»');
    expect([...update(text)]).toEqual([
      expect.stringContaining('DeletionPolicy of R is weakened from Retain to a function'),
    ]);
  });
});

describe('a macro', () => {
  const MACRO = 'the macro Expand may delete or replace resources';
  const around = ({ type = 'String', region = 'a', cell = 'a', delay = '1' }) =>
    `Parameters: {P: {Type: ${type}}}\nConditions: {C: !Equals [!Ref AWS::Region, ${region}]}\nMappings: {M: {k: {v: ${cell}}}}\n` +
    one('AWS::SNS::Topic', '{Fn::Transform: {Name: Expand}}', other('AWS::SQS::Queue', `{DelaySeconds: ${delay}}`));
  const snippet = (location: string) =>
    `  Fn::Transform: {Name: AWS::Include, Parameters: {Location: 's3://b/${location}'}}\n`;
  const lookup = (location: string) => `Mappings:\n  M:\n  ${snippet(location)}${bucket('!FindInMap [M, k, v]')}`;

  test.each<Row>([
    ['is safe beside an update in place that it is not given', around({ delay: '«1|2»' }), []],
    ['may read a parameter whose type changes', around({ type: '«String|Number»' }), [MACRO]],
    ['may read a condition that changes', around({ region: '«a|b»' }), [MACRO]],
    ['may read a mapping that changes', around({ cell: '«a|b»' }), [MACRO]],
    [
      'that is the same snippet is safe among changed resources',
      one('AWS::SQS::Queue', '{DelaySeconds: «1|2»}', snippet('a')),
      [],
    ],
    [
      'that is another snippet may lose what it made',
      bucket('a', snippet('«a|b»')),
      ['it changes, and its result is not known', 'the macro AWS::Include may delete'],
    ],
    ['in a mapping leaves a lookup alone while it stays', lookup('a'), []],
    [
      'among the mappings changes a lookup when it changes',
      `Mappings:\n${snippet('«a|b»')}${bucket('!FindInMap [M, k, v]')}`,
      [RENAMED],
    ],
    ['in a mapping changes a lookup when it changes', lookup('«a|b»'), [RENAMED]],
  ])('%s', (_, text, losses) => expectLosses(() => update(text), losses));
});

describe('a loop of unknown length', () => {
  const loop = (region: string) =>
    `${EXTENSIONS}Parameters: {Names: {Type: CommaDelimitedList}}\nConditions: {C: !Equals [!Ref AWS::Region, ${region}]}\n` +
    "Resources:\n  Fn::ForEach::Queues: [Name, !Ref Names, {'Queue${Name}': {Type: 'AWS::SQS::Queue', Condition: C}}]\n";

  test.each<Row>([
    ['is safe while its condition stays', loop('a'), []],
    [
      'may lose resources when its condition changes',
      loop('«a|b»'),
      ['the resources of Fn::ForEach::Queues may be deleted'],
    ],
  ])('%s', (_, text, losses) => expectLosses(() => update(text), losses));
});

describe('a SAM resource', () => {
  const sam = (properties: string, more = '', head = '') =>
    `Transform: AWS::Serverless-2016-10-31\n${head}Resources:\n` +
    other('AWS::Serverless::Function', `{Runtime: python3.12, Handler: a.b, InlineCode: x, ${properties}}`, 'Fn') +
    more;
  const event = (type: string) => `Events: {Get: {Type: ${type}, Properties: {Path: /, Method: get}}}`;
  const named = (name: string) => other('AWS::S3::Bucket', `{BucketName: ${name}}`, 'R');
  const API = other('AWS::Serverless::Api', '{StageName: live}', 'Api');
  const LOSES = 'lose a resource that SAM makes for it, because';

  test.each<Row>([
    [
      'loses the implicit REST API with its last event',
      sam(`«${event('Api')}|»`),
      [`will ${LOSES} Events.Get`, 'ServerlessRestApi (AWS::Serverless::Api) will be deleted'],
    ],
    [
      'loses the implicit HTTP API with its last event',
      sam(`«${event('HttpApi')}|»`),
      [`will ${LOSES} Events.Get`, 'ServerlessHttpApi (AWS::Serverless::HttpApi) will be deleted'],
    ],
    [
      'keeps the implicit API when Globals turn tracing on',
      sam(event('Api'), '', 'Globals: {Api: {TracingEnabled: «false|true»}}\n'),
      [],
    ],
    ['may gain a URL', sam('«|FunctionUrlConfig: {AuthType: NONE}»'), []],
    ['loses a URL that is removed', sam('«FunctionUrlConfig: {AuthType: NONE}|»'), [`will ${LOSES} FunctionUrlConfig`]],
    [
      "may lose a URL's permission with its AuthType",
      sam('FunctionUrlConfig: {AuthType: «NONE|AWS_IAM»}'),
      [`may ${LOSES} FunctionUrlConfig.AuthType`],
    ],
    ['keeps a URL whose CORS changes', sam('FunctionUrlConfig: {AuthType: NONE, Cors: {MaxAge: «1|2»}}'), []],
    ['may lose an alias that is renamed', sam('AutoPublishAlias: «a|b»'), [`may ${LOSES} AutoPublishAlias`]],
    [
      'is not known to survive a change to an event without data',
      sam('Events: {E: {Type: IoTRule, Properties: {Sql: «a|b»}}}'),
      ['there is no data on what that does'],
    ],
    ['keeps its alias in an update', sam('AutoPublishAlias: a, MemorySize: «128|256»', named('!Ref Fn.Alias')), []],
    ['keeps its role in an update', sam('MemorySize: «128|256»', named('!Ref FnRole')), []],
    [
      "may renew an API's deployment by a change elsewhere",
      sam('MemorySize: «128|256»', API + named('!Ref Api.Deployment')),
      [RENAMED],
    ],
    [
      'does not own the role of one whose name starts with its own',
      sam(
        '«FunctionName: a|FunctionName: b»',
        other('AWS::Serverless::Function', '{InlineCode: x}', 'FnTwo') + named('!Ref FnTwoRole'),
      ),
      [`Fn (AWS::Serverless::Function) will be replaced, because FunctionName`],
    ],
  ])('%s', (_, text, losses) => expectLosses(() => update(text), losses));
});

describe('a loaded nested stack', () => {
  const URL = 'https://example.com/child.yaml';
  const parent = (parameters: string, more = '', url = URL) =>
    `Resources:\n${other('AWS::CloudFormation::Stack', `{TemplateURL: '${url}', Parameters: ${parameters}}`, 'Child')}${more}`;
  const child = (type: string, name = '!Ref P') => `Parameters: {P: {Type: '${type}'}}\n${bucket(name)}`;
  const loading = (text: string, Child: CfnIncludeProps) => include(text, { loadNestedStacks: { Child } });

  test.each([
    ['CommaDelimitedList', '!Select [0, !Ref P]'],
    ['AWS::SSM::Parameter::Value<String>', '!Ref P'],
  ])('follows what is passed for a parameter of type %s', (type, name) => {
    const { stack } = loading(parent('{P: a}'), { templateFile: fileWith(child(type, name)) });
    expectLosses(() => assertNoReplacements(stack, fileWith(parent('{P: a}'))), []);
    expectLosses(() => assertNoReplacements(stack, fileWith(parent('{P: b}'))), [`Child/${RENAMED}`]);
  });

  test.each<[string, CfnIncludeProps]>([
    ['text', { templateBody: child('String') }],
    ['an object', { template: readIndependently(child('String')) }],
  ])('is compared with the template that was given as %s', (_, props) => {
    const { stack, included } = loading(parent('{P: a}'), props);
    const file = fileWith(parent('{P: a}'));
    expectLosses(() => assertNoReplacements(stack, file), []);
    included.getNestedStack('Child').includedTemplate.getResource('R').addPropertyOverride('BucketName', 'b');
    expectLosses(() => assertNoReplacements(stack, file), ['Child/R (AWS::S3::Bucket) will be replaced']);
  });

  test('that is judged by itself keeps its parameters, but not a default that may be in use', () => {
    const [before, after] = versionsOf(`Parameters: {P: {Type: String, Default: «a|b»}}\n${bucket('!Ref P')}`);
    const { stack } = loading(parent('{}'), { templateBody: after }).included.getNestedStack('Child');
    expectLosses(() => assertNoReplacements(stack, fileWith(after)), []);
    expectLosses(() => assertNoReplacements(stack, fileWith(before)), [RENAMED]);
  });

  test.each<[string, string[]]>([
    ['1', []],
    ['«1|2»', [RENAMED]],
  ])('with the delay %s is judged as a whole for an output that a snippet may declare', (delay, losses) => {
    const outputs = "Outputs: {Fn::Transform: {Name: AWS::Include, Parameters: {Location: 's3://b/a'}}}";
    const [before, after] = versionsOf(one('AWS::SQS::Queue', `{DelaySeconds: ${delay}}`, outputs));
    const text = parent('{}', other('AWS::S3::Bucket', '{BucketName: !GetAtt Child.Outputs.Name}', 'R'), 'child.yaml');
    const deployed = join(folderWith({ 'main.yaml': text, 'child.yaml': before }), 'main.yaml');
    expectLosses(() => assertNoReplacements(loading(text, { templateBody: after }).stack, deployed), losses);
  });
});
