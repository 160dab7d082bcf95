import { Aspects, CfnResource } from 'aws-cdk-lib';
import { IDependable } from 'constructs';
import {
  addDependency,
  dependenciesOf,
  explicitLogicalIdOf,
  logicalIdOf,
  removeDependency,
  replaceFragment,
  stopSynthesizing,
} from '../../cdk/internals/elements';
import { listenTo } from '../../cdk/patching/methods';
import { attachOnlyForChildren, detach } from '../../cdk/tree/construct-tree';
import { addWrittenDependency, isWrittenDependency } from '../../cdk/tree/written-dependencies';
import { Member } from './member';

/**
 * Makes `successor` the member's element. References, dependencies and aspects that name the old one follow it, and
 * what is built under the old one stays in the stack.
 */
export function handOver(member: Member, successor: CfnResource, logicalId: string | undefined): void {
  const old = member.element as CfnResource;
  shareLogicalId(old, successor, logicalId);
  redirectDependents(old, successor);
  listenTo(Aspects.of(old), 'add', (...args: Parameters<Aspects['add']>) => Aspects.of(successor).add(...args));
  listenTo(old.node, 'addDependency', (...targets: IDependable[]) => successor.node.addDependency(...targets));
  replaceFragment(old, () => ({}));
  attachOnlyForChildren(old);
  member.formerElements.push(old);
  member.element = successor;
}

function shareLogicalId(old: CfnResource, successor: CfnResource, logicalId: string | undefined): void {
  const current = logicalIdOf(old);
  if (logicalId !== undefined && explicitLogicalIdOf(successor) !== logicalId) successor.overrideLogicalId(logicalId);
  try {
    old.overrideLogicalId(successor.logicalId);
  } catch {
    // An export has locked the old ID, so that is the one to keep.
    successor.overrideLogicalId(current);
  }
}

function redirectDependents(old: CfnResource, successor: CfnResource): void {
  for (const resource of old.stack.node.findAll().filter((construct) => CfnResource.isCfnResource(construct))) {
    if (!dependenciesOf(resource).includes(old)) continue;
    removeDependency(resource, old);
    if (resource === successor) continue;
    (isWrittenDependency(resource, old) ? addWrittenDependency : addDependency)(resource, successor);
  }
}

export function removeResource(member: Member): void {
  detach(member.element);
  stopSynthesizing(member.element as CfnResource);
  member.state = 'removed';
}
