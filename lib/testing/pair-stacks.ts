import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { CfnResource, Stack } from 'aws-cdk-lib';
import { logicalIdOf } from '../cdk/internals/elements';
import { withoutBookkeeping } from '../compare/differences';
import { readSource, readSources } from '../compare/source-template';
import { StackPair } from '../compare/stack-pair';
import { Synthesized } from '../compare/synthesized-tree';
import { StackTemplate } from '../include/emit/stack-template';
import { isStackType } from '../include/plan/plan-tree';
import { asMap, DataMap, sameData, valueAt } from '../template/data/data';
import { typeIn } from '../template/language/sections';
import { TemplateDocument } from '../template/model/recognize';
import { TemplateFile } from '../template/model/template';
import { synthesized } from './synthesized';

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

function pairStacks(before: readonly TemplateDocument[], after: Synthesized, given: Given): StackPair {
  const children = new Map(goingChildren(before, after.template, []));
  for (const [name, child] of after.children) {
    const parent = before.find((source) => declares(source, name));
    const earlier = parent && (given.get(child.stack) ?? earlierChild(parent, name, child));
    const nothing = before.slice(0, 1).map((source) => ({ ...source, root: {} }));
    if (parent === undefined) children.set(name, { ...pairStacks(nothing, child, given), isLone: true });
    else if (earlier !== undefined) children.set(name, pairStacks(earlier, child, given));
  }
  return { before: before.map(asFile), after: withoutBookkeeping(after.template, before[0]?.root ?? {}), children };
}

/** The nested stacks that `after` lacks, as far as local files tell. `above` ends a template that nests itself. */
function goingChildren(
  before: readonly TemplateDocument[],
  after: DataMap,
  above: readonly string[],
): [string, StackPair][] {
  return before.flatMap((parent) =>
    Object.keys(asMap(parent.root.Resources)).flatMap((name): [string, StackPair][] => {
      const file = valueAt(after, 'Resources', name) === undefined ? localChild(parent, name) : undefined;
      if (file === undefined || above.includes(file)) return [];
      const child = readSource(file);
      const children = new Map(goingChildren([child], {}, [...above, file]));
      return [[name, { before: [asFile(child)], after: {}, children, isLone: true }]];
    }),
  );
}

/** The file that the earlier parent points at, or else the loaded one, if that was loaded for the same address. */
function earlierChild(parent: TemplateDocument, name: string, child: Synthesized): TemplateDocument[] | undefined {
  const local = localChild(parent, name);
  if (local !== undefined) return [readSource(local)];
  const address = addressOf(valueAt(parent.root, 'Resources', name));
  const isSameAddress = StackTemplate.plansOf(child.stack.nestedStackParent as Stack).some(({ template }) =>
    sameData(addressOf(template.elements.Resources.get(name)?.node), address),
  );
  const [loaded] = StackTemplate.plansOf(child.stack);
  return isSameAddress && loaded !== undefined ? readSources(loaded.props) : undefined;
}

function localChild({ root, source }: TemplateDocument, name: string): string | undefined {
  const resource = valueAt(root, 'Resources', name);
  const address = isStackType(typeIn(resource)) ? addressOf(resource) : undefined;
  const file = typeof address === 'string' ? resolve(source.directory, address) : undefined;
  return file !== undefined && existsSync(file) ? file : undefined;
}

function asFile({ root, source }: TemplateDocument): TemplateFile {
  return { root, place: { source, path: [] } };
}

function declares({ root }: TemplateDocument, name: string): boolean {
  return valueAt(root, 'Resources', name) !== undefined;
}

function addressOf(resource: unknown): unknown {
  return valueAt(resource, 'Properties', 'TemplateURL') ?? valueAt(resource, 'Properties', 'Location');
}
