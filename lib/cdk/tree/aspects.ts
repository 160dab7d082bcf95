// What the CDK's own stack-wide aspects would do to resources that have no construct for them to visit.
import { Aspects, IAspect, MissingRemovalPolicies, RemovalPolicies, TagManager, Tags } from 'aws-cdk-lib';
import type * as iam from 'aws-cdk-lib/aws-iam';
import { Construct, IConstruct } from 'constructs';
import { loadModule } from '../../loading/load-module';
import { asMap, isMap, sameData } from '../../template/data/data';
import { onStandIn } from '../classes/l1-trial';
import { onScratch } from '../classes/scratch';
import { addSamTagManager, tagChangesOf } from '../classes/tag-access';
import { BoundaryEffect, boundaryEffectOf } from './boundary-trial';

export type AspectKind = 'a permissions boundary' | 'Tags.of' | 'RemovalPolicies';

/** Has the CDK apply each kind, which shows the classes that it doesn't export. Older releases lack some. */
const APPLY: Record<AspectKind, (scope: Construct) => void> = {
  'a permissions boundary': (scope) =>
    (loadModule('aws-cdk-lib/aws-iam') as typeof iam).PermissionsBoundary.of(scope).clear(),
  'Tags.of': (scope) => [Tags.of(scope).add('key', ''), Tags.of(scope).remove('key')],
  RemovalPolicies: (scope) => [RemovalPolicies?.of(scope).retain(), MissingRemovalPolicies?.of(scope).retain()],
};

const samples: Partial<Record<AspectKind, IAspect[]>> = {};

/** A boundary's aspect is a plain object, so any such aspect counts as one until it has been tried. */
function isOfKind(aspect: IAspect, kind: AspectKind): boolean {
  // The aspect of another language looks like an empty object.
  if (isMap(aspect) && !sameData(Object.keys(aspect), ['visit'])) return false;
  return (samples[kind] ??= samplesOf(kind)).some(({ constructor }) => constructor === aspect.constructor);
}

function samplesOf(kind: AspectKind): IAspect[] {
  return onScratch((stack, id) => {
    const scope = new Construct(stack, id);
    APPLY[kind](scope);
    return Aspects.of(scope).all;
  });
}

/** The aspects of a kind that visit a construct, in the order in which they do. */
export function aspectsOn(construct: IConstruct, kind: AspectKind): IAspect[] {
  // `Aspects.of` would give each construct a list of its own.
  return construct.node.scopes
    .flatMap((scope) => (Symbol.for('cdk-aspects') in scope ? Aspects.of(scope).applied : []))
    .filter(({ aspect }) => isOfKind(aspect, kind))
    .sort((left, right) => left.priority - right.priority)
    .map(({ aspect }) => aspect);
}

export function setsBoundary(aspect: IAspect): boolean {
  return isOfKind(aspect, 'a permissions boundary') && typeof boundaryEffectOf(aspect) === 'object';
}

/** The boundary that a role under this construct would get. The last aspect that is known to set or clear one counts. */
export function boundaryAt(construct: IConstruct): BoundaryEffect {
  const effects = aspectsOn(construct, 'a permissions boundary').map(boundaryEffectOf);
  const known = effects.filter((effect) => typeof effect === 'object').at(-1);
  return known ?? (effects.includes('unknown') ? 'unknown' : 'none');
}

/** Whether `Tags.of` or `RemovalPolicies` would change a resource that is written as `node`. */
export function wouldChange(aspects: readonly IAspect[], node: unknown, writtenTagKeys: readonly unknown[]): boolean {
  const { Type: type, DeletionPolicy: policy } = asMap(node);
  if (aspects.length === 0 || typeof type !== 'string') return false;
  return onStandIn(type, (standIn) => {
    const manager = TagManager.of(standIn) ?? addSamTagManager(standIn);
    Object.assign(standIn.cfnOptions, { deletionPolicy: policy });
    for (const aspect of aspects) aspect.visit(standIn);
    const changes = manager === undefined ? [] : [...tagChangesOf(manager)];
    const changesTag = changes.some(([key, { tag }]) => tag !== undefined || writtenTagKeys.includes(key));
    return changesTag || standIn.cfnOptions.deletionPolicy !== policy;
  });
}
