import { CfnResource, Resource } from 'aws-cdk-lib';
import { l1DeclarationOf } from '../../lib/eject/shapes/declarations';
import { TEXT_ATTRIBUTE } from '../../lib/template/model/sure-text';
import { assertEquivalent } from '../../lib/testing';
import schemas from '../../schema/resource-schemas.json';
import { fileWith, include, newStack, readIndependently } from '../support/harness';

const REST = `  Q: {Type: AWS::SQS::Queue}
  C: {Type: Custom::A}
Parameters:
  Text: {Type: String}
  List: {Type: CommaDelimitedList}
  Home: {Type: String, Default: '\${aws:username}'}
Conditions:
  Live: !Equals [!Ref Text, a]
`;

class L2 extends Resource {}

/** `<a|b>` is `a` in the file, and `b` in a stack whose resource `R` is made by an L2 or by the stack itself. */
function check(resource: string, isL2: boolean) {
  const [written, made] = ['$1', '$2'].map((side) => resource.replace(/<([^|]*)\|([^>]*)>/g, side)) as [string, string];
  const stack = newStack();
  include(`Resources:\n${REST}`, {}, stack);
  const { Type: type, ...rest } = readIndependently(made);
  const l1 = new CfnResource(isL2 ? new L2(stack, 'L2') : stack, 'Resource', { type });
  for (const [key, value] of Object.entries(rest)) l1.addOverride(key, value);
  l1.overrideLogicalId('R');
  assertEquivalent(stack, fileWith(`Resources:\n  R: ${written}\n${REST}`));
}

const policy = (document: string) => `{Type: AWS::IAM::ManagedPolicy, Properties: {PolicyDocument: {${document}}}}`;
const statements = (list: string) => policy(`Statement: ${list}`);
const allow = (more: string) => statements(`[{Effect: Allow, ${more}}]`);
const V = "Version: '2012-10-17', ";
const JOIN = "<!Sub 'a${Q.Arn}'|!Join ['', [a, !GetAtt Q.Arn]]>";
const MAYBE = '!If [Live, a, !Ref AWS::NoValue]';

test.each([
  ['an explicit Delete', '{Type: AWS::SQS::Queue<|, DeletionPolicy: Delete, UpdateReplacePolicy: Delete>}'],
  ['Fn::Join for Fn::Sub', `{Type: AWS::SNS::Topic, Properties: {DisplayName: ${JOIN}}}`],
  [
    'a DependsOn on what it refers to',
    '{Type: AWS::SNS::Topic<|, DependsOn: Q>, Properties: {DisplayName: !GetAtt Q.Arn}}',
  ],
  ['that in a policy', allow(`Action: a, Resource: ${JOIN}`)],
  [
    'one item for a list',
    allow('Action: <[a]|a>, Resource: <[!Ref Text]|!Ref Text>, Principal: {AWS: <[!GetAtt Q.Arn]|!GetAtt Q.Arn>}'),
  ],
  ['one statement for a list', statements('<{Effect: Allow, Action: a}|[{Effect: Allow, Action: a}]>')],
  ['the order of items', allow(`NotAction: <[a, b]|[b, a]>, Resource: <[${MAYBE}, b]|[b, ${MAYBE}]>`)],
  [
    'merged statements',
    statements('<[{Action: a, Resource: r}, {Action: b, Resource: r}]|[{Action: [b, a], Resource: r}]>'),
  ],
  ['a new Version', policy(`<|${V}>Statement: [{Action: a, Resource: !Sub '\${Text}'}]`)],
])('%s is a respelling, but only in an L2', (_, resource) => {
  check(resource, true);
  expect(() => check(resource, false)).toThrow('differs from');
});

