import { createHash } from 'node:crypto';
import * as cdk from 'aws-cdk-lib';
import {
  codes,
  errorsOf,
  fileWith,
  IF_LIVE,
  include,
  newStack,
  one,
  rawSynthText,
  synth,
  thrownBy,
} from '../support/harness';

const PARENT = `${IF_LIVE}Resources:
  Jobs: {Type: 'AWS::SQS::Queue'}
  Child:
    Type: AWS::CloudFormation::Stack
    Condition: Live
    DependsOn: Jobs
    DeletionPolicy: Retain
    Metadata: {a: 1}
    Properties:
      TemplateURL: https://bucket.example/child.yaml
      TimeoutInMinutes: '5'
      NotificationARNs: !Ref AWS::NotificationARNs
      Parameters: {Delay: 3, Name: !Ref Jobs}
      Tags: [{Key: z, Value: 1}, {Key: a, Value: 2}]
Outputs:
  Url: {Value: !Sub '\${Child.Outputs.Url}'}
`;
const CHILD = `Parameters: {Delay: {Type: Number}, Name: {Type: String}}
Resources:
  Queue: {Type: 'AWS::SQS::Queue', Properties: {DelaySeconds: !Ref Delay, QueueName: !Ref Name}}
Outputs:
  Url: {Value: !Ref Queue}
`;
const child = (props = {}) => ({ templateFile: fileWith(CHILD, 'child.yaml'), ...props });
const ASSET_URL = { 'Fn::Join': ['', expect.arrayContaining([expect.stringMatching(/^\/[0-9a-f]{64}\.json$/)])] };

describe.each(['at once', 'late'])('a child that is loaded %s', (when) => {
  const load = (childProps = {}, props = {}) => {
    const parent = include(PARENT, { ...props, loadNestedStacks: when === 'late' ? {} : { Child: child(childProps) } });
    if (when === 'late') parent.included.loadNestedStack('Child', child(childProps));
    parent.expected.Resources.Child.Properties.TemplateURL = ASSET_URL;
    return { ...parent, nested: parent.included.getNestedStack('Child') };
  };

  test('becomes an asset, and all else stays', () => {
    const { output, expected, nested, included, resource } = load();
    expect([output(), synth(nested.stack), included.diagnostics]).toEqual([expected, include(CHILD).expected, []]);
    expect(nested.includedTemplate.node.path).toBe('Stack/Include/Child/Child');
    expect(resource('Child')).toBe(nested.stack.nestedStackResource);
    expect(resource('Child')).toMatchObject({ timeoutInMinutes: 5, parameters: { Delay: '3' } });
  });

  test('takes edits to itself and to its stack resource', () => {
    const { output, expected, nested, resource } = load();
    (nested.includedTemplate.getResource('Queue') as any).fifoQueue = true;
    resource('Child').parameters.Delay = '4';
    cdk.Tags.of(resource('Child')).add('m', 'x');
    expected.Resources.Child.Properties.Parameters.Delay = '4';
    expected.Resources.Child.Properties.Tags.push({ Key: 'm', Value: 'x' });
    const template = output();
    expect([template, synth(nested.stack).Resources.Queue.Properties.FifoQueue]).toEqual([expected, true]);
    expect(JSON.stringify(template)).toContain(
      createHash('sha256')
        .update(JSON.stringify(JSON.parse(rawSynthText(nested.stack))))
        .digest('hex'),
    );
  });

  test("takes a value from the parent's code as a new parameter", () => {
    const { output, expected, nested, resource } = load();
    (nested.includedTemplate.getResource('Queue') as any).kmsMasterKeyId = resource('Jobs').attrArn;
    expected.Resources.Child.Properties.Parameters[synth(nested.stack).Resources.Queue.Properties.KmsMasterKeyId.Ref] =
      { 'Fn::GetAtt': ['Jobs', 'Arn'] };
    expect(output()).toEqual(expected);
  });

  test.each([
    ['a spread', (now: object) => ({ ...now, Delay: '4' })],
    ['a new map', () => ({ Delay: '4' })],
    ['a lazy map', () => cdk.Lazy.any({ produce: () => ({ Delay: '4' }) })],
  ])('is passed what it takes from the parent, and what setParameter gives, after %s is assigned', (_, assigned) => {
    const { output, nested, resource } = load();
    nested.stack.setParameter('Earlier', 'a');
    resource('Child').parameters = assigned(resource('Child').parameters);
    nested.stack.setParameter('Later', 'b');
    (nested.includedTemplate.getResource('Queue') as any).kmsMasterKeyId = resource('Jobs').attrArn;
    const added = synth(nested.stack).Resources.Queue.Properties.KmsMasterKeyId.Ref;
    expect(output().Resources.Child.Properties.Parameters).toMatchObject({
      Delay: '4',
      Earlier: 'a',
      Later: 'b',
      [added]: { 'Fn::GetAtt': ['Jobs', 'Arn'] },
    });
  });

  test('is no longer passed a parameter that it replaces', () => {
    const { output, expected, included } = load({ parameters: { Delay: 7 } });
    delete expected.Resources.Child.Properties.Parameters.Delay;
    expect([output(), included.diagnostics]).toEqual([expected, []]);
  });

  test('is followed by its parent when both are renamed', () => {
    const { output, nested, stack, resource, included } = load(
      { preserveLogicalIds: false },
      { preserveLogicalIds: false },
    );
    new cdk.CfnOutput(stack, 'Mine', { value: included.getNestedStackOutput('Child', 'Url') });
    const [{ Resources, Outputs }, inner, id] = [
      output(),
      synth(nested.stack),
      stack.resolve(resource('Child').logicalId),
    ];
    const attribute = `Outputs.${Object.keys(inner.Outputs)[0]}`;
    expect(attribute).not.toBe('Outputs.Url');
    expect(Object.keys(Resources[id].Properties.Parameters)).toEqual(Object.keys(inner.Parameters));
    expect(Object.values<any>(Outputs).map(({ Value }) => Value)).toEqual([
      { 'Fn::Sub': `\${${id}.${attribute}}` },
      { 'Fn::GetAtt': [id, attribute] },
    ]);
  });

  test('goes when its resource is removed', () => {
    const { included, stack } = load();
    included.removeResource('Child');
    included.getOutput('Url').value = 'none';
    expect([
      Object.keys(synth(stack).Resources),
      stack.node.findAll().filter((node) => cdk.NestedStack.isNestedStack(node)),
    ]).toEqual([['Jobs'], []]);
  });
});

