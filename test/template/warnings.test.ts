import { readFileSync } from 'node:fs';
import * as cdk from 'aws-cdk-lib';
import { Annotations, Match } from 'aws-cdk-lib/assertions';
import { brief, codes, errorsOf, fixture, IF_LIVE, include, newStack, one } from '../support/harness';

const SAM = 'Transform: AWS::Serverless-2016-10-31\n';
const SNIPPET = "Fn::Transform: {Name: 'AWS::Include', Parameters: {Location: 's3://a/b'}}";
const looped = (resource: string) =>
  `Transform: [AWS::LanguageExtensions, AWS::Serverless-2016-10-31]\nResources:\n  Fn::ForEach::L:\n  - X\n  - [A]\n  - R\${X}: ${resource}\n`;

function expectWarning(text: string, where: string, message: string) {
  const { included, output, expected } = include(text);
  expect([brief(included.diagnostics), output()]).toEqual([[where], expected]);
  expect(included.diagnostics[0]).toMatchObject({ severity: 'warning', message: expect.stringContaining(message) });
}

describe('a resource type', () => {
  test.each([
    ['AWS::SQS::Qeue', 'AWS::SQS::Queue'],
    ['AWS::S3::Buckets', 'AWS::S3::Bucket'],
    ['AWS::EC2::Vpc', 'AWS::EC2::VPC'],
    ['aws::dynamodb::table', 'AWS::DynamoDB::Table'],
    ['AWS::Lamda::Function', 'AWS::Lambda::Function'],
    ['AWS:SNS:Topic', 'AWS::SNS::Topic'],
    ['"AWS::SNS::Topic "', 'AWS::SNS::Topic'],
    ['AWS::Serverles::Function', 'AWS::Serverless::Function'],
    ['AWS::Serverless::Conector', 'AWS::Serverless::Connector'],
    ['custom:Seed', 'Custom::Seed'],
  ])('%s is a near miss', (type, intended) => {
    expectWarning(one(type, '{}') + SAM, 'UNKNOWN_TYPE 3:11', `did you mean '${intended}'?`);
  });

  test('is checked in a loop', () => {
    expectWarning(looped('{Type: AWS::SQS::Qeue}'), 'UNKNOWN_TYPE 6:19', 'AWS::SQS::Queue');
  });

  test.each([
    'AWS::Teleport::Booth',
    'AWS::SQS::QueueV2',
    'Acme::SQS::Queue::MODULE',
    'Datadog::Monitors::Monitor',
    'Custom::Queue',
    'AWS::CloudFormation::CustomResource',
  ])('%s is none', (type) => expect(include(one(type, '{}')).included.diagnostics).toEqual([]));

  test('may be anything under a macro', () => {
    expect(include(`${one('AWS::SQS::Queues', '{}')}Transform: Macro`).included.diagnostics).toEqual([]);
  });
});

describe('a required property', () => {
  const subscription = (more = '') => one('AWS::SNS::Subscription', `{TopicArn: a, ${more}}`);

  test.each([
    [subscription(), 'MISSING_PROPERTY 4:5', "'R' has no Protocol"],
    [subscription('Protocol: null'), 'MISSING_PROPERTY 4:5', "'R' has no Protocol"],
    [subscription() + SAM, 'MISSING_PROPERTY 4:5', "'R' has no Protocol"],
    ['Resources:\n  R: {Type: AWS::IAM::Role}', 'MISSING_PROPERTY 2:3', 'AssumeRolePolicyDocument'],
    [
      one('AWS::S3::Bucket', '{VersioningConfiguration: {}}'),
      'MISSING_PROPERTY 4:18',
      'VersioningConfiguration.Status',
    ],
    [one('AWS::Serverless::Api', '{}') + SAM, 'MISSING_PROPERTY 4:5', 'StageName'],
    [one('AWS::Serverless::Function', '{PackageType: Image}') + SAM, 'MISSING_PROPERTY 4:5', 'ImageUri'],
    [looped('{Type: AWS::Serverless::Function, Properties: {}}'), 'MISSING_PROPERTY 6:46', 'CodeUri'],
    [subscription('Protocl: email'), 'UNKNOWN_PROPERTY 4:31', "did you mean 'Protocol'?"],
  ])('is missing in %j', expectWarning);

  test.each([
    `${subscription()}Transform: Macro`,
    subscription(SNIPPET),
    `${subscription()}    ${SNIPPET}`,
    one('AWS::SNS::Subscription', '!If [Live, {TopicArn: a, Protocol: b}, {TopicArn: c, Protocol: d}]', IF_LIVE),
    `${one('AWS::Serverless::Function', '{}')}${SAM}Globals: {Function: {CodeUri: 's3://a/b'}}`,
    `${one('AWS::Serverless::Function', '{}')}${SAM}Globals: {Function: {${SNIPPET}}}`,
  ])('may be supplied in %j', (text) => expect(include(text).included.diagnostics).toEqual([]));

  test.each<[string, (included: ReturnType<typeof include>) => void]>([
    ['sets the field', ({ resource }) => void (resource('R').protocol = 'email')],
    ['overrides it', ({ resource }) => resource('R').addPropertyOverride('Protocol', 'email')],
    ['removes the resource', ({ included }) => included.removeResource('R')],
    [
      'sets it in an aspect',
      ({ stack, resource }) => cdk.Aspects.of(stack).add({ visit: () => void (resource('R').protocol = 'email') }),
    ],
  ])('is not missed if code %s', (_, edit) => {
    const included = include(subscription());
    edit(included);
    Annotations.fromStack(included.stack).hasNoWarning('*', Match.stringLikeRegexp('MISSING_PROPERTY'));
  });

  test('is an annotation otherwise', () => {
    Annotations.fromStack(include(subscription()).stack).hasWarning('*', Match.stringLikeRegexp('MISSING_PROPERTY'));
  });
});

