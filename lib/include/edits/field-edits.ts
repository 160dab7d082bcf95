import { CfnResource } from 'aws-cdk-lib';
import { comparableName, recaseKeys, upperFirst } from '../../cdk/classes/casing';
import { countLeaves } from '../../cdk/classes/l1-trial';
import { editableFieldsOf, tagAccessOf, tagFormatOf } from '../../cdk/classes/tag-access';
import { renderFields } from '../../cdk/internals/elements';
import { checkLateTyped } from '../../late-typed/check';
import { recase } from '../../late-typed/recase';
import { lateTypedShape } from '../../late-typed/table';
import {
  asList,
  asMap,
  DataMap,
  isEmptyMap,
  isList,
  isMap,
  sameData,
  valueAt,
  withoutKeys,
} from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { Report } from '../../template/diagnostics/report';
import { typeOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { Edits } from '../members/member';
import { Namespace } from '../members/namespace';
import { setOrDelete } from './edit-maps';
import { Masks, withPlainErrors } from './masks';
import { Snapshot } from './snapshot';
import { RenderBoth, stateEdits } from './state-edits';
import { copyReservedKeys, withoutReservedKeys } from './unknown-keys';

/** Watches the fields that hold a resource's properties. */
export function fieldEdits(resource: CfnResource, entry: ElementEntry, namespace: Namespace): Edits {
  const snapshot = new Snapshot(() => editableFieldsOf(resource), entry);
  const render: RenderBoth<DataMap> = (baseFields, fields, resolve) => {
    const base = renderProperties(resource, asMap(resolve(baseFields)));
    const now = renderProperties(resource, asMap(resolve(fields)));
    if (now.dropped > base.dropped) {
      const message = `code gives '${entry.name}' a key that its class doesn't know, and the class leaves it out; check the key's case, or use addPropertyOverride`;
      namespace.report.add('EDIT_IGNORED', keyOf(entry.place), message);
    }
    const edited = withLateTypes(
      withTidyTags(resource, now.properties, base.properties),
      base.properties,
      entry,
      namespace.report,
    );
    // The type tells where names are plain text.
    const Type = resource.cfnResourceType;
    return [
      { Type, Properties: base.properties },
      { Type, Properties: edited },
    ];
  };
  const touchesProperty = (name: string): boolean =>
    Object.entries(snapshot.read()).some(
      ([field, value]) => comparableName(field) === comparableName(name) && !sameData(value, snapshot.base[field]),
    );
  return { ...stateEdits(snapshot, entry, namespace, render), touchesProperty };
}

/** The class's rendering of resolved fields, and how many values it left out. */
function renderProperties(resource: CfnResource, fields: DataMap): { properties: DataMap; dropped: number } {
  // A class would refuse tags that a template may have, such as one with no value.
  const tagField = tagAccessOf(resource)?.manager.tagPropertyName;
  const properties = {
    ...withPlainErrors(() =>
      renderFields(resource, tagField === undefined ? fields : { ...fields, [tagField]: Masks.BLANK }),
    ),
  };
  if (tagField !== undefined) {
    const tags = fields[tagField];
    setOrDelete(properties, upperFirst(tagField), isList(tags) ? recaseKeys(tags, upperFirst) : tags);
  }
  copyReservedKeys(fields, properties);
  return { properties, dropped: countLeaves(fields) - countLeaves(properties) };
}

/** What a tag manager would make of edited tags: each key once, in the resource's format, and no empty list. */
function withTidyTags(resource: CfnResource, now: DataMap, base: DataMap): DataMap {
  const access = tagAccessOf(resource);
  if (access === undefined || sameData(now[access.property], base[access.property])) return now;
  let tags = now[access.property];
  if (isList(tags)) {
    const written = asList(base[access.property]);
    const keepsPropagation =
      tagFormatOf(access.manager) === 'scaling-group' || written.some((tag) => 'PropagateAtLaunch' in asMap(tag));
    const items = tags.map((tag) => (keepsPropagation || !isMap(tag) ? tag : withoutKeys(tag, ['PropagateAtLaunch'])));
    tags = [...new Map(items.map((tag, index) => [JSON.stringify(valueAt(tag, 'Key')) ?? index, tag])).values()];
  }
  return { ...now, [access.property]: sameData(tags, []) || isEmptyMap(tags) ? undefined : tags };
}

function withLateTypes(now: DataMap, base: DataMap, entry: ElementEntry, report: Report): DataMap {
  const shape = lateTypedShape(typeOf(entry));
  if (shape === undefined) return now;
  const recased = asMap(recase(now, shape, [base]));
  if (shape.fields.every(([key]) => sameData(recased[key], base[key]))) return recased;
  for (const { path, message } of checkLateTyped(withoutReservedKeys(recased), shape, withoutReservedKeys(base)))
    report.add('LATE_TYPED_VALUE', keyOf(entry.place, 'Properties', ...path), `in '${entry.name}', ${message}`);
  return recased;
}
