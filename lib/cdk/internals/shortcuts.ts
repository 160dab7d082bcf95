// Work that a synthesis can do without when only its templates are read. On a release that keeps these internals
// differently, a shortcut has no effect and the work is done.
import { types } from 'node:util';
import { CfnElement, Stack, Stage } from 'aws-cdk-lib';
import { Construct } from 'constructs';

interface AppInternals {
  readonly _treeMetadata?: boolean;
}

interface StackInternals {
  allocateLogicalId: (element: CfnElement) => string;
}

interface SynthesizerInternals {
  emitArtifact?: (...args: unknown[]) => void;
}

/** Changes properties of the app's own objects, which the caller must put back. */
export function takeShortcuts(root: Stage): void {
  leaveOutTreeFile(root);
  for (const stack of root.node.findAll().filter((each) => Stack.isStack(each))) {
    rememberLogicalIds(stack);
    // An inner stage is finished first, so an aspect could read its metadata.
    if (Stage.of(stack) === root) leaveOutMetadata(stack);
  }
}

/**
 * For `tree.json` the CDK resolves every resource once more. It adds the construct that does so unless the ID is taken,
 * so an idle one takes it: aspects then visit as many constructs as they do in the real synthesis.
 */
function leaveOutTreeFile(root: Stage): void {
  if (!(root as AppInternals)._treeMetadata) return;
  const writer = root.node.tryFindChild('Tree') ?? new Construct(root, 'Tree');
  Object.assign(writer, { _synthesizeTree: (): void => undefined });
}

/** The CDK hashes an element's path anew for each use of its ID. A stack's own way to make IDs may depend on more. */
function rememberLogicalIds(stack: Stack): void {
  const internals = stack as unknown as StackInternals;
  const allocate = internals.allocateLogicalId;
  if (allocate !== (Stack.prototype as unknown as StackInternals).allocateLogicalId) return;
  const ids = new Map<CfnElement, string>();
  internals.allocateLogicalId = (element): string => {
    const id = ids.get(element) ?? allocate.call(stack, element);
    ids.set(element, id);
    return id;
  };
}

/** The manifest's entry for a stack gathers the metadata of all its constructs, so for that step it shows none. */
function leaveOutMetadata({ node, synthesizer }: Stack): void {
  const internals = synthesizer as SynthesizerInternals;
  const emit = internals.emitArtifact;
  // A change made through a proxy can't be put back.
  if (emit === undefined || types.isProxy(synthesizer)) return;
  Reflect.set(synthesizer, 'emitArtifact', (...args: unknown[]): void => {
    Object.defineProperty(node, 'children', { value: [], configurable: true });
    try {
      emit.apply(synthesizer, args);
    } finally {
      Reflect.deleteProperty(node, 'children');
    }
  });
}
