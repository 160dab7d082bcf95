import { readFileSync } from 'node:fs';
import * as cdk from 'aws-cdk-lib';
import * as apigateway from 'aws-cdk-lib/aws-apigateway';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import { assertNoReplacements } from '../../lib/testing';
import { failureOf, lossesOf, warningsFor, withoutPlaces } from '../support/assertions';
import { fileWith, fixture, include, newStack, readIndependently, synth, thrownBy } from '../support/harness';

const templateFile = fixture('updates/snapshots.yaml');
const SOURCE = readFileSync(templateFile, 'utf8');

type Built = ReturnType<typeof include>;
type Edit = (built: Built) => unknown;

const addMethod = ({ stack, resource }: Built) =>
  new apigateway.CfnMethod(stack, 'Post', {
    restApiId: resource('Api').attrRestApiId,
    resourceId: 'root',
    httpMethod: 'POST',
  });

function renewed(edit: Edit = () => undefined, source = SOURCE, names = ['Published', 'Release']) {
  const built = include(source);
  for (const name of names) built.included.renewOnChange(name);
  edit(built);
  return built;
}

const idsIn = (template: any) =>
  ['Published', 'Release'].map((name) => Object.keys(template.Resources).find((id) => id.startsWith(name)) as string);

function staleIn({ stack, included }: Built) {
  synth(stack);
  return included.diagnostics.filter(({ code }) => code === 'STALE_SNAPSHOT').map(({ message }) => message);
}

/** Each edit, with the snapshots that capture it. */
const EDITS: [string, Edit, string[]][] = [
  ['authorization', ({ resource }) => (resource('Get').authorizationType = 'AWS_IAM'), ['Release']],
  ['a new method', addMethod, ['Release']],
  [
    "a method's condition",
    ({ resource, included }) =>
      (resource('Get').cfnOptions.condition =
        resource('Release').cfnOptions.condition =
        resource('Live').cfnOptions.condition =
        included.getOutput('Served').condition =
          included.getCondition('IsLive')),
    ['Release'],
  ],
  ["the API's policy", ({ resource }) => (resource('Api').policy = { Statement: [] }), ['Release']],
  ['the name of the alias that a method calls', ({ resource }) => (resource('Current').name = 'other'), ['Release']],
  ['code', ({ resource }) => (resource('Work').code = { zipFile: 'two' }), ['Published']],
  ['a variable from an L2', ({ included }) => included.getFunction('Work').addEnvironment('MODE', 'b'), ['Published']],
  ["a layer's content", ({ resource }) => (resource('Shared').content.s3Key = 'two.zip'), ['Published']],
  [
    'a mapping that the function reads',
    ({ included }) => included.getMapping('Limits').setValue('work', 'memory', 256),
    ['Published'],
  ],
  ['the name of a queue that it is given', ({ resource }) => (resource('Jobs').queueName = 'jobs'), ['Published']],
  ['tags', ({ stack }) => cdk.Tags.of(stack).add('team', 'till'), []],
  ['concurrency', ({ resource }) => (resource('Work').reservedConcurrentExecutions = 5), []],
  ["the API's description", ({ resource }) => (resource('Api').description = 'Orders'), []],
  ["a method's metadata", ({ resource }) => resource('Get').addMetadata('a', 'b'), []],
  ["a stage's variables", ({ resource }) => (resource('Live').variables = { a: 'b' }), []],
  ["a queue's delay", ({ resource }) => (resource('Jobs').delaySeconds = 5), []],
  ['another cell of the mapping', ({ included }) => included.getMapping('Limits').setValue('work', 'unused', 2), []],
  ['a method of another API', ({ stack }) => new apigateway.RestApi(stack, 'Other').root.addMethod('GET'), []],
];

