// An ejected version or deployment keeps its logical ID until what it captures changes.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as cdk from 'aws-cdk-lib';
import * as apigateway from 'aws-cdk-lib/aws-apigateway';
import { CfnInclude } from '../../lib';
import { capturedHash } from '../../lib/eject/helpers/cfn-renew';
import { usersApps } from '../../lib/standalone/apps';
import { SNAPSHOT_KINDS } from '../../lib/template/updates/snapshot-kinds';
import { assertNoReplacements } from '../../lib/testing';
import { commentsIn, edited, ejected } from '../support/eject';
import { codes, fixture, folderWith, IF_LIVE, newApp, newStack, one, synth } from '../support/harness';

const SOURCE = readFileSync(fixture('updates/snapshots.yaml'), 'utf8');
const NAMES = ['Published', 'Release'];

const idsIn = ({ Resources }: any) => NAMES.map((name) => Object.keys(Resources).find((id) => id.startsWith(name))!);
const renewedIn = (template: any) => NAMES.filter((name) => !(name in template.Resources));
const l1 = (stack: cdk.Stack, id: string): any => {
  const construct = stack.node.findChild(id);
  return construct.node.defaultChild ?? construct;
};

const addMethod = (stack: cdk.Stack) =>
  new apigateway.CfnMethod(stack, 'Post', {
    restApiId: l1(stack, 'Api').attrRestApiId,
    resourceId: 'root',
    httpMethod: 'POST',
  });

/** Each edit, with the snapshots that capture it. */
const EDITS: [string, (stack: cdk.Stack) => unknown, string[]][] = [
  ['nothing', () => undefined, []],
  ['code', (stack) => (l1(stack, 'Work').code = { zipFile: 'two' }), ['Published']],
  ['a variable', (stack) => l1(stack, 'Work').addPropertyOverride('Environment.Variables.A', 'b'), ['Published']],
  ["a layer's content", (stack) => l1(stack, 'Shared').addPropertyOverride('Content.S3Key', 'two'), ['Published']],
  ['a cell that it reads', (stack) => l1(stack, 'Limits').setValue('work', 'memory', 256), ['Published']],
  ['the name of a queue that it is given', (stack) => (l1(stack, 'Jobs').queueName = 'jobs'), ['Published']],
  ['authorization', (stack) => (l1(stack, 'Get').authorizationType = 'AWS_IAM'), ['Release']],
  ['the name of the alias that a method calls', (stack) => (l1(stack, 'Current').name = 'other'), ['Release']],
  ['a new method', addMethod, ['Release']],
  [
    'a new path through an import',
    (stack) => {
      const { ref: restApiId, attrRootResourceId: rootResourceId } = l1(stack, 'Api');
      apigateway.RestApi.fromRestApiAttributes(stack, 'Same', { restApiId, rootResourceId }).root.addResource('new');
    },
    ['Release'],
  ],
  ["the API's policy", (stack) => (l1(stack, 'Api').policy = { Statement: [] }), ['Release']],
  ['tags', (stack) => cdk.Tags.of(stack).add('team', 'till'), []],
  ['concurrency', (stack) => (l1(stack, 'Work').reservedConcurrentExecutions = 5), []],
  ["a queue's delay", (stack) => (l1(stack, 'Jobs').delaySeconds = 5), []],
  ['another cell', (stack) => l1(stack, 'Limits').setValue('work', 'unused', 2), []],
  ['a method of another API', (stack) => new apigateway.RestApi(stack, 'Other').root.addMethod('GET'), []],
];

