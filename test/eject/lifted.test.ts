import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CfnResource, Resource, Stack } from 'aws-cdk-lib';
import * as iam from 'aws-cdk-lib/aws-iam';
import { CfnInclude } from '../../lib';
import { L2_TYPES } from '../../lib/eject/lift/l2-types';
import * as proof from '../../lib/eject/proof/prove';
import { recommendedFlags } from '../../lib/standalone/apps';
import { assertEquivalent, assertNoReplacements, loadTemplate } from '../../lib/testing';
import { bodyOf, lifted } from '../support/eject';
import { codes, fileWith, fixture, folderWith, newApp, newStack, one, SHOP, synth } from '../support/harness';
import { buildOn } from '../support/later-calls';
import { assetsOf, END_OF_ZIP } from '../support/packaging';
import { compile, projectWith } from '../support/project';

const TEMPLATES = [
  ['data', []],
  ['compute', ['Admins', 'Key']],
  ['network', ['Vpc', 'Gateway', 'Acl']],
] as const;
const textOf = (name: string) => readFileSync(fixture(`lift/${name}.yaml`), 'utf8');
const resourcesOf = (name: string) => loadTemplate(fixture(`lift/${name}.yaml`)).toJSON().Resources;
const FLAGS = [{}, { ...recommendedFlags(), '@aws-cdk/core:annotationsInValidationReport': false }];
const ENV = { env: { account: '111111111111', region: 'eu-west-1' } };

/** The stack of a file that has been cut, with the constructs that make what is missing. */
function besideInclude(templateFile: string, classes: any[], props = {}, app = newApp()) {
  const stack = newStack(app);
  const template = new CfnInclude(stack, 'Template', { templateFile, ...props });
  const [first, second] = classes.map((Class, index) => new Class(stack, `Cut${index}`, { template }));
  return { stack, template, first, second };
}

