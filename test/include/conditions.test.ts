// What code generates for a conditional resource is conditional.
import * as cdk from 'aws-cdk-lib';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import * as s3 from 'aws-cdk-lib/aws-s3';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import { codes, include } from '../support/harness';

const SOURCE = `Parameters: {Env: {Type: String}}
Conditions:
  Live: !Equals [!Ref Env, live]
  East: !Equals [!Ref AWS::Region, us-east-1]
  Both: !And [!Condition Live, !Condition East]
  Test: !Not [!Condition Live]
Resources:
  Jobs: {Type: 'AWS::SQS::Queue', Condition: Live}
  Files: {Type: 'AWS::S3::Bucket', Condition: East}
  Worker: {Type: 'AWS::Lambda::Function', Condition: Live, Properties: {Code: {ZipFile: pass}, Role: role}}
  Always: {Type: 'AWS::SQS::Queue'}
`;
const NO_VALUE = { Ref: 'AWS::NoValue' };
const arn = (name: string) => ({ 'Fn::GetAtt': [name, 'Arn'] });
const ofType = (template: any, type: string) =>
  Object.values<any>(template.Resources).filter(({ Type }) => Type === type);

test('the policy of an L2 that replaces it', () => {
  const { included, stack, output } = include(SOURCE);
  included.replaceResource('Jobs', new sqs.Queue(stack, 'New', { enforceSSL: true }));
  expect(ofType(output(), 'AWS::SQS::QueuePolicy')).toMatchObject([
    { Condition: 'Live', Properties: { PolicyDocument: { Statement: [{ Resource: arn('Jobs') }] } } },
  ]);
  expect(included.diagnostics).toEqual([]);
});

test('the policy of a wrapper', () => {
  const { resource, output } = include(SOURCE);
  s3.Bucket.fromCfnBucket(resource('Files')).grantPublicAccess();
  expect(ofType(output(), 'AWS::S3::BucketPolicy')).toMatchObject([{ Condition: 'East' }]);
});

test.each([
  [false, 'Live'],
  [true, undefined],
])("an L2's own role, unless something else relies on it: %s", (isShared, Condition) => {
  const { included, stack, output } = include(SOURCE);
  const worker = new lambda.Function(stack, 'New', {
    runtime: lambda.Runtime.NODEJS_20_X,
    handler: 'index.handler',
    code: lambda.Code.fromInline('x'),
  });
  included.replaceResource('Worker', worker);
  if (isShared) new cdk.CfnResource(stack, 'User', { type: 'Custom::A', properties: { Role: worker.role!.roleArn } });
  expect([ofType(output(), 'AWS::IAM::Role')[0].Condition, included.diagnostics]).toEqual([Condition, []]);
});

test('an attachment between two gets both conditions', () => {
  const { resource, stack, output } = include(SOURCE);
  new lambda.CfnPermission(stack, 'Permission', {
    action: 'a',
    principal: 'p',
    functionName: resource('Worker').ref,
    sourceArn: resource('Files').attrArn,
  });
  const { Resources, Conditions } = output();
  expect(Conditions[Resources.Permission.Condition]).toEqual({
    'Fn::And': [{ Condition: 'East' }, { Condition: 'Live' }],
  });
});