describe('an edit to what a written snapshot captures', () => {
  test.each(EDITS)('%s', (_, edit, names) => {
    const built = include({ templateFile });
    edit(built);
    expect(staleIn(built)).toEqual(names.map((name) => expect.stringContaining(`call renewOnChange('${name}')`)));
  });

  test('is told with what changed, at the snapshot', () => {
    const built = include({ templateFile });
    built.resource('Get').authorizationType = 'AWS_IAM';
    synth(built.stack);
    expect(built.included.diagnostics).toMatchObject([
      {
        path: '/Resources/Release',
        message:
          "code changes 'Get', but the snapshot 'Release' goes on serving what it captured when it was made; call renewOnChange('Release')",
      },
    ]);
  });

  test('is not seen in renamed IDs, in tokens for parameters, or in what code alone made', () => {
    const stack = newStack();
    const built = include(
      SOURCE.replace('ZipFile: one', 'ZipFile: !Ref Stage'),
      { preserveLogicalIds: false, parameters: { Stage: new cdk.CfnParameter(stack, 'Given').valueAsString } },
      stack,
    );
    new lambda.CfnVersion(stack, 'Own', { functionName: built.resource('Work').ref });
    expect(staleIn(built)).toEqual([]);
    built.resource('Work').timeout = 5;
    stack.node.root.synth({ force: true });
    expect(staleIn(built)).toEqual([expect.stringContaining("renewOnChange('Published')")]);
  });

  const socket = (stage: string) => `Resources:
  Api: {Type: AWS::ApiGatewayV2::Api}
  It: {Type: AWS::ApiGatewayV2::Route, Properties: {ApiId: !Ref Api, RouteKey: a}}
  Release: {Type: AWS::ApiGatewayV2::Deployment, Properties: {ApiId: !Ref Api}}
  Live: {Type: AWS::ApiGatewayV2::Stage, Properties: {ApiId: !Ref Api, StageName: a, ${stage}}}`;
  const machine = (more: string) => `Resources:
  It: {Type: AWS::StepFunctions::StateMachine, Properties: {RoleArn: «a|b»}}
  Published: {Type: AWS::StepFunctions::StateMachineVersion, Properties: {StateMachineArn: !GetAtt It.Arn${more}}}`;
  const sam = (more: string) => `Transform: AWS::Serverless-2016-10-31
Resources:
  It: {Type: AWS::Serverless::Function, Properties: {InlineCode: x, Runtime: r, Handler: h, ${more}}}`;
  const samApi = (more: string) =>
    `Transform: AWS::Serverless-2016-10-31\nResources:\n  It: {Type: AWS::Serverless::Api, Properties: {StageName: a${more}}}`;
  const FOLLOWING = ', StateMachineRevisionId: !GetAtt It.StateMachineRevisionId';
  const named = `Resources:
  It: {Type: AWS::Lambda::Function, Properties: {FunctionName: work, Role: r, Code: {ZipFile: x}}}
  Published: {Type: AWS::Lambda::Version, Properties: {FunctionName: work}}`;

  test.each([
    ['a route', socket('DeploymentId: !Ref Release'), 'RouteKey', "renewOnChange('Release')"],
    ['a route of an API that deploys itself', socket('AutoDeploy: true'), 'RouteKey', undefined],
    ['a state machine', machine(''), 'RoleArn', "renewOnChange('Published')"],
    ['a state machine whose version follows it', machine(FOLLOWING), 'RoleArn', undefined],
    ['a function that its version names', named, 'Handler', "renewOnChange('Published')"],
    ["what SAM's hash leaves out", sam('AutoPublishAlias: a'), 'Handler', 'set its AutoPublishAliasAllProperties'],
    ["what SAM's hash has", sam('AutoPublishAlias: a'), 'InlineCode', undefined],
    [
      'anything, where SAM hashes all',
      sam('AutoPublishAlias: a, AutoPublishAliasAllProperties: true'),
      'Handler',
      undefined,
    ],
    ["a SAM function's role", sam('AutoPublishAlias: a'), 'PermissionsBoundary', undefined],
    ["a SAM API's policy", samApi(''), 'Policy', 'set its AlwaysDeploy'],
    ['the same, where it is always deployed', samApi(', AlwaysDeploy: true'), 'Policy', undefined],
    ["a SAM API's definition", samApi(''), 'Cors', undefined],
    ['a SAM function with no alias', sam(''), 'Handler', undefined],
  ])('%s', (_, source, property, advice) => {
    const built = include(source);
    built.resource('It').addPropertyOverride(property, 'other');
    expect(staleIn(built)).toEqual(advice === undefined ? [] : [expect.stringContaining(advice)]);
  });

  test('is told by assertNoReplacements too, also if it is made in the file', () => {
    expect(warningsFor(SOURCE.replace('NONE', '«NONE|AWS_IAM»'))).toEqual([
      "Release is not renewed, so the change to Get won't go live",
    ]);
    expect(warningsFor(sam('AutoPublishAlias: a, Timeout: «1|2»'))).toEqual([
      "SAM's snapshot of It is not renewed, so the change to It won't go live",
    ]);
    const implicit = `${sam('Events: {Get: {Type: Api, Properties: {Path: /, Method: get}}}')}\nGlobals: {Api: {MinimumCompressionSize: «1|2»}}`;
    expect(warningsFor(implicit)).toEqual([
      expect.stringContaining("SAM's snapshot of ServerlessRestApi is not renewed"),
    ]);
    const retained = SOURCE.replace('ZipFile: one', 'ZipFile: «one|two»').replace(
      '  Published:\n',
      '  Published:\n«|    DeletionPolicy: Retain\n»',
    );
    expect(warningsFor(retained)).toEqual([expect.stringContaining('Published is not renewed')]);
    expect(warningsFor(machine(FOLLOWING))).toEqual([]);
  });

  test('a version that is published again with no change gets a warning, since AWS refuses that', () => {
    const REFUSED = expect.stringContaining('is published anew with no change to what it captures');
    expect(warningsFor(sam('AutoPublishAlias: a, AutoPublishAliasAllProperties: true«|, Tags: {a: b}»'))).toEqual([
      REFUSED,
    ]);
    const { stack } = renewed(undefined, machine(''), ['Published']);
    expect([...assertNoReplacements(stack, fileWith(machine('')))]).toEqual([REFUSED]);
  });
});

