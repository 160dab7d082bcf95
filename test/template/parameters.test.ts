import * as cdk from 'aws-cdk-lib';
import { brief, codes, errorsOf, fileWith, fixture, include, newStack, one, SHOP, synth } from '../support/harness';

const withParameter = (declaration: string, use: string) =>
  `Parameters:\n  P: ${declaration}\n` + one('Custom::A', `{V: ${use}}`);
const valueFor = (declaration: string, use: string, value: unknown) =>
  include(withParameter(declaration, use), { parameters: { P: value } }).output().Resources.R.Properties.V;

describe('parameters', () => {
  test('replaces a parameter everywhere and removes its declaration', () => {
    const { output, expected, resource, included } = include(
      { templateFile: SHOP },
      { parameters: { Stage: 'live', RetentionDays: 90 } },
    );
    delete expected.Parameters;
    expected.Metadata['AWS::CloudFormation::Interface'] = {
      ParameterGroups: [{ Label: { default: 'Deployment' }, Parameters: [] }],
      ParameterLabels: {},
    };
    expected.Conditions.IsLive['Fn::Equals'][0] = expected.Resources.Orders.Properties.VisibilityTimeout[
      'Fn::FindInMap'
    ][1] = 'live';
    expected.Resources.Bucket.Properties.BucketName = { 'Fn::Sub': 'shop-receipts-live' };
    expected.Resources.Bucket.Properties.LifecycleConfiguration.Rules[0].ExpirationInDays = 90;
    expect(output()).toEqual(expected);
    expect(resource('Bucket').lifecycleConfiguration.rules[0].expirationInDays).toBe(90);
    expect(() => included.getParameter('Stage')).toThrow("'parameters' replaces it");
  });

  test.each([
    ['a ${B} c', "'${P}!'", 'a ${!B} c!'],
    ['$&', "'${P}${ P }${!P}'", '$&$&${!P}'],
    [false, "'${P}'", 'false'],
    ['a ${', "'${P}${AWS::Region}'", ['${P}${AWS::Region}', { P: 'a ${' }]],
    ['{B}', "'$${P}'", ['$${P}', { P: '{B}' }]],
    ['$', "'${P}{B}'", ['${P}{B}', { P: '$' }]],
    ['x', "['${P} ${Q}', {P: own, Q: !Ref P}]", ['${P} ${Q}', { P: 'own', Q: 'x' }]],
    [cdk.Aws.REGION, "'${P}'", ['${P}', { P: { Ref: 'AWS::Region' } }]],
  ])('%j in the Fn::Sub %s stays text', (value, sub, wanted) => {
    expect(valueFor('{Type: String}', `!Sub ${sub}`, value)).toEqual({ 'Fn::Sub': wanted });
  });

  test.each([
    [
      ['a', 'b'],
      ['a', 'b'],
    ],
    ['a, b,', ['a', 'b', '']],
    [
      ['a', cdk.Aws.REGION],
      ['a', { Ref: 'AWS::Region' }],
    ],
    [cdk.Fn.getAzs(), { 'Fn::GetAZs': '' }],
    [cdk.Aws.REGION, { 'Fn::Split': [',', { Ref: 'AWS::Region' }] }],
  ])('a list parameter takes %j', (value, wanted) => {
    expect(valueFor('{Type: List<AWS::EC2::Subnet::Id>}', '!Ref P', value)).toEqual(wanted);
  });

  test('a CfnParameter stands in, in rules too', () => {
    const stack = newStack();
    const network = new cdk.CfnParameter(stack, 'Network');
    const { Rules, Parameters, Resources } = include(
      { templateFile: fixture('every-section.yaml') },
      { parameters: { Vpc: network, Size: '2' } },
      stack,
    ).output();
    expect(Object.keys(Parameters)).toEqual(['Network', 'Zones']);
    expect(Rules.Tagged).toEqual({
      RuleCondition: { 'Fn::Equals': ['2', 2] },
      Assertions: [{ Assert: { 'Fn::Equals': [{ 'Fn::ValueOf': ['Network', 'Tags.team'] }, 'shop'] } }],
    });
    expect(JSON.stringify(Resources.Host)).toContain('{"Vpc":{"Ref":"Network"}}');
  });

  test("a token from another stack is imported, and a function's names are the caller's", () => {
    const stack = newStack();
    const producer = newStack(stack.node.root as cdk.App, 'Producer');
    const { ref } = new cdk.CfnResource(producer, 'Thing', { type: 'Custom::A' });
    const text =
      'Parameters: {P: {Type: Number}, Q: {Type: String}}\nMetadata: {A: !Ref P}\n' +
      one('AWS::SQS::Queue', '{DelaySeconds: !Ref P, QueueName: !Ref Q}');
    const { resource, output } = include(
      text,
      { parameters: { P: ref, Q: { Ref: 'R' } }, preserveLogicalIds: false },
      stack,
    );
    new cdk.CfnParameter(stack, 'R');
    resource('R').fifoQueue = true;
    const imported = {
      'Fn::ImportValue': synth(producer).Outputs[Object.keys(synth(producer).Outputs)[0]].Export.Name,
    };
    expect(output().Metadata).toEqual({ A: imported });
    expect(Object.values<any>(output().Resources)[0].Properties).toEqual({
      DelaySeconds: imported,
      QueueName: { Ref: 'R' },
      FifoQueue: true,
    });
  });

  test("a name in the caller's function must be in the finished stack", () => {
    const props = { parameters: { P: { Ref: 'R' } }, preserveLogicalIds: false };
    const { output } = include(withParameter('{Type: String}', '!Ref P'), props);
    expect(output).toThrow("UNKNOWN_REF: no parameter or resource is named 'R'");
  });

  test.each([
    [
      { Stgae: 'live' },
      'UNKNOWN_PARAMETER',
      "'Stgae', which is not a parameter of the template; did you mean 'Stage'?",
    ],
    [{ RetentionDays: 'many' }, 'INVALID_PARAMETER_VALUE', "'RetentionDays' is of type Number"],
    [{ RetentionDays: NaN }, 'INVALID_PARAMETER_VALUE', "'RetentionDays'"],
    [{ RetentionDays: true }, 'INVALID_PARAMETER_VALUE', "'RetentionDays'"],
    [{ Stage: ['live'] }, 'INVALID_PARAMETER_VALUE', 'cannot be a list'],
    [{ Stage: { a: 1 } }, 'INVALID_PARAMETER_VALUE', 'cannot be a map'],
    [{ Stage: null }, 'INVALID_PARAMETER_VALUE', 'cannot be null'],
  ])('%j is an error', (parameters, code, message) => {
    expect(errorsOf({ templateFile: SHOP, parameters })).toMatchObject([
      { code, message: expect.stringContaining(message) },
    ]);
  });

  test('a plain value cannot stand in Fn::ValueOf', () => {
    expect(codes(errorsOf({ templateFile: fixture('every-section.yaml'), parameters: { Vpc: 'vpc-1' } }))).toEqual([
      'INVALID_PARAMETER_VALUE',
    ]);
  });

  test.each([
    'AllowedValues: [a]',
    "AllowedPattern: '1'",
    'MinLength: 3',
    'MaxLength: 1',
    'MinValue: 13',
    "MaxValue: '11'",
  ])('breaking %s is a warning', (constraint) => {
    const { included } = include(withParameter(`{Type: String, ${constraint}}`, '!Ref P'), { parameters: { P: '12' } });
    expect(brief(included.diagnostics)).toEqual(['PARAMETER_CONSTRAINT 2:21']);
  });

  test('an inlined NoEcho value is a warning that does not repeat it', () => {
    const warningsFor = (P: string) =>
      include(withParameter("{Type: String, NoEcho: 'true', MaxLength: 2}", '!Ref P'), { parameters: { P } }).included
        .diagnostics;
    expect(codes(warningsFor('hunter2'))).toEqual(['NO_ECHO', 'PARAMETER_CONSTRAINT']);
    expect(JSON.stringify(warningsFor('hunter2'))).not.toContain('hunter2');
    expect(warningsFor('{{resolve:secretsmanager:db}}')).toEqual([]);
  });
});

