import { CfnResource, NestedStack, Stack } from 'aws-cdk-lib';
import { logicalIdOf } from '../cdk/internals/elements';
import { writtenTemplateOf } from '../cdk/internals/stages';
import { DataMap } from '../template/data/data';
import { dryRun } from '../undo/dry-run';

/** What synthesis makes of a stack. */
export interface Synthesized {
  readonly stack: Stack;
  readonly template: DataMap;
  /** The nested stacks, by their logical IDs. */
  readonly children: ReadonlyMap<string, Synthesized>;
}

/** Synthesizes a stack as it is now, and leaves its app as it was. */
export function synthesized(stack: Stack): Synthesized {
  const { root } = stack.node;
  const stacks = root.node.findAll().filter((each) => Stack.isStack(each));
  const once = (): [Synthesized, string] =>
    dryRun(stack, () => [treeOf(stack), JSON.stringify(stacks.map(writtenTemplateOf))]);
  const [[result, first], [, second]] = [once(), once()];
  // Such state is out of reach, so a second run is the only way to find it.
  if (first !== second)
    process.emitWarning(
      `the app of ${stack.node.path} gives other templates each time that it is synthesized, so it may deploy differently after an assertion; an aspect or a lazy value must keep its state in a field, and not in a variable`,
      { code: 'CDK_CFN_INCLUDE_UNREPEATABLE' },
    );
  return result;
}

function treeOf(stack: Stack): Synthesized {
  const children = stack.node
    .findAll()
    .filter((each) => NestedStack.isNestedStack(each))
    .filter(({ nestedStackParent }) => nestedStackParent === stack)
    .map((child) => [logicalIdOf(child.nestedStackResource as CfnResource), treeOf(child)] as const);
  return { stack, template: writtenTemplateOf(stack), children: new Map(children) };
}