describe.each(TEMPLATES)('%s', (name, others) => {
  const names = Object.keys(resourcesOf(name));
  const candidates = names.filter((each) => !(others as readonly string[]).includes(each)).sort();

  test('is all L2s with no override, and equivalent with and without the recommended flags', () => {
    const { stack, file, code, kept } = lifted(textOf(name));
    expect(kept).toEqual([]);
    expect(code).not.toMatch(/\.add\w*Override\(/);
    for (const context of FLAGS) {
      const built = stack(newApp({ context }), ENV);
      const made = built.node
        .findAll()
        .filter((each) => CfnResource.isCfnResource(each) && Resource.isResource(each.node.scope!));
      expect(made.map((each) => built.resolve((each as CfnResource).logicalId)).sort()).toEqual(candidates);
      assertEquivalent(built, file);
      expect(assertNoReplacements(built, file)).toEqual([]);
    }
  });

  test('takes later calls, as a stack and beside an include', () => {
    const whole = lifted(textOf(name));
    const cut = lifted(textOf(name), { names: candidates, isCut: true });
    expect(cut.kept).toEqual([]);
    const builders = [
      (app: any) => whole.stack(app, ENV),
      (app: any) => besideInclude(cut.file, [cut.Class], {}, app).first,
    ];
    for (const [build, context] of builders.flatMap((each) => FLAGS.map((flags) => [each, flags] as const))) {
      const scope = build(newApp({ context }));
      const { count, check } = buildOn(scope);
      expect(count).toBe(candidates.length);
      check(synth(Stack.of(build(newApp({ context })))), synth(Stack.of(scope)));
    }
  });

  test('follows an include that renames its elements and replaces its parameters, with no warning', () => {
    const { file, Class } = lifted(textOf(name), { names: candidates, isCut: true });
    const props = { preserveLogicalIds: false, parameters: name === 'network' ? {} : { Stage: 'live', Days: 7 } };
    const uncut = besideInclude(fixture(`lift/${name}.yaml`), [], props);
    const { stack, template } = besideInclude(file, [Class], props);
    assertEquivalent(stack, fileWith(JSON.stringify(synth(uncut.stack))));
    expect(codes(template.diagnostics)).toEqual(codes(uncut.template.diagnostics));
  });
});

test('those templates have every type that is lifted', () => {
  const types = TEMPLATES.flatMap(([name]) => Object.values<any>(resourcesOf(name)).map(({ Type }) => Type));
  expect([...L2_TYPES.keys()].filter((type) => !types.includes(type))).toEqual([]);
});

test('their code compiles strictly with nothing unused: whole, as a construct, and one resource in two', () => {
  const folder = projectWith();
  for (const [name] of TEMPLATES) {
    const all = Object.keys(resourcesOf(name));
    const choices = [undefined, all, ...[0, 1].map((rest) => all.filter((_, index) => index % 2 === rest))];
    choices.forEach((names, index) => lifted(textOf(name), { names, out: join(folder, `${name}${index}.ts`) }).save());
  }
  expect(compile(folder, { noUnusedLocals: true, noUncheckedIndexedAccess: true, noEmit: true })).toEqual([]);
});

test("each of an L2's fields is the attribute that its row says", () => {
  for (const [name] of TEMPLATES) {
    const firsts = new Map(
      Object.entries<any>(resourcesOf(name))
        .reverse()
        .map(([id, { Type }]) => [Type, id]),
    );
    const stack = lifted(textOf(name)).stack();
    for (const [type, id] of firsts) {
      for (const [attribute, field] of Object.entries(L2_TYPES.get(type)?.fields ?? {})) {
        const expected = attribute === 'Ref' ? { Ref: id } : { 'Fn::GetAtt': [id, attribute] };
        expect(stack.resolve((stack.node.findChild(id) as any)[field])).toEqual(expected);
      }
    }
  }
});

test("the code has the L2's own words, a neighbour's L2 and the template's comments", () => {
  const { code } = lifted(`Resources:
  Orders:
    Type: AWS::SQS::Queue
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      # A worker needs a minute
      VisibilityTimeout: 120
      RedrivePolicy: {deadLetterTargetArn: !GetAtt FailedOrders.Arn, maxReceiveCount: 3}
  FailedOrders: {Type: AWS::SQS::Queue}
Outputs:
  Url: {Value: !Ref Orders}`);
  expect(bodyOf(code)).toBe(`const failedOrders = new sqs.Queue(this, 'FailedOrders');
l1Of(failedOrders).overrideLogicalId('FailedOrders');

const orders = new sqs.Queue(this, 'Orders', {
  // A worker needs a minute
  visibilityTimeout: cdk.Duration.minutes(2),
  deadLetterQueue: { queue: failedOrders, maxReceiveCount: 3 },
  removalPolicy: cdk.RemovalPolicy.RETAIN,
});
l1Of(orders).overrideLogicalId('Orders');

new cdk.CfnOutput(this, 'Url', { value: orders.queueUrl });`);
});

test('a template with no candidate gets the same code as without L2s', () => {
  const source = one('AWS::EC2::VPC', '{CidrBlock: 10.0.0.0/16}');
  expect(lifted(source).code).toBe(lifted(source, { layer: 'L1' }).code);
});

test("text in a key or a name stays text, and an import's ID gives way to a resource's", () => {
  const odd = "a'`${b}`*/\\";
  const document = {
    Statement: [{ Effect: 'Allow', Action: 'a:b', Resource: odd, Condition: { [odd]: { [odd]: odd } } }],
  };
  const trust = {
    Statement: { Effect: 'Allow', Action: 'sts:AssumeRole', Principal: { Service: 'ec2.amazonaws.com' } },
  };
  const properties = {
    AssumeRolePolicyDocument: trust,
    ManagedPolicyArns: ['arn:aws:iam::aws:policy/Role'],
    Policies: [{ PolicyName: odd, PolicyDocument: { Version: '2012-10-17', ...document } }],
  };
  const { kept, stack, file } = lifted(
    JSON.stringify({ Resources: { Role: { Type: 'AWS::IAM::Role', Properties: properties } } }),
  );
  expect(kept).toEqual([]);
  assertEquivalent(stack(), file);
});

describe('a bucket and its policy that are cut one at a time keep one policy', () => {
  const source = `Resources:
  Files: {Type: AWS::S3::Bucket}
  Rules:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref Files
      PolicyDocument: {Version: '2012-10-17', Statement: [{Effect: Deny, Principal: '*', Action: 's3:a', Resource: '*'}]}`;
  const statement = () =>
    new iam.PolicyStatement({ actions: ['s3:b'], resources: ['*'], principals: [new iam.AnyPrincipal()] });
  const actionsIn = (stack: Stack) =>
    Object.entries<any>(synth(stack).Resources).flatMap(([id, { Properties }]) =>
      (Properties?.PolicyDocument?.Statement ?? []).map(({ Action }: any) => `${id} ${Action}`),
    );

  test.each([[[]], [['L1']], [['L2']]] as const)('the bucket, and then the policy as %j', (layers) => {
    const bucket = lifted(source, { names: ['Files'], isCut: true });
    const policies = layers.map(
      (layer) => lifted({ templateFile: bucket.file }, { names: ['Rules'], isCut: true, layer }).Class,
    );
    const { stack, first } = besideInclude(bucket.file, [bucket.Class, ...policies]);
    first.files.addToResourcePolicy(statement());
    expect(actionsIn(stack)).toEqual(['Rules s3:a', 'Rules s3:b']);
  });

  test('the policy first', () => {
    const { file, Class } = lifted(source, { names: ['Rules'], isCut: true });
    const { stack, template } = besideInclude(file, [Class]);
    template.getBucket('Files').addToResourcePolicy(statement());
    expect(actionsIn(stack)).toEqual(['Rules s3:a', 'Rules s3:b']);
    expect(lifted({ templateFile: file }, { names: ['Files'] }).kept).toEqual([
      expect.stringContaining("Files: its policy may be in the code that 'Rules' was cut to"),
    ]);
  });
});

test("local code is the L2's asset, and a child's resources are lifted too", () => {
  const fn = (code: string) =>
    `{Type: AWS::Lambda::Function, Properties: {Code: ${code}, Runtime: nodejs20.x, Handler: a.b, Role: !GetAtt R.Arn}}`;
  const source = one(
    'AWS::IAM::Role',
    '{}',
    `  A: ${fn('src')}\n  B: ${fn('code.zip')}\n  C: ${fn('src/a.js')}
  Child: {Type: AWS::CloudFormation::Stack, Properties: {TemplateURL: shop.yaml}}`,
  );
  const folder = folderWith({
    'top.yaml': source,
    'src/a.js': '',
    'code.zip': END_OF_ZIP,
    'shop.yaml': readFileSync(SHOP),
  });
  const props = { templateFile: join(folder, 'top.yaml'), packageLocalFiles: true };
  const { code, kept, lifted: names, stack } = lifted(props, { out: join(folder, 'lib/top.ts') });
  expect(code).toContain("code: lambda.Code.fromAsset(path.join(__dirname, '../src'))");
  expect(kept).toContain('C/Properties/Code: the L2 zips only a folder, and leaves its permissions as they are');
  expect(names).toEqual(expect.arrayContaining(['A', 'B', 'Bucket']));
  const plain = lifted(props, { out: join(folder, 'lib/top.ts'), layer: 'L1' }).stack();
  expect(assetsOf(stack()).length).toBe(assetsOf(plain).length);
});

test('the number of proofs does not grow with the resources that fail them, even in a chain', () => {
  const proofsFor = (size: number) => {
    const chained = (n: number) =>
      n === 0 ? '' : `, RedrivePolicy: {deadLetterTargetArn: !GetAtt Throws${n - 1}.Arn, maxReceiveCount: 1}`;
    const lines = Array.from(
      { length: size },
      (_, n) => `
  Throws${n}: {Type: AWS::SQS::Queue, Properties: {QueueName: !Sub '\${AWS::Region}${n}.fifo', FifoQueue: true${chained(n)}}}
  Differs${n}: {Type: AWS::SQS::Queue, Properties: {FifoQueue: false}}
  Uses${n}: {Type: AWS::SQS::Queue, Properties: {RedrivePolicy: {deadLetterTargetArn: !GetAtt Throws${n}.Arn, maxReceiveCount: 1}}}`,
    );
    const spy = jest.spyOn(proof, 'prove');
    expect(lifted(`Resources:${lines.join('')}`).lifted).toEqual(lines.map((_, n) => `Uses${n}`));
    const { length } = spy.mock.calls;
    spy.mockRestore();
    return length;
  };
  expect([proofsFor(1), proofsFor(12)]).toEqual([8, 8]);
});
