import * as cdk from 'aws-cdk-lib';
import * as sqs from 'aws-cdk-lib/aws-sqs';
import { codes, IF_LIVE, include, newApp, newStack, one, synth } from '../support/harness';
import { warningsOf } from '../support/warnings-of';

const TOPIC = "  Topic: {Type: 'AWS::SNS::Topic'}\n";

describe('replaceResource', () => {
  function queue(attributes = '') {
    const template = include(one('AWS::SQS::Queue', '{}', attributes + TOPIC));
    const successor = new sqs.CfnQueue(template.stack, 'New');
    const replace = () => template.included.replaceResource('R', successor);
    return Object.assign(template, { successor, replace });
  }

  test('keeps a dependency that code gave to the old construct', () => {
    const { resource, replace, output } = queue();
    resource('R').node.addDependency(resource('Topic'));
    replace();
    expect(output().Resources.R.DependsOn).toEqual(['Topic']);
  });

  test('keeps a dependency on a resource of another stack', () => {
    const { stack, resource, replace } = queue();
    const app = stack.node.root as cdk.App;
    resource('R').node.addDependency(new sqs.CfnQueue(newStack(app, 'Other'), 'Queue'));
    replace();
    expect(
      app
        .synth()
        .getStackByName('Stack')
        .dependencies.map(({ id }) => id),
    ).toContain('Other');
  });

  test('does not let the new resource depend on itself', () => {
    const { resource, successor, replace, output } = queue();
    successor.addDependency(resource('R'));
    replace();
    expect(output().Resources.R).toEqual({ Type: 'AWS::SQS::Queue' });
  });

  test('warns if a deletion override drops a Retain', () => {
    const { included, successor, replace, output } = queue('    DeletionPolicy: Retain\n');
    replace();
    successor.addDeletionOverride('DeletionPolicy');
    expect(output().Resources.R).toEqual({ Type: 'AWS::SQS::Queue' });
    expect(codes(included.diagnostics)).toEqual(['POLICY_WEAKENED']);
  });

  test('refuses a second replacement', () => {
    const { replace } = queue();
    replace();
    expect(replace).toThrow("'R' was replaced already, by Stack/New");
  });
});

describe('loading a nested stack', () => {
  const CHILD = { templateBody: `Parameters: {P: {Type: String, Default: a}}\nResources:\n${TOPIC}` };
  const parent = (properties = '') =>
    one('AWS::CloudFormation::Stack', `{TemplateURL: 'https://example.com/c', ${properties}}`, TOPIC);

  test('keeps the tags and dependencies that code has changed', () => {
    const { included, resource, output } = include(parent('Tags: [{Key: old, Value: a}, {Key: kept, Value: b}]'));
    resource('R').tags.setTag('new', 'c');
    resource('R').tags.removeTag('old', 200);
    resource('R').addDependency(resource('Topic'));
    included.loadNestedStack('R', CHILD);
    expect(output().Resources.R).toMatchObject({
      DependsOn: ['Topic'],
      Properties: {
        Tags: [
          { Key: 'kept', Value: 'b' },
          { Key: 'new', Value: 'c' },
        ],
      },
    });
  });

  test('stops passing a replaced parameter in the branch that has it', () => {
    const text = IF_LIVE + parent('Parameters: !If [Live, {P: b}, !Ref AWS::NoValue]');
    const { output } = include(text, { loadNestedStacks: { R: { ...CHILD, parameters: { P: 'c' } } } });
    expect(output().Resources.R.Properties.Parameters).toEqual({ 'Fn::If': ['Live', {}, { Ref: 'AWS::NoValue' }] });
  });

  test('follows a renamed parameter into a branch, and leaves the rest', () => {
    const text = IF_LIVE + parent('Parameters: !If [Live, {P: b, Q: c}, !Ref AWS::NoValue]');
    const { included, output } = include(text, { loadNestedStacks: { R: CHILD } });
    included.getNestedStack('R').includedTemplate.getParameter('P').overrideLogicalId('Renamed');
    expect(output().Resources.R.Properties.Parameters).toEqual({
      'Fn::If': ['Live', { Renamed: 'b', Q: 'c' }, { Ref: 'AWS::NoValue' }],
    });
  });

  test.each(['[a, b]', '!Ref Names'])('warns that the list %s cannot be passed', (value) => {
    const text = `Parameters: {Names: {Type: CommaDelimitedList}}\n${parent(`Parameters: {P: ${value}}`)}`;
    const { diagnostics } = include(text, { loadNestedStacks: { R: CHILD } }).included;
    expect(diagnostics.filter(({ code }) => code === 'NESTED_MISMATCH')).toMatchObject([
      { message: expect.stringContaining('passes a list') },
    ]);
  });

  test('is refused after a replacement', () => {
    const { stack, included } = include(parent());
    included.replaceResource('R', new cdk.CfnStack(stack, 'New', { templateUrl: 'https://example.com/d' }));
    expect(() => included.loadNestedStack('R', CHILD)).toThrow("'R' was replaced, so it can't be loaded");
  });

  test('gives a SAM application what its child takes from the parent, and its dependencies', () => {
    const text = `Transform: AWS::Serverless-2016-10-31\n${one('AWS::Serverless::Application', "{Location: 'https://example.com/c', Parameters: {P: b}}", `    DependsOn: Topic\n${TOPIC}`)}`;
    const stack = newStack(newApp(), 'Stack', { env: { account: '111111111111', region: 'eu-west-1' } });
    const { included, resource } = include(text, { loadNestedStacks: { R: CHILD } }, stack);
    const child = included.getNestedStack('R').stack;
    new cdk.CfnOutput(child, 'Topic', { value: resource('Topic').ref });
    child.nestedStackResource!.addDependency(new sqs.CfnQueue(stack, 'Queue'));
    const { Properties, DependsOn } = synth(stack).Resources.R;
    expect(Object.values(Properties.Parameters)).toEqual(['b', { Ref: 'Topic' }]);
    expect(Properties.Location).toMatch(/^https:\/\/s3\.eu-west-1\.amazonaws\.com\/.*\.json$/);
    expect(DependsOn).toEqual(['Topic', 'Queue']);
    expect(warningsOf(included)).toEqual([]);
  });
});

test("another stack that is given AWS::StackId gets the home stack's", () => {
  const { stack, resource, output } = include(
    one('AWS::SQS::Queue', "{QueueName: !Select [2, !Split ['/', !Ref AWS::StackId]]}"),
  );
  const user = newStack(stack.node.root as cdk.App, 'User');
  new cdk.CfnOutput(user, 'Name', { value: resource('R').queueName });
  const [{ Value, Export }] = Object.values<any>(output().Outputs);
  expect(Value).toEqual({ Ref: 'AWS::StackId' });
  expect(synth(user).Outputs.Name.Value).toEqual({
    'Fn::Select': [2, { 'Fn::Split': ['/', { 'Fn::ImportValue': Export.Name }] }],
  });
});
