// The CDK keeps dependencies twice: on the resource, and on its node. A written `DependsOn` belongs on the resource,
// since one on the node would spread at synthesis to all that is built under either end. The node only shows it.
import { CfnResource, Stage } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { addDependency, dependenciesOf, removeDependency } from '../internals/elements';
import { heldBy } from '../patching/held-by';
import { listenTo, replaceMethod } from '../patching/methods';

const written = new WeakMap<CfnResource, Set<CfnResource>>();
const stages = new WeakMap<Stage, { isSynthesizing: boolean }>();

/** Adds a dependency within one stack that both of the CDK's APIs show, and that either removes. */
export function addWrittenDependency(resource: CfnResource, target: CfnResource): void {
  addDependency(resource, target);
  (written.get(resource) ?? showOnNode(resource)).add(target);
}

export function isWrittenDependency(resource: CfnResource, target: unknown): boolean {
  return written.get(resource)?.has(target as CfnResource) ?? false;
}

/** What code has added through `node.addDependency`. */
export function nodeDependenciesOf({ node }: IConstruct): IConstruct[] {
  return Reflect.get(Object.getPrototypeOf(node) as object, 'dependencies', node) as IConstruct[];
}

function showOnNode(resource: CfnResource): Set<CfnResource> {
  const targets = heldBy(resource, new Set<CfnResource>());
  written.set(resource, targets);
  const stage = stateOf(Stage.of(resource));
  const wouldSpread = (target: CfnResource): boolean =>
    stage.isSynthesizing && resource.node.children.length + target.node.children.length > 0;
  const shown = (): CfnResource[] => dependenciesOf(resource).filter((each) => targets.has(each) && !wouldSpread(each));
  Object.defineProperty(resource.node, 'dependencies', {
    get: () => [...new Set([...shown(), ...nodeDependenciesOf(resource)])],
  });
  listenTo(resource.node, 'removeDependency', (...removed: CfnResource[]) => {
    for (const target of removed) if (targets.delete(target)) removeDependency(resource, target);
  });
  return targets;
}

function stateOf(stage: Stage | undefined): { isSynthesizing: boolean } {
  const state = (stage && stages.get(stage)) ?? { isSynthesizing: false };
  if (stage === undefined || stages.has(stage)) return state;
  stages.set(stage, state);
  const synth = replaceMethod(stage, 'synth', (options): ReturnType<Stage['synth']> => {
    state.isSynthesizing = true;
    try {
      return synth(options);
    } finally {
      state.isSynthesizing = false;
    }
  });
  return state;
}
