import { CfnResource, NestedStack, Stack } from 'aws-cdk-lib';
import { logicalIdOf } from '../cdk/internals/elements';
import { writtenTextOf } from '../cdk/internals/stages';
import { DataMap } from '../template/data/data';
import { readSynthesized } from './source-template';

/** What synthesis makes of a stack. */
export interface Synthesized {
  readonly stack: Stack;
  readonly template: DataMap;
  /** The nested stacks, by their logical IDs. */
  readonly children: ReadonlyMap<string, Synthesized>;
}

/** What the last synthesis wrote for a stack and those in it. */
export function treeOf(stack: Stack): Synthesized {
  const children = stack.node
    .findAll()
    .filter((each) => NestedStack.isNestedStack(each))
    .filter(({ nestedStackParent }) => nestedStackParent === stack)
    .map((child) => [logicalIdOf(child.nestedStackResource as CfnResource), treeOf(child)] as const);
  return { stack, template: readSynthesized(writtenTextOf(stack)), children: new Map(children) };
}