describe('renewOnChange', () => {
  const untouched = () => synth(renewed().stack);

  test('changes the IDs, the references to them and the description of the function, and nothing else', () => {
    // These are the logical IDs of deployed stacks, so they must stay.
    const [version, deployment] = ['ef1af01317', '1aafa7750a'];
    const expected = SOURCE.replaceAll('Published', `Published${version}`)
      .replaceAll('Release', `Release${deployment}`)
      .replace('Takes orders', `Takes orders (version ${version})`);
    const built = renewed();
    expect(synth(built.stack)).toEqual(readIndependently(expected));
    expect(built.included.diagnostics).toEqual([]);
  });

  test.each(EDITS)('%s', (_, edit, names) => {
    const [built, before] = [renewed(edit), idsIn(untouched())];
    const changed = idsIn(synth(built.stack)).filter((id) => !before.includes(id));
    expect(changed.map((id) => id.slice(0, -10))).toEqual(names);
    expect(staleIn(built)).toEqual([]);
  });

  test('follows an edit to the file, and not the way in which that is written', () => {
    const idsFor = (from: string, to: string) => idsIn(synth(renewed(undefined, SOURCE.replace(from, to)).stack));
    expect(idsFor('ZipFile: one', 'ZipFile: two')[0]).not.toBe(idsIn(untouched())[0]);
    expect(idsFor('S3Bucket: code, S3Key: one.zip', "S3Key: !Sub 'one.zip', S3Bucket: code")).toEqual(
      idsIn(untouched()),
    );
  });

  test('renews a deployment with a version that its method calls', () => {
    const source = SOURCE.replace('${Current}', '${Published}');
    const [before, after] = [undefined, ({ resource }: Built) => (resource('Work').timeout = 5)].map((edit) =>
      idsIn(synth(renewed(edit, source).stack)),
    );
    expect(after.filter((id) => before.includes(id))).toEqual([]);
  });

  test("renews for the same edits as the CDK's own RestApi and currentVersion", () => {
    const build = (edit: (work: lambda.CfnFunction, get: apigateway.CfnMethod) => unknown) => {
      const stack = newStack();
      const work = new lambda.Function(stack, 'Work', {
        runtime: lambda.Runtime.NODEJS_22_X,
        handler: 'a.b',
        code: lambda.Code.fromInline('x'),
      });
      const get = new apigateway.RestApi(stack, 'Api').root.addMethod('GET');
      work.addAlias('live');
      edit(work.node.defaultChild as any, get.node.defaultChild as any);
      return synth(stack);
    };
    const snapshotsIn = ({ Resources }: any) =>
      Object.keys(Resources).filter((id) => /::(Version|Deployment)$/.test(Resources[id].Type));
    const source = build(() => undefined);
    const ours = (edit: Parameters<typeof build>[0]) => {
      const { stack, included } = include({ template: source });
      for (const id of snapshotsIn(source)) included.renewOnChange(id);
      edit(
        included.findResources('AWS::Lambda::Function')[0] as any,
        included.findResources('AWS::ApiGateway::Method')[0] as any,
      );
      return synth(stack);
    };
    const edits: Parameters<typeof build>[0][] = [
      (work) => (work.timeout = 9),
      (work) => (work.handler = 'c.d'),
      (work) => (work.reservedConcurrentExecutions = 1),
      (work) => cdk.Tags.of(work).add('a', 'b'),
      (_, get) => get.addMetadata('a', 'b'),
    ];
    const renewals = (make: typeof build) => {
      const before = snapshotsIn(make(() => undefined));
      return edits.map((edit) => snapshotsIn(make(edit)).map((id) => !before.includes(id)));
    };
    expect(renewals(ours)).toEqual(renewals(build));
    expect(renewals(ours).flat()).toContain(true);
  });

  test('makes a deployment wait for every method, and for a conditional one only where that exists', () => {
    const template = synth(
      renewed((built) => {
        addMethod(built);
        const put = new apigateway.CfnMethod(built.stack, 'Put', {
          restApiId: built.resource('Api').ref,
          resourceId: 'root',
          httpMethod: 'PUT',
        });
        put.cfnOptions.condition = built.included.getCondition('IsLive');
      }).stack,
    );
    expect(template.Resources[idsIn(template)[1]]).toMatchObject({
      DependsOn: ['Get', 'Post'],
      Metadata: { ConditionalDependencies: [{ 'Fn::If': ['IsLive', { Ref: 'Put' }, { Ref: 'AWS::NoValue' }] }] },
    });
  });

  test.each<[string, Edit]>([
    ['removed', ({ included }) => included.removeResource('Get')],
    ['replaced', ({ resource }) => (resource('Get').httpMethod = 'PUT')],
  ])('warns that a method which is %s is deleted too late for the new deployment', (_, edit) => {
    const built = renewed(edit);
    expect([...assertNoReplacements(built.stack, templateFile, { allow: ['Get'] })]).toEqual([
      expect.stringContaining('Release is renewed before the old Get is deleted'),
    ]);
    expect(staleIn(built)).toEqual([expect.stringContaining("code removes or replaces 'Get'")]);
    expect(idsIn(synth(built.stack))[1]).not.toBe(idsIn(untouched())[1]);
    const unrenewed = include({ templateFile });
    edit(unrenewed);
    expect(staleIn(unrenewed)).toEqual([expect.stringContaining("call renewOnChange('Release')")]);
  });

  test('reports a cycle that the waiting makes', () => {
    const { stack } = renewed((built) => (addMethod(built).operationName = built.resource('Live').ref));
    expect(thrownBy(() => synth(stack)).diagnostics).toMatchObject([{ code: 'CYCLE' }]);
  });

  test("warns of methods in a loop, which it can't wait for", () => {
    const loop =
      "  Fn::ForEach::Verbs: [V, [PUT], {'M${V}': {Type: AWS::ApiGateway::Method, Properties: {RestApiId: !Ref Api, HttpMethod: !Ref V}}}]\n";
    const source = `Transform: AWS::LanguageExtensions\n${SOURCE.replace('Outputs:', () => `${loop}Outputs:`)}`;
    expect(staleIn(renewed(undefined, source))).toEqual([expect.stringContaining("set 'expandLoops'")]);
    const [put, post] = [source, source.replace('[PUT]', '[POST]')].map(
      (text) => idsIn(synth(renewed(undefined, text).stack))[1],
    );
    expect(put).not.toBe(post);
  });

  test("is followed by code's references, from other stacks too, and after other renamings", () => {
    const { stack } = renewed(({ resource, stack: own }) => {
      resource('Release').overrideLogicalId('ReleaseOne');
      new cdk.CfnOutput(newStack(own.node.root as cdk.App, 'Other'), 'Used', { value: resource('Release').ref });
    });
    const template = synth(stack);
    expect(idsIn(template)[1]).toMatch(/^ReleaseOne[0-9a-f]{10}$/);
    expect(Object.values<any>(template.Outputs).map(({ Value }) => Value)).toContainEqual({ Ref: idsIn(template)[1] });
  });

  test.each([
    ['!Ref AWS::NoValue', (stamp: string) => stamp],
    ['!Ref Stage', (stamp: string) => ({ 'Fn::Join': [' ', [{ Ref: 'Stage' }, stamp]] })],
    ['!If [IsLive, a, !Ref AWS::NoValue]', (stamp: string) => ({ 'Fn::If': ['IsLive', `a ${stamp}`, stamp] })],
  ])('adds the hash to the description %s', (description, expected) => {
    const template = synth(renewed(undefined, SOURCE.replace('Takes orders', description)).stack);
    expect(template.Resources.Work.Properties.Description).toEqual(
      expected(`(version ${idsIn(template)[0].slice(-10)})`),
    );
  });

  test.each([
    ['a description with no room', SOURCE.replace('Takes orders', 'x'.repeat(236)), 'shorten it to 235 characters'],
    [
      'a function in another stack',
      SOURCE.replace('{FunctionName: !Ref Work}', '{FunctionName: !Ref Stage}'),
      'its FunctionName names nothing in this stack',
    ],
  ])('refuses %s', (_, source, message) => {
    expect(thrownBy(() => synth(renewed(undefined, source).stack)).diagnostics).toMatchObject([
      { code: 'EDIT_NOT_APPLICABLE', message: expect.stringContaining(message) },
    ]);
  });

  test("refuses a computed name that comes to the snapshot, since that can't follow", () => {
    const source = `Transform: AWS::LanguageExtensions\n${SOURCE.replace('DeploymentId: !Ref Release', "DeploymentId: {Ref: !Sub 'Release'}")}`;
    expect(thrownBy(() => synth(renewed(undefined, source).stack)).diagnostics).toMatchObject([
      { code: 'UNKNOWN_REF', message: expect.stringContaining("comes to 'Release'") },
    ]);
  });

  test('keeps its hashes for conditions, parameters and lookups', () => {
    const timeout =
      "      Timeout: !If [Both, !FindInMap [Limits, !Ref Stage, memory], !Sub '${AWS::Region}-${Jobs.Arn}']\n";
    const source = SOURCE.replace('      Runtime:', () => `${timeout}      Runtime:`)
      .replace('Mappings:', '  Both: !And [!Condition IsLive, !Not [!Equals [a, !Ref AWS::Region]]]\nMappings:')
      .replace('    DependsOn: Get\n', '')
      .replace('  Get:\n', '  Get:\n    Condition: Both\n');
    expect(idsIn(synth(renewed(undefined, source).stack))).toEqual(['Publishedf7df919b3e', 'Releaseeb7f7912d5']);
  });

  test('refuses a type that is no snapshot', () => {
    expect(() => include({ templateFile }).included.renewOnChange('Live')).toThrow(
      "'Live' is of type AWS::ApiGateway::Stage, which is no snapshot",
    );
  });

  test('passes assertNoReplacements, at the first deployment and at later ones', () => {
    const edited = () =>
      renewed(({ resource }) => [(resource('Work').timeout = 5), (resource('Get').apiKeyRequired = true)]).stack;
    expect([...assertNoReplacements(renewed().stack, templateFile)]).toEqual([]);
    expect([...assertNoReplacements(edited(), templateFile)]).toEqual([]);
    expect([...assertNoReplacements(edited(), fileWith(JSON.stringify(untouched())))]).toEqual([]);
  });

  test('does not hide what a renewal replaces, nor a snapshot that just goes', () => {
    const source = SOURCE.replace(
      'Outputs:',
      '  Q: {Type: AWS::SQS::Queue, Properties: {QueueName: !Ref Release}}\nOutputs:',
    );
    expect(
      withoutPlaces(failureOf(() => assertNoReplacements(renewed(undefined, source).stack, fileWith(source)))),
    ).toEqual([expect.stringMatching(/^Q \w+ be replaced/)]);
    expect(lossesOf(SOURCE.replaceAll('Published', '«Published|Published2»'))).toEqual(['Published will be deleted']);
  });
});
