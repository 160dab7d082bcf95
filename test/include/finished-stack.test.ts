// What code breaks is reported, and stack-wide aspects reach everything or say that they don't.
import * as cdk from 'aws-cdk-lib';
import * as iam from 'aws-cdk-lib/aws-iam';
import { brief, codes, include, newApp, newStack, thrownBy } from '../support/harness';
import { warningsOf } from '../support/warnings-of';

const SAM = 'Transform: AWS::Serverless-2016-10-31\n';

describe('cycles and dangling names', () => {
  const SOURCE = `Parameters: {Env: {Type: String}}
Resources:
  Jobs: {Type: 'AWS::SQS::Queue', Properties: {QueueName: !GetAtt Alerts.TopicName}}
  Alerts: {Type: 'AWS::SNS::Topic', Properties: {TopicName: !Ref Env}}
  Last: {Type: 'AWS::SNS::Topic', DependsOn: Jobs}
`;
  test.each<[string, (t: any) => unknown, string, string]>([
    [
      'a field',
      (t) => (t.resource('Alerts').displayName = t.resource('Jobs').attrArn),
      'CYCLE 4',
      'Stack/Include/Alerts): Alerts -> Jobs -> Alerts',
    ],
    [
      'a dependency',
      (t) => t.resource('Alerts').addDependency(t.resource('Last')),
      'CYCLE 4',
      'Alerts -> Last -> Jobs -> Alerts',
    ],
    [
      'its own name',
      (t) => t.resource('Last').addPropertyOverride('TopicName', { Ref: 'Last' }),
      'CYCLE 5',
      'Last -> Last',
    ],
    [
      'a new resource',
      (t) =>
        (t.resource('Alerts').displayName = new cdk.CfnResource(t.stack, 'New', {
          type: 'Custom::A',
          properties: { A: t.resource('Jobs').ref },
        }).ref),
      'CYCLE 4',
      'Alerts -> New -> Jobs -> Alerts',
    ],
    [
      'an override',
      (t) => t.resource('Alerts').addPropertyOverride('DisplayName', { Ref: 'Gone' }),
      'UNKNOWN_REF 4',
      "'Gone', but 'Alerts' (Stack/Include/Alerts)",
    ],
    [
      'an overridden condition',
      (t) => t.resource('Last').addOverride('Condition', 'Gone'),
      'UNKNOWN_CONDITION 5',
      'Stack/Include/Last',
    ],
    [
      'a new output',
      (t) => new cdk.CfnOutput(t.stack, 'New', { value: cdk.Fn.sub('${Gone}') }),
      'UNKNOWN_REF 0',
      'Stack/New',
    ],
    [
      'tryRemoveChild of what is referred to',
      (t) => t.included.node.tryRemoveChild('Alerts'),
      'REMOVED_RESOURCE_USED 3',
      'Stack/Include/Jobs',
    ],
    [
      'tryRemoveChild of a dependency',
      (t) => t.included.node.tryRemoveChild('Jobs'),
      'REMOVED_RESOURCE_USED 5',
      'Stack/Include/Last',
    ],
    ['tryRemoveChild of a parameter', (t) => t.included.node.tryRemoveChild('Env'), 'UNKNOWN_REF 4', "'Env'"],
  ])('by %s', (_, edit, finding, words) => {
    const t = include(SOURCE);
    edit(t);
    const { diagnostics } = thrownBy(t.output);
    expect(diagnostics.map(({ code, line, message }) => [`${code} ${line}`, message])).toEqual([
      [finding, expect.stringContaining(words)],
    ]);
  });

  test('by a reference to itself, which newer releases of the CDK refuse first', () => {
    const t = include(SOURCE);
    t.resource('Last').topicName = t.resource('Last').ref;
    if (cdkRefusesSelfReference()) expect(t.output).toThrow("'Stack/Include/Last' cannot reference itself");
    else
      expect(thrownBy(t.output).diagnostics.map(({ code, line, message }) => [`${code} ${line}`, message])).toEqual([
        ['CYCLE 5', expect.stringContaining('Last -> Last')],
      ]);
  });

  function cdkRefusesSelfReference() {
    const app = newApp();
    const topic = new cdk.aws_sns.CfnTopic(newStack(app), 'Own');
    topic.topicName = topic.ref;
    try {
      app.synth();
      return false;
    } catch {
      return true;
    }
  }

  test('a reference that goes the way of the written ones is no fault', () => {
    const { resource, included, output, expected } = include(SOURCE);
    resource('Alerts').displayName = 'alerts';
    resource('Last').displayName = resource('Alerts').attrTopicName;
    expected.Resources.Alerts.Properties.DisplayName = 'alerts';
    expected.Resources.Last.Properties = { DisplayName: { 'Fn::GetAtt': ['Alerts', 'TopicName'] } };
    expect([output(), included.diagnostics]).toEqual([expected, []]);
  });

  test('a resource that code puts in the place of a removed child is no fault', () => {
    const { included, stack, output } = include(SOURCE);
    included.node.tryRemoveChild('Jobs');
    new cdk.CfnResource(stack, 'Jobs', { type: 'Custom::A' });
    expect(output().Resources.Last.DependsOn).toBe('Jobs');
  });

  test('an element may have the name of a member of every object', () => {
    const { resource, output, expected } = include(
      "Resources: {constructor: {Type: 'Custom::A'}, B: {Type: 'Custom::A', DependsOn: constructor}}",
    );
    resource('B').addMetadata('a', 1);
    expected.Resources.B.Metadata = { a: 1 };
    expect(output()).toEqual(expected);
  });

  test('what the props allow stays allowed', () => {
    const { resource, output, included } = include(`${SOURCE}  Dry: {Type: 'Custom::A', DependsOn: Gone}`, {
      allowCyclicalReferences: true,
      dehydratedResources: ['Dry'],
    });
    resource('Alerts').displayName = resource('Jobs').ref;
    expect(output().Resources.Alerts.Properties.DisplayName).toEqual({ Ref: 'Jobs' });
    expect(brief(included.diagnostics)).toEqual(['UNKNOWN_REF 6:39']);
  });
});

