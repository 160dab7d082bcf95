import { asText, isEmptyMap, mapValues, valueAt } from '../template/data/data';
import { below } from '../template/diagnostics/place';
import { isDataMap, mapBranches, valuesAt } from '../template/language/intrinsics';
import { typeIn } from '../template/language/sections';
import { ElementEntry, namedEntry } from '../template/model/entry';
import { Template } from '../template/model/template';
import { IMPLICIT_APIS, usesImplicitApi } from '../template/sam/events';
import { propertiesWithGlobals } from '../template/sam/globals';
import { generatesRole } from '../template/sam/roles';
import { DECIDES, Part } from '../template/sam/row';
import { isSamType } from '../template/sam/schema';
import { SAM_TYPES } from '../template/sam/table';
import { Change } from './changes';
import { ResourceData, Verdict } from './resource-data';

/** A template's resources, with the APIs that SAM makes for events which name none. */
export function resourcesWithImplicitApis(template: Template): Map<string, ElementEntry> {
  const resources = new Map(template.elements.Resources);
  for (const api of IMPLICIT_APIS.filter(({ id }) => !resources.has(id))) {
    if (![...resources.values()].some(({ node }) => usesImplicitApi(node, api))) continue;
    const place = below(template.place, 'Globals', api.kind);
    resources.set(api.id, namedEntry('Resources', api.id, api.node, place) as ElementEntry);
  }
  return resources;
}

/** The properties that count in an update. SAM makes nothing of an empty `DeploymentPreference`, or the like. */
export function effectiveProperties({ node }: ElementEntry, { globals }: Template): unknown {
  if (!isSamType(typeIn(node))) return valueAt(node, 'Properties') ?? {};
  return mapBranches(propertiesWithGlobals(node, globals), (branch) =>
    isDataMap(branch) ? mapValues(branch, (value) => (isEmptyMap(value) ? undefined : value)) : branch,
  );
}

/** What a change does to all that a SAM resource becomes. `before` is its earlier properties, evaluated. */
export function samVerdictOn(change: Change, samType: string, before: unknown, data: ResourceData): Verdict {
  const { becomes = '', role, updates = {} } = SAM_TYPES.get(samType) ?? {};
  const [first = '', second = ''] = change.path.map(String);
  if (first === role?.givenBy && generatesRole(samType, before) !== 'never') return { effect: 'will', depth: 1 };
  if (first === 'Events' && second !== '' && updates.events !== undefined) {
    const [type, ...others] = new Set(valuesAt(before, ['Events', second, 'Type']));
    const part = others.length === 0 ? (valueAt(updates.events, asText(type)) as Part | undefined) : undefined;
    return (
      verdictOnWhole(change, 2) ?? verdictInPart(change, change.path[2] === 'Properties' ? part : undefined, 3, data)
    );
  }
  const part = valueAt(updates.parts, first) as Part | undefined;
  if (part === undefined) return verdictInPart(change, { ...updates, type: becomes }, 0, data);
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
