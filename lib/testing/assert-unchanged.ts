import { AssertionError } from 'node:assert';
import { Stack } from 'aws-cdk-lib';
import { differences, formatDifference, withoutBookkeeping } from '../compare/differences';
import { readSource } from '../compare/source-template';
import { Path } from '../template/data/data';
import { formatPath } from '../template/diagnostics/format';
import { synthesized } from './load-template';

export interface AssertUnchangedOptions {
  /**
   * Paths that may differ, with all that is below them, such as `/Resources/Bucket/Properties/Tags`. Dots may stand
   * for the slashes, and `*` for any one key or index.
   * @default - nothing may differ
   */
  readonly allow?: readonly string[];
}

/** Throws with each place where the stack's template differs from the file, the CDK's own bookkeeping aside. */
export function assertUnchanged(stack: Stack, file: string, { allow = [] }: AssertUnchangedOptions = {}): void {
  const { root, source } = readSource(file);
  const patterns = allow.map((text) => (text.includes('/') ? text.replace(/^\//, '').split('/') : text.split('.')));
  // Splitting the printed path again lets a key that holds a slash be named too.
  const agrees = (pattern: string[], steps: string[]): boolean =>
    steps.every((step, index) => [step, '*', undefined].includes(pattern[index]));
  const stepsOf = (path: Path): string[] => formatPath(path).split('/').slice(1);
  const isAllowed = (path: Path): boolean =>
    patterns.some((pattern) => pattern.length <= stepsOf(path).length && agrees(pattern, stepsOf(path)));
  const leadsToAllowed = (path: Path): boolean =>
    patterns.some((pattern) => pattern.length > stepsOf(path).length && agrees(pattern, stepsOf(path)));
  const found = differences(root, withoutBookkeeping(synthesized(stack), root), leadsToAllowed).filter(
    ({ path }) => !isAllowed(path),
  );
  if (found.length === 0) return;
  const heading = `${stack.node.path} differs from ${file} in ${found.length} ${found.length === 1 ? 'place' : 'places'}:`;
  throw new AssertionError({
    message: [heading, ...found.map((difference) => formatDifference(difference, source))].join('\n  '),
  });
}
