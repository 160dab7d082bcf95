// A name that a function or a loop computes is a reference like any other.
import * as cdk from 'aws-cdk-lib';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import { Diagnostic, TemplateError } from '../../lib';
import { fileWith, IF_LIVE, include, newStack } from '../support/harness';

type Included = ReturnType<typeof include>;

const withResources = (resources: string) => `Transform: AWS::LanguageExtensions
Parameters:
  Any: {Type: String, Default: Spare}
  Row: {Type: String, AllowedValues: [one, two]}
  Letter: {Type: String, AllowedValues: [B, C]}
  Only: {Type: String, AllowedValues: [JobsA]}
  Stored: {Type: 'AWS::SSM::Parameter::Value<String>', AllowedValues: [key]}
  Letters: {Type: CommaDelimitedList}
Mappings:
  Pick: {one: {Name: JobsA, Same: JobsA, All: [JobsA, JobsB], Map: Other}, two: {Name: JobsB, Same: JobsA}, three: {Name: Spare}}
  Other: {a: {b: c}}
${IF_LIVE}Resources:
  JobsA: {Type: 'AWS::SQS::Queue'}
  JobsB: {Type: 'AWS::SQS::Queue'}
  Spare: {Type: 'AWS::SQS::Queue'}
  ${resources}
`;
const using = (value: string) => withResources(`User: {Type: 'Custom::A', Properties: {V: ${value}}}`);
const looping = (items: string, value: string) =>
  withResources(`Fn::ForEach::L: [Id, ${items}, {'User&{Id}': {Type: 'Custom::A', Properties: {V: ${value}}}}]`);
const CERTAIN = using('{Fn::GetAtt: [!FindInMap [Pick, one, Name], Arn]}');

/** What synthesis reports after an edit, such as `error UNKNOWN_REF`. */
function reported(t: Included, edit: (t: Included) => unknown = () => undefined) {
  const brief = (all: Diagnostic[]) => [...new Set(all.map(({ severity, code }) => `${severity} ${code}`))];
  edit(t);
  try {
    t.output();
  } catch (error) {
    if (error instanceof TemplateError) return brief(error.diagnostics);
    throw error;
  }
  return brief(t.included.diagnostics);
}

const remove = ({ included }: Included) => included.removeResource('JobsA');
const rename = ({ resource }: Included) => resource('JobsA').overrideLogicalId('Work');

