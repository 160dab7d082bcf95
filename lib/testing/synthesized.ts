import { Stack } from 'aws-cdk-lib';
import { writtenTextOf } from '../cdk/internals/stages';
import { Synthesized, treeOf } from '../compare/synthesized-tree';
import { withDryRuns } from '../undo/dry-run';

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
