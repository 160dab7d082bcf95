import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as cdk from 'aws-cdk-lib';
import * as s3 from 'aws-cdk-lib/aws-s3';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import {
  brief,
  codes,
  fixture,
  IF_LIVE,
  include,
  newApp,
  newStack,
  one,
  SHOP,
  synth,
  synthText,
} from '../support/harness';

test.each(['shop/shop.yaml', 'every-section.yaml', 'loops.yaml', 'sam-names.yaml'])(
  '%s synthesizes as written, with no warning',
  (name) => {
    const { output, expected, included } = include({ templateFile: fixture(name) });
    expect(output()).toEqual(expected);
    expect(Object.keys(output())).toEqual(Object.keys(expected));
    expect(included.diagnostics).toEqual([]);
  },
);

test.each([
  [
    'empty sections',
    'Parameters: {}\nOutputs:\nMetadata: {}\nResources: {R: {Type: "AWS::SNS::Topic", Properties: {}, DependsOn: [], Metadata: {}}}',
  ],
  ['nulls', one('AWS::SQS::Queue', '{QueueName: null, RedrivePolicy: {a: null, b: [null]}, Tags: null}')],
  ['null properties', one('AWS::S3::BucketPolicy', '')],
  ['repeated tag keys', one('AWS::SQS::Queue', '{Tags: [{Key: b, Value: 1}, {Key: a}, {Key: b, Value: 2}]}')],
  ['tags of the wrong shape', one('AWS::SQS::Queue', '{Tags: {a: b}}')],
  ['a function for all properties', one('AWS::S3::BucketPolicy', '!If [Live, {Bucket: a}, {Bucket: b}]', IF_LIVE)],
  ['a function for a map', one('AWS::Lambda::Function', '{Environment: {Variables: !If [Live, {A: b}, {}]}}', IF_LIVE)],
  ['JSON as text', one('AWS::IAM::Role', `{AssumeRolePolicyDocument: '{"Version": "2012-10-17"}'}`)],
  [
    'unknown things',
    'Extra: {a: [1]}\n' +
      one(
        'AWS::SQS::Queue',
        '{New: !Future [1]}',
        '    Novel: yes?\n  U: {Type: "AWS::New::Thing", Properties: {a: {}}}',
      ),
  ],
  [
    'a transform with parameters',
    'Transform: {Name: Macro, Parameters: {a: 1}}\nParameters: {P: {Type: String}}\nResources: {R: text, T: {Ref: P}, S: {NoType: 1}}\nOutputs: [odd]',
  ],
  ['a transform list of one', 'Transform: [AWS::Serverless-2016-10-31]\n' + one('AWS::Serverless::SimpleTable', '{}')],
  ['SAM without its transform', one('AWS::Serverless::SimpleTable', '{}')],
  [
    'functions that the CDK would fold',
    one('AWS::SQS::Queue', "{QueueName: !Select ['0', !Split [',', !Join [',', [a, b]]]]}"),
  ],
  ['odd outputs', 'Resources: {}\nOutputs: {A: {Value: [1]}, B: {Value: 5, Export: {Name: a_b}}, C: {Value: ""}}'],
  [
    'names of object members',
    'Parameters: {A: {Type: String}, valueOf: {Type: String}}\nResources: {B: {Type: "Custom::A"}, constructor: {Type: "Custom::A"}, $Outputs: {Type: "Custom::A"}}',
  ],
])('%s', (_, text) => {
  const { output, expected } = include(text);
  expect(output()).toEqual(expected);
});

test('`__proto__` is only a key', () => {
  const properties =
    '{"RedrivePolicy":{"__proto__":{"polluted":1},"_children":1,"_metadata":2},"__proto__.polluted":1,"a.__proto__.polluted":1}';
  const text = `{"Resources":{"__proto__":{"Type":"AWS::SQS::Queue","Properties":${properties}}},"__proto__":{"polluted":1}}`;
  const { stack } = include(text);
  expect(synthText(stack).replace(/\s/g, '')).toBe(text);
  expect(({} as any).polluted).toBeUndefined();
});