test('an Fn::Sub list of one is carried with a warning, and one of none is an error', () => {
  expectWarning(one('Custom::A', "{V: !Sub ['a-${AWS::Region}']}"), 'INVALID_FUNCTION 4:21', 'without the list');
  expect(brief(errorsOf(one('Custom::A', '{V: !Sub []}')))).toEqual(['INVALID_FUNCTION 4:21']);
});

describe("SAM's properties are the translator's", () => {
  test.each([
    [
      one('AWS::Serverless::Application', "{Location: 'https://a', NotificationArns: []}"),
      '4:41',
      "'NotificationARNs'?",
    ],
    [one('AWS::Serverless::Function', '{InlineCode: a, Code: b}'), '4:33', "'Code' is not a property"],
    [one('AWS::Serverless::WebFunction', '{InlineCode: a, Runtime: b, AuthType: c, Timout: 1}'), '4:58', "'Timeout'?"],
    ['Resources: {}\nGlobals: {Function: {Role: a}}\n', '2:22', 'of Globals.Function'],
  ])('%j', (text, where, message) => expectWarning(text + SAM, `UNKNOWN_PROPERTY ${where}`, message));
});

describe("references to SAM's resources", () => {
  const text = readFileSync(fixture('sam-references.yaml'), 'utf8');

  test('are accepted as they are written', () => {
    const { included, output, expected } = include(text);
    expect([output(), included.diagnostics]).toEqual([expected, []]);
  });

  test('follow a new ID, unless the template chose theirs', () => {
    const { resource, output } = include(text);
    resource('Worker').overrideLogicalId('W');
    resource('Site').overrideLogicalId('S');
    const { DependsOn, Properties } = output().Resources.User;
    expect(DependsOn).toEqual(['WSend', 'NewsToJobs', 'JobsAccess', 'WVersionReleaseTwe']);
    expect(Properties.Chosen.slice(0, 2)).toEqual([{ Ref: 'MissedNights' }, { Ref: 'WorkerHourlyQueue' }]);
    expect(Properties.Generated.slice(0, 3)).toEqual([{ Ref: 'SRole' }, { Ref: 'SRevision' }, { Ref: 'SEndpoint' }]);
    expect(Properties.Versions.map((call: object) => Object.values(call)[0])).toEqual([
      ['W', 'Version.Version'],
      ['W.Version', 'Version'],
      ['W', 'Version.Version'],
      ['W', 'Version', 'Version'],
      '${W.Version.Version}',
    ]);
  });

  test.each([
    '!Ref WorkerSend',
    '!Ref MissedDays',
    '!Ref MachineRole',
    '!GetAtt [Worker.Verison, Version]',
    '!GetAtt [Jobs.Version, Version]',
  ])('do not include %s', (value) => {
    expect(codes(errorsOf(`${text}Outputs: {O: {Value: ${value}}}`))).toEqual(['UNKNOWN_REF']);
  });

  test.each([
    [one('AWS::Serverless::Function', `{Events: {${SNIPPET}}}`) + SAM, 'RNightly'],
    [one('AWS::Serverless::Function', `{${SNIPPET}}`) + SAM, 'R.Alias'],
    [
      looped(
        "{Type: AWS::Serverless::Function, Properties: {Events: {E: {Properties: {DeadLetterConfig: {QueueLogicalId: 'Missed${X}'}}}}}}",
      ),
      'MissedA',
    ],
  ])('include what a snippet or a loop may bring: %j', (template, name) => {
    const { output, expected } = include(`${template}Outputs: {O: {Value: !Ref ${name}}}`);
    expect(output()).toEqual(expected);
  });
});

test('a token in Fn::GetAtt is not split at its dot', () => {
  const stack = newStack();
  const { logicalId } = new cdk.CfnWaitConditionHandle(stack, 'Handle');
  const template = { Resources: {}, Outputs: { O: { Value: { 'Fn::GetAtt': [logicalId, 'Id'] } } } };
  expect(include({ template }, {}, stack).output().Outputs.O.Value).toEqual({ 'Fn::GetAtt': ['Handle', 'Id'] });
});
