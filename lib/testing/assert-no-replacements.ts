import { AssertionError } from 'node:assert';
import { Stack } from 'aws-cdk-lib';
import { withoutBookkeeping } from '../compare/differences';
import { findReplacements } from '../compare/replacements';
import { readSource } from '../compare/source-template';
import { formatPlace, printable } from '../template/diagnostics/format';
import { synthesized } from './load-template';

/**
 * Throws if deploying the stack over the template in `file` would or may delete or replace a resource.
 * Needs the package `@aws-cdk/cloudformation-diff`.
 */
export function assertNoReplacements(stack: Stack, file: string): void {
  const { root, source } = readSource(file);
  const losses = findReplacements(root, withoutBookkeeping(synthesized(stack), root), source);
  if (losses.length === 0) return;
  const lines = losses.map(({ place, message }) => printable(`${formatPlace(place)} ${message}`));
  throw new AssertionError({
    message: [`Deploying ${stack.node.path} over ${file} is not safe:`, ...lines].join('\n  '),
  });
}
