import * as cdk from 'aws-cdk-lib';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as kms from 'aws-cdk-lib/aws-kms';
import * as s3 from 'aws-cdk-lib/aws-s3';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import { eachEdit, Included } from '../support/each-edit';
import { codes, fixture, IF_LIVE, include, newApp, newStack, one, SHOP, thrownBy } from '../support/harness';

describe('resources', () => {
  eachEdit({ templateFile: SHOP }, [
    [
      'a setter',
      (t) => (t.resource('Orders').queueName = 'new'),
      (e) => (e.Resources.Orders.Properties.QueueName = 'new'),
    ],
    [
      'a setter with no properties before',
      (t) => (t.resource('Alerts').topicName = 'new'),
      (e) => (e.Resources.Alerts.Properties = { TopicName: 'new' }),
    ],
    ['the value that is there', (t) => (t.resource('Orders').delaySeconds = 5), () => {}],
    [
      'undefined',
      (t) => (t.resource('Orders').visibilityTimeout = undefined),
      (e) => delete e.Resources.Orders.Properties.VisibilityTimeout,
    ],
    [
      'removing the last property',
      (t) => (t.resource('FailedOrders').messageRetentionPeriod = undefined),
      (e) => delete e.Resources.FailedOrders.Properties,
    ],
    [
      'in place',
      (t) => (t.resource('Bucket').lifecycleConfiguration.rules[0].status = 'Disabled'),
      (e) => (e.Resources.Bucket.Properties.LifecycleConfiguration.Rules[0].Status = 'Disabled'),
    ],
    [
      'in free-form JSON',
      (t) => t.resource('WorkerRole').policies[0].policyDocument.Statement[0].Action.push('x:Y'),
      (e) => e.Resources.WorkerRole.Properties.Policies[0].PolicyDocument.Statement[0].Action.push('x:Y'),
    ],
    [
      'a function moved elsewhere',
      (t) => (t.resource('Alerts').topicName = t.resource('Bucket').bucketName),
      (e) => (e.Resources.Alerts.Properties = { TopicName: e.Resources.Bucket.Properties.BucketName }),
    ],
    [
      'a function made longer',
      (t) => (t.resource('Bucket').bucketName += '-2'),
      ({ Resources: { Bucket } }) =>
        (Bucket.Properties.BucketName = { 'Fn::Join': ['', [Bucket.Properties.BucketName, '-2']] }),
    ],
    [
      'a lazy value',
      (t) => (t.resource('Orders').delaySeconds = cdk.Lazy.number({ produce: () => 9 })),
      (e) => (e.Resources.Orders.Properties.DelaySeconds = 9),
    ],
    [
      'a removal policy',
      (t) => t.resource('Bucket').applyRemovalPolicy(cdk.RemovalPolicy.DESTROY),
      (e) => Object.assign(e.Resources.Bucket, { DeletionPolicy: 'Delete', UpdateReplacePolicy: 'Delete' }),
    ],
    [
      'metadata',
      (t) => t.resource('Bucket').addMetadata('note', { lower: 1 }),
      (e) => (e.Resources.Bucket.Metadata = { note: { lower: 1 } }),
    ],
    [
      'a condition',
      (t) => (t.resource('Bucket').cfnOptions.condition = t.included.getCondition('IsLive')),
      (e) => (e.Resources.Bucket.Condition = 'IsLive'),
    ],
    [
      'no condition',
      (t) => (t.resource('Alerts').cfnOptions.condition = undefined),
      (e) => delete e.Resources.Alerts.Condition,
    ],
    [
      'a dependency',
      (t) => t.resource('Alerts').addDependency(t.resource('Bucket')),
      (e) => (e.Resources.Alerts.DependsOn = ['FailedOrders', 'Bucket']),
    ],
    [
      'a construct dependency',
      (t) => t.resource('Orders').node.addDependency(t.resource('Bucket')),
      (e) => (e.Resources.Orders.DependsOn = ['Bucket']),
    ],
    ['the dependency that is there', (t) => t.resource('Alerts').addDependency(t.resource('FailedOrders')), () => {}],
    [
      'one dependency less',
      (t) => t.resource('Alerts').removeDependency(t.resource('FailedOrders')),
      (e) => delete e.Resources.Alerts.DependsOn,
    ],
    [
      'an aspect',
      (t) =>
        cdk.Aspects.of(t.stack).add({
          visit: (node) => node instanceof s3.CfnBucket && (node.objectLockEnabled = true),
        }),
      (e) => (e.Resources.Bucket.Properties.ObjectLockEnabled = true),
    ],
    [
      'a logical ID',
      (t) => t.resource('FailedOrders').overrideLogicalId('Dead'),
      ({ Resources }) => {
        Resources.Dead = Resources.FailedOrders;
        delete Resources.FailedOrders;
        Resources.Alerts.DependsOn = Resources.Orders.Properties.RedrivePolicy.deadLetterTargetArn['Fn::GetAtt'][0] =
          'Dead';
      },
    ],
  ]);
});