describe.each<[string, string, string | undefined]>([
  ['a mapping', CERTAIN, 'error'],
  ['a mapping that gives another', using('{Ref: !FindInMap [Pick, two, Name]}'), undefined],
  ['one of two rows', using('{Ref: !FindInMap [Pick, !Ref Row, Name]}'), 'warning'],
  ['rows that agree', using('{Ref: !FindInMap [Pick, !Ref Row, Same]}'), 'error'],
  ['a default', using('{Ref: !FindInMap [Other, !Ref Any, b, {DefaultValue: JobsA}]}'), 'warning'],
  ['a join', using("{Fn::GetAtt: !Join ['.', [JobsA, Arn]]}"), 'error'],
  ['a selection', using("{Ref: !Select [0, !Split [',', 'JobsA,JobsB']]}"), 'error'],
  ["a Sub's variable", using("{Ref: !Sub ['Jobs${X}', {X: A}]}"), 'error'],
  ['a Sub with an open part', using("{Ref: !Sub 'Jobs${Any}'}"), 'warning'],
  ['a Sub that starts otherwise', using("{Ref: !Sub 'Sp${Any}'}"), undefined],
  ['a Sub whose values are others', using("{Ref: !Sub 'Jobs${Letter}'}"), undefined],
  ['a branch', using('{Ref: !If [Live, JobsA, JobsB]}'), 'warning'],
  ['other branches', using('{Ref: !If [Live, Spare, JobsB]}'), undefined],
  ['a parameter with one value', using('{Ref: !Ref Only}'), 'error'],
  ['a parameter with any value', using('{Ref: !Ref Any}'), 'warning'],
  ['the Parameter Store', using('{Ref: !Ref Stored}'), 'warning'],
  ['a function that is not worked out', using('{Ref: !Base64 x}'), 'warning'],
  ['a DependsOn', withResources("User: {Type: 'Custom::A', DependsOn: [!FindInMap [Pick, one, Name]]}"), 'error'],
  ['a whole DependsOn', withResources("User: {Type: 'Custom::A', DependsOn: !FindInMap [Pick, one, All]}"), 'error'],
  ['an output', `${using('x')}Outputs: {O: {Value: {Ref: !Ref Only}}}`, 'error'],
  ['a loop', looping('[A, B]', "!Sub '${Jobs${Id}.Arn}'"), 'error'],
  ['a loop that strips its items', looping('[A-, B-]', "{Ref: !Sub 'Jobs&{Id}'}"), 'error'],
  ['a loop over rows', looping('[one, two]', '{Ref: !FindInMap [Pick, !Ref Id, Name]}'), 'error'],
  ['a loop over others', looping('[B]', "{Ref: !Sub 'Jobs${Id}'}"), undefined],
  ['a loop over a parameter', looping('!Ref Letters', "{Ref: !Sub 'Jobs${Id}'}"), 'warning'],
])('a name from %s', (_, text, severity) => {
  const wanted = (code: string) => (severity === undefined ? [] : [`${severity} ${code}`]);

  test('gets no report when untouched', () => {
    const t = include(text);
    expect([reported(t), t.output()]).toEqual([[], t.expected]);
  });

  test(`gets ${severity ?? 'nothing'} on removal and on renaming`, () => {
    expect(reported(include(text), remove)).toEqual(wanted('REMOVED_RESOURCE_USED'));
    expect(reported(include(text), rename)).toEqual(wanted('UNKNOWN_REF'));
  });

  test('keeps its target under preserveLogicalIds: false', () => {
    const t = include(text, { preserveLogicalIds: false });
    expect(reported(t)).toEqual(['warning ID_KEPT']);
    if (severity !== undefined) expect(t.output().Resources).toHaveProperty('JobsA');
  });
});

test('the report has the place, the name and what became of it', () => {
  const t = include(CERTAIN);
  rename(t);
  expect(t.output).toThrow(/:18:\d+ UNKNOWN_REF: a name that 'User' .* comes to 'JobsA', which is now 'Work'/);
});

test('it is an error if every candidate is gone', () => {
  const t = include(using('{Ref: !If [Live, JobsA, JobsB]}'));
  t.included.removeResource('JobsB');
  expect(reported(t, remove)).toEqual(['error REMOVED_RESOURCE_USED']);
});

test.each<[string, (t: Included) => unknown]>([
  ['the mapping is edited', ({ included }) => included.getMapping('Pick').setValue('one', 'Name', 'Spare')],
  ['the property is overridden', ({ resource }) => resource('User').addPropertyOverride('V', 'x')],
  ['the user is removed', ({ included }) => included.removeResource('User')],
])('all is well once %s', (_, mend) => {
  for (const edit of [remove, rename]) expect(reported(include(CERTAIN), (t) => [edit(t), mend(t)])).toEqual([]);
});

test('another resource may take the ID of a removed one, but for a renamed one that gets a warning', () => {
  const takeId = (t: Included) => new sqs.CfnQueue(t.stack, 'Own').overrideLogicalId('JobsA');
  expect(reported(include(CERTAIN), (t) => [remove(t), takeId(t)])).toEqual([]);
  expect(reported(include(CERTAIN), (t) => [rename(t), takeId(t)])).toEqual(['warning UNKNOWN_REF']);
});

test("'parameters' can make a name certain", () => {
  const t = include(using("{Ref: !Sub 'Jobs${Any}'}"), { parameters: { Any: 'A' } });
  expect(reported(t, remove)).toEqual(['error REMOVED_RESOURCE_USED']);
});

