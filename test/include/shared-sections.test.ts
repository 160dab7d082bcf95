import { codes, include, one } from '../support/harness';
import { warningsOf } from '../support/warnings-of';

function both(first: string, second: string) {
  return include(second, {}, include(first).stack, 'Second');
}
const topic = (name: string) => `Resources: {${name}: {Type: 'AWS::SNS::Topic'}}\n`;

test('two includes with the same loop of resources clash', () => {
  const text =
    "Transform: AWS::LanguageExtensions\nResources:\n  Fn::ForEach::L: [N, [a], {'T${N}': {Type: 'AWS::SNS::Topic'}}]\n";
  expect(both(text, text).output).toThrow(/'Fn::ForEach::L' clashes with the one at .*set 'expandLoops'/);
});

test('two includes with the same loop of outputs emit it once', () => {
  const text = "Transform: AWS::LanguageExtensions\nOutputs:\n  Fn::ForEach::L: [N, [a], {'O${N}': {Value: v}}]\n";
  const { output, expected } = both(text + topic('A'), text + topic('B'));
  expect(output().Outputs).toEqual(expected.Outputs);
});

test("of two values in Metadata the stack's own stays, with a warning", () => {
  const { stack, included, output } = include(`Metadata: {Owner: file, Other: b}\n${topic('A')}`);
  stack.addMetadata('Owner', 'code');
  expect(output().Metadata).toEqual({ Owner: 'code', Other: 'b' });
  expect(included.diagnostics).toMatchObject([
    { code: 'SHARED_SECTION', message: expect.stringContaining("the stack's own") },
  ]);
});

test.each([
  ['Api', ['SHARED_SECTION']],
  ['HttpApi', []],
])('beside an include with an Api event, one with an %s event has the warnings %j', (type, warnings) => {
  const withEvent = (kind: string) =>
    `Transform: AWS::Serverless-2016-10-31\n${one('AWS::Serverless::Function', `{Events: {E: {Type: ${kind}, Properties: {Path: /, Method: get}}}}`)}`;
  const { included, output } = both(withEvent('Api').replace('  R:', '  First:'), withEvent(type));
  expect(Object.keys(output().Resources)).toEqual(['First', 'R']);
  expect(codes(warningsOf(included))).toEqual(warnings);
});