describe('the other elements', () => {
  const hook = (t: Included) => t.included.getHook('Rollout') as cdk.CfnCodeDeployBlueGreenHook;
  eachEdit({ templateFile: fixture('every-section.yaml') }, [
    ['a default', (t) => (t.included.getParameter('Size').default = 3), (e) => (e.Parameters.Size.Default = 3)],
    [
      'an allowed value',
      (t) => t.included.getParameter('Size').allowedValues!.unshift('0'),
      (e) => e.Parameters.Size.AllowedValues.unshift('0'),
    ],
    [
      'a mapping',
      (t) => t.included.getMapping('Images').setValue('us-east-1', 'Id', 'ami-2'),
      (e) => (e.Mappings.Images['us-east-1'] = { Id: 'ami-2' }),
    ],
    [
      'a condition',
      (t) =>
        (t.included.getCondition('IsLarge').expression = cdk.Fn.conditionNot(
          t.included.getCondition('IsLarge').expression!,
        )),
      (e) => (e.Conditions.IsLarge = { 'Fn::Not': [e.Conditions.IsLarge] }),
    ],
    [
      'a rule',
      (t) => t.included.getRule('Tagged').addAssertion(cdk.Fn.conditionEquals('a', 'b'), 'why'),
      (e) => e.Rules.Tagged.Assertions.push({ Assert: { 'Fn::Equals': ['a', 'b'] }, AssertDescription: 'why' }),
    ],
    [
      'an output',
      (t) => Object.assign(t.included.getOutput('Stage'), { value: 'v', exportName: undefined, description: 'd' }),
      (e) => (e.Outputs.Stage = { Value: 'v', Description: 'd' }),
    ],
    ['a hook', (t) => (hook(t).serviceRole = 'other'), (e) => (e.Hooks.Rollout.Properties.ServiceRole = 'other')],
    [
      'a hook in place',
      (t) => (hook(t).applications[0].ecsAttributes.taskDefinitions[1] = 'Next'),
      (e) => (e.Hooks.Rollout.Properties.Applications[0].ECSAttributes.TaskDefinitions[1] = 'Next'),
    ],
    [
      'a creation policy',
      (t) => (t.resource('Host').cfnOptions.creationPolicy.resourceSignal.timeout = 'PT9M'),
      (e) => (e.Resources.Host.CreationPolicy.ResourceSignal.Timeout = 'PT9M'),
    ],
    [
      'a SAM event',
      (t) => (t.resource('Handler').events.Ping.properties.path = '/new'),
      (e) => (e.Resources.Handler.Properties.Events.Ping.Properties.Path = '/new'),
    ],
  ]);
});

describe('dates', () => {
  const rules =
    "[{Status: Enabled, ExpirationDate: '2030-01-01T00:00:00.000Z'}, {Status: Enabled, ExpirationDate: !Ref AWS::NoValue}]";
  const text = one('AWS::S3::Bucket', `{LifecycleConfiguration: {Rules: ${rules}}}`);
  const [read, written] = [
    (t: Included) => t.resource('R').lifecycleConfiguration.rules,
    (e: any) => e.Resources.R.Properties.LifecycleConfiguration.Rules,
  ];
  eachEdit(text, [
    [
      'keep their spelling beside an edit',
      (t) => read(t).map((rule: any) => (rule.status = 'Disabled')),
      (e) => written(e).map((rule: any) => (rule.Status = 'Disabled')),
    ],
    [
      'are edited in place',
      (t) => read(t)[0].expirationDate.setUTCFullYear(2031),
      (e) => (written(e)[0].ExpirationDate = '2031-01-01T00:00:00Z'),
    ],
  ]);
  test('may be functions, with no warning', () => expect(include(text).included.diagnostics).toEqual([]));
});

describe('with a choice for all properties', () => {
  eachEdit(one('AWS::SQS::Queue', '!If [Live, {DelaySeconds: 1}, {}]', IF_LIVE), [
    [
      'a setter reaches each branch',
      (t) => (t.resource('R').queueName = 'q'),
      (e) => [1, 2].forEach((branch) => (e.Resources.R.Properties['Fn::If'][branch].QueueName = 'q')),
    ],
  ]);
});

describe('values that do not fit their class stay beside an edit', () => {
  eachEdit(
    one('AWS::Lambda::Function', "{Code: ./src, Timeout: soon, MemorySize: '128', Layers: one, VpcConfig: {Novel: 1}}"),
    [
      ['a setter', (t) => (t.resource('R').handler = 'h'), (e) => (e.Resources.R.Properties.Handler = 'h')],
      [
        'a missing required property',
        (t) => (t.resource('R').role = 'r'),
        (e) => (e.Resources.R.Properties.Role = 'r'),
      ],
      [
        'the value itself',
        (t) => (t.resource('R').code = { zipFile: 'z' }),
        (e) => (e.Resources.R.Properties.Code = { ZipFile: 'z' }),
      ],
    ],
  );
});

