import { CfnResource, TagManager } from 'aws-cdk-lib';
import { upperFirst } from './casing';

/** The priority that the CDK gives to tags that come with a resource's properties. */
export const WRITTEN_PRIORITY = 50;

/** The two ways in which code reaches the tags of a resource. */
export interface TagAccess {
  readonly manager: TagManager;
  /** The field that holds the tags as written. */
  readonly field: string;
  /** The property in the template. */
  readonly property: string;
}

export function tagAccessOf(resource: CfnResource): TagAccess | undefined {
  const manager = TagManager.of(resource);
  if (manager === undefined) return undefined;
  const name = manager.tagPropertyName;
  return { manager, field: TagManager.isTaggableV2(resource) ? name : `${name}Raw`, property: upperFirst(name) };
}

/** Newer classes hand their field to the manager at each rendering, which then never forgets a tag. This stops that. */
export function keepFieldFromManager(resource: CfnResource, manager: TagManager): void {
  if (TagManager.isTaggableV2(resource)) manager.renderTags = (): unknown => managedTags(manager);
}

/** The tags that the manager itself holds, in the format of its resource. */
export function managedTags(manager: TagManager): unknown {
  return TagManager.prototype.renderTags.call(manager);
}
