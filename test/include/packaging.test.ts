import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import * as cdk from 'aws-cdk-lib';
import { Annotations, Match } from 'aws-cdk-lib/assertions';
import { brief, codes, errorsOf, fixture, folderWith, include, newApp, newStack, one, synth } from '../support/harness';

const FILES = {
  'code/index.js': 'code',
  'one.txt': 'one',
  'app.jar': 'PK\x03\x04jar',
  'image/Dockerfile': 'FROM scratch',
  'image.tar': 'tar',
  'child.yaml': 'Resources: {Inner: {Type: "Custom::A"}}',
};
const BUCKET = 'cdk-hnb659fds-assets-111111111111-eu-west-1';
const SAM = 'Transform: AWS::Serverless-2016-10-31\n';
const withEnv = (app = newApp()) => newStack(app, 'Stack', { env: { account: '111111111111', region: 'eu-west-1' } });
const fileAmong = (text: string, files = {}) =>
  join(folderWith({ ...FILES, 'template.yaml': text, ...files }), 'template.yaml');
const packaged = (text: string, stack = withEnv(), props = {}) =>
  include({ templateFile: fileAmong(text), packageLocalFiles: true, ...props }, {}, stack);
/** Hashes become `#`. */
const plain = (value: unknown) => JSON.parse(JSON.stringify(value).replace(/[0-9a-f]{64}/g, '#'));

/** The names of the files in each zip asset, and the text of each other one. */
function assetsOf(stack: cdk.Stack) {
  const { directory } = (stack.node.root as cdk.App).synth({ force: true });
  const paths = Object.values<any>(JSON.parse(readFileSync(join(directory, 'Stack.assets.json'), 'utf8')).files).map(
    ({ source }) => join(directory, source.path),
  );
  return paths
    .filter((path) => !path.endsWith('template.json'))
    .map((path) => (statSync(path).isDirectory() ? readdirSync(path) : readFileSync(path, 'latin1')));
}

const uri = `s3://${BUCKET}/#.txt`;
const [location, zipped] = ['txt', 'zip'].map((extension) => ({ Bucket: BUCKET, Key: `#.${extension}` }));
const lambda = { S3Bucket: BUCKET, S3Key: '#.zip' };
const url = { 'Fn::Sub': `https://s3.eu-west-1.\${AWS::URLSuffix}/${BUCKET}/#.txt` };
const templates = ['RequestMappingTemplateS3Location', 'ResponseMappingTemplateS3Location', 'CodeS3Location'];

test.each<[string, string, unknown]>([
  ['Serverless::Function', 'CodeUri', zipped],
  ['Serverless::LayerVersion', 'ContentUri', zipped],
  ['Serverless::Api', 'DefinitionUri', location],
  ['Serverless::HttpApi', 'DefinitionUri', location],
  ['Serverless::StateMachine', 'DefinitionUri', location],
  ['Serverless::GraphQLApi', 'SchemaUri', uri],
  ['Serverless::GraphQLApi', 'Functions.f.CodeUri', uri],
  ['Serverless::GraphQLApi', 'Resolvers.Query.q.CodeUri', uri],
  ['Lambda::Function', 'Code', lambda],
  ['Lambda::LayerVersion', 'Content', lambda],
  ['StepFunctions::StateMachine', 'DefinitionS3Location', location],
  ['ApiGateway::RestApi', 'BodyS3Location', location],
  ['ApiGatewayV2::Api', 'BodyS3Location', location],
  ['AppSync::GraphQLSchema', 'DefinitionS3Location', uri],
  ...['Resolver', 'FunctionConfiguration'].flatMap((type) =>
    templates.map((property): [string, string, unknown] => [`AppSync::${type}`, property, uri]),
  ),
  ['ElasticBeanstalk::ApplicationVersion', 'SourceBundle', { S3Bucket: BUCKET, S3Key: '#.txt' }],
  ['Glue::Job', 'Command.ScriptLocation', uri],
  ['CodeCommit::Repository', 'Code.S3', zipped],
  ['CloudFormation::StackSet', 'TemplateURL', url],
  ['CloudFormation::ModuleVersion', 'ModulePackage', uri],
  ['CloudFormation::ResourceVersion', 'SchemaHandlerPackage', uri],
])('%s %s takes its form', (type, property, wanted) => {
  const nest = (value: unknown) => property.split('.').reduceRight((inner, key) => ({ [key]: inner }), value);
  const { output, stack, included } = packaged(SAM + one(`AWS::${type}`, JSON.stringify(nest('one.txt'))));
  expect(plain(output().Resources.R.Properties)).toEqual(nest(wanted));
  expect(assetsOf(stack)).toEqual([JSON.stringify(wanted).includes('.zip') ? ['one.txt'] : 'one']);
  expect(included.diagnostics).toEqual([]);
});

