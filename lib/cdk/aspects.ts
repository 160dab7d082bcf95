// The CDK's own stack-wide aspects, tried on stand-ins for resources that have no construct. No other aspect is ever
// run, since it may have side effects.
import { Aspects, CfnResource, IAspect, TagManager } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { asMap, valueAt } from '../template/data/data';
import { overridesOf, resourceFromProperties } from './internals';
import { findL1 } from './l1-classes';
import { profileOf } from './l1-trial';
import { onScratch } from './scratch';
import { TagChange, tagChangesOf } from './tag-access';

export type AspectKind = 'a permissions boundary' | 'Tags.of' | 'RemovalPolicies';

/** The aspects of a kind that visit a construct, in the order in which they do. */
export function aspectsOn(construct: IConstruct, kind: AspectKind): IAspect[] {
  return construct.node.scopes
    .flatMap(appliedTo)
    .filter(({ aspect }) => kindOf(aspect) === kind)
    .sort((left, right) => left.priority - right.priority)
    .map(({ aspect }) => aspect);
}

/** `Aspects.of` would give each construct a list of its own. */
function appliedTo(scope: IConstruct): { aspect: IAspect; priority: number }[] {
  return Symbol.for('cdk-aspects') in scope ? Aspects.of(scope).applied : [];
}

export function kindOf(aspect: IAspect): AspectKind | undefined {
  const { name } = aspect.constructor;
  if (name === 'Tag' || name === 'RemoveTag') return 'Tags.of';
  if (/^(Missing)?RemovalPolicyAspect$/.test(name)) return 'RemovalPolicies';
  // The aspects for a boundary have no class, and are known only by the one thing that they do.
  const isBoundary =
    name === 'Object' &&
    /addProperty(Deletion)?Override\("PermissionsBoundary"/.test(String(Reflect.get(aspect, 'visit')));
  return isBoundary ? 'a permissions boundary' : undefined;
}

/** What the aspects make of a role's `PermissionsBoundary`: its `arn` is `undefined` if they clear it. */
export function boundaryFrom(aspects: readonly IAspect[]): { arn: unknown } | undefined {
  if (aspects.length === 0) return undefined;
  const properties = visited(aspects, 'AWS::IAM::Role', (standIn) => asMap(overridesOf(standIn).Properties));
  return 'PermissionsBoundary' in properties ? { arn: properties.PermissionsBoundary } : undefined;
}

/** Whether the aspects would change a resource that is written as `node`. */
export function wouldChange(aspects: readonly IAspect[], node: unknown): boolean {
  const { Type: type, DeletionPolicy: policy } = asMap(node);
  if (aspects.length === 0 || typeof type !== 'string') return false;
  const isChanged = (standIn: CfnResource): boolean => {
    const manager = TagManager.of(standIn);
    const changesTag = ([key, { tag }]: [string, TagChange]): boolean =>
      tag !== undefined || JSON.stringify(node).includes(JSON.stringify(key));
    return (
      standIn.cfnOptions.deletionPolicy !== policy ||
      valueAt(overridesOf(standIn), 'Properties', 'PermissionsBoundary') !== undefined ||
      (manager !== undefined && [...tagChangesOf(manager)].some(changesTag))
    );
  };
  return visited(aspects, type, isChanged, policy);
}

function visited<T>(aspects: readonly IAspect[], type: string, read: (standIn: CfnResource) => T, policy?: unknown): T {
  const l1Class = findL1(type)?.l1Class;
  const required = l1Class && profileOf(l1Class).required;
  return onScratch((scope, id) => {
    const standIn =
      l1Class && required ? resourceFromProperties(l1Class, scope, id, required) : new CfnResource(scope, id, { type });
    Object.assign(standIn.cfnOptions, { deletionPolicy: policy });
    for (const aspect of aspects) aspect.visit(standIn);
    return read(standIn);
  });
}
