import { Construct, IConstruct } from 'constructs';
import { listenTo } from '../patching/methods';

/** The scope that holds a construct whose place under its own scope is taken. */
const shelters = new WeakMap<IConstruct, IConstruct>();

/** A removed construct still names its scope, so only the scope can tell. */
export function isAttached(construct: IConstruct): boolean {
  const { scope, id } = construct.node;
  return (shelters.get(construct) ?? scope)?.node.tryFindChild(id) === construct;
}

export function isInTree(construct: IConstruct): boolean {
  return construct.node.scopes.every((scope) => scope.node.scope === undefined || isAttached(scope));
}

export function detach(construct: IConstruct): void {
  if (isAttached(construct)) (shelters.get(construct) ?? construct.node.scope)?.node.tryRemoveChild(construct.node.id);
}

/**
 * Takes a construct out of the tree unless something is built under it, and puts it back as soon as something is.
 * Its path stays either way, and so do the logical IDs below it.
 */
export function attachOnlyForChildren(construct: IConstruct): void {
  listenTo(construct.node, 'addChild', () => reattach(construct));
  if (construct.node.children.length > 0) reattach(construct);
  else detach(construct);
}

function reattach(construct: IConstruct): void {
  const { scope, id } = construct.node;
  if (scope === undefined || isAttached(construct)) return;
  let holder = scope;
  if (scope.node.tryFindChild(id) !== undefined) {
    holder = scope.node.tryFindChild('$Former') ?? new Construct(scope, '$Former');
    shelters.set(construct, holder);
  }
  (holder.node as unknown as { addChild(child: IConstruct, id: string): void }).addChild(construct, id);
}