test.each([true, false])(
  'references and edits made before a late load still hold (preserveLogicalIds: %s)',
  (preserveLogicalIds) => {
    const { included, resource, stack, output } = include(PARENT, { preserveLogicalIds });
    const before = resource('Child');
    const user = new cdk.CfnResource(stack, 'User', { type: 'Custom::A', properties: { Id: before.ref } });
    user.addDependency(before);
    before.timeoutInMinutes = 9;
    cdk.Tags.of(before).add('m', 'x');
    included.loadNestedStack('Child', child());
    before.addPropertyOverride('Later', 1);
    const id = stack.resolve(resource('Child').logicalId);
    const { Resources } = output();
    expect(Resources.User).toEqual({ Type: 'Custom::A', Properties: { Id: { Ref: id } }, DependsOn: [id] });
    expect(Resources[id].Properties).toMatchObject({
      TemplateURL: ASSET_URL,
      TimeoutInMinutes: 9,
      Later: 1,
      Tags: [{ Key: 'z' }, { Key: 'a' }, { Key: 'm' }],
    });
  },
);

test.each(['before', 'after'])('what is built under a stack resource %s a late load keeps its ID', (when) => {
  const [plain, loaded] = [include(PARENT), include(PARENT)];
  const old = loaded.resource('Child');
  if (when === 'after') loaded.included.loadNestedStack('Child', child());
  for (const scope of [plain.resource('Child'), old]) new cdk.CfnResource(scope, 'Alerts', { type: 'AWS::SNS::Topic' });
  if (when === 'before') loaded.included.loadNestedStack('Child', child());
  const expected = plain.output();
  expected.Resources.Child.Properties.TemplateURL = ASSET_URL;
  expect(loaded.output()).toEqual(expected);
});

