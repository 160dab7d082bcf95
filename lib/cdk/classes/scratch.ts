import { Stack } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import { checkInternals, skipCreationTraces } from '../internals/elements';

let scratch: Stack | undefined;

/** A stack that is never synthesized, for finding out what the installed classes accept. */
export function scratchStack(): Stack {
  if (scratch !== undefined) return scratch;
  // An App would make an output folder.
  const root = new Construct(undefined as unknown as Construct, '');
  skipCreationTraces(root);
  root.node.setContext('@aws-cdk/core:newStyleStackSynthesis', true);
  const stack = new Stack(root, 'Scratch');
  checkInternals(stack);
  return (scratch = stack);
}

/** Runs `build` with a scope and an ID that leave no trace. */
export function onScratch<T>(build: (scope: Construct, id: string) => T): T {
  const stack = scratchStack();
  try {
    return build(stack, 'Trial');
  } finally {
    stack.node.tryRemoveChild('Trial');
    stack.templateOptions.transforms = undefined;
  }
}
