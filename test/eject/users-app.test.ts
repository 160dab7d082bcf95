// Ejected code in the app that its owner has, and with what its owner adds.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as cdk from 'aws-cdk-lib';
import { CfnInclude } from '../../lib';
import { withVariable } from '../../lib/cdk/patching/with-variable';
import { ROLE } from '../../lib/eject/lift/types/role';
import { call, core, invoke, run, scalar, THIS } from '../../lib/eject/code/build';
import { helperSource, HELPERS } from '../../lib/eject/code/helper-files';
import { Expression } from '../../lib/eject/code/tree';
import { runFiles } from '../../lib/eject/proof/run-code';
import { usersApps, withScratchApp } from '../../lib/standalone/apps';
import { assertEquivalent } from '../../lib/testing';
import { commentsIn, ejected, lifted } from '../support/eject';
import { fileWith, fixture, folderWith, IF_LIVE, one, synth } from '../support/harness';
import { SAM } from '../support/packaging';

const { aws_iam: iam, aws_logs: logs } = cdk;
const [WITHOUT_ENV, WITH_ENV] = usersApps();

type Ejection = ReturnType<typeof ejected>;

/** The template of an include of `file`, or of the ejected code, after `act` has had the scope of its resources. */
function outputOf(from: string | Ejection, act: (scope: any) => unknown = () => undefined, settings = WITH_ENV) {
  return withScratchApp((app, props) => {
    const isWhole = typeof from !== 'string' && from.unit.resources === undefined;
    const stack: cdk.Stack = isWhole ? new from.Class(app, 'Stack', props) : new cdk.Stack(app, 'Stack', props);
    const templateFile = typeof from === 'string' ? from : from.file;
    const template = isWhole ? undefined : new CfnInclude(stack, 'Template', { templateFile });
    act(isWhole || typeof from === 'string' ? stack : new from.Class(stack, 'Part', { template }));
    return { ...synth(stack), warnings: template?.diagnostics.map(({ code, message }) => `${code} ${message}`) ?? [] };
  }, settings);
}

const TRUST = `AssumeRolePolicyDocument: {Version: '2012-10-17', Statement: [{Effect: Allow, Action: sts:AssumeRole, Principal: {Service: lambda.amazonaws.com}}]}`;
const work = (more = '', code = '{ZipFile: a}') => `Resources:
  Role: {Type: AWS::IAM::Role, Properties: {Path: /jobs/, ${TRUST}}}
  Work: {Type: AWS::Lambda::Function, Properties: {Role: !GetAtt Role.Arn, Runtime: nodejs22.x, Handler: a.b, Code: ${code}${more}}}
`;

describe('the proof', () => {
  /** What is said of a role whose L2 is followed by this code. */
  function keptWith(code: (role: Expression) => Expression) {
    const { write } = ROLE;
    const spy = jest
      .spyOn(ROLE, 'write')
      .mockImplementation((role, lifting) => [...write(role, lifting), run(code(lifting.self))]);
    try {
      return lifted(one('AWS::IAM::Role', `{${TRUST}}`)).kept;
    } finally {
      spy.mockRestore();
    }
  }
  const noting = (value: Expression) => (role: Expression) =>
    invoke(role, 'node.defaultChild.addMetadata', scalar('Seen'), value);

  test.each(['aws:cdk:enable-path-metadata', 'aws:cdk:enable-asset-metadata', '@aws-cdk/core:checkSecretUsage'])(
    'runs with %s',
    (key) => {
      const kept = keptWith(noting(invoke(THIS, 'node.tryGetContext', scalar(key))));
      expect(kept).toEqual([expect.stringContaining('added {"Seen":true}')]);
    },
  );

  test('refuses an L2 that brings a warning', () => {
    const kept = keptWith((role) =>
      invoke(call(core('Annotations.of'), role), 'addWarningV2', scalar('a'), scalar('Mind')),
    );
    expect(kept).toEqual(["R: the L2 would bring a warning, which fails 'cdk synth --strict': Mind [ack: a]"]);
  });

  test('takes no context from the shell', () => {
    const source = one('AWS::SQS::Queue', '{}', '  More: {Type: AWS::SQS::Queue}');
    const context = JSON.stringify({ '@aws-cdk/core:stackResourceLimit': 1 });
    const inShell = (name: string, value: string) => withVariable(name, value, () => ejected(source).code);
    const { code } = ejected(source);
    expect(inShell('CDK_CONTEXT_JSON', context)).toBe(code);
    expect(inShell('CONTEXT_OVERFLOW_LOCATION_ENV', fileWith(context))).toBe(code);
  });
});