test('a child whose parameters code has assigned is passed those, what comes later, and nothing else', () => {
  const parent = one(
    'AWS::CloudFormation::Stack',
    "{TemplateURL: 'https://example.com/c', Parameters: {Env: test}}",
    "  Alerts: {Type: 'AWS::SNS::Topic'}\n",
  );
  const templateBody = `Parameters: {Env: {Type: String}, Tier: {Type: String, Default: a}}
${one('AWS::SQS::Queue', '{QueueName: !Ref Env}')}`;
  const { included, resource, output } = include(parent, { loadNestedStacks: { R: { templateBody } } });
  const { stack, includedTemplate } = included.getNestedStack('R');
  resource('R').parameters = { ...resource('R').parameters, Env: 'live' };
  stack.setParameter('Tier', 'b');
  (includedTemplate.getResource('R') as any).queueName = resource('Alerts').attrTopicName;

  const { Parameters, Resources } = synth(stack);
  const passed = output().Resources.R.Properties.Parameters;
  expect(passed).toEqual({
    Env: 'live',
    Tier: 'b',
    [Resources.R.Properties.QueueName.Ref]: { 'Fn::GetAtt': ['Alerts', 'TopicName'] },
  });
  expect(Object.keys(Parameters).sort()).toEqual(Object.keys(passed).sort());
});

test('children load at any depth, and their outputs reach other stacks', () => {
  const { included, stack } = include(PARENT, {
    loadNestedStacks: { Child: { templateBody: PARENT, loadNestedStacks: { Child: child() } } },
  });
  const middle = included.getNestedStack('Child');
  const other = newStack(stack.node.root as cdk.App, 'Other');
  new cdk.CfnOutput(other, 'Deep', { value: middle.includedTemplate.getNestedStackOutput('Child', 'Url') });
  expect(synth(middle.includedTemplate.getNestedStack('Child').stack)).toEqual(include(CHILD).expected);
  const exported = Object.values<any>(synth(stack).Outputs).find(
    ({ Export }) => Export?.Name === synth(other).Outputs.Deep.Value['Fn::ImportValue'],
  );
  expect(synth(middle.stack).Outputs[exported.Value['Fn::GetAtt'][1].replace('Outputs.', '')]).toEqual({
    Condition: 'Live',
    Value: { 'Fn::GetAtt': ['Child', 'Outputs.Url'] },
  });
});

test('an unknown output is an error once the child is loaded', () => {
  const { included, stack } = include(PARENT);
  expect(stack.resolve(included.getNestedStackOutput('Child', 'Urls'))).toEqual({
    'Fn::GetAtt': ['Child', 'Outputs.Urls'],
  });
  expect(() => included.loadNestedStack('Child', child())).toThrow("has no output 'Urls'; did you mean 'Url'?");
  expect(() =>
    include(PARENT, { loadNestedStacks: { Child: child() } }).included.getNestedStackOutput('Child', 'Other'),
  ).toThrow("has no output 'Other'");
});

test('what a parent passes and reads is checked against the child', () => {
  const { included } = include(PARENT, {
    loadNestedStacks: {
      Child: {
        templateBody: CHILD.replaceAll('Delay}', 'Wait}')
          .replace('{Delay:', '{Wait:')
          .replace('!Ref Delay', '!Ref Wait')
          .replace('Url:', 'Address:'),
      },
    },
  });
  expect(included.diagnostics.map(({ code, message }) => `${code} ${message}`)).toEqual([
    "NESTED_MISMATCH 'Child' does not pass the parameter 'Wait', which has no default in <templateBody>",
    "NESTED_MISMATCH 'Child' passes the parameter 'Delay', which <templateBody> does not declare",
    "NESTED_MISMATCH <templateBody> has no output 'Url'",
  ]);
});

test('wrong calls say what is wrong, and a failed load changes nothing', () => {
  for (const name of ['Chlid', 'Jobs'])
    expect(codes(errorsOf(PARENT, { loadNestedStacks: { [name]: child() } }))).toEqual(['INVALID_OPTION']);
  const { included, output, expected } = include(PARENT);
  expect(() => included.getNestedStack('Child')).toThrow('is not loaded');
  expect(() => included.getNestedStack('Jobs')).toThrow('is of type AWS::SQS::Queue');
  thrownBy(() => included.loadNestedStack('Child', { templateBody: 'Resources: [a]' }));
  const elsewhere = new cdk.CfnCondition(newStack(), 'C');
  thrownBy(() =>
    included.loadNestedStack('Child', {
      templateBody: 'Resources: {R: {Type: "Custom::A", Condition: C}}',
      externalElements: { C: elsewhere },
    }),
  );
  expect([output(), included.diagnostics]).toEqual([expected, []]);
  included.loadNestedStack('Child', child());
  expect(() => included.loadNestedStack('Child', child())).toThrow('loaded already');
});
