import { codes, include } from '../support/harness';

const QUEUE = "Resources: {R: {Type: 'AWS::SQS::Queue'}}\n";
const EXTENSIONS = 'Transform: AWS::LanguageExtensions\n';
const resource = (body: string) => `Resources: {R: {Type: 'AWS::SQS::Queue', ${body}}}\n`;
const output = (value: string) => `${QUEUE}Outputs: {O: {Value: ${value}}}`;

test.each<[string, string, string, boolean]>([
  ["8.0 in a resource's Metadata", resource('Metadata: {V: 8.0}'), '"V":8}', true],
  [
    "a long integer in the template's Metadata",
    `${QUEUE}Metadata: {V: 12345678901234567890}`,
    '"V":"12345678901234567890"',
    true,
  ],
  ['a long integer with underscores', output('12_345678901234567890'), '"Value":"12345678901234567890"', true],
  ['an integer of 500 digits', output('7'.repeat(500)), `"Value":"${'7'.repeat(500)}"`, false],
  ['a safe integer of 16 digits', output('1234567890123456'), '"Value":1234567890123456', false],
  ['a negative hexadecimal', output('-0x1F'), '"Value":-31', true],
  ['yes in an UpdatePolicy', resource('UpdatePolicy: {UseOnlineResharding: yes}'), '"UseOnlineResharding":true', false],
  ['8.0 in a CreationPolicy', resource('CreationPolicy: {ResourceSignal: {Count: 8.0}}'), '"Count":8}', false],
  ['8.0 in an output', output('8.0'), '"Value":"8.0"', false],
  ['True in an output', output('True'), '"Value":true', true],
  ['True in a mapping', `${QUEUE}Mappings: {M: {k: {v: True}}}`, '"v":true', false],
  ['yes in a mapping', `${QUEUE}Mappings: {M: {k: {v: yes}}}`, '"v":true', true],
  ["8.0 as a parameter's bound", `${QUEUE}Parameters: {P: {Type: Number, MinValue: 8.0}}`, '"MinValue":8}', false],
  ['1.0 as the index of an Fn::Select', output('!Select [1.0, [a, b]]'), '[1,["a","b"]]', false],
  ['8.0 as an item of an Fn::Select', output('!Select [0, [8.0]]'), '[0,["8.0"]]', false],
  ['8.0 in an Fn::ToJsonString', EXTENSIONS + output('{Fn::ToJsonString: {V: 8.0}}'), '"V":8}', true],
  [
    "8.0 as a loop's item, and as a number in its resource",
    `${EXTENSIONS}Resources:\n  Fn::ForEach::L: [N, [8.0], {'Q&{N}': {Type: 'AWS::SQS::Queue', Properties: {DelaySeconds: 8.0}}}]`,
    '["8.0"],{"Q&{N}":{"Type":"AWS::SQS::Queue","Properties":{"DelaySeconds":8}',
    false,
  ],
  [
    '8.0 as text in Globals',
    `Transform: AWS::Serverless-2016-10-31\nGlobals: {Function: {Description: 8.0}}\n${QUEUE}`,
    '"Description":"8.0"',
    false,
  ],
])('%s is emitted as it deploys', (_, text, emitted, warns) => {
  const template = include(text);
  expect(JSON.stringify(template.output())).toContain(emitted);
  expect(codes(template.included.diagnostics)).toEqual(warns ? ['SCALAR_SPELLING'] : []);
});