describe.each([true, false])("SAM's own edges (preserveLogicalIds: %s)", (preserveLogicalIds) => {
  const SOURCE = `${SAM}Resources:
  Files: {Type: 'AWS::S3::Bucket'}
  Other: {Type: 'AWS::S3::Bucket'}
  Jobs: {Type: 'AWS::SQS::Queue', Properties: {QueueName: !Ref WorkerRole}}
  Worker:
    Type: AWS::Serverless::Function
    Properties:
      Events:
        Upload: {Type: S3, Properties: {Bucket: !Ref Files, Events: 's3:ObjectCreated:*'}}
        Get: {Type: Api, Properties: {Path: /, Method: get}}
`;
  const after = (path: string, value: (resource: (name: string) => any) => unknown) => {
    const { resource, output } = include(SOURCE, { preserveLogicalIds });
    resource('Worker').addPropertyOverride(path, value(resource));
    return output;
  };

  test.each<[string, string, (resource: (name: string) => any) => unknown]>([
    ['the bucket of an event', 'Environment.Variables.A', (get) => get('Files').ref],
    ['the implicit API', 'Environment.Variables.A', () => cdk.Fn.ref('ServerlessRestApi')],
    ['its stage', 'Environment.Variables.A', () => cdk.Fn.ref('ServerlessRestApiProdStage')],
    ['the generated role', 'Policies', (get) => [{ SQSPollerPolicy: { QueueName: get('Jobs').ref } }]],
  ])('close a cycle through %s', (_, path, value) =>
    expect(codes(thrownBy(after(path, value)).diagnostics)).toEqual(['CYCLE']),
  );

  test('close none through another bucket, or through the role from outside it', () => {
    const output = after('Environment.Variables', (get) => ({ A: get('Other').ref, B: get('Jobs').ref }));
    expect(Object.keys(output().Resources)).toHaveLength(4);
  });
});

describe('a value that comes too late for its place', () => {
  const holders = {
    condition: (value: string) => `Conditions: {Has: !Not [!Equals [${value}, '']]}`,
    rule: (value: string) => `Rules: {Given: {Assertions: [{Assert: !Not [!Equals [${value}, '']]}]}}`,
    'export name': (value: string) => `Outputs: {Url: {Value: !Ref Jobs, Export: {Name: ${value}}}}`,
  };
  const source = (holder: string) =>
    `Parameters: {Key: {Type: String}}\nResources: {Jobs: {Type: 'AWS::SQS::Queue'}}\n${holder}\n`;

  describe.each(Object.entries(holders))('in a %s', (name, holder) => {
    test.each(['!GetAtt Jobs.Arn', '!Ref Jobs', '!ImportValue key'])('as %s in the file gets one warning', (value) => {
      const { resource, output, included } = include(source(holder(value)));
      resource('Jobs').delaySeconds = 1;
      output();
      expect(included.diagnostics).toMatchObject([{ code: 'MISPLACED_VALUE', severity: 'warning', line: 3 }]);
    });

    test.each<[string, (stack: cdk.Stack) => string]>([
      ['an attribute', (stack) => new cdk.CfnResource(stack, 'New', { type: 'Custom::A' }).getAtt('Arn').toString()],
      ['an import', () => cdk.Fn.importValue('key')],
      [
        "another stack's parameter",
        (stack) => new cdk.CfnParameter(newStack(stack.node.root as cdk.App, 'Other'), 'P').valueAsString,
      ],
    ])('as %s from parameters is reported', (_, value) => {
      const stack = newStack();
      const { output, included } = include(source(holder('!Ref Key')), { parameters: { Key: value(stack) } }, stack);
      const found = name === 'export name' ? output() && included.diagnostics : thrownBy(output).diagnostics;
      expect(found).toMatchObject([
        { code: 'MISPLACED_VALUE', line: 3, message: expect.stringContaining('Stack/Include/') },
      ]);
    });
  });
});

