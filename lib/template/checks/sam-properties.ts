// SAM's resources are held to the translator's own lists, since the CDK's classes lack most of what it accepts.
import { asMap, valueAt } from '../data/data';
import { didYouMean } from '../diagnostics/nearest';
import { below, keyOf, Place } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { isAbsent, isFunctionKey } from '../language/intrinsics';
import { resourcesIn, WrittenResource } from '../model/written-resources';
import { propertiesWithGlobals } from '../sam/globals';
import { SAM_PREFIX, samSchemaOf } from '../sam/schema';
import { SAM_TYPES } from '../sam/table';
import { Checked } from './references';

/** Warns of each property, on a resource or in `Globals`, that SAM doesn't have. */
export function checkSamProperties({ template, transforms, dehydrated }: Checked, report: Report): void {
  const check = (written: unknown, known: readonly string[], place: Place, owner: string): void => {
    const keys = Object.keys(asMap(written));
    const unused = known.filter((name) => !keys.includes(name));
    for (const key of keys.filter((each) => !known.includes(each) && !isFunctionKey(each))) {
      const message = `'${key}' is not a property of ${owner}, and is carried as written${didYouMean(key, unused)}`;
      report.add('UNKNOWN_PROPERTY', keyOf(place, key), message);
    }
  };
  for (const { entry, at, name, type, node } of template.entries.flatMap(resourcesIn)) {
    const sam = samSchemaOf(type);
    if (sam === undefined || dehydrated.has(name) || transforms.isRewritten('Resources')) continue;
    check(valueAt(node, 'Properties'), sam.properties, below(entry.place, ...at, 'Properties'), type);
  }
  for (const { node, place } of transforms.isRewritten('Globals') ? [] : template.wholeSections('Globals')) {
    for (const [kind, properties] of Object.entries(asMap(node))) {
      const sam = samSchemaOf(SAM_PREFIX + kind);
      if (sam !== undefined) check(properties, sam.globals, below(place, kind), `Globals.${kind}`);
    }
  }
}

/** What SAM requires of a resource and doesn't get. Each item lists the properties of which any one would do. */
export function unmetSamNeeds({ type, node }: WrittenResource, { template, transforms }: Checked): string[][] {
  const sam = samSchemaOf(type);
  if (sam === undefined) return [];
  // A snippet or a macro in `Globals` may give anything.
  if (transforms.unseen.some(({ section }) => section === undefined || section === 'Globals')) return [];
  const properties = propertiesWithGlobals(node, template.globals);
  const code = SAM_TYPES.get(type)?.code?.(properties);
  const needs = [...sam.required.map((name) => [name]), ...(code === undefined ? [] : [code])];
  return needs.filter((names) => names.every((name) => isAbsent(properties[name])));
}
