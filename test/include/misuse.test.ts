import * as sqs from 'aws-cdk-lib/aws-sqs';
import { CfnIncludeProps } from '../../lib';
import { errorsOf, include, one } from '../support/harness';

const STACK = one('AWS::CloudFormation::Stack', "{TemplateURL: 'https://example.com/c'}");
const QUEUE = one('AWS::SQS::Queue', '{}');

test.each<[string, CfnIncludeProps]>([
  ["'templateBody' must be text", { templateBody: Buffer.from(QUEUE) as any }],
  ["'dehydratedResources' names 'Absent'", { templateBody: QUEUE, dehydratedResources: ['Absent'] }],
  [
    "it is in 'dehydratedResources'",
    { templateBody: STACK, dehydratedResources: ['R'], loadNestedStacks: { R: { templateBody: QUEUE } } },
  ],
])('props are refused with "%s"', (message, props) => {
  expect(errorsOf(props)).toMatchObject([{ code: 'INVALID_OPTION', message: expect.stringContaining(message) }]);
});

test("a child's errors are those of its parent's include", () => {
  expect(errorsOf(STACK, { loadNestedStacks: { R: { templateBody: '' } } })).toMatchObject([{ code: 'EMPTY_FILE' }]);
});

test('getResourceAs refuses a dehydrated resource', () => {
  const { included } = include(QUEUE, { dehydratedResources: ['R'] });
  expect(() => included.getResourceAs('R', sqs.CfnQueue)).toThrow('is a plain CfnResource');
});

test('a resource of a loop that could not be expanded is explained', () => {
  const text =
    'Transform: AWS::LanguageExtensions\nParameters: {Names: {Type: CommaDelimitedList}}\n' +
    "Resources:\n  Fn::ForEach::L: [N, !Ref Names, {'Queue${N}': {Type: 'AWS::SQS::Queue'}}]\n";
  expect(() => include(text, { expandLoops: true }).resource('QueueA')).toThrow('its collection is not known');
});

test('a name that is like none gets the first ten that there are', () => {
  const Resources = Object.fromEntries([...'ABCDEFGHIJK'].map((name) => [name, { Type: 'AWS::SNS::Topic' }]));
  expect(() => include({ template: { Resources } }).resource('Elsewhere')).toThrow(/it has 'A', .*'J' and more$/);
});
