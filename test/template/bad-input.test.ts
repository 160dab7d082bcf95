import { join } from 'node:path';
import { CfnIncludeProps } from '../../lib';
import { errorsOf, fileWith, folderWith, IF_LIVE, include, one } from '../support/harness';

const MEGABYTE = 'x'.repeat(1024 * 1024);
const nested = (depth: number, inner: string) => '['.repeat(depth) + inner + ']'.repeat(depth);
const finding = (code: string, part: string) => ({ code, message: expect.stringContaining(part) });

test.each([
  ['A: @name', "text that starts with '@' must be quoted"],
  ['A: &a x\nB: !Ref *a', 'an alias cannot have a tag or an anchor'],
  ['A: &a [x]\n*a : y', 'a key must be text'],
  ['A: &a\n  &b [x]', 'two anchors'],
  ['A: {<<: text}', "'<<' takes a map or a list of maps"],
  ['A: [x, , y]', 'expected a value'],
  ['A: |\n     \n  x\n', 'a blank line above is indented more'],
])('%j is a syntax error', (text, part) => expect(errorsOf(text)).toMatchObject([finding('SYNTAX_ERROR', part)]));

test.each([
  ['["Stage=live"]', 'a parameter file'],
  ['parameters: {Stage: live}\ntags: {}', 'a parameter file'],
  ['null', 'an empty document'],
])('%j is no template', (text, part) => expect(errorsOf(text)).toMatchObject([finding('NOT_A_TEMPLATE', part)]));

test.each<[string, () => string | CfnIncludeProps, string]>([
  ['a file over 10 MB', () => `A: ${MEGABYTE.repeat(10)}`, '10 MB'],
  ['text over 10 MB', () => ({ templateBody: `A: ${MEGABYTE.repeat(10)}` }), '10 MB'],
  [
    'aliases that expand to over 10 MB',
    () => `A: &a ${MEGABYTE}\nB: [${'*a, '.repeat(11)}]`,
    'once its aliases are expanded',
  ],
  ['nesting over 150 deep', () => `A: ${nested(151, 'x')}`, '150 deep'],
  ['an alias that nests over 150 deep', () => `A: &a ${nested(100, 'x')}\nB: ${nested(100, '*a')}`, '150 deep'],
])('%s is past a limit', (_, source, part) =>
  expect(errorsOf(source())).toMatchObject([finding('LIMIT_EXCEEDED', part)]),
);

test('a path that leads through a file does not exist', () => {
  const templateFile = join(fileWith('text'), 'template.yaml');
  expect(errorsOf({ templateFile })).toMatchObject([finding('UNREADABLE_FILE', 'does not exist')]);
});

test.each<[string, string, string, CfnIncludeProps]>([
  [
    'a loop that stays',
    "Transform: AWS::LanguageExtensions\nResources:\n  Fn::ForEach::L: [N, [a], {'S${N}': {Type: 'AWS::CloudFormation::Stack', Properties: {TemplateURL: child.yaml}}}]",
    "see 'expandLoops'",
    {},
  ],
  [
    'a dehydrated stack',
    one('AWS::CloudFormation::Stack', '{TemplateURL: child.yaml}'),
    "in 'dehydratedResources'",
    { dehydratedResources: ['R'] },
  ],
  [
    "an Fn::If as an application's Location",
    `Transform: AWS::Serverless-2016-10-31\n${IF_LIVE}${one('AWS::Serverless::Application', "{Location: !If [Live, child.yaml, 'https://example.com/c']}")}`,
    'SAM takes no Fn::If',
    {},
  ],
  [
    'the name of a Docker image',
    `Transform: AWS::Serverless-2016-10-31\n${one('AWS::Serverless::Function', "{PackageType: Image, ImageUri: 'worker:latest'}")}`,
    'it names an image in Docker',
    {},
  ],
])('a path in %s stays as written, with a warning', (_, text, part, props) => {
  const folder = folderWith({ 'main.yaml': text, 'child.yaml': one('AWS::SQS::Queue', '{}') });
  const { included, output, expected } = include(
    { templateFile: join(folder, 'main.yaml'), packageLocalFiles: true },
    props,
  );
  expect(included.diagnostics).toMatchObject([finding('NOT_PACKAGED', part)]);
  expect(output()).toEqual(expected);
});
