// The CDK's aspects for a permissions boundary have no class, so they are told by what they do to a role.
import { CfnResource, IAspect } from 'aws-cdk-lib';
import { asMap } from '../../template/data/data';
import { onStandIn } from '../classes/l1-trial';
import { overridesOf } from '../internals/elements';

/** `arn` is `undefined` if the aspect clears the boundary. */
export type BoundaryEffect = 'none' | 'unknown' | { readonly arn: unknown };

const effects = new WeakMap<IAspect, BoundaryEffect>();

/** What an aspect does to the boundary of any role. Each is tried once. */
export function boundaryEffectOf(aspect: IAspect): BoundaryEffect {
  if (!effects.has(aspect))
    effects.set(
      aspect,
      onStandIn('AWS::IAM::Role', (role) => tryOn(role, aspect)),
    );
  return effects.get(aspect) as BoundaryEffect;
}

/**
 * The aspect may be the user's, and must do no work for a role that doesn't exist. So it may ask for the role's type
 * and give overrides. At anything else it is stopped, and its effect is unknown.
 */
function tryOn(role: CfnResource, aspect: IAspect): BoundaryEffect {
  let state: 'running' | 'stopped' | 'over' = 'running';
  const allow = (key: string | symbol): true => {
    if (state === 'over' || typeof key === 'symbol' || /^(cfnResourceType|add\w*Override)$/.test(key)) return true;
    state = 'stopped';
    throw new Error(`an aspect that is only being tried may not use ${key}`);
  };
  const guarded = new Proxy(role, {
    set: (_, key, value) => allow(key) && Reflect.set(role, key, value),
    get(_, key): unknown {
      const member: unknown = allow(key) && Reflect.get(role, key);
      return typeof member === 'function' ? member.bind(role) : member;
    },
  });
  try {
    aspect.visit(guarded);
  } catch {
    state = 'stopped';
  }
  const isStopped = state === 'stopped';
  state = 'over';
  const overridden = asMap(overridesOf(role).Properties);
  if (isStopped) return 'unknown';
  return 'PermissionsBoundary' in overridden ? { arn: overridden.PermissionsBoundary } : 'none';
}
