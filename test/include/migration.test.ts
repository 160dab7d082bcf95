import { join } from 'node:path';
import * as cdk from 'aws-cdk-lib';
import * as s3 from 'aws-cdk-lib/aws-s3';
import * as sns from 'aws-cdk-lib/aws-sns';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import { CfnInclude, CfnIncludeProps } from '../../lib';
import {
  codes,
  errorsOf,
  fileWith,
  fixture,
  folderWith,
  include,
  newStack,
  one,
  SHOP,
  synth,
  thrownBy,
} from '../support/harness';

describe.each([
  ['in a stack', true, false],
  ['with new logical IDs', false, false],
  ['in a nested stack', true, true],
  ['in a nested stack with new logical IDs', false, true],
])('%s', (_, preserveLogicalIds, isNested) => {
  const newScope = () => (isNested ? new cdk.NestedStack(newStack(), 'Nested') : newStack());

  /** `output` gives the template with the original names put back. */
  function set(
    source: string | CfnIncludeProps = { templateFile: SHOP },
    props: CfnIncludeProps = {},
    stack: cdk.Stack = newScope(),
    id = 'Include',
  ) {
    const result = include(source, { preserveLogicalIds, ...props }, stack, id);
    const output = () =>
      JSON.parse(
        JSON.stringify(synth(stack)).replace(
          /Include(?:Conditions|Mappings|Rules|Outputs)?([A-Za-z]+?)[0-9A-F]{8}/g,
          '$1',
        ),
      );
    return Object.assign(result, { output });
  }

  test('elements are found by name, in file order, and by type', () => {
    const { included } = set();
    expect(Object.keys(included.resources)).toEqual(['Bucket', 'Orders', 'FailedOrders', 'WorkerRole', 'Alerts']);
    expect(
      [
        included.parameters,
        included.conditions,
        included.mappings,
        included.outputs,
        included.rules,
        included.hooks,
      ].map(Object.keys),
    ).toEqual([['Stage', 'RetentionDays'], ['IsLive'], ['Stages'], ['BucketName', 'OrdersUrl'], [], []]);
    expect(included.resources.constructor).toBeUndefined();
    expect(included.findResources('AWS::SQS::Queue').map(({ node }) => node.id)).toEqual(['Orders', 'FailedOrders']);
    expect(included.getResourceAs('Bucket', s3.CfnBucket)).toBe(included.resources.Bucket);
    expect(() => included.getResourceAs('Orders', s3.CfnBucket)).toThrow(
      'is of type AWS::SQS::Queue, not AWS::S3::Bucket',
    );
  });

  describe('replaceResource', () => {
    test('an L2 takes the ID, and references old and new follow', () => {
      const { included, stack, resource, output, expected } = set();
      const early = resource('FailedOrders').attrArn;
      const queue = new sqs.Queue(stack, 'Failed', { retentionPeriod: cdk.Duration.days(14) });
      included.replaceResource('FailedOrders', queue);
      new cdk.CfnOutput(stack, 'Both', { value: `${early} ${queue.queueArn}` });
      const arn = { 'Fn::GetAtt': ['FailedOrders', 'Arn'] };
      expected.Outputs.Both = { Value: { 'Fn::Join': ['', [arn, ' ', arn]] } };
      Object.assign(expected.Resources.FailedOrders, { DeletionPolicy: 'Delete', UpdateReplacePolicy: 'Delete' });
      expect([output(), included.diagnostics]).toEqual([expected, []]);
      expect(resource('FailedOrders')).toBe(queue.node.defaultChild);
    });

    test('attributes carry over where the new resource sets none', () => {
      const { included, stack, output, expected } = set();
      included.replaceResource('Alerts', new sns.Topic(stack, 'Topic'));
      included.replaceResource('Bucket', new s3.CfnBucket(stack, 'Files'));
      delete expected.Resources.Bucket.Properties;
      expect([output(), included.diagnostics]).toEqual([expected, []]);
    });

    test('what the new resource sets wins, with a warning where that loses something', () => {
      const { included, stack, resource, output } = set();
      const [bucket, topic] = [new s3.Bucket(stack, 'Files'), new sns.Topic(stack, 'Topic')];
      included.replaceResource('Bucket', bucket);
      included.replaceResource('Alerts', topic);
      bucket.applyRemovalPolicy(cdk.RemovalPolicy.DESTROY);
      topic.node.addDependency(resource('Orders'));
      expect(output().Resources).toMatchObject({
        Bucket: { DeletionPolicy: 'Delete' },
        Alerts: { DependsOn: ['Orders'], Condition: 'IsLive' },
      });
      expect(codes(included.diagnostics)).toEqual(['POLICY_WEAKENED', 'POLICY_WEAKENED', 'DEPENDENCY_DROPPED']);
    });

    test('reading the diagnostics does not fix the lazy values of an L2', () => {
      const { included, stack, output } = set();
      const bucket = new s3.Bucket(stack, 'Files');
      included.replaceResource('Bucket', bucket);
      expect(included.diagnostics).toEqual([]);
      bucket.addLifecycleRule({ expiration: cdk.Duration.days(9) });
      expect(output().Resources.Bucket.Properties.LifecycleConfiguration.Rules).toMatchObject([
        { ExpirationInDays: 9 },
      ]);
    });

    test('what was built inside the old resource stays', () => {
      const { included, stack, resource, output } = set();
      const wrapper = s3.Bucket.fromCfnBucket(resource('Bucket'));
      included.replaceResource('Bucket', new s3.Bucket(stack, 'Files'));
      wrapper.grantPublicAccess();
      const { Bucket, ...others } = output().Resources;
      expect(Bucket).toEqual({ Type: 'AWS::S3::Bucket', DeletionPolicy: 'Retain', UpdateReplacePolicy: 'Retain' });
      expect(Object.values<any>(others).filter(({ Type }) => Type === 'AWS::S3::BucketPolicy')).toMatchObject([
        { Properties: { Bucket: { Ref: 'Bucket' } } },
      ]);
    });

    test('so does what is built there afterwards, under the same ID', () => {
      const policies = ['before', 'after'].map((when) => {
        const { included, stack, resource } = set();
        const old = resource('Bucket');
        if (when === 'before') s3.Bucket.fromCfnBucket(old).grantPublicAccess();
        included.replaceResource('Bucket', new s3.Bucket(stack, 'Files'));
        if (when === 'after') s3.Bucket.fromCfnBucket(old).grantPublicAccess();
        return Object.entries<any>(synth(stack).Resources).filter(([, { Type }]) => Type === 'AWS::S3::BucketPolicy');
      });
      expect(policies[0]).toHaveLength(1);
      expect(policies[1]).toEqual(policies[0]);
    });

    test.each<[string, string, (topic: any, target: any) => unknown]>([
      ['Condition', 'a deletion override', (topic) => topic.addDeletionOverride('Condition')],
      ['Condition', 'its option', (topic) => (topic.cfnOptions.condition = undefined)],
      ['DependsOn', 'a deletion override', (topic) => topic.addDeletionOverride('DependsOn')],
      ['DependsOn', 'an index', (topic) => topic.addDeletionOverride('DependsOn.0')],
      ['DependsOn', 'removeDependency', (topic, target) => topic.removeDependency(target)],
      ['DependsOn', 'its node', (topic, target) => topic.node.removeDependency(target)],
    ])('a %s that carried over is removed by %s', (attribute, _, remove) => {
      const { included, stack, resource, output, expected } = set();
      included.replaceResource('Alerts', new sns.Topic(stack, 'Topic'));
      remove(resource('Alerts'), resource('FailedOrders'));
      delete expected.Resources.Alerts[attribute];
      expect([output(), included.diagnostics]).toEqual([expected, []]);
    });

    test('tags and dependencies for the old resource reach the new one, and other edits get a warning', () => {
      const { included, stack, resource, output } = set();
      const old = resource('Orders');
      included.replaceResource('Orders', new sqs.CfnQueue(stack, 'Queue'));
      cdk.Tags.of(old).add('m', 'x');
      old.node.addDependency(resource('Bucket'));
      expect(included.diagnostics).toEqual([]);
      old.queueName = 'lost';
      expect(output().Resources.Orders).toMatchObject({ Properties: { Tags: [{ Key: 'm' }] }, DependsOn: ['Bucket'] });
      expect(included.diagnostics).toMatchObject([
        { code: 'EDIT_IGNORED', message: expect.stringContaining('queueName') },
      ]);
    });

    test('a wrong construct is an error that names both types, and changes nothing', () => {
      const { included, stack, resource } = set();
      expect(() => included.replaceResource('Bucket', new sqs.Queue(stack, 'Queue'))).toThrow(
        /AWS::S3::Bucket.*AWS::SQS::Queue/,
      );
      expect(() => included.replaceResource('Bucket', s3.Bucket.fromBucketName(stack, 'Imported', 'a-bucket'))).toThrow(
        'no resource',
      );
      expect(() =>
        included.replaceResource('Bucket', new s3.Bucket(newStack(stack.node.root as cdk.App, 'Other'), 'Files')),
      ).toThrow('in the stack Other');
      expect(() => included.replaceResource('Bucket', s3.Bucket.fromCfnBucket(resource('Bucket')))).toThrow('itself');
      expect(() => included.replaceResource('Orders', resource('FailedOrders'))).toThrow("stands for 'FailedOrders'");
      expect(resource('Bucket').node.scope).toBe(included);
    });
  });

  describe('removeResource', () => {
    test('takes the DependsOn entries along', () => {
      const { included, stack, resource, output, expected } = set();
      new cdk.CfnResource(stack, 'Mine', { type: 'Custom::A' }).node.addDependency(resource('FailedOrders'));
      included.removeResource('FailedOrders');
      resource('Orders').redrivePolicy = undefined;
      delete expected.Resources.FailedOrders;
      delete expected.Resources.Alerts.DependsOn;
      delete expected.Resources.Orders.Properties.RedrivePolicy;
      expected.Resources.Mine = { Type: 'Custom::A' };
      expect(output()).toEqual(expected);
      expect(() => resource('FailedOrders')).toThrow('it was removed');
    });

    test('lists each place that still refers to it', () => {
      const { included, stack, resource, output } = set();
      new cdk.CfnOutput(stack, 'Mine', { value: resource('Orders').ref });
      included.removeResource('Orders');
      expect(
        thrownBy(output).diagnostics.map(({ code, line, path }) => `${code} ${line} ${path.split('/', 3).join('/')}`),
      ).toEqual([
        'REMOVED_RESOURCE_USED 80 /Resources/WorkerRole',
        'REMOVED_RESOURCE_USED 94 /Outputs/OrdersUrl',
        'REMOVED_RESOURCE_USED 0 /Outputs/Mine',
      ]);
    });

    test('counts what SAM generates for it', () => {
      const { included, output } = set({ templateFile: fixture('every-section.yaml') });
      included.removeResource('Front');
      expect(thrownBy(output).diagnostics.map(({ path }) => path)).toEqual([
        '/Resources/Handler/Properties/Events/Ping/Properties/RestApiId',
        '/Outputs/Stage/Value/Ref',
      ]);
    });
  });

  test('further files share the namespace, and keep their own diagnostics and paths', () => {
    const shared = 'Parameters: {P: {Type: String}}\n';
    const folder = folderWith({
      'more/b.yaml': `${shared}Resources:\n  B: {Type: 'AWS::Lambda::Function', Properties: {Code: code, Role: !Ref P, Novel: 1}}`,
      'more/code/index.js': '',
    });
    const { included, output } = set(`${shared}Resources: {A: {Type: 'Custom::A', DependsOn: B}}`, {
      additionalTemplateFiles: [join(folder, 'more/b.yaml')],
      packageLocalFiles: true,
    });
    expect(output()).toEqual({
      Parameters: { P: { Type: 'String' } },
      Resources: {
        A: { Type: 'Custom::A', DependsOn: 'B' },
        B: {
          Type: 'AWS::Lambda::Function',
          Properties: {
            Code: { S3Bucket: expect.anything(), S3Key: expect.stringMatching(/zip$/) },
            Role: { Ref: 'P' },
            Novel: 1,
          },
        },
      },
    });
    expect(included.diagnostics).toMatchObject([
      { code: 'UNKNOWN_PROPERTY', file: join(folder, 'more/b.yaml'), line: 3 },
    ]);
  });

  test('external elements work wherever a name can occur', () => {
    const stack = newScope();
    const first = new CfnInclude(stack, 'First', { templateFile: SHOP });
    const externalElements = {
      Q: new sqs.Queue(stack, 'Queue'),
      P: first.getParameter('Stage'),
      C: first.getCondition('IsLive'),
      M: first.getMapping('Stages'),
    };
    (externalElements.Q.node.defaultChild as cdk.CfnResource).overrideLogicalId('Mine');
    const text = (Q: string, P: string, C: string, M: string) =>
      one(
        'Custom::A',
        `{V: [!Ref ${Q}, !GetAtt ${Q}.Arn, !Sub '\${${Q}.Arn}\${${P}}', !If [${C}, a, b], !FindInMap [${M}, !Ref ${P}, Timeout], cfn-init --resource ${Q}]}`,
        `    Condition: ${C}\n    DependsOn: [${Q}]`,
      );
    expect(set(text('Q', 'P', 'C', 'M'), { externalElements }, stack).output().Resources.R).toEqual(
      include({ templateFile: fileWith('Transform: Macro\n' + text('Mine', 'Stage', 'IsLive', 'Stages')) }).expected
        .Resources.R,
    );
  });

  test('an external resource in another stack is imported and depended on', () => {
    const stack = newScope();
    const producer = newStack(stack.node.root as cdk.App, 'Producer');
    const { output } = set(
      one('Custom::A', "{V: !Sub '${Q.Arn}'}", '    DependsOn: Q'),
      { externalElements: { Q: new sqs.Queue(producer, 'Queue') } },
      stack,
    );
    const [{ Export }] = Object.values<any>(synth(producer).Outputs);
    expect(output().Resources.R).toEqual({
      Type: 'Custom::A',
      Properties: { V: { 'Fn::Sub': ['${QArn}', { QArn: { 'Fn::ImportValue': Export.Name } }] } },
    });
    expect((stack.nestedStackParent ?? stack).dependencies).toEqual([producer]);
  });

  test('a declaration that two includes share is emitted once, or twice under new IDs', () => {
    const stack = newScope();
    for (const id of ['A', 'B'])
      set(`Parameters: {P: {Type: String}}\nResources: {${id}: {Type: 'Custom::A'}}`, {}, stack, id);
    expect(Object.keys(synth(stack).Parameters)).toHaveLength(preserveLogicalIds ? 1 : 2);
  });

  test("a nested stack's output is a token", () => {
    const { included, stack, output } = set(one('AWS::CloudFormation::Stack', "{TemplateURL: 'https://a.example/b'}"));
    new cdk.CfnOutput(stack, 'Mine', { value: included.getNestedStackOutput('R', 'Url') });
    expect(output().Outputs.Mine.Value).toEqual({ 'Fn::GetAtt': ['R', 'Outputs.Url'] });
  });

  test('a template is given as text', () => {
    const { output, expected } = set({ templateBody: one('AWS::SQS::Queue', "{DelaySeconds: '5'}") });
    expect(output()).toEqual(expected);
  });

  test('a template is given as an object with tokens, which is not modified', () => {
    const stack = newScope();
    const size = new cdk.CfnParameter(stack, 'Size', { type: 'Number' });
    const Properties = {
      DelaySeconds: size.valueAsNumber,
      QueueName: `q-${size.valueAsString}`,
      FifoQueue: size.value,
      RedrivePolicy: Object.freeze({ zones: cdk.Fn.getAzs() }),
      Absent: undefined,
    };
    const template = Object.freeze({
      Resources: Object.freeze({ R: { Type: 'AWS::SQS::Queue', Properties: Object.freeze(Properties) } }),
    });
    const { output, resource, included } = set({ template }, {}, stack);
    resource('R').redrivePolicy.more = 1;
    const Ref = 'Size';
    expect(output().Resources.R.Properties).toEqual({
      DelaySeconds: { Ref },
      QueueName: { 'Fn::Join': ['', ['q-', { Ref }]] },
      FifoQueue: { Ref },
      RedrivePolicy: { zones: { 'Fn::GetAZs': '' }, more: 1 },
    });
    expect(included.diagnostics).toEqual([]);
  });
});

