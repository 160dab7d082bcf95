import { Annotations, Match } from 'aws-cdk-lib/assertions';
import { brief, codes, errorsOf, fixture, include, newStack, one, synth } from '../support/harness';
import { assetsOf, BUCKET, fileAmong, FILES, manifestOf, packaged, plain, SAM, withEnv } from '../support/packaging';
import { warningsOf } from '../support/warnings-of';

const uri = `s3://${BUCKET}/#.txt`;
const [location, zipped] = ['txt', 'zip'].map((extension) => ({ Bucket: BUCKET, Key: `#.${extension}` }));
const lambda = { S3Bucket: BUCKET, S3Key: '#.zip' };
const url = { 'Fn::Sub': `https://s3.eu-west-1.\${AWS::URLSuffix}/${BUCKET}/#.txt` };
const templates = ['RequestMappingTemplateS3Location', 'ResponseMappingTemplateS3Location', 'CodeS3Location'];

test.each<[string, string, unknown]>([
  ['Serverless::Function', 'CodeUri', zipped],
  ['Serverless::WebFunction', 'CodeUri', zipped],
  ['Serverless::MicrovmImage', 'CodeUri', `s3://${BUCKET}/#.zip`],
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
  expect(warningsOf(included)).toEqual([]);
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
  expect(Object.keys(manifestOf(stack).dockerImages)).toHaveLength(1);
});

