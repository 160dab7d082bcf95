// jsii finds a method on the prototype of an object's class, where JavaScript finds it on the object.
import '../support/under-jsii';
import * as cdk from 'aws-cdk-lib';
import { RUN_CONTEXT } from '../support/cli-defaults';
import { fileWith, include, one } from '../support/harness';

const call = (owner: any, method: string, ...args: unknown[]) => owner.constructor.prototype[method].apply(owner, args);

const QUEUES = one(
  'AWS::SQS::Queue',
  '{Tags: [{Key: a, Value: b}]}',
  "    DependsOn: First\n  First: {Type: 'AWS::SQS::Queue'}\n  Last: {Type: 'AWS::SQS::Queue'}\n",
);

test('an override counts', () => {
  const { resource, output } = include(QUEUES);
  call(resource('R'), 'addOverride', 'Properties.DelaySeconds', 1);
  call(resource('R'), 'addPropertyOverride', 'Tags.0.Value', 'c');
  expect(output().Resources.R.Properties).toEqual({ Tags: [{ Key: 'a', Value: 'c' }], DelaySeconds: 1 });
});

test('the tag manager shows the written tags', () => {
  expect(call(include(QUEUES).resource('R').tags, 'tagValues')).toEqual({ a: 'b' });
});

test("an L2's tags, removal policy and dependencies reach its resource", () => {
  const { included, resource, output } = include(QUEUES);
  const queue = included.getQueue('Last');
  call(queue, 'applyRemovalPolicy', cdk.RemovalPolicy.RETAIN);
  call(queue.node, 'addDependency', resource('First'));
  call(cdk.Aspects.of(queue), 'add', new cdk.Tag('k', 'v'));
  expect(output().Resources.Last).toMatchObject({
    DeletionPolicy: 'Retain',
    DependsOn: ['First'],
    Properties: { Tags: [{ Key: 'k', Value: 'v' }] },
  });
});

test('what a generated role refuses is refused', () => {
  const { role } = include(one('AWS::Serverless::Function', '{InlineCode: x}')).included.getFunction('R');
  expect(() => call(cdk.Aspects.of(role!), 'add', new cdk.Tag('k', 'v'))).toThrow('SAM generates its role');
});

test('a parameter reaches a loaded child', () => {
  const parent = one('AWS::CloudFormation::Stack', "{TemplateURL: 'https://example.com/child.yaml'}");
  const child = { templateFile: fileWith(`Parameters: {P: {Type: String, Default: a}}\n${QUEUES}`) };
  const { included, output } = include(parent, { loadNestedStacks: { R: child } });
  call(included.getNestedStack('R').stack, 'setParameter', 'P', 'b');
  expect(output().Resources.R.Properties.Parameters).toEqual({ P: 'b' });
});

test('an override of synth, in a subclass or from another language, runs once', () => {
  const calls: string[] = [];
  class MyApp extends cdk.App {
    override synth() {
      calls.push('subclass');
      return super.synth();
    }
  }
  const foreign = new cdk.App({ outdir: fileWith('') + '.out', context: RUN_CONTEXT });
  foreign.synth = () => (calls.push('foreign'), call(foreign, 'synth'));
  for (const app of [foreign, new MyApp({ outdir: fileWith('') + '.out', context: RUN_CONTEXT })]) {
    include(QUEUES, {}, new cdk.Stack(app, 'Stack'));
    app.synth();
  }
  expect(calls).toEqual(['foreign', 'subclass']);
});