test('a folder is zipped once, and an archive is left as it is', () => {
  const { stack } = packaged(
    `Resources:\n${['code', './code/', 'app.jar'].map((path, index) => `  F${index}: {Type: 'AWS::Lambda::Function', Properties: {Code: ${path}}}\n`).join('')}`,
  );
  expect(assetsOf(stack)).toEqual([['index.js'], FILES['app.jar']]);
});

test('Globals, snippets, application metadata and loops are packaged', () => {
  const snippet = (Location: string) => ({ 'Fn::Transform': { Name: 'AWS::Include', Parameters: { Location } } });
  const template = (code: unknown, file: string) => ({
    Transform: ['AWS::LanguageExtensions', 'AWS::Serverless-2016-10-31'],
    Metadata: { 'AWS::ServerlessRepo::Application': { ReadmeUrl: file } },
    Globals: { Function: { CodeUri: code } },
    Resources: {
      Api: { Type: 'AWS::Serverless::Api', Properties: { DefinitionBody: snippet(file) } },
      ...snippet(file),
      'Fn::ForEach::L': ['X', ['a'], { 'F${X}': { Type: 'AWS::Serverless::Function', Properties: { CodeUri: code } } }],
    },
  });
  expect(plain(packaged(JSON.stringify(template('code', 'one.txt'))).output())).toEqual(template(zipped, uri));
});