test('setting a key on a token is an error, not a lost edit', () => {
  const { resource, output } = include(
    one('AWS::S3::Bucket', '{VersioningConfiguration: !If [Live, {Status: Enabled}, !Ref AWS::NoValue]}', IF_LIVE),
  );
  resource('R').versioningConfiguration.status = 'Suspended';
  expect(thrownBy(output).diagnostics).toMatchObject([
    { code: 'EDIT_NOT_APPLICABLE', message: expect.stringContaining("'status'") },
  ]);
});

test('so is spreading a token', () => {
  const { resource, output } = include(
    one('AWS::S3::Bucket', '{VersioningConfiguration: !If [Live, {Status: Enabled}, !Ref AWS::NoValue]}', IF_LIVE),
  );
  resource('R').versioningConfiguration = { ...resource('R').versioningConfiguration, status: 'Suspended' };
  expect(codes(thrownBy(output).diagnostics)).toEqual(['EDIT_NOT_APPLICABLE']);
});

test('a key that the class drops gets a warning', () => {
  const { resource, output, included } = include({ templateFile: SHOP });
  resource('Bucket').versioningConfiguration.Status = 'Suspended';
  output();
  expect(codes(included.diagnostics)).toEqual(['EDIT_IGNORED']);
});

test('a value of the wrong type from code fails as it does on any L1', () => {
  const { resource, output } = include({ templateFile: SHOP });
  resource('Orders').delaySeconds = 'soon';
  expect(output).toThrow('should be a number');
});

test("the CDK's path metadata is added, and nothing else", () => {
  const { output, expected } = include(
    one('AWS::SQS::Queue', "{DelaySeconds: '1'}", '    Metadata: {a: 1}'),
    {},
    newStack(newApp({ context: { 'aws:cdk:enable-path-metadata': true } })),
  );
  expected.Resources.R.Metadata['aws:cdk:path'] = 'Stack/Include/R';
  expect(output()).toEqual(expected);
});

describe('L2s around included L1s', () => {
  const text = `Resources:
  Bucket:
    Type: AWS::S3::Bucket
    Properties:
      BucketEncryption:
        ServerSideEncryptionConfiguration:
          - ServerSideEncryptionByDefault: {SSEAlgorithm: 'aws:kms', KMSMasterKeyID: !GetAtt Key.Arn}
  Key:
    Type: AWS::KMS::Key
    Properties:
      KeyPolicy:
        Id: kept
        Statement:
          - {Effect: Allow, Action: ['kms:*'], Resource: ['*'], Principal: {AWS: [!Sub 'arn:aws:iam::\${AWS::AccountId}:root']}}
`;

  test('change nothing until they are used', () => {
    const { resource, output, expected } = include(text);
    expect(s3.Bucket.fromCfnBucket(resource('Bucket')).encryptionKey).toBe(kms.Key.fromCfnKey(resource('Key')));
    expect(output()).toEqual(expected);
  });

  test('add a statement to a key policy, and leave the rest as written', () => {
    const { resource, output, expected } = include(text);
    kms.Key.fromCfnKey(resource('Key')).addToResourcePolicy(
      new iam.PolicyStatement({
        actions: ['kms:Decrypt'],
        resources: ['*'],
        principals: [new iam.ArnPrincipal('arn:x')],
      }),
    );
    expected.Resources.Key.Properties.KeyPolicy.Statement.push({
      Action: 'kms:Decrypt',
      Effect: 'Allow',
      Principal: { AWS: 'arn:x' },
      Resource: '*',
    });
    expect(output()).toEqual(expected);
  });

  test('give a bucket a policy', () => {
    const { resource, output, expected } = include(text);
    const bucket = s3.Bucket.fromCfnBucket(resource('Bucket'));
    bucket.addToResourcePolicy(
      new iam.PolicyStatement({
        actions: ['s3:GetObject'],
        resources: [bucket.bucketArn],
        principals: [new iam.ArnPrincipal('arn:x')],
      }),
    );
    const { Bucket, Key, ...added } = output().Resources;
    expect({ Resources: { Bucket, Key } }).toEqual(expected);
    expect(Object.values(added)).toMatchObject([
      { Type: 'AWS::S3::BucketPolicy', Properties: { Bucket: { Ref: 'Bucket' } } },
    ]);
  });
});

test('transforms from code join those of the template, with the language extensions before SAM', () => {
  const { stack, output } = include(
    'Transform: AWS::Serverless-2016-10-31\n' + one('AWS::Serverless::SimpleTable', '{}'),
  );
  stack.addTransform('Macro');
  new sqs.CfnQueue(stack, 'Queue', { delaySeconds: cdk.Fn.len(cdk.Fn.getAzs()) });
  expect(output().Transform).toEqual(['AWS::LanguageExtensions', 'AWS::Serverless-2016-10-31', 'Macro']);
});
