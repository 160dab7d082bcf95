// What it takes to build L2s that the CDK has no public way for. test/cdk/internals.test.ts holds each contract.
import { CfnResource, Resource } from 'aws-cdk-lib';
import { Construct, IConstruct } from 'constructs';
import { heldBy } from '../patching/held-by';
import { listenTo, replaceMethod } from '../patching/methods';
import { incompatibleCdk } from './version';

type L2Class<T> = abstract new (scope: Construct, id: string) => Resource & T;

/** The class that a service's own L2 and its imports share, and that has their grants, where it is not exported. */
export function baseClassOf<T>(l2Class: { readonly name: string }): L2Class<T> {
  // Newer releases put further classes in between, so it is known by its place right below `Resource`.
  for (let found: unknown = l2Class; typeof found === 'function'; found = Object.getPrototypeOf(found)) {
    if (Object.getPrototypeOf(found) === Resource) return found as L2Class<T>;
  }
  throw incompatibleCdk(`${l2Class.name} has no base class`);
}

/** The IDs under which `fromCfnKey` and its like keep the wrapper that they make for an L1. */
export const WRAPPER_IDS = { key: '@FromCfnKey', bucket: '@FromCfnBucket', bucketPolicy: '@FromCfnBucketPolicy' };

/** Those methods first look whether the wrapper exists. This has `build` supply it at that moment. */
export function supplyWrapper(resource: CfnResource, id: string, build: () => IConstruct): void {
  const made = heldBy<{ wrapper?: IConstruct }>(resource, {});
  const find = replaceMethod(resource.node, 'tryFindChild', (wanted): IConstruct | undefined =>
    wanted === id ? (made.wrapper ??= build()) : find(wanted),
  );
}

/** Calls `listener` when the CDK makes its own wrapper. */
export function onWrapper(resource: CfnResource, id: string, listener: () => void): void {
  listenTo(resource.node, 'addChild', (_: IConstruct, childId: string) => childId === id && listener());
}
