import * as cdk from 'aws-cdk-lib';
import * as iam from 'aws-cdk-lib/aws-iam';
import { codes, errorsOf, IF_LIVE, include, one } from '../support/harness';
import { statementOn } from '../support/l2s';
import { warningsOf } from '../support/warnings-of';

const SAM = 'Transform: AWS::Serverless-2016-10-31\n';
const sam = (kind: string, properties: string, more = '') => SAM + one(`AWS::Serverless::${kind}`, properties, more);

describe('a name that SAM generates', () => {
  const using = (kind: string, stage: string, name: string) =>
    sam(kind, `{StageName: ${stage}}`, `Parameters: {P: {Type: String}}\nOutputs: {O: {Value: !Ref ${name}}}`);

  test.each([
    ['Api', '!Ref P', 'RStage'],
    ['WebSocketApi', 'live', 'RliveStage'],
  ])('is known for the stage of an %s named %s', (kind, stage, name) => {
    const { included, output, expected } = include(using(kind, stage, name));
    expect(codes(warningsOf(included))).toEqual([]);
    expect(output()).toEqual(expected);
    expect(() => included.getResource(name)).toThrow('a transform generates it at deployment');
  });

  test('is unknown for another stage', () => {
    expect(codes(errorsOf(using('WebSocketApi', 'live', 'RtestStage')))).toEqual(['UNKNOWN_REF']);
  });

  test('is known for a role that a condition may leave to SAM', () => {
    const text =
      IF_LIVE +
      sam('Function', '{InlineCode: x, Role: !If [Live, arn, !Ref AWS::NoValue]}', 'Outputs: {O: {Value: !Ref RRole}}');
    const { output, expected } = include(text);
    expect(output()).toEqual(expected);
  });
});

test.each([
  ["{openapi: '3.0.1', paths: {}}", { team: 'a' }],
  ["{openapi: '3.0.1'}", undefined],
  ["{swagger: '2.0', paths: {}}", undefined],
])('an HTTP API with the definition %s gets the tags %j, or else a warning', (body, tags) => {
  const { stack, included, output } = include(sam('HttpApi', `{DefinitionBody: ${body}}`));
  cdk.Tags.of(stack).add('team', 'a');
  expect(output().Resources.R.Properties.Tags).toEqual(tags);
  expect(included.diagnostics.map(({ message }) => message)).toEqual(
    tags ? [] : [expect.stringContaining('OpenAPI 3')],
  );
});

test.each([
  ['a log role of its own', '{Logging: {CloudWatchLogsRoleArn: arn}}', []],
  [
    'a data source without a role',
    '{Logging: false, DataSources: {Lambda: {L: {FunctionArn: arn}}}}',
    ['ASPECT_NOT_APPLIED'],
  ],
])('a boundary over a GraphQL API with %s warns only of generated roles', (_, properties, warnings) => {
  const { stack, included, output, expected } = include(sam('GraphQLApi', properties));
  iam.PermissionsBoundary.of(stack).apply(iam.ManagedPolicy.fromAwsManagedPolicyName('Limit'));
  expect(output()).toEqual(expected);
  expect(codes(warningsOf(included))).toEqual(warnings);
});

describe("a statement for a queue at a connector's end", () => {
  const TO_QUEUE = 'Destination: {Id: R}, Permissions: [Write]';
  const connector = (source: string) =>
    `  C: {Type: 'AWS::Serverless::Connector', Properties: {Source: ${source}, ${TO_QUEUE}}}\n`;
  function withStatement(resources: string) {
    const { included, output } = include(SAM + one('AWS::SQS::Queue', '{}', resources));
    included.getQueue('R').addToResourcePolicy(statementOn('*'));
    return Object.values<any>(output().Resources).filter(({ Type }) => Type === 'AWS::SQS::QueuePolicy');
  }

  test.each([
    ['a topic of the template', `  S: {Type: 'AWS::SNS::Topic'}\n${connector('{Id: S}')}`],
    ['a rule outside it', connector("{Type: 'AWS::Events::Rule', Arn: arn}")],
    [
      'a topic that embeds the connector',
      `  S: {Type: 'AWS::SNS::Topic', Connectors: {C: {Properties: {${TO_QUEUE}}}}}`,
    ],
  ])('is refused if the source is %s, since SAM makes the policy', (_, resources) => {
    expect(() => withStatement(resources)).toThrow('SECOND_POLICY');
  });

  test('gets a policy if the source is a function, whose rights go to its role', () => {
    const source = "  S: {Type: 'AWS::Serverless::Function', Properties: {InlineCode: x}}\n";
    expect(withStatement(source + connector('{Id: S}'))).toHaveLength(1);
  });
});
