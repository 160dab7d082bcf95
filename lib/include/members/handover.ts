import { CfnResource } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import {
  addDependency,
  dependenciesOf,
  explicitLogicalIdOf,
  logicalIdOf,
  removeDependency,
  stopSynthesizing,
} from '../../cdk/internals';
import { Member } from './member';

/** Makes `successor` the member's element. References and dependencies that code made earlier follow it. */
export function handOver(member: Member, successor: CfnResource, logicalId: string | undefined): void {
  const old = member.element as CfnResource;
  const current = logicalIdOf(old);
  if (logicalId !== undefined && explicitLogicalIdOf(successor) !== logicalId) successor.overrideLogicalId(logicalId);
  try {
    old.overrideLogicalId(successor.logicalId);
  } catch {
    // An export has locked the old ID, so that is the one to keep.
    successor.overrideLogicalId(current);
  }
  for (const resource of old.stack.node.findAll().filter((construct) => CfnResource.isCfnResource(construct))) {
    if (!dependenciesOf(resource).includes(old)) continue;
    removeDependency(resource, old);
    if (resource !== successor) addDependency(resource, successor);
  }
  member.element = successor;
}

/** A removed construct still names its scope, so only the scope can tell. */
export function isAttached(construct: IConstruct): boolean {
  const { scope, id } = construct.node;
  return scope?.node.tryFindChild(id) === construct;
}

export function detach(construct: IConstruct): void {
  if (isAttached(construct)) construct.node.scope?.node.tryRemoveChild(construct.node.id);
}

export function removeResource(member: Member): void {
  detach(member.element);
  stopSynthesizing(member.element as CfnResource);
  member.state = 'removed';
}