describe('parametersFile', () => {
  test.each([
    [
      'the AWS CLI',
      '[{"ParameterKey": "Stage", "ParameterValue": "live"}, {"ParameterKey": "RetentionDays", "UsePreviousValue": true}]',
    ],
    ['CodePipeline', '{"Parameters": {"Stage": "live"}, "Tags": {"a": "b"}, "StackPolicy": {}}'],
    ['overrides', '["Stage=live"]'],
    ['Git sync', 'template-file-path: shop.yaml\nparameters:\n  Stage: live\ntags: {}'],
  ])('sets defaults from the shape of %s', (_, text) => {
    const { output, expected } = include({ templateFile: SHOP, parametersFile: fileWith(text, 'values') });
    expected.Parameters.Stage.Default = 'live';
    expect(output()).toEqual(expected);
  });

  test.each([
    ['String', '1.10', '1.10'],
    ['String', 'yes', 'yes'],
    ['Number', '5', '5'],
    ['CommaDelimitedList', '[a, 2]', 'a,2'],
  ])('a %s of %s is the text %s', (type, written, wanted) => {
    const { output } = include(withParameter(`{Type: ${type}}`, '!Ref P'), {
      parametersFile: fileWith(`parameters: {P: ${written}}`),
    });
    expect(output().Parameters.P.Default).toBe(wanted);
  });

  test.each([
    ['["Stgae=live"]', 'UNKNOWN_PARAMETER 1:2'],
    ['["Stage"]', 'INVALID_PARAMETERS_FILE 1:2'],
    ['[{"ParameterKey": "Stage"}]', 'INVALID_PARAMETERS_FILE 1:2'],
    ['{"Stage": "live"}', 'INVALID_PARAMETERS_FILE 1:2'],
    ['parameters:\n  RetentionDays: many', 'INVALID_PARAMETER_VALUE 2:3'],
  ])('%s is an error in that file', (text, wanted) => {
    const parametersFile = fileWith(text, 'values');
    const errors = errorsOf({ templateFile: SHOP, parametersFile });
    expect([brief(errors), errors[0].file]).toEqual([[wanted], parametersFile]);
  });

  test('a NoEcho value is written nowhere, not even in its warning', () => {
    const { output, expected, included } = include(withParameter('{Type: String, NoEcho: true}', '!Ref P'), {
      parametersFile: fileWith('["P=hunter2"]'),
    });
    expect(output()).toEqual(expected);
    expect(codes(included.diagnostics)).toEqual(['NO_ECHO']);
    expect(JSON.stringify(included.diagnostics)).not.toContain('hunter2');
  });
});
