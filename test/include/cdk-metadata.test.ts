// The CDK adds keys to each resource's metadata. Where the template has no map for them, it stays as it is written.
import { Stack } from 'aws-cdk-lib';
import { assertUnchanged } from '../../lib/testing';
import { CLI_CONTEXT } from '../support/cli-defaults';
import { fileWith, IF_LIVE, include, newApp, newStack, rawSynthText } from '../support/harness';

const underCli = (resource: string, props = {}) => {
  const templateFile = fileWith(
    `Transform: Macro\nParameters: {P: {Type: String}}\n${IF_LIVE}Resources:\n  R: ${resource}\n`,
  );
  return { templateFile, ...include({ templateFile }, props, newStack(newApp({ context: CLI_CONTEXT }))) };
};
const queueWith = (metadata: string) => `{Type: 'AWS::SQS::Queue', Metadata: ${metadata}}`;

const CHOICE = '!If [Live, {a: 1}, !Ref AWS::NoValue]';
const NO_MAPS = [CHOICE, '!Ref P', '!Ref AWS::NoValue', 'text', '[a]'];

test.each([...NO_MAPS.map(queueWith), 'text', '[a]', '!Ref P', "!If [Live, {Type: 'Custom::A'}, {Type: 'Custom::B'}]"])(
  'the resource %s gets no construct path',
  (resource) => {
    const { stack, templateFile, output, expected } = underCli(resource);
    assertUnchanged(stack, templateFile);
    expect(output().Resources.R).toEqual(expected.Resources.R);
  },
);

test.each(NO_MAPS)('a loaded nested stack keeps the metadata %s', (metadata) => {
  const { output, expected } = underCli(
    `{Type: 'AWS::CloudFormation::Stack', Metadata: ${metadata}, Properties: {TemplateURL: 'https://example.com/a'}}`,
    { loadNestedStacks: { R: { templateBody: "Resources: {A: {Type: 'Custom::A'}}" } } },
  );
  expect(output().Resources.R.Metadata).toEqual(expected.Resources.R.Metadata);
});

test('metadata from code goes into each branch, without the construct path', () => {
  const { resource, output } = underCli(queueWith(CHOICE));
  resource('R').addMetadata('b', 2);
  expect(output().Resources.R.Metadata).toEqual({ 'Fn::If': ['Live', { a: 1, b: 2 }, { b: 2 }] });
});

test('an edit to another attribute leaves the metadata alone', () => {
  const { resource, output, expected } = underCli(queueWith('!Ref P'));
  resource('R').cfnOptions.deletionPolicy = 'Retain';
  expect(output().Resources.R).toEqual({ ...expected.Resources.R, DeletionPolicy: 'Retain' });
});

test("a resource may have the name of the CDK's bootstrap parameter, and the CDK's rule then doesn't read it", () => {
  const source = 'Resources: {BootstrapVersion: {Type: AWS::SQS::Queue}}';
  const stack = new Stack(newApp({ context: CLI_CONTEXT }), 'Stack');
  include(source, {}, stack);
  const { Parameters, Rules, Resources } = JSON.parse(rawSynthText(stack));
  expect([Parameters, Rules, Resources.BootstrapVersion.Type]).toEqual([undefined, undefined, 'AWS::SQS::Queue']);
});