describe("in a role's policy", () => {
  function statements(...build: ((resource: (name: string) => any) => object)[]) {
    const { resource, stack, output, included } = include(SOURCE);
    const policyDocument = { Statement: build.map((each) => each(resource)) };
    new iam.CfnPolicy(stack, 'Policy', { policyName: 'p', roles: ['r'], policyDocument });
    const { Resources, Conditions } = output();
    expect(Resources.Policy.Condition).toBeUndefined();
    return {
      list: Resources.Policy.Properties.PolicyDocument.Statement,
      Conditions,
      warnings: codes(included.diagnostics),
    };
  }

  test('a statement gets the condition, and the others stay', () => {
    expect(
      statements(
        (get) => ({ Resource: get('Jobs').attrArn }),
        () => ({ Resource: '*' }),
      ),
    ).toMatchObject({
      list: [{ 'Fn::If': ['Live', { Resource: arn('Jobs') }, NO_VALUE] }, { Resource: '*' }],
      warnings: [],
    });
  });

  test('a statement that is merged with another keeps the rights that are not conditional', () => {
    expect(statements((get) => ({ Resource: [get('Jobs').attrArn, get('Always').attrArn] })).list).toEqual([
      { Resource: [{ 'Fn::If': ['Live', arn('Jobs'), NO_VALUE] }, arn('Always')] },
    ]);
  });

  test('neither a list nor the policy is ever empty', () => {
    const { list, Conditions } = statements((get) => ({ Resource: [get('Jobs').attrArn, get('Files').attrArn] }));
    const [condition, statement, otherwise] = list[0]['Fn::If'];
    expect([Conditions[condition], statement, otherwise]).toEqual([
      { 'Fn::Or': [{ Condition: 'East' }, { Condition: 'Live' }] },
      { Resource: [{ 'Fn::If': ['Live', arn('Jobs'), NO_VALUE] }, { 'Fn::If': ['East', arn('Files'), NO_VALUE] }] },
      { Effect: 'Allow', Action: 'sts:GetCallerIdentity', Resource: '*' },
    ]);
  });

  test('a denial is never dropped for its exception', () => {
    expect(statements((get) => ({ Effect: 'Deny', NotResource: get('Jobs').attrArn }))).toMatchObject({
      list: [{ Effect: 'Deny', NotResource: arn('Jobs') }],
      warnings: ['CONDITIONAL_RESOURCE_USED'],
    });
  });
});

test.each([
  [['Always'], 'East', [{ Ref: 'Always' }]],
  [['Always', 'Jobs'], 'East', [{ Ref: 'Always' }, { 'Fn::If': ['Live', { Ref: 'Jobs' }, NO_VALUE] }]],
])('a policy on %s whose statements all need a condition gets it', (queues, Condition, Queues) => {
  const { resource, stack, output } = include(SOURCE);
  const policyDocument = { Statement: [{ Principal: '*', Condition: { ArnLike: { a: resource('Files').attrArn } } }] };
  new sqs.CfnQueuePolicy(stack, 'Policy', { queues: queues.map((name) => resource(name).ref), policyDocument });
  expect(output().Resources.Policy).toMatchObject({
    Condition,
    Properties: { Queues, PolicyDocument: { Statement: [{ Principal: '*' }] } },
  });
});

test.each<[string, string | undefined, (value: string) => unknown, string[]]>([
  ['with no condition', undefined, (value) => value, ['CONDITIONAL_RESOURCE_USED']],
  ['with another condition', 'East', (value) => value, ['CONDITIONAL_RESOURCE_USED']],
  ['with the condition', 'Live', (value) => value, []],
  ['with a stronger one', 'Both', (value) => value, []],
  ['that chooses', undefined, (value) => cdk.Fn.conditionIf('Live', value, ''), []],
  ['that chooses by the opposite', undefined, (value) => cdk.Fn.conditionIf('Test', '', value), []],
  ['that chooses wrongly', undefined, (value) => cdk.Fn.conditionIf('Live', '', value), ['CONDITIONAL_RESOURCE_USED']],
])('a resource with a life of its own, %s, is left as it is', (_, condition, choose, warnings) => {
  const { resource, stack, output, included } = include(SOURCE);
  const user = new cdk.CfnResource(stack, 'User', {
    type: 'Custom::A',
    properties: { Queue: choose(resource('Jobs').ref) },
  });
  user.cfnOptions.condition = included.conditions[condition!];
  expect([output().Resources.User.Condition, codes(included.diagnostics)]).toEqual([condition, warnings]);
});

test('a condition that code puts on a resource is reported where the template uses it, and no written use is', () => {
  const { resource, included, output } = include(
    `${SOURCE}Outputs: {Mine: {Value: !Ref Always}, Written: {Value: !Ref Jobs}}`,
  );
  resource('Always').cfnOptions.condition = included.getCondition('Live');
  expect(output().Outputs).toEqual({ Mine: { Value: { Ref: 'Always' } }, Written: { Value: { Ref: 'Jobs' } } });
  expect(included.diagnostics).toMatchObject([{ code: 'CONDITIONAL_RESOURCE_USED', path: '/Outputs/Mine/Value/Ref' }]);
});
