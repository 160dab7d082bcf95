import { Aspects, Resource } from 'aws-cdk-lib';
import { Dependable } from 'constructs';
import { replaceMethod } from '../../cdk/patching/methods';
import { WrappedResource } from './wrapped-resource';

/**
 * Makes an L2 stand for an L1 that is not its child. Tags, removal policies, dependencies and mixins work on a
 * construct's children, so they would otherwise miss the resource without a word.
 */
export function adopt<T extends Resource>(wrapper: T, wrapped: WrappedResource): T {
  wrapper.node.defaultChild = wrapped.resource;
  Dependable.implement(wrapper, {
    get dependencyRoots() {
      return [wrapped.resource];
    },
  });
  replaceMethod(Aspects.of(wrapper), 'add', (aspect, options) => Aspects.of(wrapped.resource).add(aspect, options));
  replaceMethod(wrapper.node, 'addDependency', (...targets) => wrapped.resource.node.addDependency(...targets));
  replaceMethod<Resource, 'applyRemovalPolicy'>(wrapper, 'applyRemovalPolicy', (policy) =>
    wrapped.resource.applyRemovalPolicy(policy),
  );
  replaceMethod<Resource, 'with'>(wrapper, 'with', (...mixins) => {
    wrapped.resource.with(...mixins);
    return wrapper;
  });
  return wrapper;
}