test.each([
  ['Conditions', 'CDKMetadataAvailable', "!Equals [!Ref 'AWS::Region', us-east-1]"],
  ['Rules', 'CheckBootstrapVersion', '{Assertions: [{Assert: !Equals [a, b], AssertDescription: c}]}'],
])("a template may have %s/%s without the rest of the CDK's bookkeeping", (section, name, value) => {
  const ejection = ejected(one('AWS::SQS::Queue', '{}', `${section}: {${name}: ${value}}`));
  expect(outputOf(ejection, undefined, WITHOUT_ENV)[section][name]).toEqual(outputOf(ejection.file)[section][name]);
});

test("a nested stack that the CDK has deployed before gets its new file's name, by which cdk diff finds it", () => {
  const metadata = "{'aws:asset:path': Old1A.nested.template.json, 'aws:asset:property': TemplateURL}";
  const folder = folderWith({
    'top.yaml': `Resources: {Child: {Type: AWS::CloudFormation::Stack, Metadata: ${metadata}, Properties: {TemplateURL: child.yaml}}}`,
    'child.yaml': one('AWS::SQS::Queue', '{}'),
  });
  const ejection = ejected({ templateFile: join(folder, 'top.yaml'), packageLocalFiles: true });
  let child: any;
  const { Child } = outputOf(ejection, (stack) => (child = stack.node.findChild('Child'))).Resources;
  expect(Child.Metadata['aws:asset:path']).toBe(child.templateFile);
});

test("a cut function whose code is in Globals keeps its asset's metadata, and one with its own code gets none of that", () => {
  const fn = (more: string) =>
    `{Type: AWS::Serverless::Function, Properties: {Runtime: nodejs22.x, Handler: a.b${more}}}`;
  const folder = folderWith({
    't.yaml': `${SAM}Globals: {Function: {CodeUri: src}}\nResources:\n  Shared: ${fn('')}\n  Own: ${fn(', InlineCode: a')}`,
    'src/a.js': '',
  });
  const props = { templateFile: join(folder, 't.yaml'), packageLocalFiles: true };
  const { Class } = ejected(props, { names: ['Shared', 'Own'], isCut: true });
  const { Shared, Own } = withScratchApp((app) => {
    const stack = new cdk.Stack(app, 'Stack');
    new Class(stack, 'Part', { template: new CfnInclude(stack, 'Template', props) });
    return synth(stack).Resources;
  }, WITH_ENV);
  expect([Shared, Own].map(({ Metadata }) => Metadata['aws:asset:property'])).toEqual(['CodeUri', undefined]);
});

describe.each([
  ['an L2', work(), undefined],
  ['an L1', work().replace('{Effect', '{Sid: a, Effect'), undefined],
  ['in the include', work(), ['Work']],
])('a function whose role, with a path, is %s', (_, source, names) => {
  test('takes a grant in the policy of that role alone, and waits for it', () => {
    const ejection = lifted(source, { names, isCut: names !== undefined });
    const { Resources, warnings } = outputOf(ejection, (scope) => {
      const fn = scope.node.findChild('Work');
      new cdk.aws_sns.Topic(scope, 'News').grantPublish(fn);
      new cdk.aws_s3.Bucket(scope, 'Files').addToResourcePolicy(
        new iam.PolicyStatement({ actions: ['s3:a'], resources: ['*'], principals: [fn.role] }),
      );
    });
    const ofType = (type: string) => Object.keys(Resources).filter((id) => Resources[id].Type.endsWith(type));
    const [[policy], [bucketPolicy]] = [ofType('IAM::Policy'), ofType('BucketPolicy')];
    expect([ofType('TopicPolicy'), Resources[policy].Properties.Roles, warnings]).toEqual([[], [{ Ref: 'Role' }], []]);
    expect(Resources.Work.DependsOn).toContain(policy);
    expect(Resources[bucketPolicy].Properties.PolicyDocument.Statement[0].Principal).toEqual({
      AWS: { 'Fn::GetAtt': ['Role', 'Arn'] },
    });
  });
});