describe.each(['L1', 'L2'] as const)('as %ss', (layer) => {
  let ejection: ReturnType<typeof ejected>;
  beforeAll(() => void (ejection = ejected(SOURCE, { layer })));

  test.each(EDITS)('after a change to %s', (_, edit, names) => {
    const outputs = [{}, ...usersApps()].map(({ context, env }) => {
      const stack = ejection.stack(newApp({ context }), { env });
      edit(stack);
      return synth(stack);
    });
    expect(outputs.map(renewedIn)).toEqual([names, names, names]);
    expect(new Set(outputs.map((output) => idsIn(output).join())).size).toBe(1);
  });

  test('what names a renewed snapshot follows it, and the assertion passes the update', () => {
    const stack = ejection.stack();
    l1(stack, 'Work').code = { zipFile: 'two' };
    addMethod(stack);
    const output = synth(stack);
    const [version, deployment] = idsIn(output);
    expect(output.Resources.Current.Properties.FunctionVersion).toEqual({ 'Fn::GetAtt': [version, 'Version'] });
    expect(output.Resources.Live.Properties.DeploymentId).toEqual({ Ref: deployment });
    expect(output.Resources[deployment].DependsOn).toEqual(expect.arrayContaining(['Get', 'Post']));
    expect(assertNoReplacements(stack, ejection.file)).toEqual([]);
  });

  test("the digits of a new ID, as the call's hash, bring the deployed ID back", () => {
    const change = (code: string) => code.replace("'one'", "'two'");
    const [renewed] = idsIn(synth(edited(ejection, change)));
    const settled = edited(ejection, (code) =>
      change(code).replace(/(?<=logicalId: 'Published', hash: ')\w+/, renewed.slice(-10)),
    );
    expect([renewed.length, renewedIn(synth(settled))]).toEqual(['Published'.length + 10, []]);
  });
});

test.each([...SNAPSHOT_KINDS])('the helper takes a %s to capture what the include does', (type, kind) => {
  const hashWith = (properties: object, partType?: string) => {
    const stack = newStack();
    const source = new cdk.CfnResource(stack, 'Source', { type: kind.subjectType, properties });
    const named = { properties: { [kind.subjectKey]: source.ref } };
    if (partType !== undefined) new cdk.CfnResource(stack, 'Part', { type: partType, ...named });
    return capturedHash(new cdk.CfnResource(stack, 'Snapshot', { type, ...named }), source);
  };
  const plain = hashWith({});
  expect(kind.ignored.filter((name) => hashWith({ [name]: 'a' }) !== plain)).toEqual([]);
  expect(kind.partTypes.filter((partType) => hashWith({}, partType) === plain)).toEqual([]);
  expect(hashWith({ Other: 'a' })).not.toBe(plain);
});

const WORK = (code = '{ZipFile: one}') =>
  `Resources:\n  Work: {Type: AWS::Lambda::Function, Properties: {Role: r, Runtime: nodejs22.x, Handler: a.b, Code: ${code}}}\n`;
const version = (name: string, of = '!Ref Work') =>
  `  ${name}: {Type: AWS::Lambda::Version, Properties: {FunctionName: ${of}}}\n`;
const api = (method: string, more = '') => `  Api: {Type: AWS::ApiGateway::RestApi}
  Get: {Type: AWS::ApiGateway::Method, ${more}Properties: {RestApiId: !Sub '\${Api}', ResourceId: r, HttpMethod: GET${method}}}
  Release: {Type: AWS::ApiGateway::Deployment, Properties: {RestApiId: !Ref Api}}\n`;

test('new local code renews a version in a child, and the bucket of the asset does not', () => {
  const folder = folderWith({
    'top.yaml': 'Resources: {Child: {Type: AWS::CloudFormation::Stack, Properties: {TemplateURL: child.yaml}}}',
    'child.yaml': WORK('src') + version('Published'),
    'src/a.js': 'one',
  });
  const { stack } = ejected({ templateFile: join(folder, 'top.yaml'), packageLocalFiles: true });
  const idFor = (props: object) => idsIn(synth(stack(newApp(), props).node.findChild('Child') as cdk.Stack))[0];
  expect([idFor({}), idFor({ synthesizer: new cdk.DefaultStackSynthesizer({ qualifier: 'other' }) })]).toEqual([
    'Published',
    'Published',
  ]);
  writeFileSync(join(folder, 'src/a.js'), 'other');
  cdk.AssetStaging.clearAssetHashCache();
  expect(idFor({})).toMatch(/^Published[0-9a-f]{10}$/);
});

test('another version of an object renews, also where its key looks like an asset', () => {
  const ejection = ejected(
    WORK(`{S3Bucket: b, S3Key: ${'a'.repeat(64)}.zip, S3ObjectVersion: one}`) + version('Published'),
  );
  expect(synth(edited(ejection, (code) => code.replace("'one'", "'two'"))).Resources.Published).toBeUndefined();
});

test('a new version renews the deployment whose method calls it', () => {
  const ejection = ejected(WORK() + version('Published') + api(', Integration: {Type: AWS, Uri: !Ref Published}'));
  expect(renewedIn(synth(edited(ejection, (code) => code.replace("'one'", "'two'"))))).toEqual(NAMES);
});

test.each([
  [
    'has a condition',
    'Condition: Live, ',
    undefined,
    [{ 'Fn::If': ['Live', { Ref: 'Get' }, { Ref: 'AWS::NoValue' }] }],
  ],
  ['has none', '', ['Get'], undefined],
  ['waits for the deployment itself', 'DependsOn: Release, ', undefined, undefined],
])('a renewed deployment, and a method that %s', (_, more, dependsOn, references) => {
  const stack = edited(ejected(`${IF_LIVE}Resources:\n${api('', more)}`), (code) => code.replace("'GET'", "'PUT'"));
  const output = synth(stack);
  const { DependsOn, Metadata } = output.Resources[idsIn(output)[1]];
  expect(output.Resources.Release).toBeUndefined();
  expect([DependsOn, Metadata?.ConditionalDependencies]).toEqual([dependsOn, references]);
});

test.each([
  ['it is one of several', WORK() + version('Published') + version('Older')],
  ['this stack has nothing that it captures', `Resources:\n${version('Published', 'far')}`],
  ['SAM makes what it captures', WORK().replace('Lambda::', 'Serverless::') + version('Published')],
  [
    'a loop makes it',
    `${WORK()}  Fn::ForEach::L: [N, [A], {'V\${N}': {Type: AWS::Lambda::Version, Properties: {FunctionName: !Ref Work}}}]`,
  ],
  ['other code has its logical ID as text', `${WORK()}${version('Published')}Metadata: {a: !Sub '\${ Published }\${'}`],
])('the code says that it does not renew a snapshot because %s', (reason, source) => {
  const { code } = ejected(source);
  expect(code).not.toContain('renewOnChange');
  expect(commentsIn(code)).toContain(`That is not done for you, because ${reason}`);
});

test.each([
  ['Function', 'InlineCode: a, AutoPublishAlias: live', 'AutoPublishAliasAllProperties'],
  ['Function', 'InlineCode: a', undefined],
  ['Api', 'StageName: a', 'AlwaysDeploy'],
  ['Api', 'StageName: a, AlwaysDeploy: true', undefined],
])("the code says whether a change may not go live on SAM's %s with %s", (type, properties, remedy) => {
  const { code } = ejected(one(`AWS::Serverless::${type}`, `{${properties}}`));
  expect(/For the others, set its (\w+)/.exec(commentsIn(code))?.[1]).toBe(remedy);
});

test('beside an include, the code says at each place which call renews, and that call does', () => {
  const first = ejected(SOURCE, { names: ['Work', 'Release'], isCut: true });
  const second = ejected({ templateFile: first.file }, { names: ['Get'], isCut: true });
  expect(commentsIn(first.code)).toMatch(/'Published' captures this\. .*template\.renewOnChange\('Published'\)/);
  expect(commentsIn(first.code)).toMatch(/not renewed by itself\. .*template\.renewOnChange\('Release'\)/);
  expect(commentsIn(second.code)).toMatch(/'Release' may capture this\. .*template\.renewOnChange\('Release'\)/);
  const idsWith = (zipFile: string, httpMethod: string) => {
    const stack = newStack();
    const template = new CfnInclude(stack, 'Template', { templateFile: first.file });
    new first.Class(stack, 'First', { template }).work.code = { zipFile };
    new second.Class(stack, 'Second', { template }).get.httpMethod = httpMethod;
    for (const name of NAMES) template.renewOnChange(name);
    const ids = idsIn(synth(stack));
    expect(codes(template.diagnostics)).toEqual([]);
    return ids;
  };
  expect(new Set([...idsWith('one', 'GET'), ...idsWith('two', 'PUT')]).size).toBe(4);
});