test('integer keys keep their order where it reaches the deployed value', () => {
  const { stack } = include(
    one('AWS::SSM::Parameter', "{Type: String, Value: {Fn::ToJsonString: {b: 1, '20': 2, '3': 3}}}"),
  );
  expect(synthText(stack).replace(/\s/g, '')).toContain('{"b":1,"20":2,"3":3}');
});

test("a template that the CDK wrote keeps its own bookkeeping, whatever the app's settings", () => {
  const settings = { analyticsReporting: true, context: { 'aws:cdk:enable-path-metadata': true } };
  const first = new cdk.Stack(newApp(settings), 'First');
  new sqs.Queue(first, 'Jobs');
  const written = synthText(first);
  expect(written).toContain('CDKMetadataAvailable');
  expect(include(written, {}, new cdk.Stack(newApp(settings), 'Second')).output()).toEqual(JSON.parse(written));
});

test('every resource type of the installed CDK is typed and editable, even with no properties', () => {
  const table = join(
    dirname(require.resolve('aws-cdk-lib/package.json')),
    'cloudformation-include/cfn-types-2-classes.json',
  );
  const types = Object.keys(JSON.parse(readFileSync(table, 'utf8'))).filter(
    (type) => type !== 'AWS::CloudFormation::CustomResource',
  );
  const stack = newStack(newApp({ treeMetadata: false, context: { '@aws-cdk/core:stackResourceLimit': 0 } }));
  const template = { Resources: Object.fromEntries(types.map((Type, index) => [`R${index}`, { Type }])) };
  const { included } = include({ template }, {}, stack);
  expect(Object.values(included.resources).map(({ constructor }: any) => constructor.CFN_RESOURCE_TYPE_NAME)).toEqual(
    types,
  );
  expect(synth(stack)).toEqual(template);
  cdk.Tags.of(stack).add('k', 'v');
  const { Resources } = synth(stack);
  const untagged = Object.entries(included.resources).filter(
    ([id, resource]) =>
      cdk.TagManager.of(resource) && !/"k":"v"|"Key":"k","Value":"v"/.test(JSON.stringify(Resources[id])),
  );
  expect(untagged.map(([, resource]) => resource.cfnResourceType)).toEqual([]);
});