test('a name that two files declare differently shows both places', () => {
  const [first, second] = ['String', 'Number'].map((type, index) =>
    fileWith(`${'\n'.repeat(index)}Parameters: {P: {Type: ${type}}}`),
  );
  expect(errorsOf({ templateFile: first, additionalTemplateFiles: [second] })).toMatchObject([
    { code: 'DUPLICATE_NAME', file: second, line: 2, message: expect.stringContaining(`${first}:1:14`) },
  ]);
});

test('an external element of the wrong kind, or with a declared name, is an error', () => {
  const stack = newStack();
  const parameter = new cdk.CfnParameter(stack, 'P');
  expect(errorsOf(one('Custom::A', '{}', '    Condition: X'), { externalElements: { X: parameter } })).toMatchObject([
    { code: 'UNKNOWN_CONDITION', message: expect.stringContaining('gives a parameter') },
  ]);
  expect(codes(errorsOf(one('Custom::A', '{}'), { externalElements: { R: parameter, S: stack } }))).toEqual([
    'INVALID_OPTION',
    'DUPLICATE_NAME',
  ]);
});

test('exactly one source is given, and an object is data', () => {
  const cyclic: any = { Resources: {} };
  cyclic.Metadata = cyclic;
  const wrong = [
    {},
    { templateFile: SHOP, templateBody: '' },
    { template: cyclic },
    { template: { Resources: { R: new Date() } } },
  ];
  expect(wrong.flatMap((props) => codes(errorsOf(props)))).toEqual([
    'INVALID_OPTION',
    'INVALID_OPTION',
    'LIMIT_EXCEEDED',
    'UNSUPPORTED_VALUE',
  ]);
});
