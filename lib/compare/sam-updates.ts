import { asText, isEmptyMap, isList, mapValues, valueAt } from '../template/data/data';
import { below } from '../template/diagnostics/place';
import { isDataMap, mapBranches, valuesAt } from '../template/language/intrinsics';
import { globalsFor, IMPLICIT_APIS, usesImplicitApi } from '../template/language/sam-names';
import { isSamType, SAM_PREFIX } from '../template/language/sam-types';
import { typeOf } from '../template/model/attributes';
import { ElementEntry, namedEntry } from '../template/model/entry';
import { Template } from '../template/model/template';
import { Change } from './changes';
import { ResourceData, Verdict } from './resource-data';
import { DECIDES, Part, Translation } from './sam-parts';

/** A template's resources, with the APIs that SAM makes for events which name none. */
export function resourcesWithImplicitApis(template: Template): Map<string, ElementEntry> {
  const resources = new Map(template.elements.Resources);
  for (const api of IMPLICIT_APIS.filter(({ id }) => !resources.has(id))) {
    if (![...resources.values()].some((entry) => isSamType(typeOf(entry)) && usesImplicitApi(entry.node, api)))
      continue;
    const node = { Type: SAM_PREFIX + api.type, Properties: api.properties };
    const place = below(template.place, 'Globals', api.type);
    resources.set(api.id, namedEntry('Resources', api.id, node, place) as ElementEntry);
  }
  return resources;
}

/** A resource's properties, with what SAM takes from `Globals`. */
export function propertiesWithGlobals(entry: ElementEntry, template: Template): unknown {
  const own = valueAt(entry.node, 'Properties') ?? {};
  if (!isSamType(typeOf(entry))) return own;
  const globals = globalsFor(
    typeOf(entry),
    template.wholeSections('Globals')[0]?.node,
    valueAt(entry.node, 'IgnoreGlobals'),
  );
  return mapBranches(own, (branch) => withoutEmptyMaps(inherited(globals, branch)));
}

/** SAM makes nothing of an empty `DeploymentPreference`, or the like. */
function withoutEmptyMaps(properties: unknown): unknown {
  return isDataMap(properties) ? mapValues(properties, (value) => (isEmptyMap(value) ? undefined : value)) : properties;
}

/** Maps merge, and lists add up. */
function inherited(global: unknown, own: unknown): unknown {
  if (isList(global) && isList(own)) return [...global, ...own];
  if (!isDataMap(global) || !isDataMap(own)) return own;
  return { ...global, ...mapValues(own, (value, key): unknown => inherited(valueAt(global, key), value)) };
}

/** What a change does to all that a SAM resource becomes. `before` is the meaning of its earlier properties. */
export function samVerdictOn(change: Change, translation: Translation, before: unknown, data: ResourceData): Verdict {
  const [first = '', second = ''] = change.path.map(String);
  if (first === 'Role' && valuesAt(before, ['Role']).includes(undefined)) return { effect: 'will', depth: 1 };
  if (first === 'Events' && second !== '' && translation.events !== undefined) {
    const [type, ...others] = new Set(valuesAt(before, ['Events', second, 'Type']));
    const part = others.length === 0 ? (valueAt(translation.events, asText(type)) as Part | undefined) : undefined;
    return (
      verdictOnWhole(change, 2) ?? verdictInPart(change, change.path[2] === 'Properties' ? part : undefined, 3, data)
    );
  }
  const part = valueAt(translation.parts, first) as Part | undefined;
  if (part === undefined) return verdictInPart(change, translation, 0, data);
  return verdictOnWhole(change, 1) ?? verdictInPart(change, part, 1, data);
}

/** A part that is new harms nothing, and one that is gone takes its resources along. */
function verdictOnWhole({ addedAt = Infinity, removedAt = Infinity }: Change, depth: number): Verdict | undefined {
  if (addedAt <= depth) return { effect: 'none', depth };
  return removedAt <= depth ? { effect: 'will', depth } : undefined;
}

/** SAM may reshape a value, so all that is below the property counts as changed. */
function verdictInPart({ path }: Change, part: Part | undefined, start: number, data: ResourceData): Verdict {
  const [name, depth] = [path[start], start + 1];
  if (part === undefined || name === undefined) return { effect: 'unknown', depth };
  const target = asText(valueAt(part.renamed, name) ?? name);
  if (target === DECIDES) return { effect: 'may', depth };
  const [property = '', type = part.type] = target.split(' ').reverse();
  return { effect: data.verdictOn(type, [property], true).effect, depth };
}
