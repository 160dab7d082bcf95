import { readFileSync, writeFileSync } from 'node:fs';
import { Aspects, CfnParameter, CfnResource, Stack, Tags } from 'aws-cdk-lib';
import { CfnSubnet } from 'aws-cdk-lib/aws-ec2';
import * as iam from 'aws-cdk-lib/aws-iam';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import { CfnInclude, CfnIncludeProps } from '../../lib';
import { compareAllowingRespellings } from '../../lib/compare/respellings';
import { eject, planToEject } from '../../lib/eject/eject';
import { expectCommentsKept } from '../../lib/eject/source/cut';
import { assertEquivalent, assertNoReplacements, assertUnchanged } from '../../lib/testing';
import { bodyOf, ejected } from '../support/eject';
import {
  brief,
  codes,
  errorsOf,
  fileWith,
  fixture,
  IF_LIVE,
  include,
  newStack,
  one,
  SHOP,
  thrownBy,
} from '../support/harness';

const copyOf = (file: string) => fileWith(readFileSync(file));
const cut = (templateFile: string, ...names: string[]) =>
  ejected({ templateFile }, { names, isCut: true, className: 'Q' });
const textAfterCut = (text: string | Buffer, ...names: string[]) => cut(fileWith(text), ...names).cut!.after;

/** Includes a file, and then makes these constructs. */
function withConstructs(
  templateFile: string,
  constructs: { Class: any }[],
  props: CfnIncludeProps = {},
  stack = newStack(),
) {
  const result = include({ templateFile }, props, stack);
  const made = constructs.map(({ Class }, index) => new Class(stack, `Ejected${index}`, { template: result.included }));
  return { ...result, template: result.included, made };
}

const expectEquivalent = (expected: any, actual: any) =>
  expect(compareAllowingRespellings(expected, actual).differences).toEqual([]);

const QUEUE = '{ Type: "Ejected::AWS::SQS::Queue", Construct: "Q" }';

test('named resources read their neighbours through the getters, and hand over', () => {
  const { code } = ejected({ templateFile: SHOP }, { names: ['Orders'], className: 'Queues' });
  expect(code).toContain('export class Queues extends Construct {\n  readonly orders: sqs.CfnQueue;\n');
  expect(bodyOf(code)).toBe(`const stages = template.getMapping('Stages');
const stage = template.useParameter('Stage');
const failedOrders = template.getResourceAs('FailedOrders', sqs.CfnQueue);

this.orders = new sqs.CfnQueue(this, 'Orders', {
  delaySeconds: 5,
  visibilityTimeout: cdk.Token.asNumber(stages.findInMap(stage.valueAsString, 'Timeout')),
  redrivePolicy: { deadLetterTargetArn: failedOrders.attrArn, maxReceiveCount: 3 },
});
template.replaceResource('Orders', this.orders);`);
});

