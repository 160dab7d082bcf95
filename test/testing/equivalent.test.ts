import { IncludeAssertions } from '../../lib';
import { assertEquivalent, assertUnchanged } from '../../lib/testing';
import { fileWith, IF_LIVE, include, one } from '../support/harness';

const queue = (properties: string, more = '') => one('AWS::SQS::Queue', properties, more);
const OTHERS = '  A: {Type: AWS::SNS::Topic}\n  B: {Type: AWS::SNS::Topic}\n';
const SAM = 'Transform: AWS::Serverless-2016-10-31\n';
const parameter = (more: string) => `Parameters: {P: {Type: String${more}}}\n${queue('{}')}`;
const tags = (...keys: string[]) => `Tags: [${keys.map((key) => `{Key: ${key[0]}, Value: v${key.slice(1)}}`).join()}]`;

/** `<a|b>` is `a` in the file and `b` in the stack. */
function pair(text: string) {
  const [file, stack] = ['$1', '$2'].map((side) => text.replace(/<([^|]*)\|([^>]*)>/g, side));
  return [include(stack).stack, fileWith(file)] as const;
}

test.each([
  ['a number', queue("{DelaySeconds: <'5'|5>}")],
  ['a text', queue("{QueueName: <5|'5'>}")],
  ['a boolean in any case', queue("{ContentBasedDeduplication: <'True'|true>}")],
  ['a deeper tag', one('AWS::EC2::CapacityReservation', "{TagSpecifications: [{Tags: [{Key: a, Value: <5|'5'>}]}]}")],
  ['a branch', queue("{DelaySeconds: !If [Live, <'5'|5>, 6]}", IF_LIVE)],
  ['an index', queue("{RedrivePolicy: {a: !Select [<'0'|0>, !GetAZs '']}}")],
  ["a policy's count", queue('{}', "    CreationPolicy: {ResourceSignal: {Count: <'1'|1>}}")],
  ["a parameter's values", parameter(", Default: <5|'5'>, AllowedValues: [<5|'5'>], MinLength: <'1'|1>")],
  ['NoEcho that is off', parameter('<, NoEcho: false|>')],
  ['an output', queue('{}', "Outputs: {O: {Value: <5|'5'>}}")],
  ['one dependency', queue('{}', `    DependsOn: <A|[A]>\n${OTHERS}`)],
  ['the order of dependencies', queue('{}', `    DependsOn: <[B, A, B]|[A, B]>\n${OTHERS}`)],
  ['the order of tags', queue(`{<${tags('b', 'a')}|${tags('a', 'b')}>}`)],
  ['an empty attribute and section', queue('{}', '<    Metadata: {}\nOutputs: {}|>')],
  ['one transform', queue('{}', 'Transform: <AWS::LanguageExtensions|[AWS::LanguageExtensions]>')],
])('%s may be respelt', (_, text) => {
  assertEquivalent(...pair(text));
  expect(() => assertUnchanged(...pair(text))).toThrow('differs from');
});

test.each([
  ['another value', queue("{DelaySeconds: <'5'|6>}")],
  ['a number that loses a digit', queue("{DelaySeconds: <'05'|5>}")],
  ['the case of a text', queue("{QueueName: <'True'|true>}")],
  ['the case of a boolean that replaces', queue("{FifoQueue: <'True'|true>}")],
  ['free-form JSON', queue("{RedrivePolicy: {maxReceiveCount: <'3'|3>}}")],
  ['tags in free-form JSON', queue("{RedrivePolicy: {Tags: [{Key: a, Value: <5|'5'>}]}}")],
  ['an unknown property', queue("{Next: <'3'|3>}")],
  ['a mapping', `Mappings: {M: {a: {b: <'3'|3>}}}\n${queue('{}')}`],
  ["a custom resource's property", one('Custom::A', "{A: <'5'|5>}")],
  ["a custom resource's Fn::GetAtt", one('Custom::A', '{A: {Fn::GetAtt: <A.Arn|[A, Arn]>}}', OTHERS)],
  ['Metadata', queue('{}', "    Metadata: {a: !Select [<'0'|0>, !GetAZs '']}")],
  ['Globals', `${SAM}Globals: {Function: {Timeout: <'5'|5>}}\n${queue('{}')}`],
  ["SAM's properties", one('AWS::Serverless::Function', "{InlineCode: a, Timeout: <'5'|5>}", SAM)],
  [
    "a layer's DependsOn",
    one('AWS::Serverless::LayerVersion', '{ContentUri: s3://a/b}', `    DependsOn: <A|[A]>\n${OTHERS}${SAM}`),
  ],
  ['a default under SAM', SAM + parameter(", Default: <5|'5'>")],
  ['NoEcho that is on', parameter('<, NoEcho: true|>')],
  ['a lost dependency', queue('{}', `    DependsOn: <[A, B]|[A]>\n${OTHERS}`)],
  ['an empty property', queue('{<Tags: []|>}')],
  ['the order of tags with one key', queue(`{<${tags('a1', 'a2')}|${tags('a2', 'a1')}>}`)],
  [
    'the order of tags that replace',
    one('AWS::AppRunner::VpcConnector', `{Subnets: [a], <${tags('b', 'a')}|${tags('a', 'b')}>}`),
  ],
  ['the order of another list', one('AWS::IAM::Group', '{ManagedPolicyArns: <[b, a]|[a, b]>}')],
  ['the order of transforms', queue('{}', 'Transform: <[A, B]|[B, A]>')],
  ['the order of keys in JSON text', queue('{QueueName: !ToJsonString <{"2": a, "1": b}|{"1": b, "2": a}>}')],
])('%s may not', (_, text) => {
  expect(() => assertEquivalent(...pair(text))).toThrow('differs from');
});

test('a difference has its place, and can be allowed', () => {
  const [stack, file] = pair(queue("{DelaySeconds: <'5'|5>, QueueName: <a|b>}"));
  expect(() => IncludeAssertions.fromStack(stack).assertEquivalent(file)).toThrow(
    /in 1 place:\n.*:4:37 \/Resources\/R\/Properties\/QueueName: "a" became "b"$/,
  );
  assertEquivalent(stack, file, { allow: ['Resources.R.Properties.QueueName'] });
});
