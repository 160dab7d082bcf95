import { AssertionError } from 'node:assert';
import { Stack } from 'aws-cdk-lib';
import { readSource } from '../compare/source-template';
import { Finding } from '../compare/stack-pair';
import { StackUpdate } from '../compare/stack-update';
import { Path } from '../template/data/data';
import { formatPlace, printable } from '../template/diagnostics/format';
import { pairStacks } from './pair-stacks';
import { PathPatterns } from './path-patterns';
import { synthesized } from './synthesized';

/** What `assertNoReplacements` is to accept. */
export interface AssertNoReplacementsOptions {
  /**
   * Resources that may be deleted or replaced, such as `Queue` or `Child/Queue`, and paths whose change is accepted,
   * such as `/Resources/Queue/Properties/QueueName`. Dots may stand for the slashes, and `*` for any one step.
   * @default - nothing may be deleted or replaced
   */
  readonly allow?: readonly string[];
}

/**
 * Throws unless deploying the stack over the template in `file` is known to delete and replace nothing. Returns
 * warnings of exports that change and of deletion policies that weaken. Needs the package `@aws-cdk/cloudformation-diff`.
 */
export function assertNoReplacements(
  stack: Stack,
  file: string,
  { allow }: AssertNoReplacementsOptions = {},
): string[] & PromiseLike<string[]> {
  const update = StackUpdate.of(pairStacks([readSource(file)], synthesized(stack)), stack.nested);
  const allowed = new PathPatterns(allow);
  const linesOf = (findings: Finding[]): string[] => {
    const open = findings.filter((finding) => !spellingsOf(finding).some((path) => allowed.covers(path)));
    return [...new Set(open.map(({ place, message }) => printable(`${formatPlace(place)} ${message}`)))];
  };
  const losses = linesOf(update.losses);
  if (losses.length === 0) return returnableFromTest(linesOf(update.cautions));
  throw new AssertionError({
    message: [`Deploying ${stack.node.path} over ${file} is not safe:`, ...losses].join('\n  '),
  });
}

/** `/Resources/Child/Resources/Queue/Properties/QueueName` is also `Child/Queue/Properties/QueueName` and `Child/Queue/QueueName`. */
function spellingsOf({ nesting, path }: Finding): Path[] {
  const whole = [...nesting.flatMap((name) => ['Resources', name]), ...path];
  if (path[0] !== 'Resources') return [whole];
  const named = [...nesting, ...path.slice(1)];
  return path[2] === 'Properties'
    ? [whole, named, named.filter((_, index) => index !== nesting.length + 1)]
    : [whole, named];
}

/** Jest fails a test that returns anything but a promise, as `test('…', () => assertNoReplacements(…))` would. */
function returnableFromTest(list: string[]): string[] & PromiseLike<string[]> {
  const settled = Promise.resolve([...list]);
  return Object.defineProperty(list, 'then', { value: settled.then.bind(settled) }) as string[] & PromiseLike<string[]>;
}