describe('typed elements', () => {
  test("fields hold the template's values", () => {
    const { resource, stack } = include({ templateFile: SHOP });
    expect(resource('Bucket')).toBeInstanceOf(s3.CfnBucket);
    expect(resource('Bucket').versioningConfiguration).toEqual({ status: 'Enabled' });
    expect(resource('Bucket').tagsRaw).toEqual([
      { key: 'team', value: 'checkout' },
      { key: 'app', value: 'shop' },
    ]);
    expect(resource('Bucket').tags.tagValues()).toEqual({ team: 'checkout', app: 'shop' });
    expect(resource('Bucket').cfnOptions.deletionPolicy).toBe(cdk.CfnDeletionPolicy.RETAIN);
    expect(resource('Orders').delaySeconds).toBe(5);
    expect([typeof resource('Bucket').bucketName, typeof resource('Orders').visibilityTimeout]).toEqual([
      'string',
      'number',
    ]);
    expect(stack.resolve(resource('Bucket').bucketName)).toEqual({ 'Fn::Sub': 'shop-receipts-${Stage}' });
    expect(resource('Orders').redrivePolicy.deadLetterTargetArn).toBe(resource('FailedOrders').attrArn);
    expect(resource('Alerts').obtainDependencies()).toEqual([resource('FailedOrders')]);
  });

  test('a function for a list or a map reads as a token of that shape', () => {
    const properties =
      '{VpcConfig: {SubnetIds: !Ref Ids, SecurityGroupIds: !GetAtt Vpc.CidrBlockAssociations}, Environment: {Variables: !If [Live, {A: b}, {}]}}';
    const { resource } = include(
      one(
        'AWS::Lambda::Function',
        properties,
        `  Vpc: {Type: "AWS::EC2::VPC"}\nParameters: {Ids: {Type: CommaDelimitedList}}\n${IF_LIVE}`,
      ),
    );
    const { vpcConfig, environment } = resource('R');
    for (const list of [vpcConfig.subnetIds, vpcConfig.securityGroupIds])
      expect(Array.isArray(list) && cdk.Token.isUnresolved(list)).toBe(true);
    expect(cdk.Tokenization.isResolvable(environment.variables)).toBe(true);
  });

  test('only the value that does not fit becomes a token', () => {
    const rules = '{CorsRules: [{AllowedMethods: GET, AllowedOrigins: [a], MaxAge: 5 days}, {AllowedMethods: [PUT]}]}';
    const { resource, included } = include(
      one('AWS::S3::Bucket', `{ObjectLockEnabled: 'True', CorsConfiguration: ${rules}}`),
    );
    const [first, second] = resource('R').corsConfiguration.corsRules;
    expect(resource('R').objectLockEnabled).toBe(true);
    expect([first.allowedMethods, first.maxAge].map((value) => cdk.Token.isUnresolved(value))).toEqual([true, true]);
    expect([first.allowedOrigins, second.allowedMethods]).toEqual([['a'], ['PUT']]);
    expect(brief(included.diagnostics)).toEqual(['WRONG_TYPE 4:94', 'WRONG_TYPE 4:128', 'MISSING_PROPERTY 4:137']);
  });

  test('custom resources, unknown types and dehydrated resources are plain', () => {
    const text =
      'Resources: {A: {Type: "Custom::A"}, B: {Type: "AWS::CloudFormation::CustomResource"}, C: {Type: "AWS::S3::Novel"}, D: {Type: "AWS::Novel::Thing"}, E: {Type: "AWS::S3::Bucket", DependsOn: Elsewhere}}';
    const { included, output, expected } = include(text, { dehydratedResources: ['E'] });
    for (const resource of Object.values(included.resources)) expect(resource.constructor).toBe(cdk.CfnResource);
    expect(output()).toEqual(expected);
    expect(codes(included.diagnostics)).toEqual(['UNKNOWN_REF']);
  });

  test('each section has its class and its getter', () => {
    const { included } = include({ templateFile: fixture('every-section.yaml') });
    expect(included.getParameter('Size')).toMatchObject({
      type: 'Number',
      minValue: 1,
      allowedValues: ['1', '2', '3'],
    });
    expect(included.getCondition('IsLarge')).toBeInstanceOf(cdk.CfnCondition);
    expect(included.getMapping('Images')).toBeInstanceOf(cdk.CfnMapping);
    expect(included.getRule('Tagged')).toBeInstanceOf(cdk.CfnRule);
    expect(included.getOutput('Stage').exportName).toBe('stage');
    expect(included.getOutput('Alias').condition).toBe(included.getCondition('IsSmall'));
    expect(
      (included.getHook('Rollout') as cdk.CfnCodeDeployBlueGreenHook).trafficRoutingConfig?.timeBasedCanary
        ?.bakeTimeMins,
    ).toBe(5);
    expect(included.getHook('Rollout')).toBeInstanceOf(cdk.CfnCodeDeployBlueGreenHook);
  });

  test('an unknown name gets the nearest match', () => {
    const { included } = include({ templateFile: SHOP });
    expect(() => included.getResource('Bukcet')).toThrow("has no resource 'Bukcet'; did you mean 'Bucket'?");
    expect(() => included.getParameter('stage')).toThrow("did you mean 'Stage'?");
    expect(() => included.getCondition('constructor')).toThrow("has no condition 'constructor'; it has 'IsLive'");
  });
});

test('a chain of 3,000 references overflows no stack', () => {
  const queue = (index: number) => [
    `Q${index}`,
    { Type: 'AWS::SQS::Queue', Properties: { QueueName: index < 2999 ? { Ref: `Q${index + 1}` } : 'last' } },
  ];
  const template = { Resources: Object.fromEntries(Array.from({ length: 3000 }, (_, index) => queue(index))) };
  expect(
    include(
      JSON.stringify(template),
      {},
      newStack(newApp({ context: { '@aws-cdk/core:stackResourceLimit': 0 } })),
    ).output(),
  ).toEqual(template);
});
