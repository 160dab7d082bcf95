import { CfnResource, TagManager, Token } from 'aws-cdk-lib';
import { asMap, DataMap, isList, isScalar } from '../../template/data/data';
import { replaceMethod } from '../patching/methods';
import { TemplateToken } from '../tokens/template-token';
import { holding, ManagedTag, outranksField, tagAccessOf, tagChangesOf } from './tag-access';

/**
 * Makes a manager hold only what code asks of it, and yet report the field's tags too, as they are at each call.
 * Left to itself, it would copy them once and never forget one.
 */
export function showFieldThroughManager(resource: CfnResource, manager: TagManager): void {
  owners.set(manager, resource);
  replaceMethod(manager, 'hasTags', hasTags);
  replaceMethod(manager, 'tagValues', tagValues);
  replaceMethod(manager, 'renderTags', renderTags);
}

const owners = new WeakMap<TagManager, CfnResource>();

// All managers share these, since an app may have thousands.
const [hasTags, tagValues, renderTags] = [withField('hasTags'), withField('tagValues'), withField('renderTags')];

function withField<K extends 'hasTags' | 'tagValues' | 'renderTags'>(name: K): TagManager[K] {
  return function (this: TagManager): unknown {
    const [resource, changes] = [owners.get(this) as CfnResource, tagChangesOf(this)];
    const outranked = [...changes].filter(([, change]) => outranksField(resource, change)).map(([key]) => key);
    const inField = plainTags(Reflect.get(resource, tagAccessOf(resource)?.field ?? ''));
    const tags = [
      ...[...changes.values()].flatMap(({ tag }) => tag ?? []),
      ...inField.filter(({ key }) => !outranked.includes(key)),
    ];
    return TagManager.prototype[name].call(holding(this, tags));
  } as TagManager[K];
}

/** The tags in a field that are there whatever a deployment decides. */
function plainTags(field: unknown): ManagedTag[] {
  const tags = isList(field) ? field.map(asMap) : Object.entries(asMap(field)).map(([key, value]) => ({ key, value }));
  return tags.flatMap(({ key, value = '', propagateAtLaunch }: DataMap) =>
    isScalar(key)
      ? {
          key: String(key),
          value: isScalar(value) ? String(value) : Token.asString(new TemplateToken(value)),
          applyToLaunchedInstances: propagateAtLaunch !== false,
        }
      : [],
  );
}
