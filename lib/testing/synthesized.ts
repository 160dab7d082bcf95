import { CfnResource, NestedStack, Stack } from 'aws-cdk-lib';
import { logicalIdOf } from '../cdk/internals/elements';
import { writtenTextOf } from '../cdk/internals/stages';
import { readSynthesized } from '../compare/source-template';
import { DataMap } from '../template/data/data';
import { withDryRuns } from '../undo/dry-run';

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
  const texts = (): string[] => stacks.map(writtenTextOf);
  return withDryRuns(stack, (dryRun) => {
    const { result, first } = dryRun(() => ({ result: treeOf(stack), first: texts() }));
    // State that can't be put back is out of reach, so a second run is the only way to find it.
    const second = dryRun(texts);
    if (first.some((text, index) => text !== second[index])) warnOfUnrepeatable(stack);
    return result;
  });
}

function warnOfUnrepeatable(stack: Stack): void {
  process.emitWarning(
    `the app of ${stack.node.path} gives other templates each time that it is synthesized, so it may deploy differently after an assertion; an aspect or a lazy value must keep its state in a field, and not in a variable`,
    { code: 'CDK_CFN_INCLUDE_UNREPEATABLE' },
  );
}

function treeOf(stack: Stack): Synthesized {
  const children = stack.node
    .findAll()
    .filter((each) => NestedStack.isNestedStack(each))
    .filter(({ nestedStackParent }) => nestedStackParent === stack)
    .map((child) => [logicalIdOf(child.nestedStackResource as CfnResource), treeOf(child)] as const);
  return { stack, template: readSynthesized(writtenTextOf(stack)), children: new Map(children) };
}
