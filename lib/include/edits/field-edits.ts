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
import { Namespace } from '../members/namespace';
import { recaseChoices } from './choice-keys';
import { setOrDelete } from './edit-maps';
import { Masks, withPlainErrors } from './masks';
import { StateEdits } from './state-edits';
import { copyReservedKeys, withoutReservedKeys } from './unknown-keys';

/** Watches the fields that hold a resource's properties. */
export class FieldEdits extends StateEdits<DataMap> {
  /** Synthesis asks twice, to find references and to write the template, and most often with the same fields. */
  private firstAnswer?: { readonly fields: DataMap[]; readonly nodes: [unknown, unknown] };

  constructor(
    private readonly resource: CfnResource,
    entry: ElementEntry,
    namespace: Namespace,
  ) {
    super(definedValues(editableFieldsOf(resource)), entry, namespace);
  }

  touchesProperty(name: string): boolean {
    const isChanged = ([field, value]: [string, unknown]): boolean => !sameData(value, this.base[field]);
    return Object.entries(this.read())
      .filter(isChanged)
      .some(([field]) => comparableName(field) === comparableName(name));
  }

  protected read(): DataMap {
    return editableFieldsOf(this.resource);
  }

  protected render(resolve: (value: unknown) => unknown): [unknown, unknown] {
    const [{ base, firstAnswer }, now] = [this, this.read()];
    const fields = [withoutUnchanged(base, now, resolve), withoutUnchanged(now, base, resolve)];
    this.firstAnswer = undefined;
    if (firstAnswer !== undefined && sameData(firstAnswer.fields, fields)) return firstAnswer.nodes;
    this.firstAnswer = { fields, nodes: this.nodesFor(fields) };
    return this.firstAnswer.nodes;
  }

  private nodesFor([baseFields = {}, fields = {}]: DataMap[]): [unknown, unknown] {
    const { resource, entry, namespace } = this;
    const now = render(resource, fields);
    // If code has only added fields, the blanks are all that was there before.
    const blanks = definedValues(now.properties, (value) => (value === Masks.BLANK ? value : undefined));
    const isOnlyAdded = Object.keys(blanks).length === Object.keys(baseFields).length;
    const base = isOnlyAdded ? { properties: blanks, dropped: 0 } : render(resource, baseFields);
    if (now.dropped > base.dropped) {
      const message = `code gives '${entry.name}' a key that its class doesn't know, and the class leaves it out; check the key's case, or use addPropertyOverride`;
      namespace.report.add('EDIT_IGNORED', keyOf(entry.place), message);
    }
    for (const key of now.unconverted) {
      const message = `code gives '${entry.name}' the key '${key}' inside an Fn::If, where its class can't convert it, so it goes out as it is; write it once, as the class or CloudFormation spells it`;
      namespace.report.add('UNKNOWN_PROPERTY', keyOf(entry.place), message);
    }
    const tidied = withTidyTags(resource, now.properties, base.properties);
    const edited = withLateTypes(tidied, base.properties, entry, namespace.report);
    // The type tells where names are plain text.
    const nodeWith = (Properties: DataMap): unknown => ({ Type: resource.cfnResourceType, Properties });
    return [nodeWith(base.properties), nodeWith(edited)];
  }
}

/** The fields resolved, with a blank for each that is the same in `other` and so left to the source. A date takes none. */
function withoutUnchanged(fields: DataMap, other: DataMap, resolve: (value: unknown) => unknown): DataMap {
  return definedValues(fields, (value, field) =>
    !(value instanceof Date) && sameData(value, other[field]) ? Masks.BLANK : resolve(value),
  );
}

/** A class has a key for each of its properties, and few of them are set. */
function definedValues(map: DataMap, change: (value: unknown, key: string) => unknown = (same) => same): DataMap {
  const result: DataMap = {};
  for (const key in map) if (map[key] !== undefined) setOrDelete(result, key, change(map[key], key));
  return result;
}

interface Rendering {
  readonly properties: DataMap;
  /** How many values the class left out. */
  readonly dropped: number;
  /** The keys inside an `Fn::If` that it couldn't spell. */
  readonly unconverted: readonly string[];
}

function render(resource: CfnResource, resolved: DataMap): Rendering {
  const { fields, unconverted } = recaseChoices(resource, resolved);
  // A class would refuse tags that a template may have, such as one with no value.
  const tagField = tagAccessOf(resource)?.manager.tagPropertyName;
  const given = tagField === undefined ? fields : { ...fields, [tagField]: Masks.BLANK };
  const properties = definedValues(withPlainErrors(() => renderFields(resource, given)));
  if (tagField !== undefined) {
    const tags = fields[tagField];
    setOrDelete(properties, upperFirst(tagField), isList(tags) ? recaseKeys(tags, upperFirst) : tags);
  }
  copyReservedKeys(fields, properties);
  return { properties, dropped: countLeaves(fields) - countLeaves(properties), unconverted };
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
