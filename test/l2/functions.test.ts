import * as cdk from 'aws-cdk-lib';
import * as iam from 'aws-cdk-lib/aws-iam';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import { codes, fixture, IF_LIVE, include, newStack, one, synth, thrownBy } from '../support/harness';
import { arnOf, ofType, rightsIn } from '../support/l2s';

const SAM = `Transform: AWS::Serverless-2016-10-31
Globals:
  Function: {CodeUri: 's3://a/b', Architectures: [arm64], VpcConfig: {SecurityGroupIds: [!Ref Group]}}
${IF_LIVE}Resources:
  Worker: {Type: 'AWS::Serverless::Function', Properties: {Policies: ReadOnlyAccess}}
  Borrower: {Type: 'AWS::Serverless::Function', Properties: {Role: !GetAtt WorkerRole.Arn}}
  Optional: {Type: 'AWS::Serverless::Function', Condition: Live}
  Foreign: {Type: 'AWS::Serverless::Function', Properties: {Role: !ImportValue role}}
  Jobs: {Type: 'AWS::SQS::Queue'}
  Group: {Type: 'AWS::EC2::SecurityGroup', Properties: {GroupDescription: a}}
`;
const ADMIN = 'arn:aws:iam::aws:policy/AdministratorAccess';
const admin = { managedPolicyArn: ADMIN } as iam.IManagedPolicy;

test.each([true, false])(
  'the role that SAM generates gets a separate policy, which a mapping waits for (preserveLogicalIds: %s)',
  (preserveLogicalIds) => {
    const { included, stack, resource, output } = include(SAM, { preserveLogicalIds });
    included.getFunction('Worker').addEventSource(new SqsEventSource(included.getQueue('Jobs')));
    const template = output();
    const id = stack.resolve(resource('Worker').logicalId);
    const [policyId, policy] = Object.entries<any>(template.Resources).find(
      ([, { Type }]) => Type === 'AWS::IAM::Policy',
    )!;
    expect(policy.Properties.Roles).toEqual([{ Ref: `${id}Role` }]);
    expect(ofType(template, 'AWS::Lambda::EventSourceMapping')).toMatchObject([{ DependsOn: [policyId] }]);
    expect(template.Resources[id]).toEqual({
      Type: 'AWS::Serverless::Function',
      Properties: { Policies: 'ReadOnlyAccess' },
    });
  },
);

test('a function shares the role that it names, and reads Globals', () => {
  const { included } = include(SAM, { preserveLogicalIds: false });
  const worker = included.getFunction('Worker');
  expect(included.getFunction('Borrower').role).toBe(worker.role);
  expect(worker.architecture.name).toBe('arm64');
  expect(worker.connections.securityGroups[0]).toBe(included.getSecurityGroup('Group'));
});

test("a conditional function's policy and mapping are conditional", () => {
  const { included, output } = include(SAM);
  included.getFunction('Optional').addEventSource(new SqsEventSource(included.getQueue('Jobs')));
  const template = output();
  expect(
    ['AWS::IAM::Policy', 'AWS::Lambda::EventSourceMapping'].flatMap((type) => ofType(template, type)),
  ).toMatchObject([{ Condition: 'Live' }, { Condition: 'Live' }]);
  expect(rightsIn(template)).toMatchObject([{ Resource: arnOf('Jobs') }]);
  expect(included.diagnostics).toEqual([]);
});

test('a generated role is a principal in another stack', () => {
  const { included, stack } = include(SAM);
  const other = newStack(stack.node.root as cdk.App, 'Other');
  new cdk.CfnOutput(other, 'Role', { value: included.getFunction('Worker').role!.roleArn });
  expect(Object.values(synth(stack).Outputs)).toEqual([
    { Value: arnOf('WorkerRole'), Export: { Name: synth(other).Outputs.Role.Value['Fn::ImportValue'] } },
  ]);
});

