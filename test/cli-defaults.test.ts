// The run on the bundle has the `cdk` CLI's defaults, `npm test` has none, and the harness hides only what they add.
import { CLI_CONTEXT } from './support/cli-defaults';
import { bareStack, include, newApp, newStack, one, rawSynthText } from './support/harness';
import { packaged } from './support/packaging';

// Not the harness's own switch, so that this fails if the switch is lost.
const isOnBundle = require.resolve('../lib').endsWith('.js');
const FUNCTION = one('AWS::Lambda::Function', '{Role: r, Code: code}');

test('the defaults are on just in the run on the bundle', () => {
  const { Resources, Conditions, Parameters, Rules } = JSON.parse(rawSynthText(packaged(FUNCTION).stack));
  const { Metadata } = Resources.R;
  expect([
    Metadata?.['aws:cdk:path'],
    Metadata?.['aws:asset:property'],
    Resources.CDKMetadata?.Type,
    Object.keys({ ...Conditions, ...Parameters, ...Rules }),
  ]).toEqual(
    isOnBundle
      ? ['Stack/Include/R', 'Code', 'AWS::CDK::Metadata', ['BootstrapVersion', 'CheckBootstrapVersion']]
      : [undefined, undefined, undefined, []],
  );
});

test('a bare stack has none of them', () => {
  const { stack, expected } = include(one('AWS::SQS::Queue', '{}'), {}, bareStack());
  expect(JSON.parse(rawSynthText(stack))).toEqual(expected);
});

test('what a test asks for stays', () => {
  const { Resources } = packaged(FUNCTION, newStack(newApp({ context: CLI_CONTEXT }))).output();
  expect(Object.keys(Resources)).toEqual(['R', 'CDKMetadata']);
  expect(Resources.R.Metadata).toMatchObject({ 'aws:cdk:path': 'Stack/Include/R', 'aws:asset:property': 'Code' });
});

test('what the source has stays', () => {
  const { output, expected } = include(`Parameters: {BootstrapVersion: {Type: String}}
Rules: {}
Conditions:
Resources:
  CDKMetadata: {Type: 'AWS::CDK::Metadata', Properties: {Analytics: a}}
  Same: {Type: 'Custom::A', Metadata: {'aws:cdk:path': Stack/Include/Same, 'aws:asset:path': a}}
  Other: {Type: 'Custom::A', Metadata: {'aws:cdk:path': Old/Other}}
  Empty: {Type: 'Custom::A', Metadata: {}}
  Blank: {Type: 'Custom::A', Metadata: null}
`);
  expect(output()).toEqual(expected);
});
