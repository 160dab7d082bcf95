import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { withoutBookkeeping } from '../compare/differences';
import { readSource, readSources } from '../compare/source-template';
import { StackPair } from '../compare/stack-pair';
import { StackTemplate } from '../include/emit/stack-template';
import { sameData, valueAt } from '../template/data/data';
import { TemplateDocument } from '../template/model/recognize';
import { Synthesized } from './synthesized';

/** Puts a stack and each of its nested stacks beside the template that it has now, where that can be told. */
export function pairStacks(before: readonly TemplateDocument[], after: Synthesized): StackPair {
  const children = new Map<string, StackPair>();
  for (const [name, child] of after.children) {
    const document = before.find(({ root }) => valueAt(root, 'Resources', name) !== undefined);
    const earlier = document && earlierChild(document, name, after, child);
    if (earlier !== undefined) children.set(name, pairStacks(earlier, child));
  }
  return {
    before: before.map(({ root, source }) => ({ root, place: { source, path: [] } })),
    after: withoutBookkeeping(after.template, before[0]?.root ?? {}),
    children,
  };
}

/** The file that the earlier parent points at, or else the loaded one, if that was loaded for the same address. */
function earlierChild(
  { root, source }: TemplateDocument,
  name: string,
  parent: Synthesized,
  child: Synthesized,
): TemplateDocument[] | undefined {
  const address = addressOf(valueAt(root, 'Resources', name));
  const local = typeof address === 'string' ? resolve(source.directory, address) : undefined;
  if (local !== undefined && existsSync(local)) return [readSource(local)];
  const isSameAddress = StackTemplate.plansOf(parent.stack).some(({ template }) =>
    sameData(addressOf(template.elements.Resources.get(name)?.node), address),
  );
  const [loaded] = StackTemplate.plansOf(child.stack);
  return isSameAddress && loaded !== undefined ? readSources(loaded.props) : undefined;
}

function addressOf(resource: unknown): unknown {
  return valueAt(resource, 'Properties', 'TemplateURL') ?? valueAt(resource, 'Properties', 'Location');
}