test.each<[string, (t: any) => unknown, string]>([
  [
    'a grant to a role that is not in the template',
    (t) => t.getQueue('Jobs').grantSendMessages(t.getFunction('Foreign')),
    'not in the template',
  ],
  [
    'a statement for it',
    (t) => t.getFunction('Foreign').addToRolePolicy(new iam.PolicyStatement()),
    'not in the template',
  ],
  [
    'a tag on a generated role',
    (t) => cdk.Tags.of(t.getFunction('Worker').role).add('a', 'b'),
    'set this on the function',
  ],
  ['a reserved variable', (t) => t.getFunction('Worker').addEnvironment('AWS_REGION', 'x'), 'AWS_REGION'],
])('%s is refused', (_, call, words) => expect(thrownBy(() => call(include(SAM).included)).message).toContain(words));

test('a managed policy joins a lone value, and each branch', () => {
  const sam = include(SAM);
  sam.included.getFunction('Worker').role!.addManagedPolicy(admin);
  expect(sam.output().Resources.Worker.Properties.Policies).toEqual(['ReadOnlyAccess', ADMIN]);
  const { included, output, expected } = include({ templateFile: fixture('l2s.yaml') });
  for (let count = 0; count < 2; count++) included.getRole('Role').addManagedPolicy(admin);
  const choice = expected.Resources.Role.Properties.ManagedPolicyArns['Fn::If'];
  choice.splice(1, 2, [...choice[1], ADMIN], [ADMIN]);
  expect(output()).toEqual(expected);
});

test('a managed policy is refused at once where the list is another function', () => {
  const { included, output, expected } = include(
    one('AWS::IAM::Role', "{ManagedPolicyArns: !Split [',', !ImportValue policies]}"),
  );
  expect(thrownBy(() => included.getRole('R').addManagedPolicy(admin)).diagnostics).toMatchObject([
    { path: '/Resources/R/Properties/ManagedPolicyArns' },
  ]);
  expect(output()).toEqual(expected);
});

test('a variable joins each branch, and an override still has the last word', () => {
  const { included, resource, output } = include(
    one('AWS::Lambda::Function', '{Environment: !If [Live, {Variables: {OLD: 1}}, !Ref AWS::NoValue]}', IF_LIVE),
  );
  included.getFunction('R').addEnvironment('NEW', 'a').addEnvironment('LAST', 'b');
  resource('R').addPropertyOverride('Environment.Variables.LAST', 'c');
  const added = { NEW: 'a', LAST: 'c' };
  expect(output().Resources.R.Properties.Environment).toEqual({
    'Fn::If': ['Live', { Variables: { OLD: 1, ...added } }, { Variables: added }],
  });
});

test("a grant on the bucket of a function's event is sound, and a variable with its name is a cycle", () => {
  const source = `Transform: AWS::Serverless-2016-10-31\n${one('AWS::Serverless::Function', '{Events: {E: {Type: S3, Properties: {Bucket: !Ref Files}}}}', "  Files: {Type: 'AWS::S3::Bucket'}")}`;
  const { included, output } = include(source);
  included.getBucket('Files').grantRead(included.getFunction('R'));
  expect(rightsIn(output())).toHaveLength(1);
  included.getFunction('R').addEnvironment('FILES', included.getBucket('Files').bucketName);
  expect(codes(thrownBy(output).diagnostics)).toEqual(['CYCLE']);
});

test('a boundary on a function reaches its declared role', () => {
  const { included, output } = include({ templateFile: fixture('l2s.yaml') });
  iam.PermissionsBoundary.of(included.getFunction('Function')).apply(admin);
  expect(output().Resources.Role.Properties.PermissionsBoundary).toBe(ADMIN);
});

test('a second URL is refused', () => {
  const { included } = include(one('AWS::Serverless::Function', '{FunctionUrlConfig: {AuthType: NONE}}'));
  expect(thrownBy(() => included.getFunction('R').addFunctionUrl()).message).toContain('FunctionUrlConfig already');
});
