import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { CfnResource, Stack } from 'aws-cdk-lib';
import { logicalIdOf } from '../cdk/internals/elements';
import { withoutBookkeeping } from '../compare/differences';
import { readSource, readSources } from '../compare/source-template';
import { StackPair } from '../compare/stack-pair';
import { StackTemplate } from '../include/emit/stack-template';
import { isStackType } from '../include/plan/plan-tree';
import { asMap, sameData, valueAt } from '../template/data/data';
import { typeIn } from '../template/language/sections';
import { TemplateDocument } from '../template/model/recognize';
import { Synthesized, synthesized } from './synthesized';

/** An update in which to judge one stack. */
export interface Situation {
  /** The stack at the top of `pair`. */
  readonly top: Stack;
  readonly pair: StackPair;
  /** The logical IDs that lead from there to the stack that is judged. */
  readonly nesting: readonly string[];
}

/** The earlier templates of some stacks. */
type Given = ReadonlyMap<Stack, readonly TemplateDocument[]>;

/**
 * Puts a stack beside the template that it has now. What a nested stack is passed changes with its parent. So the
 * parents come along, for as long as an include's own files tell what they were.
 */
export function situate(stack: Stack, deployed: TemplateDocument): Situation {
  const given = new Map([[stack, [deployed]]]);
  let [top, nesting] = [stack, [] as string[]];
  while (top.nestedStackParent !== undefined) {
    const name = logicalIdOf(top.nestedStackResource as CfnResource);
    const sources = StackTemplate.plansOf(top.nestedStackParent).flatMap(({ props }) => readSources(props));
    if (!sources.some((source) => declares(source, name))) break;
    [top, nesting] = [top.nestedStackParent, [name, ...nesting]];
    given.set(top, sources);
  }
  return { top, nesting, pair: pairStacks(given.get(top) ?? [], synthesized(top), given) };
}

/** With no `after`, the stack is one that goes. */
function pairStacks(before: readonly TemplateDocument[], after: Synthesized | undefined, given: Given): StackPair {
  const names = new Set([
    ...(after?.children.keys() ?? []),
    ...before.flatMap(({ root }) => Object.keys(asMap(root.Resources))),
  ]);
  const children = new Map<string, StackPair>();
  for (const name of names) {
    const [parent, child] = [before.find((source) => declares(source, name)), after?.children.get(name)];
    if (child === undefined && valueAt(after?.template, 'Resources', name) !== undefined) continue;
    const earlier =
      parent === undefined
        ? before.slice(0, 1).map((source) => ({ ...source, root: {} }))
        : earlierChild(parent, name, child, given);
    if (earlier !== undefined) children.set(name, pairStacks(earlier, child, given));
  }
  return {
    before: before.map(({ root, source }) => ({ root, place: { source, path: [] } })),
    after: withoutBookkeeping(after?.template ?? {}, before[0]?.root ?? {}),
    children,
  };
}

/** The file that the earlier parent points at, or else the loaded one, if that was loaded for the same address. */
function earlierChild(
  { root, source }: TemplateDocument,
  name: string,
  child: Synthesized | undefined,
  given: Given,
): readonly TemplateDocument[] | undefined {
  if (child !== undefined && given.has(child.stack)) return given.get(child.stack);
  const resource = valueAt(root, 'Resources', name);
  const address = isStackType(typeIn(resource)) ? addressOf(resource) : undefined;
  const local = typeof address === 'string' ? resolve(source.directory, address) : undefined;
  if (local !== undefined && existsSync(local)) return [readSource(local)];
  if (child === undefined) return undefined;
  const isSameAddress = StackTemplate.plansOf(child.stack.nestedStackParent as Stack).some(({ template }) =>
    sameData(addressOf(template.elements.Resources.get(name)?.node), address),
  );
  const [loaded] = StackTemplate.plansOf(child.stack);
  return isSameAddress && loaded !== undefined ? readSources(loaded.props) : undefined;
}

function declares({ root }: TemplateDocument, name: string): boolean {
  return valueAt(root, 'Resources', name) !== undefined;
}

function addressOf(resource: unknown): unknown {
  return valueAt(resource, 'Properties', 'TemplateURL') ?? valueAt(resource, 'Properties', 'Location');
}