test.each([
  ['a retained resource', '{Type: AWS::SQS::Queue<|, DeletionPolicy: Retain>}'],
  ['Delete where the default is Snapshot', '{Type: AWS::RDS::DBCluster<|, DeletionPolicy: Delete>}'],
  ['Delete for Retain', '{Type: AWS::SQS::Queue, DeletionPolicy: <Retain|Delete>}'],
  ['an added default', '{Type: AWS::SQS::Queue, Properties: {DelaySeconds: 1<|, VisibilityTimeout: 30>}}'],
  ['Fn::Join in a create-only property', `{Type: AWS::SNS::Topic, Properties: {TopicName: ${JOIN}}}`],
  ['Fn::Join in Metadata', `{Type: AWS::SNS::Topic, Metadata: {a: ${JOIN}}}`],
  ["Fn::Join in a custom resource's property", `{Type: Custom::A, Properties: {A: ${JOIN}}}`],
  ['Fn::Join of another text', `{Type: AWS::SNS::Topic, Properties: {DisplayName: ${JOIN.replace('[a,', '[b,')}}}`],
  [
    'a DependsOn on something else',
    '{Type: AWS::SNS::Topic<|, DependsOn: C>, Properties: {DisplayName: !GetAtt Q.Arn}}',
  ],
  [
    'a DependsOn on what only one branch refers to',
    '{Type: AWS::SNS::Topic<|, DependsOn: Q>, Properties: {DisplayName: !If [Live, !Ref Q, a]}}',
  ],
  [
    'a DependsOn in place of another',
    '{Type: AWS::SNS::Topic, DependsOn: <C|Q>, Properties: {DisplayName: !GetAtt Q.Arn}}',
  ],
  ['a right more', allow('Action: <a|[a, b]>')],
  [
    'a merge that crosses rights',
    statements('<[{Action: a, Resource: r}, {Action: b, Resource: s}]|[{Action: [a, b], Resource: [r, s]}]>'),
  ],
  ['a merge of exceptions', statements('<[{NotAction: a}, {NotAction: b}]|[{NotAction: [a, b]}]>')],
  ['another effect', statements('[{Effect: <Allow|Deny>, Action: <[a]|a>}]')],
  ['a lost condition', allow('Action: <[a]|a><, Condition: {Bool: {a: b}}|>')],
  ['a new Sid', allow('Action: <[a]|a><|, Sid: a>')],
  ['a lost Id', policy('<Id: a, |>Statement: [{Action: <[a]|a>}]')],
  ['everyone as every account', allow("Principal: <'*'|{AWS: '*'}>")],
  ['another kind of principal', allow('Principal: {<AWS|Service>: a}')],
  ['a list parameter in a list', allow('Resource: <!Ref List|[!Ref List]>')],
  ["a custom resource's attribute out of its list", allow('Resource: <[!GetAtt C.Arn]|!GetAtt C.Arn>')],
  ['what may be nothing out of its list', allow(`Resource: <[${MAYBE}]|${MAYBE}>`)],
  ['a new Version beside a variable', policy(`<|${V}>Statement: [{Resource: !Sub '\${!aws:username}'}]`)],
  ['a new Version beside a default with one', policy(`<|${V}>Statement: [{Resource: !Ref Home}]`)],
  ['another Version', policy("Version: <'2008-10-17'|'2012-10-17'>, Statement: [{Action: a}]")],
  [
    'statements that are no policy',
    '{Type: AWS::Events::Rule, Properties: {EventPattern: {Statement: [{Action: <[a]|a>}]}}}',
  ],
])('%s is a change in an L2 too', (_, resource) => {
  expect(() => check(resource, true)).toThrow('differs from');
});

test('a policy with very many rights passes with its statements sorted, but not regrouped', () => {
  const items = Array.from({ length: 50 }, (_, index) => `a${index}`);
  const wide = (actions: string[]) => `{Action: [${actions}], Resource: [${items}], Principal: {AWS: [${items}]}}`;
  check(statements(`<[${wide(items)}]|[${wide([...items].reverse())}]>`), true);
  const split = statements(`<[${wide(items)}]|[${wide(items.slice(0, 9))}, ${wide(items.slice(9))}]>`);
  expect(() => check(split, true)).toThrow('differs from');
});

test('no attribute that is taken for a text by its name is a list in the CDK', () => {
  const attributes = Object.keys(schemas.types).flatMap((type) =>
    [...(l1DeclarationOf(type)?.attributes ?? [])].filter(([name]) => TEXT_ATTRIBUTE.test(name)),
  );
  expect(attributes.length).toBeGreaterThan(1000);
  expect(attributes.filter(([, { shape }]) => shape.list !== undefined)).toEqual([]);
});