test("the changelog's change mends a function that was ejected with an import of its role", () => {
  const typesWith = (role: string) => {
    const file = (name: string) => {
      const text = readFileSync(fixture(`released/version-3/eject/lib/${name}.ts`), 'utf8');
      // Older releases of the CDK lack that method, and the role's L2 brings the dependency anyway.
      const changed = text
        .replace('role: importedWorkerRole', `role: ${role}`)
        .replace(/^.*addResourceDependency.*/m, '');
      return { path: `${name}.ts`, text: changed, isThere: true };
    };
    const { Compute } = runFiles([file('compute'), file('cfn-lifted'), file('cfn-text')]) as any;
    return withScratchApp((app, props) => {
      const stack = new Compute(app, 'Stack', props);
      stack.node.findChild('Alerts').grantPublish(stack.node.findChild('Cleaner'));
      return Object.values<any>(synth(stack).Resources).map(({ Type }) => Type);
    }, WITH_ENV);
  };
  const [before, after] = ['importedWorkerRole', 'workerRole'].map(typesWith);
  expect(before.filter((type) => !after.includes(type))).toEqual(['AWS::SNS::TopicPolicy']);
});

test('the helpers can stand in one module', () => {
  const sources = [...new Set(Object.values(HELPERS))].map(helperSource).join('\n');
  const names = sources.match(/(?<=^(export )?(function|const|class|type|interface) )\w+/gm)!;
  expect(names).toEqual([...new Set([...names, ...Object.keys(HELPERS)])]);
});

describe("a function's logGroup", () => {
  const group = (name: string, type = 'AWS::Logs::LogGroup', more = '') =>
    `  Logs: {Type: '${type}', ${more}Properties: {LogGroupName: ${name}, RetentionInDays: 14}}\n`;
  const BY_REF = "!Sub '/aws/lambda/${Work}'";
  const LAMBDAS_OWN = { 'Fn::Join': ['', ['/aws/lambda/', { Ref: 'Work' }]] };

  test.each<[string, string, unknown, string[]?]>([
    ['an L2', work() + group(BY_REF), { Ref: 'Logs' }],
    ['named as the function is', work(', FunctionName: work') + group('/aws/lambda/work'), { Ref: 'Logs' }],
    ['an L1', work() + group(BY_REF).replace('14', '14, Next: 1'), { Ref: 'Logs' }],
    ["the CDK's custom resource", work() + group(BY_REF, 'Custom::LogRetention'), { Ref: 'Logs' }],
    ['in the include', work() + group(BY_REF), { Ref: 'Logs' }, ['Work']],
    ['conditional', IF_LIVE + work() + group(BY_REF, undefined, 'Condition: Live, '), LAMBDAS_OWN],
    ['not in the template', work(), LAMBDAS_OWN],
  ])('is the one that it has, where that is %s', (_, source, name, ...rest) => {
    const [names] = rest;
    const ejection = lifted(source, { names });
    const [before, after] = [
      outputOf(ejection),
      outputOf(ejection, (scope) => {
        const { logGroup } = scope.node.findChild('Work');
        new logs.CfnLogStream(cdk.Stack.of(scope), 'Stream', { logGroupName: logGroup.logGroupName });
      }),
    ].map(({ Resources }) => Resources);
    expect(Object.keys(after).filter((id) => !(id in before))).toEqual(['Stream']);
    expect(after.Stream.Properties.LogGroupName).toEqual(name);
  });
});

test("a function's code in a bucket brings no warning", () => {
  const ejection = lifted(work('', '{S3Bucket: builds, S3Key: a.zip}'));
  const stack = ejection.stack();
  const warnings = stack.node.findAll().flatMap(({ node }) => node.metadata.filter(({ type }) => /warning/.test(type)));
  expect([ejection.lifted, warnings]).toEqual([['Role', 'Work'], []]);
  assertEquivalent(stack, ejection.file);
});

test("a bucket's policy that gives the bucket's name keeps that, and takes a later statement", () => {
  const ejection = lifted({ templateFile: fixture('lift/data.yaml') });
  const { Resources } = outputOf(ejection, (stack) =>
    stack.node.findChild('Site').grantPut(new iam.ServicePrincipal('a')),
  );
  expect(Resources.SitePolicy.Properties.Bucket).toBe('shop-site');
  expect(JSON.stringify(Resources.SitePolicy)).toContain('s3:PutObject');
});