describe('a cut keeps every other byte', () => {
  const before =
    '# é\nResources:\n  # above\n  A:   # beside\n    Type: AWS::SQS::Queue\n    Metadata:\n      Note: |\n        text\n\n    # below\n\n  B  :  {Type: AWS::SQS::Queue}   \n  C:\n    Type: AWS::SQS::Queue # last\n';
  const after = `# é\nResources:\n  # above\n  A: ${QUEUE}\n\n    # below\n\n  B  :  {Type: AWS::SQS::Queue}   \n  C: ${QUEUE}\n`;

  test.each<[string, (text: string) => Buffer]>([
    ['UTF-8', (text) => Buffer.from(text)],
    ['CRLF with a mark', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
    ['CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
    ['mixed line ends', (text) => Buffer.from(text.replace('Resources:\n', 'Resources:\r\n'))],
    ['no final line break', (text) => Buffer.from(text.trimEnd())],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['UTF-16 in the other order', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ])('in %s', (_, encode) => {
    expect(textAfterCut(encode(before), 'A', 'C')).toEqual(encode(after));
  });

  test('in JSON, which stays JSON', () => {
    const text = (a: string, b: string) =>
      `{"Resources": {\n\t"A":${a} ,"K": {"Type": "AWS::SNS::Topic"},\n\t"B":${b}\n}}`;
    const marker = ' { "Type": "Ejected::AWS::SQS::Queue", "Construct": "Q" }';
    const result = textAfterCut(
      text('{"Type": "AWS::SQS::Queue", "Metadata": {"a": "}"}}', '\n{"Type": "AWS::SQS::Queue"}'),
      'A',
      'B',
    );
    expect(result.toString()).toBe(text(marker, marker));
    expect(Object.keys(JSON.parse(result.toString()).Resources)).toEqual(['A', 'K', 'B']);
  });

  test.each([
    ['a flow map', 'Resources: {A:# {Type: AWS::SQS::Queue}#, B: {Type: AWS::SNS::Topic}}'],
    [
      'a quoted key before a section',
      "Resources:\n  'A':#\n    Type: AWS::SQS::Queue\n    DependsOn:\n    - B#\n  B: {Type: AWS::SNS::Topic}\n...\n",
    ],
    [
      'brackets that go on further left',
      'Resources:\n  A:# {Type: AWS::SQS::Queue,\nMetadata: {a: b}}#\nDescription: d',
    ],
    ['an alias of what stays', 'Resources:\n  B: &q {Type: AWS::SQS::Queue}\n  A:# *q#\n'],
    ['an anchor that only it uses', 'Resources:\n  A:#\n    Type: &t AWS::SQS::Queue\n    Metadata: {a: *t}#\n'],
  ])('with %s', (_, marked) => {
    expect(textAfterCut(marked.replaceAll('#', ''), 'A').toString()).toBe(marked.replace(/#[^]*#/, ` ${QUEUE}`));
  });
});

test.each([
  [
    'a resource that an alias repeats',
    'Metadata: &all {A: {Type: AWS::SQS::Queue}}\nResources: *all',
    '1:17',
    'an alias',
  ],
  ['an explicit key', 'Resources:\n  ? A\n  : {Type: AWS::SQS::Queue}', '2:5', 'its key'],
  [
    'the output of get-template',
    JSON.stringify({ TemplateBody: 'Resources: {A: {Type: AWS::SQS::Queue}}' }),
    '1:18',
    'get-template',
  ],
])('a cut is refused for %s', (_, text, position, reason) => {
  const error = thrownBy(() => textAfterCut(text, 'A'));
  expect([brief(error.diagnostics), error.message]).toEqual([
    [`NOT_CUTTABLE ${position}`],
    expect.stringContaining(reason),
  ]);
});

test('a cut is refused if the file has changed since the plan read it', () => {
  const templateFile = fileWith(one('AWS::SQS::Queue', '{DelaySeconds: 1}'));
  const plan = planToEject({ templateFile }, '.');
  writeFileSync(templateFile, one('AWS::SQS::Queue', '{DelaySeconds: 2}'));
  const resources = [...plan.template.elements.Resources.values()];
  expect(() => eject({ plan, className: 'Q', resources, isCut: true })).toThrow('has changed since it was read');
});

describe('a comment at the end of any line, or on a line of its own, is in the file or in the code after a cut', () => {
  const BLOCK = `Resources:
  A:
    Type: AWS::SQS::Queue
    DependsOn:
      - B
    Properties:
      DelaySeconds: 1
      QueueName: !Join
        - '-'
        - - a
          - !Ref B
      Tags:
        - Key: a
          Value: b
  B: {Type: AWS::SNS::Topic}`;
  const FLOW = `Resources: {
  A: {
    Type: AWS::SQS::Queue,
    Properties: {
      DelaySeconds: 1,
      Tags: [
        {Key: a, Value: b},
      ],
    }
  }
  , B: {Type: AWS::SNS::Topic}
}`;

  test.each(
    [BLOCK, FLOW, FLOW.replace('Resources: {', 'Resources:').replace(', B', 'B').slice(0, -2)].flatMap((text) =>
      ['\n', '\n      ', ' '].flatMap((gap) => (['L1', 'L2'] as const).map((layer) => [text, gap, layer] as const)),
    ),
  )('%#', (text, gap, layer) => {
    const lines = text.split('\n');
    const source = lines.map((line, index) => `${line}${gap}# note-${index}-\n`).join('');
    const { code, cut: bytes } = ejected(source, { names: ['A'], isCut: true, layer });
    expect([...lines.keys()].filter((index) => !`${code}${bytes!.after}`.includes(`note-${index}-`))).toEqual([]);
  });

  test('or else the cut is refused at that comment', () => {
    const { cut: bytes, code } = cut(fileWith(one('AWS::SQS::Queue', '{} # kept')), 'R');
    const { diagnostics } = thrownBy(() => expectCommentsKept(bytes!, code.replace('kept', 'lost')));
    expect(brief(diagnostics)).toEqual(['NOT_CUTTABLE 4:20']);
  });

  test('also where another comment has the same text', () => {
    const { cut: bytes, code } = cut(fileWith(one('AWS::SQS::Queue # kept', '{} # kept')), 'R');
    const { diagnostics } = thrownBy(() => expectCommentsKept(bytes!, code.replace('kept', 'lost')));
    expect(brief(diagnostics)).toEqual(['NOT_CUTTABLE 4:20']);
  });
});

test('text may hold the characters that Unicode leaves to private use', () => {
  const odd = ['\uE0020\uE003', '\u{F0000}0\u{F0000}'].join();
  const source = `Parameters: {P: {Type: String}}\n${one('AWS::SQS::Queue', `{QueueName: '${odd}', KmsMasterKeyId: !Ref P}`)}`;
  const construct = cut(fileWith(source), 'R');
  expect(withConstructs(construct.file, [construct]).output().Resources.R.Properties.QueueName).toBe(odd);
});

test('an anchor that the rest uses stays in the marker, and says nothing of the resource', () => {
  const source = `Metadata: {a: &shared {}}
Resources:
  A:
    Type: AWS::SQS::Queue
    Metadata: &unused {b: &version 8.0}
    Properties: &shared
      QueueName: !Sub |
        é😀 \${C.QueueName}
  B: {Type: AWS::SQS::Queue, Properties: {<<: *shared, KmsMasterKeyId: *version}}
  C: {Type: AWS::SQS::Queue}`;
  const construct = cut(fileWith(source), 'A');
  expect(construct.cut!.after.toString()).toContain(
    'Anchors: [&shared {"QueueName": {"Fn::Sub": "\\u00e9\\U0001f600 ${C.QueueName}\\n"}}, &version 8.0] }\n  B:',
  );
  expect(withConstructs(construct.file, [construct]).output()).toEqual(include(source).output());
  expect(construct.unit.plan.template.elements.Resources.get('A')!.uses).toHaveLength(1);
  expect(planToEject({ templateFile: construct.file }, '.').template.elements.Resources.get('A')!.uses).toEqual([]);
});

test('a resource may have any name that the include takes', () => {
  const source = one('Custom::A', '{}', '  constructor: {Type: Custom::A}\n  toString: {Type: Custom::A}');
  const construct = cut(fileWith(source), 'constructor', 'toString');
  expect(withConstructs(construct.file, [construct]).output()).toEqual(include(source).output());
});

test('what a loop makes can be ejected, but not cut', () => {
  const templateFile = fileWith(`Resources:\n  Fn::ForEach::L: [N, [A], {'Q\${N}': {Type: AWS::SQS::Queue}}]`);
  expect(ejected({ templateFile, expandLoops: true }, { names: ['QA'] }).code).toContain("replaceResource('QA'");
  expect(() => ejected({ templateFile, expandLoops: true }, { names: ['QA'], isCut: true })).toThrow('a loop makes it');
});

describe('cuts can be repeated, and their constructs made in any order', () => {
  const scripted = fileWith(`Parameters: {Size: {Type: String, Default: '5'}, Wait: {Type: String, Default: 'true'}}
Mappings: {'7': {a: {b: c}}}
Resources:
  Odd: {Type: AWS::SQS::Queue, Properties: {DelaySeconds: !Ref Size, FifoQueue: !Ref Wait, Next: {Year: {}}}}
  Box:
    Type: AWS::EC2::Instance
    CreationPolicy: {ResourceSignal: {Count: 1}}
    Properties:
      ImageId: !FindInMap [!Ref Size, a, b]
      UserData: {Fn::Base64: !Sub ['cfn-signal --resource Box \${Odd.Arn} \${Size} \${Own}', {Own: a}]}
  Last: {Type: AWS::SNS::Topic, DependsOn: Box, Properties: {TopicName: !Sub '\${ Box }'}}`);
  const cases: [string, string[][], object][] = [
    [SHOP, [['Orders'], ['FailedOrders', 'Bucket'], ['Alerts', 'WorkerRole']], { Stage: 'live', RetentionDays: 90 }],
    [fixture('eject/what-sam-hashes.yaml'), [['Worker'], ['After'], ['Layer']], {}],
    [scripted, [['Box'], ['Odd'], ['Last']], { Size: '7', Wait: 'true' }],
  ];

  test.each(cases)('in %s, whatever the props of the include', (original, cuts, parameters) => {
    const file = copyOf(original);
    const constructs = cuts.map((names) => cut(file, ...names));
    for (const props of [{}, { parameters }, { preserveLogicalIds: false }] as CfnIncludeProps[]) {
      const before = include({ templateFile: original }, props);
      for (const order of [constructs, [...constructs].reverse()]) {
        const after = withConstructs(file, order, props);
        expectEquivalent(before.output(), after.output());
        expect(
          codes(after.template.diagnostics).filter((code) => !codes(before.included.diagnostics).includes(code)),
        ).toEqual([]);
      }
    }
  });
});

test('a replaced parameter may be a value of another stack', () => {
  const file = copyOf(SHOP);
  const constructs = [cut(file, 'Bucket')];
  const outputOf = (templateFile: string, made: typeof constructs) => {
    const stack = newStack();
    const far = new CfnParameter(newStack(stack.node.root as any, 'Far'), 'Name');
    return withConstructs(templateFile, made, { parameters: { RetentionDays: far.valueAsString } }, stack).output();
  };
  expectEquivalent(outputOf(SHOP, []), outputOf(file, constructs));
});

test('a marker says what SAM generates and the rest uses', () => {
  const source = one(
    'AWS::Serverless::Function',
    '{InlineCode: x, Events: {E: {Type: Api, Properties: {Path: /, Method: get}}}}',
    "Transform: AWS::Serverless-2016-10-31\nOutputs: {A: {Value: !Sub '${RRole.Arn} ${ServerlessRestApi}'}}",
  );
  const { file, cut: bytes } = cut(fileWith(source), 'R');
  expect(bytes!.after.toString()).toContain('Construct: "Q", Generates: ["RRole", "ServerlessRestApi"] }');
  expect(include({ templateFile: file }).included.diagnostics).toEqual([]);
});

test.each([true, false])("a policy's statements stay as they were, cut or not: %s", (isCut) => {
  const source = `${IF_LIVE}Resources:
  Maybe: {Type: AWS::SQS::Queue, Condition: Live}
  Rights:
    Type: AWS::IAM::ManagedPolicy
    Properties: {PolicyDocument: {Statement: [{Effect: Allow, Action: '*', Resource: [!GetAtt Maybe.Arn, a]}]}}`;
  const construct = ejected(source, { names: ['Rights'], isCut });
  const { output, template } = withConstructs(construct.file, [construct]);
  expect([output(), template.diagnostics]).toEqual([include(source).output(), []]);
});

describe('a cut file', () => {
  const file = copyOf(SHOP);
  const queues = cut(file, 'Orders', 'FailedOrders');

  test('fails to synthesize without its construct, and names each resource', () => {
    const { diagnostics } = thrownBy(include({ templateFile: file }).output);
    expect(brief(diagnostics)).toEqual(['CONSTRUCT_MISSING 50:3', 'CONSTRUCT_MISSING 52:3']);
    expect(diagnostics[0].message).toMatch(/^'Orders' was cut out .* make Q after the include/);
  });

  test('has public fields that edits reach, as do the getters', () => {
    const { made, template, output } = withConstructs(file, [queues]);
    made[0].orders.delaySeconds = 9;
    template.getResourceAs('FailedOrders', sqs.CfnQueue).delaySeconds = 8;
    const { Orders, FailedOrders } = output().Resources;
    expect([Orders.Properties.DelaySeconds, FailedOrders.Properties.DelaySeconds]).toEqual([9, 8]);
  });

  test.each<[string, (marker: sqs.CfnQueue) => unknown]>([
    ['a field', (marker) => (marker.delaySeconds = 1)],
    ['an override', (marker) => marker.addPropertyOverride('A', 1)],
    ['a tag', (marker) => Tags.of(marker).add('a', 'b')],
  ])('refuses to lose %s that was set before the construct', (_, edit) => {
    const { stack, included } = include({ templateFile: file });
    edit(included.getResourceAs('Orders', sqs.CfnQueue));
    expect(() => new queues.Class(stack, 'Q', { template: included })).toThrow('make Q first');
  });

  test('takes nothing beside a marker', () => {
    const marker = 'Resources:\n  A:\n    Type: Ejected::AWS::SQS::Queue\n    DeletionPolicy: Retain';
    expect(brief(errorsOf(marker))).toEqual(['INVALID_STRUCTURE 4:5']);
  });

  test("can't load a cut stack as a child", () => {
    const source = 'Resources: {A: {Type: "Ejected::AWS::CloudFormation::Stack", Construct: Q}}';
    expect(errorsOf(source, { loadNestedStacks: { A: { templateFile: SHOP } } })[0].message).toContain(
      'Q makes it now',
    );
  });

  test("can't be ejected whole, nor a resource twice", () => {
    expect(() => ejected({ templateFile: file })).toThrow('name the resources to eject');
    expect(() => cut(file, 'Orders')).toThrow("'Orders' was cut out already");
  });

  test.each([assertUnchanged, assertEquivalent, assertNoReplacements])(
    'is no baseline for %p unless allowed',
    (assertion) => {
      const { stack } = withConstructs(file, [queues]);
      expect(() => assertion(stack, file)).toThrow(/no longer says what Orders, FailedOrders should be/);
      assertEquivalent(stack, file, { allow: ['/Resources/Orders', '/Resources/FailedOrders'] });
      assertEquivalent(stack, SHOP);
    },
  );
});

describe("the app's own calls give what they gave before the cut", () => {
  const BUCKET = `Resources:
  Files: {Type: AWS::S3::Bucket}
  Rights:
    Type: AWS::S3::BucketPolicy
    Properties: {Bucket: !Ref Files, PolicyDocument: {Statement: [{Effect: Deny, Principal: '*', Action: 's3:*', Resource: !GetAtt Files.Arn}]}}`;
  const API = `Resources:
  Api: {Type: AWS::ApiGateway::RestApi, Properties: {Name: a, MinimumCompressionSize: '5', Tags: [{Key: b, Value: 1}, {Key: a, Value: 2}]}}
  Get: {Type: AWS::ApiGateway::Method, Properties: {RestApiId: !Ref Api, ResourceId: !GetAtt Api.RootResourceId, HttpMethod: GET, ApiKeyRequired: 'true'}}
  Release: {Type: AWS::ApiGateway::Deployment, DependsOn: Get, Properties: {RestApiId: !Ref Api}}`;

  test.each<[string, string, string[], (template: CfnInclude) => unknown]>([
    [
      'a statement',
      BUCKET,
      ['Rights'],
      (template) => template.getBucket('Files').grantPut(new iam.ServicePrincipal('sns.amazonaws.com')),
    ],
    ['a renewed snapshot', API, ['Api', 'Get', 'Release'], (template) => template.renewOnChange('Release')],
    [
      'a typed twin',
      one('AWS::EC2::Subnet', '{VpcId: a}'),
      ['R'],
      (template) =>
        (template.getResourceAs('R', CfnSubnet).privateDnsNameOptionsOnLaunchV2 = { hostnameType: 'ip-name' }),
    ],
  ])('%s', (_, source, names, change) => {
    const construct = cut(fileWith(source), ...names);
    const [before, after] = [withConstructs(fileWith(source), []), withConstructs(construct.file, [construct])];
    for (const { template } of [before, after]) change(template);
    expect(before.output()).not.toEqual(include(source).output());
    expectEquivalent(before.output(), after.output());
  });
});

describe('an L2 beside a cut resource', () => {
  const source = `Resources:
  Net: {Type: AWS::EC2::VPC, Properties: {CidrBlock: 10.0.0.0/16}}
  Inner: {Type: AWS::EC2::Subnet, Properties: {VpcId: !Ref Net, CidrBlock: 10.0.0.0/24, AvailabilityZone: eu-west-1a}}`;
  const subnet = cut(fileWith(source), 'Inner');

  test('reads it from its construct', () => {
    const { template, stack } = withConstructs(subnet.file, [subnet]);
    expect(stack.resolve(template.getVpc('Net').isolatedSubnets.map(({ subnetId }) => subnetId))).toEqual([
      { Ref: 'Inner' },
    ]);
  });

  test('refuses to read its marker', () => {
    expect(() => include({ templateFile: subnet.file }).included.getVpc('Net').isolatedSubnets).toThrow(
      'make Q before this call',
    );
  });
});

describe('an aspect that no longer reaches a cut resource', () => {
  const SAM = one('AWS::Serverless::Function', '{InlineCode: x}', 'Transform: AWS::Serverless-2016-10-31');
  const boundary = (stack: Stack) =>
    iam.PermissionsBoundary.of(stack).apply(iam.ManagedPolicy.fromAwsManagedPolicyName('B'));

  test.each<[string, string, (stack: Stack, template: CfnInclude) => unknown, string[]]>([
    [
      'is on the include',
      one('AWS::SQS::Queue', '{}'),
      (_, template) => Aspects.of(template).add({ visit() {} }),
      ['as its scope'],
    ],
    ["is a tag for SAM's", SAM, (stack) => Tags.of(stack).add('a', 'b'), ["Tags.of can't reach"]],
    [
      'is a tag under an override',
      one('AWS::SQS::Queue', '{}'),
      (stack, template) => [template.getResource('R').addPropertyOverride('Tags', []), Tags.of(stack).add('a', 'b')],
      ["Tags.of can't reach"],
    ],
    ['reaches it through setTags', one('AWS::SQS::Queue', '{Tags: []}'), (stack) => Tags.of(stack).add('a', 'b'), []],
    ["is a boundary for SAM's role", SAM, boundary, ['set its PermissionsBoundary']],
    ['does reach it', one('AWS::SQS::Queue', '{}'), (stack) => Tags.of(stack).add('a', 'b'), []],
  ])('gets a warning if it %s', (_, source, apply, messages) => {
    const construct = cut(fileWith(source), 'R');
    const { stack, template, output, made } = withConstructs(construct.file, [construct]);
    apply(stack, template);
    output();
    expect(CfnResource.isCfnResource(made[0].r)).toBe(true);
    expect(template.diagnostics.map(({ message }) => message)).toEqual(
      messages.map((text) => expect.stringContaining(text)),
    );
  });
});