describe('a permissions boundary', () => {
  const EDGE = 'arn:aws:iam::111111111111:policy/edge';
  const bound = (scope: any) =>
    iam.PermissionsBoundary.of(scope).apply(iam.ManagedPolicy.fromManagedPolicyArn(scope, 'Edge', EDGE));
  const SOURCE = `${SAM}Resources:
  Worker: {Type: 'AWS::Serverless::Function', Properties: {PermissionsBoundary: old, Events: {Tick: {Type: ScheduleV2, Properties: {}}}}}
  Given: {Type: 'AWS::Serverless::Function', Properties: {Role: arn}}
  Flow: {Type: 'AWS::Serverless::StateMachine'}
`;

  test.each(['an aspect', 'the props of the stack'])('from %s reaches the roles that SAM generates', (way) => {
    const stack = newStack(
      newApp(),
      'Stack',
      way === 'an aspect' ? {} : { permissionsBoundary: cdk.PermissionsBoundary.fromArn(EDGE) },
    );
    const { output, expected, included } = include(SOURCE, {}, stack);
    if (way === 'an aspect') bound(stack);
    const { Worker, Flow } = expected.Resources;
    Worker.Properties.PermissionsBoundary = Worker.Properties.Events.Tick.Properties.PermissionsBoundary = EDGE;
    Flow.Properties = { PermissionsBoundary: EDGE };
    expect([output(), warningsOf(included)]).toEqual([expected, []]);
  });

  test('is cleared for one resource, as for a role', () => {
    const { stack, resource, output } = include(SOURCE);
    bound(stack);
    iam.PermissionsBoundary.of(resource('Flow')).clear();
    expect(output().Resources.Flow).toEqual({ Type: 'AWS::Serverless::StateMachine' });
  });

  test.each([
    "{Type: 'AWS::Serverless::Function', Properties: {DeploymentPreference: {Type: AllAtOnce}}}",
    "{Type: 'AWS::Serverless::GraphQLApi'}",
    "{Type: 'AWS::CloudFormation::Stack', Properties: {TemplateURL: 'https://bucket.example/child.yaml'}}",
  ])("says that it can't reach the roles of %s", (resource) => {
    const { stack, output, included } = include(`${SAM}Resources: {R: ${resource}}`);
    bound(stack);
    output();
    expect(warningsOf(included)).toMatchObject([{ code: 'ASPECT_NOT_APPLIED', path: '/Resources/R' }]);
  });

  const removalPolicies = (cdk as any).RemovalPolicies;
  test.each<[string, string, (stack: cdk.Stack) => unknown, boolean]>([
    ['a boundary', 'AWS::IAM::Role', bound, true],
    ['a boundary', 'AWS::Serverless::Function', bound, true],
    ['a boundary', 'AWS::SQS::Queue', bound, false],
    ['a tag', 'AWS::SQS::Queue', (stack) => cdk.Tags.of(stack).add('a', 'b'), true],
    ['a tag', 'AWS::SQS::QueuePolicy', (stack) => cdk.Tags.of(stack).add('a', 'b'), false],
    [
      'a tag for other types',
      'AWS::SQS::Queue',
      (stack) => cdk.Tags.of(stack).add('a', 'b', { excludeResourceTypes: ['AWS::SQS::Queue'] }),
      false,
    ],
    [
      'a removal policy',
      'AWS::SQS::Queue',
      (stack) => removalPolicies?.of(stack).retain(),
      removalPolicies !== undefined,
    ],
  ])('%s and a loop of %s', (_, type, apply, isMissed) => {
    const source = `Transform: [AWS::LanguageExtensions, AWS::Serverless-2016-10-31]\nResources:\n  Fn::ForEach::Things: [Name, [A, B], {'Thing\${Name}': {Type: '${type}'}}]\n`;
    const warnings = [false, true].map((expandLoops) => {
      const { stack, output, included } = include(source, { expandLoops });
      apply(stack);
      output();
      return warningsOf(included);
    });
    expect(warnings).toMatchObject([
      isMissed ? [{ code: 'ASPECT_NOT_APPLIED', line: 3, message: expect.stringContaining('expandLoops') }] : [],
      [],
    ]);
  });
});