describe("the app's tags come out as they do on the include", () => {
  const queue = (tags: string) => one('AWS::SQS::Queue', `{Tags: ${tags}}`, IF_LIVE);
  const TAG = '{Key: team, Value: old}';
  const subnet = (tags: string) =>
    one(
      'AWS::EC2::Subnet',
      `{VpcId: v, AvailabilityZone: a, CidrBlock: 10.0.0.0/24${tags}}`,
      `  Table: {Type: AWS::EC2::RouteTable, Properties: {VpcId: v}}
  Link: {Type: AWS::EC2::SubnetRouteTableAssociation, Properties: {SubnetId: !Ref R, RouteTableId: !Ref Table}}`,
    );
  const CHANGES: ((tags: cdk.Tags) => unknown)[] = [
    (tags) => ['team', 'Name', 'added'].forEach((key) => tags.add(key, 'new')),
    (tags) => tags.add('kept', 'weak', { priority: 10 }),
    (tags) => ['team', 'Name'].forEach((key) => tags.remove(key)),
  ];

  /** The tags that are deployed under one value of the condition, in the order of their keys. */
  function deployed(tags: any, branch: 1 | 2): string[] {
    if (tags?.['Fn::If'] !== undefined) return deployed(tags['Fn::If'][branch], branch);
    if (tags === undefined || tags.Ref !== undefined) return [];
    if (Array.isArray(tags)) return tags.flatMap((tag) => deployed(tag, branch)).sort();
    return 'Key' in tags ? [JSON.stringify(Object.entries(tags).sort())] : Object.entries(tags).map(String).sort();
  }

  test.each([
    ['an L2', queue(`[${TAG}, {Key: kept, Value: a}]`), true],
    ['a subnet', subnet(''), true],
    ['a subnet with a Name', subnet(', Tags: [{Key: Name, Value: old}]'), true],
    ['an empty list', queue('[]'), false],
    ['a conditional tag', queue(`[{Key: kept, Value: 1}, !If [Live, ${TAG}, !Ref AWS::NoValue]]`), false],
    ['a conditional list', queue(`!If [Live, [${TAG}], !Ref AWS::NoValue]`), false],
    ['a tag with a key that the class lacks', queue(`[${TAG}, {Key: kept, Value: a, Next: b}]`), false],
    [
      'a conditional map',
      one(
        'AWS::SSM::Parameter',
        '{Type: String, Value: a, Tags: !If [Live, {team: old, kept: a}, {kept: a}]}',
        IF_LIVE,
      ),
      false,
    ],
    [
      'a scaling group',
      one(
        'AWS::AutoScaling::AutoScalingGroup',
        `{MinSize: 1, MaxSize: 1, Tags: [!If [Live, {Key: own, Value: a, PropagateAtLaunch: false}, !Ref AWS::NoValue]]}`,
        IF_LIVE,
      ),
      false,
    ],
  ])('for %s', (_, source, isLifted) => {
    const ejection = lifted(source);
    expect(ejection.lifted.includes('R')).toBe(isLifted);
    for (const change of CHANGES) {
      const [expected, actual] = [ejection.file, ejection].map((from) => {
        const { R, Table } = outputOf(from, (stack) => change(cdk.Tags.of(stack.node.root))).Resources;
        return [R, Table].flatMap((each) =>
          ([1, 2] as const).map((branch) => deployed(each?.Properties?.Tags, branch)),
        );
      });
      expect(actual).toEqual(expected);
    }
  });
});