test('what is remote or not written stays, and an address becomes the map that its property takes', () => {
  const functions = [
    '{}',
    "{CodeUri: 's3://a/b'}",
    "{CodeUri: !Sub 's3://${AWS::Region}/code'}",
    '{ImageUri: 111111111111.dkr.ecr.eu-west-1.amazonaws.com/a:b}',
  ];
  const text = `${SAM}Resources:\n${functions.map((properties, index) => `  F${index}: {Type: 'AWS::Serverless::Function', Properties: ${properties}}\n`).join('')}`;
  const { output, expected, stack } = packaged(
    `${text}  R: {Type: 'AWS::Lambda::Function', Properties: {Code: 's3://a/b/c?versionId=d'}}`,
  );
  expected.Resources.R.Properties.Code = { S3Bucket: 'a', S3Key: 'b/c', S3ObjectVersion: 'd' };
  expect([output(), assetsOf(stack)]).toEqual([expected, []]);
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

describe('a path in a function', () => {
  const HEAD = `${SAM}Parameters: {Dir: {Type: String}, Folder: {Type: String, Default: ./code}}
Mappings: {Paths: {live: {Code: code/}}}
Conditions: {Live: !Equals [!Ref Dir, live]}
`;
  const choice = (...branches: unknown[]) => ({ 'Fn::If': ['Live', ...branches] });
  const withCode = (code: string, props = {}) =>
    packaged(HEAD + one('AWS::Lambda::Function', `{Code: ${code}}`), withEnv(), props);
  const withCodeUri = (code: string) => packaged(HEAD + one('AWS::Serverless::Function', `{CodeUri: ${code}}`));

  test.each([
    "!Sub './${Dir}'",
    "!Sub ['${A}/', {A: code}]",
    "!Join ['/', ['.', !Ref Dir]]",
    '!Ref Dir',
    '!FindInMap [Paths, live, Code]',
  ])('is packaged if the parts of %s are known', (code) => {
    const { output, stack, included } = withCode(code, { parameters: { Dir: 'code' } });
    expect(plain(output().Resources.R.Properties.Code)).toEqual(lambda);
    expect([assetsOf(stack), warningsOf(included)]).toEqual([[['index.js']], []]);
  });

  test.each([
    "!Sub './${Dir}'",
    "!Join ['/', [src, !Ref Dir]]",
    '!Ref Folder',
    "!Sub 'code-${Dir}.zip'",
    '!FindInMap [Paths, !Ref Dir, Code]',
  ])('is reported if those of %s are not', (code) => {
    const { output, expected, included } = withCode(code);
    expect([output(), brief(warningsOf(included))]).toEqual([expected, ['NOT_PACKAGED 8:24']]);
  });

  test.each([
    "!Sub '${Dir}/child.yaml'",
    "!Join ['/', ['https:/', !Ref Dir]]",
    '!Ref Dir',
    '!ImportValue a/b',
    "!Sub 'http${Dir}://a/b'",
  ])('is not suspected in %s', (address) => {
    expect(
      packaged(HEAD + one('AWS::CloudFormation::Stack', `{TemplateURL: ${address}}`)).included.diagnostics,
    ).toEqual([]);
  });

  test('is packaged in each branch, at any depth', () => {
    const { output, stack, included } = withCode("!If [Live, code, !If [Live, one.txt, 's3://a/b']]");
    expect(plain(output().Resources.R.Properties.Code)).toEqual(
      choice(lambda, choice(lambda, { S3Bucket: 'a', S3Key: 'b' })),
    );
    expect([assetsOf(stack), warningsOf(included)]).toEqual([[['index.js'], ['one.txt']], []]);
  });

  test('is packaged below a choice', () => {
    const { output } = packaged(HEAD + one('AWS::Glue::Job', '{Command: !If [Live, {ScriptLocation: one.txt}, {}]}'));
    expect(plain(output().Resources.R.Properties.Command)).toEqual(choice({ ScriptLocation: uri }, {}));
  });

  test('takes the choice into the location for SAM, which refuses it outside', () => {
    const { output, included } = withCodeUri("!If [Live, code, 's3://a/b?versionId=c']");
    expect([plain(output().Resources.R.Properties.CodeUri), included.diagnostics]).toEqual([
      { Bucket: choice(BUCKET, 'a'), Key: choice('#.zip', 'b'), Version: choice({ Ref: 'AWS::NoValue' }, 'c') },
      [],
    ]);
    expect(plain(withCodeUri('!If [Live, code, one.txt]').output().Resources.R.Properties.CodeUri)).toEqual({
      Bucket: BUCKET,
      Key: choice('#.zip', '#.zip'),
    });
    expect(codes(withCodeUri('!If [Live, code, !Ref Dir]').included.diagnostics)).toEqual(['NOT_PACKAGED']);
  });

  test('is only a warning if it is missing, since its branch may never be taken', () => {
    expect(warningsOf(withCode('!If [Live, code, absent]').included)).toMatchObject([
      { code: 'MISSING_PATH', severity: 'warning', line: 8, column: 41 },
    ]);
  });

  test('is uploaded as it is if it is one of two templates', () => {
    const { output, stack } = packaged(
      HEAD + one('AWS::CloudFormation::Stack', "{TemplateURL: !If [Live, child.yaml, 'https://a/b']}"),
    );
    expect(plain(output().Resources.R.Properties.TemplateURL)).toEqual(
      choice({ 'Fn::Sub': url['Fn::Sub'].replace('.txt', '.yaml') }, 'https://a/b'),
    );
    expect(assetsOf(stack)).toEqual([FILES['child.yaml']]);
  });

  test('is listed with the option off', () => {
    const { included } = include(HEAD + one('AWS::Serverless::Function', "{CodeUri: !If [Live, a, !Sub 'b/${Dir}']}"));
    expect(included.diagnostics).toMatchObject([
      { code: 'LOCAL_PATHS', message: expect.stringContaining("'a', 'b/${Dir}'") },
    ]);
  });
});

describe('a path in a file that is uploaded as it is', () => {
  const call = '{Name: AWS::Include, Parameters: {Location: part.yaml}}';
  const worker = '{Type: AWS::Lambda::Function, Properties: {Code: code}}';
  const stackSet = one('AWS::CloudFormation::StackSet', '{TemplateURL: part.yaml}');
  const warningsFor = (text: string, part: string) =>
    warningsOf(include({ templateFile: fileAmong(text, { 'part.yaml': part }), packageLocalFiles: true }).included);

  test.each([
    [`Resources: {Fn::Transform: ${call}}`, `W: ${worker}`],
    [`Transform: ${call}\nResources: {}`, `Resources: {W: ${worker}}`],
    [`Fn::Transform: ${call}\nResources: {}`, `Resources: {W: ${worker}}`],
    [`Resources: {W: {Fn::Transform: ${call}}}`, worker],
    [SAM + one('AWS::Serverless::Api', `{DefinitionUri: one.txt, Fn::Transform: ${call}}`), 'DefinitionUri: code'],
    [SAM + one('AWS::Serverless::Function', `{ImageUri: image, Fn::Transform: ${call}}`), 'CodeUri: code'],
    [`${SAM}Globals: {Function: {Fn::Transform: ${call}}}\nResources: {}`, 'CodeUri: code'],
    [stackSet, `Resources: {W: ${worker}}`],
  ])('is reported in that file: %j', (text, part) => {
    expect(warningsFor(text, part)).toMatchObject([
      { code: 'NOT_PACKAGED', file: expect.stringMatching(/part\.yaml$/), line: 1, column: part.indexOf('code') + 1 },
    ]);
  });

  test('is not seen where a key only has the name of a packaged property', () => {
    expect(warningsFor(one('Custom::A', `{Fn::Transform: ${call}}`), 'CodeUri: code')).toEqual([]);
  });

  test('may be hidden by a syntax error, which is said', () => {
    expect(warningsFor(stackSet, 'a: [')).toMatchObject([
      { code: 'NOT_PACKAGED', line: 4, message: expect.stringContaining('never closed') },
    ]);
  });
});

describe('code that is left out', () => {
  const text = SAM + one('AWS::Serverless::Function', '{Handler: index.run}');

  test('is reported with the way to package it', () => {
    const { output, expected, included } = packaged(text);
    expect([output(), included.diagnostics]).toMatchObject([
      expected,
      [{ code: 'NOT_PACKAGED', line: 5, message: expect.stringContaining("write 'CodeUri: .'") }],
    ]);
  });

  test('may come from Globals or from the app', () => {
    expect(packaged(`${text}Globals: {Function: {CodeUri: code}}`).included.diagnostics).toEqual([]);
    const { included, resource } = packaged(text);
    resource('R').inlineCode = 'pass';
    expect(included.diagnostics).toEqual([]);
  });
});
