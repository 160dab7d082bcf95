import { CfnResource } from 'aws-cdk-lib';
import { heldBy } from '../cdk/patching/held-by';
import { lateTypedShape, Shape } from './table';
import { viewOf } from './view';

/** Gives each late-typed field `x` of an L1 its twin `xV2`. */
export function addTwins(resource: CfnResource): void {
  const shape = lateTypedShape(resource.cfnResourceType);
  for (const [key, { field, lateTyped }] of Object.entries(shape?.schema.properties ?? {})) {
    if (lateTyped && field !== undefined && field in resource && !(`${field}V2` in resource))
      addTwin(resource, field, shape?.at(key));
  }
}

function addTwin(resource: CfnResource, field: string, shape: Shape | undefined): void {
  const twin = `${field}V2`;
  // Older classes have plain fields, newer ones accessors on the prototype.
  const store = Object.hasOwn(resource, field) ? { [field]: Reflect.get(resource, field) as unknown } : undefined;
  const prototype = Object.getPrototypeOf(resource) as object;
  const read = (): unknown => Reflect.get(store ?? prototype, field, store ?? resource);
  const state = heldBy(resource, { store, assigned: undefined as string | undefined });
  const write = (name: string, value: unknown): void => {
    if (state.assigned !== undefined && state.assigned !== name)
      throw new Error(
        `${resource.node.path}: both '${field}' and '${twin}' are assigned, but they are one property; use one of them`,
      );
    state.assigned = name;
    Reflect.set(store ?? prototype, field, value, store ?? resource);
  };
  Object.defineProperties(resource, {
    [field]: {
      configurable: true,
      enumerable: store !== undefined,
      get: read,
      set: (value: unknown) => write(field, value),
    },
    [twin]: {
      configurable: true,
      get: () => viewOf(read(), shape, 'fields'),
      set: (value: unknown) => write(twin, viewOf(value, shape, 'keys')),
    },
  });
}