test.each<[string, (own: sqs.CfnQueue, t: Included) => unknown, string[]]>([
  ['keeps the ID', () => undefined, []],
  ['is renamed', (own) => own.overrideLogicalId('Work'), ['error UNKNOWN_REF']],
  ['closes a cycle', (own, t) => (own.queueName = t.resource('User').ref), ['error CYCLE']],
])('a replacement that %s', (_, edit, wanted) => {
  const t = include(CERTAIN);
  const own = new sqs.CfnQueue(t.stack, 'Own');
  t.included.replaceResource('JobsA', own);
  expect(reported(t, () => edit(own, t))).toEqual(wanted);
});

test.each<[string, (t: Included) => cdk.CfnElement, string]>([
  ['!FindInMap [!FindInMap [Pick, one, Map], a, b]', (t) => t.included.getMapping('Other'), 'error UNKNOWN_MAPPING'],
  ["!If ['Li${Id}', a, b]", (t) => t.included.getCondition('Live'), 'error UNKNOWN_CONDITION'],
  ['{Ref: !If [Live, Any, Row]}', (t) => t.included.getParameter('Any'), 'warning UNKNOWN_REF'],
])('%s names what is no resource', (value, pick, wanted) => {
  expect(reported(include(looping('[ve]', value)), (t) => pick(t).overrideLogicalId('New'))).toEqual([wanted]);
});

test('a name that comes to an external element with another ID is an error', () => {
  const stack = newStack();
  const externalElements = { Outside: new sqs.CfnQueue(stack, 'Own') };
  const t = include(using("{Ref: !Join ['', [Out, side]]}"), { externalElements }, stack);
  expect(reported(t)).toEqual(['error UNKNOWN_REF']);
});

describe('a name that SAM derives', () => {
  const sam = (name: string) => `Transform: [AWS::LanguageExtensions, AWS::Serverless-2016-10-31]
Parameters: {Any: {Type: String}}
Resources:
  JobsA: {Type: 'AWS::Serverless::Function', Properties: {InlineCode: x}}
  User: {Type: 'Custom::A', Properties: {V: {Ref: ${name}}}}`;

  test.each([
    ["!Sub ['${X}Role', {X: JobsA}]", 'error', ['warning ID_KEPT']],
    ["!Sub '${Any}Role'", 'warning', ['warning UNKNOWN_REF']],
  ])('%s belongs to its resource', (name, severity, whenAllAreRenamed) => {
    expect(reported(include(sam(name)), remove)).toEqual([`${severity} REMOVED_RESOURCE_USED`]);
    expect(reported(include(sam(name)), rename)).toEqual([`${severity} UNKNOWN_REF`]);
    expect(reported(include(sam(name), { preserveLogicalIds: false }))).toEqual(whenAllAreRenamed);
  });
});

test.each([
  ["[Child, !Sub 'Outputs.${Any}']", ['warning UNKNOWN_REF']],
  ['[!Ref Any, Outputs.Name]', ['warning UNKNOWN_REF']],
  ['[!Ref Any, Arn]', []],
  ['[Child, Outputs.Name]', []],
])("Fn::GetAtt of %s and a child's renamed output", (argument, wanted) => {
  const text = `${using(`{Fn::GetAtt: ${argument}}`)}  Child: {Type: 'AWS::CloudFormation::Stack'}`;
  const templateFile = fileWith("Resources: {R: {Type: 'Custom::A'}}\nOutputs: {Name: {Value: x}}");
  const loadNestedStacks = { Child: { templateFile, preserveLogicalIds: false } };
  expect(reported(include(text, { loadNestedStacks }))).toEqual(wanted);
});

test('many choices in one name count as open, rather than being multiplied out', () => {
  const name = `!Join ['', [JobsA${', !If [Live, "", x]'.repeat(40)}]]`;
  expect(reported(include(using(`{Ref: ${name}}`)), remove)).toEqual(['warning REMOVED_RESOURCE_USED']);
});