describe('a call that would add a second of what the template has is named above its L2', () => {
  const SECRET = one('AWS::SecretsManager::Secret', '{Name: key, GenerateSecretString: {}}');
  const ATTACHED = `${SECRET}\n  Db: {Type: AWS::SecretsManager::SecretTargetAttachment, Properties: {SecretId: !Ref R, TargetId: a, TargetType: b}}`;
  const KEY = 'KeySchema: [{AttributeName: id, KeyType: HASH}]';
  const CAPACITY = 'ProvisionedThroughput: {ReadCapacityUnits: 5, WriteCapacityUnits: 5}';
  const TABLE = one(
    'AWS::DynamoDB::Table',
    `{TableName: orders, ${KEY}, ${CAPACITY}, AttributeDefinitions: [{AttributeName: id, AttributeType: S}],
      GlobalSecondaryIndexes: [{IndexName: all, ${KEY}, ${CAPACITY}, Projection: {ProjectionType: ALL}}]}`,
  );
  const more = (type: string, properties: string) => `\n  More: {Type: AWS::${type}, Properties: {${properties}}}`;
  const scaling = (id: string, dimension: string) =>
    more(
      'ApplicationAutoScaling::ScalableTarget',
      `ResourceId: ${id}, ScalableDimension: 'dynamodb:${dimension}CapacityUnits', ServiceNamespace: dynamodb, MinCapacity: 1, MaxCapacity: 9`,
    );
  const cautionsIn = (source: string) =>
    [...commentsIn(lifted(source).code).matchAll(/Use or change '(\w+)' instead of ([^,]+), which/g)].map(
      ([, name, calls]) => `${name}: ${calls}`,
    );

  test.each([
    [['More: addFunctionUrl'], work() + more('Lambda::Url', 'TargetFunctionArn: !GetAtt Work.Arn, AuthType: NONE')],
    [
      ['More: configureAsyncInvoke or its props'],
      work() + more('Lambda::EventInvokeConfig', 'FunctionName: !Ref Work, Qualifier: a'),
    ],
    [['More: currentVersion or addAlias'], work() + more('Lambda::Version', 'FunctionName: !Ref Work')],
    [[], work() + more('Lambda::Version', 'FunctionName: other')],
    [['More: addRotationSchedule'], SECRET + more('SecretsManager::RotationSchedule', 'SecretId: key')],
    [
      ['Db: attach', 'More: addRotationSchedule'],
      ATTACHED + more('SecretsManager::RotationSchedule', 'SecretId: !Ref Db'),
    ],
    [['More: autoScaleReadCapacity'], TABLE + scaling("!Sub 'table/${R}'", 'table:Read')],
    [['More: autoScaleWriteCapacity'], TABLE + scaling("!Join ['/', [table, !Ref R]]", 'table:Write')],
    [['More: autoScaleGlobalSecondaryIndexReadCapacity'], TABLE + scaling('table/orders/index/all', 'index:Read')],
    [[], TABLE + scaling('table/others', 'table:Read')],
  ])('%j', (cautions, source) => {
    expect(cautionsIn(source)).toEqual(cautions);
  });
});

describe('what the include would say stands in the code', () => {
  const samFunction = (more: string) =>
    one('AWS::Serverless::Function', `{Runtime: python3.12, Handler: a.b${more}}`, SAM);

  test.each([
    [
      "Warning: 'src' lacks what its requirements.txt lists (requests), and packaging installs nothing; run 'sam build'",
      samFunction(', CodeUri: src'),
      true,
    ],
    [
      "Warning: CloudFormation can't deploy local paths: 'src'; make an asset here",
      samFunction(', CodeUri: src'),
      false,
    ],
    ["Warning: 'R' has no CodeUri; make an asset here", samFunction(''), true],
    [
      "Warning: the local path 'gone' does not exist; make an asset here",
      `${samFunction(', CodeUri: !If [Live, gone, src]')}${IF_LIVE}`,
      true,
    ],
    ["Tags.of and permissions boundaries don't reach SAM's resources", samFunction(', InlineCode: a'), false],
    [
      "don't reach the resources of this loop",
      "Resources:\n  Fn::ForEach::L: [N, [A], {'Q${N}': {Type: AWS::SQS::Queue}}]",
      false,
    ],
    [
      "An import of 'Dead', which is no L2 here. A grant on it misses",
      one(
        'AWS::SQS::Queue',
        '{RedrivePolicy: {deadLetterTargetArn: !GetAtt Dead.Arn, maxReceiveCount: 1}}',
        '  Dead: {Type: AWS::SQS::Queue, Properties: {FifoQueue: false}}',
      ),
      false,
    ],
  ])('%s', (comment, source, packageLocalFiles) => {
    const folder = folderWith({ 't.yaml': source, 'src/a.py': 'import requests', 'src/requirements.txt': 'requests' });
    expect(commentsIn(lifted({ templateFile: join(folder, 't.yaml'), packageLocalFiles }).code)).toContain(comment);
  });

  test("but not what is about the file's text", () => {
    const { code, diagnostics } = ejected(one('AWS::SQS::Queue', '{DelaySeconds: 010}'));
    expect([diagnostics.length, commentsIn(code)]).toEqual([1, '']);
  });

  test.each([true, false])('a local path in a construct gets a warning at synthesis; cut: %s', (isCut) => {
    const ejection = ejected(work('', 'src'), { names: ['Work'], isCut });
    expect(outputOf(ejection).warnings).toEqual([expect.stringMatching(/^LOCAL_PATHS .*'src' that code gives 'Work'/)]);
    const mend = (part: any) => part.work.addPropertyOverride('Code', { ZipFile: 'a' });
    expect(outputOf(ejection, mend).warnings).toEqual([]);
  });
});
