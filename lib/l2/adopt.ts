import { Aspects, Resource } from 'aws-cdk-lib';
import { Dependable } from 'constructs';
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
  Aspects.of(wrapper).add = (aspect, options): void => Aspects.of(backing.resource).add(aspect, options);
  wrapper.node.addDependency = (...targets): void => backing.resource.node.addDependency(...targets);
  wrapper.applyRemovalPolicy = (policy): void => backing.resource.applyRemovalPolicy(policy);
  wrapper.with = (...mixins): T => {
    backing.resource.with(...mixins);
    return wrapper;
  };
  return wrapper;
}
