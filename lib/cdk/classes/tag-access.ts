import { CfnResource, TagManager, TagType } from 'aws-cdk-lib';
import { asMap, DataMap, isList } from '../../template/data/data';
import { samSchemaOf } from '../../template/sam/schema';
import { fieldsOf } from '../internals/elements';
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

/** A tag as a manager keeps it. */
export interface ManagedTag {
  readonly key: string;
  readonly value: string;
  readonly applyToLaunchedInstances?: boolean;
}

/** What code has asked of a manager for one key, once priorities have decided among its calls. */
export interface TagChange {
  /** `undefined` if the tag is removed. */
  readonly tag?: ManagedTag;
  readonly priority: number;
}

/** A list of keys and values, the same with `PropagateAtLaunch`, or a map. */
export type TagFormat = 'list' | 'scaling-group' | 'map';

interface ManagerInternals {
  readonly tags: ReadonlyMap<string, ManagedTag>;
  readonly priorities: ReadonlyMap<string, number>;
}

export function tagAccessOf(resource: CfnResource): TagAccess | undefined {
  const manager = TagManager.of(resource);
  if (manager === undefined || resource.constructor === CfnResource) return undefined;
  const name = manager.tagPropertyName;
  return { manager, field: TagManager.isTaggableV2(resource) ? name : `${name}Raw`, property: upperFirst(name) };
}

/** Lets `Tags.of` reach a SAM resource that takes tags, and whose class has no manager or doesn't exist. */
export function addSamTagManager(resource: CfnResource): TagManager | undefined {
  const type = resource.cfnResourceType;
  if (!samSchemaOf(type)?.properties.includes('Tags')) return undefined;
  // The resource would put what its manager renders among its properties.
  const cdkTagManager = Object.assign(new TagManager(TagType.MAP, type), { renderTags: renderNothing });
  return Object.assign(resource, { cdkTagManager }).cdkTagManager;
}

/** An L1's fields as code sees them: the tags are those in their field, not the manager's. */
export function editableFieldsOf(resource: CfnResource): DataMap {
  const access = tagAccessOf(resource);
  if (access === undefined) return fieldsOf(resource);
  const { manager, field } = access;
  // Reading the fields has the manager render its tags, which is most of the cost and of no use here.
  const render: unknown = Reflect.get(manager, 'renderTags');
  manager.renderTags = renderNothing;
  try {
    const fields = fieldsOf(resource);
    fields[manager.tagPropertyName] = Reflect.get(resource, field);
    return fields;
  } finally {
    Reflect.set(manager, 'renderTags', render);
  }
}

function renderNothing(): undefined {
  return undefined;
}

export function hasTagChanges(manager: TagManager): boolean {
  return (manager as unknown as ManagerInternals).priorities.size > 0;
}

/** In the order of their keys, which is the order that the CDK gives tags. */
export function tagChangesOf(manager: TagManager): Map<string, TagChange> {
  const { tags, priorities } = manager as unknown as ManagerInternals;
  const sorted = [...priorities].sort(([left], [right]) => left.localeCompare(right));
  return new Map(sorted.map(([key, priority]) => [key, { tag: tags.get(key), priority }]));
}

/** Whether a change wins over a tag in the field. Newer classes add the field's tags last, so those win a tie. */
export function outranksField(resource: CfnResource, { priority }: TagChange): boolean {
  return TagManager.isTaggableV2(resource) ? priority > WRITTEN_PRIORITY : priority >= WRITTEN_PRIORITY;
}

export function tagFormatOf(manager: TagManager): TagFormat {
  const sample: unknown = TagManager.prototype.renderTags.call(holding(manager, [{ key: 'key', value: '' }]));
  if (!isList(sample)) return 'map';
  return 'propagateAtLaunch' in asMap(sample[0]) ? 'scaling-group' : 'list';
}

/** A manager of the same format with other tags. Of two with one key, the later counts. */
export function holding(manager: TagManager, tags: readonly ManagedTag[]): TagManager {
  return Object.create(manager, { tags: { value: new Map(tags.map((tag) => [tag.key, tag])) } }) as TagManager;
}
