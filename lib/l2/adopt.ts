import { Aspects, Resource } from 'aws-cdk-lib';
import { Dependable } from 'constructs';
import { replaceMethod } from '../cdk/methods';
import { Backing } from './backing';

/**
 * Makes an L2 stand for an L1 that is not its child. Tags, removal policies, dependencies and mixins work on a
 * construct's children, so they would otherwise miss the resource without a word.
 */
export function adopt<T extends Resource>(wrapper: T, backing: Backing): T {
  wrapper.node.defaultChild = backing.resource;
  Dependable.implement(wrapper, {
    get dependencyRoots() {
      return [backing.resource];
    },
  });
  replaceMethod(Aspects.of(wrapper), 'add', (aspect, options) => Aspects.of(backing.resource).add(aspect, options));
  replaceMethod(wrapper.node, 'addDependency', (...targets) => backing.resource.node.addDependency(...targets));
  replaceMethod<Resource, 'applyRemovalPolicy'>(wrapper, 'applyRemovalPolicy', (policy) =>
    backing.resource.applyRemovalPolicy(policy),
  );
  replaceMethod<Resource, 'with'>(wrapper, 'with', (...mixins) => {
    backing.resource.with(...mixins);
    return wrapper;
  });
  return wrapper;
}