test.each(['image', 'image.tar'])('the image in %s becomes an image asset', (path) => {
  const { output, stack } = packaged(one('AWS::Lambda::Function', `{Code: {ImageUri: ${path}}}`));
  expect(plain(output().Resources.R.Properties.Code.ImageUri)).toEqual({
    'Fn::Sub': expect.stringMatching(/\.dkr\.ecr\..*:#$/),
  });
  expect(
    Object.keys(
      JSON.parse(readFileSync(join((stack.node.root as cdk.App).outdir, 'Stack.assets.json'), 'utf8')).dockerImages,
    ),
  ).toHaveLength(1);
});

test('what is remote, a function or not written stays, and an address becomes the map that its property takes', () => {
  const functions = [
    '{}',
    "{CodeUri: 's3://a/b'}",
    "{CodeUri: !Sub 'code'}",
    '{ImageUri: 111111111111.dkr.ecr.eu-west-1.amazonaws.com/a:b}',
  ];
  const text = `${SAM}Resources:\n${functions.map((properties, index) => `  F${index}: {Type: 'AWS::Serverless::Function', Properties: ${properties}}\n`).join('')}`;
  const { output, expected, stack } = packaged(
    `${text}  R: {Type: 'AWS::Lambda::Function', Properties: {Code: 's3://a/b/c?versionId=d'}}`,
  );
  expected.Resources.R.Properties.Code = { S3Bucket: 'a', S3Key: 'b/c', S3ObjectVersion: 'd' };
  expect([output(), assetsOf(stack)]).toEqual([expected, []]);
});

test("a path that holds the app's output leaves that out", () => {
  const templateFile = fileAmong(one('AWS::Lambda::Function', '{Code: .}'));
  const { stack } = include(
    { templateFile, packageLocalFiles: true },
    {},
    withEnv(newApp({ outdir: join(templateFile, '../cdk.out') })),
  );
  expect(assetsOf(stack)).toEqual([
    ['app.jar', 'child.yaml', 'code', 'image', 'image.tar', 'one.txt', 'template.yaml'],
  ]);
});

test('a nested tree is loaded, with paths relative to each template', () => {
  const { included, stack } = include(
    { templateFile: fixture('sam-app/template.yaml'), packageLocalFiles: true },
    {},
    withEnv(),
  );
  const cleanup = included.getNestedStack('Storage').includedTemplate.getNestedStack('Cleanup');
  expect(plain(synth(cleanup.stack).Resources.Sweeper.Properties.Code)).toEqual(lambda);
  expect([assetsOf(stack), included.diagnostics]).toEqual([[['index.py'], ['sweep.py']], []]);
});

test('an entry in loadNestedStacks wins over the path', () => {
  const { included } = packaged(one('AWS::CloudFormation::Stack', '{TemplateURL: absent.yaml}'), withEnv(), {
    loadNestedStacks: { R: { templateBody: one('Custom::Mine', '{}') } },
  });
  expect(included.getNestedStack('R').includedTemplate.getResource('R').cfnResourceType).toBe('Custom::Mine');
});

test('a SAM application gets its address as plain text, or a warning', () => {
  const text = SAM + one('AWS::Serverless::Application', '{Location: child.yaml}');
  const { output, included } = packaged(text);
  expect(plain(output().Resources)).toEqual({
    R: {
      Type: 'AWS::Serverless::Application',
      Properties: { Location: `https://s3.eu-west-1.amazonaws.com/${BUCKET}/#.json` },
    },
  });
  expect([Object.keys(synth(included.getNestedStack('R').stack).Resources), included.diagnostics]).toEqual([
    ['Inner'],
    [],
  ]);
  expect(codes(packaged(text, newStack()).included.diagnostics)).toEqual(['NOT_PACKAGED']);
});

test('a missing path and a template that nests itself are errors with a position', () => {
  expect(
    brief(
      errorsOf({ templateFile: fileAmong(one('AWS::Lambda::Function', '{Code: absent}')), packageLocalFiles: true }),
    ),
  ).toEqual(['MISSING_PATH 4:24']);
  const nesting = (path: string) => one('AWS::CloudFormation::Stack', `{TemplateURL: ${path}}`);
  const errors = errorsOf({
    templateFile: fileAmong(nesting('child.yaml'), { 'child.yaml': nesting('template.yaml') }),
    packageLocalFiles: true,
  });
  expect(errors).toMatchObject([{ code: 'NESTING_CYCLE', file: expect.stringMatching(/child\.yaml$/), line: 4 }]);
});

test('a function that asks for sam build gets a warning, unless it is built', () => {
  const warningsFor = (metadata: string) =>
    packaged(SAM + one('AWS::Serverless::Function', '{CodeUri: code}', `    Metadata: ${metadata}`)).included
      .diagnostics;
  expect(warningsFor('{BuildMethod: esbuild}')).toMatchObject([
    { code: 'NEEDS_BUILD', message: expect.stringContaining('built template') },
  ]);
  expect(warningsFor('{BuildMethod: esbuild, SamResourceId: R}')).toEqual([]);
});

test('with the option off, one warning lists the paths that code has not dealt with', () => {
  const props = { templateFile: fixture('sam-app/template.yaml') };
  const { output, expected, stack } = include(props);
  expect(output()).toEqual(expected);
  expect(
    Annotations.fromStack(stack)
      .findWarning('*', Match.anyValue())
      .map(({ entry }) => entry.data),
  ).toEqual([expect.stringMatching(/LOCAL_PATHS.*'worker\/', 'stacks\/storage.yaml'.*packageLocalFiles/)]);
  const { included, resource } = include(props);
  resource('Worker').codeUri = 's3://a/b';
  included.loadNestedStack('Storage', {
    templateFile: fixture('sam-app/stacks/storage.yaml'),
    packageLocalFiles: true,
  });
  expect(included.diagnostics).toEqual([]);
});
