// A shortcut that a new release of the CDK defeats only costs time, so these tests are what notices it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as cdk from 'aws-cdk-lib';
import { CfnQueue } from 'aws-cdk-lib/aws-sqs';
import { synthesized } from '../../lib/testing/synthesized';
import { withDryRuns } from '../../lib/undo/dry-run';
import { newApp, newStack, synth } from '../support/harness';

afterEach(() => jest.restoreAllMocks());

function outputOf({ outdir }: cdk.App) {
  const names = readdirSync(outdir);
  const hasNote = names.some((name) => readFileSync(join(outdir, name), 'utf8').includes('my note'));
  return { hasTree: names.includes('tree.json'), hasNote };
}

test.each([false, true])('a dry run writes no tree and no metadata (after a synthesis: %s)', (isSynthesized) => {
  const app = newApp();
  new CfnQueue(newStack(app), 'Queue').node.addMetadata('note', 'my note');
  if (isSynthesized) app.synth();
  expect(withDryRuns(app, (dryRun) => dryRun(() => outputOf(app)))).toEqual({ hasTree: false, hasNote: false });
  app.synth({ force: true });
  expect(outputOf(app)).toEqual({ hasTree: true, hasNote: true });
});

test.each([false, true])('aspects visit the same constructs as in a real synthesis (tree: %s)', (treeMetadata) => {
  const app = newApp({ treeMetadata });
  const queue = new CfnQueue(newStack(app), 'Queue', { queueName: '' });
  cdk.Aspects.of(app).add({ visit: ({ node }) => (queue.queueName += `<${node.path}>`) });
  expect(synthesized(queue.stack).template).toEqual(synth(queue.stack));
});

test('a dry run works out a logical ID once', () => {
  const queue = new CfnQueue(newStack(), 'Queue');
  new cdk.CfnOutput(queue.stack, 'Url', { value: queue.ref });
  const allocate = jest.spyOn(cdk.Stack.prototype as any, 'allocateLogicalId');
  withDryRuns(queue, (dryRun) => dryRun(() => undefined));
  expect(allocate.mock.calls.filter(([element]) => element === queue)).toHaveLength(1);
});

test('but each time if the stack has its own way to', () => {
  class PrefixedStack extends cdk.Stack {
    prefix = 'Early';
    protected override allocateLogicalId(element: cdk.CfnElement) {
      return this.prefix + super.allocateLogicalId(element);
    }
  }
  const stack = new PrefixedStack(newApp(), 'Stack');
  const queue = new CfnQueue(stack, 'Queue');
  cdk.Aspects.of(queue).add({ visit: () => stack.resolve(queue.logicalId) && (stack.prefix = 'Late') });
  expect(Object.keys(synthesized(stack).template.Resources as object)).toEqual(['LateQueue']);
});

test('a synthesizer behind a proxy is left alone', () => {
  const app = newApp();
  const stack = newStack(app);
  Object.assign(stack, { synthesizer: new Proxy(stack.synthesizer, {}) });
  new CfnQueue(stack, 'Queue').node.addMetadata('note', 'my note');
  withDryRuns(app, (dryRun) => dryRun(() => undefined));
  expect(Object.hasOwn(stack.synthesizer, 'emitArtifact')).toBe(false);
});
