import { loadFromSchemaFolder } from '../../loading/load-module';
import { valueAt } from '../data/data';
import { nearest } from '../diagnostics/nearest';
import { below } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { markerIn } from '../language/markers';
import { resourcesIn } from '../model/written-resources';
import { samSchemaOf, samSchemas } from '../sam/schema';
import { Checked } from './references';

/** A custom resource, a module, a loop's placeholder or no type at all. */
const NEEDS_NO_TABLE = /^Custom::|^AWS::CloudFormation::CustomResource$|::MODULE$|[$&]\{|^$/;

let known: ReadonlySet<string> | undefined;

/**
 * Warns of a type that is nearly a known one. Any other may be a new one, or one from the registry. The table of types
 * is loaded only for a type that fails `hasClass`.
 */
export function checkResourceTypes(
  { template, transforms, dehydrated }: Checked,
  hasClass: (type: string) => boolean,
  report: Report,
): void {
  if (transforms.isRewritten('Resources')) return;
  const intended = new Map<string, string | undefined>();
  for (const { entry, at, name, type, node } of template.entries.flatMap(resourcesIn)) {
    if (markerIn(node) !== undefined) continue;
    if (dehydrated.has(name) || NEEDS_NO_TABLE.test(type) || samSchemaOf(type) !== undefined || hasClass(type))
      continue;
    if (!intended.has(type)) intended.set(type, intendedType(type));
    const match = intended.get(type);
    if (match === undefined) continue;
    const message = `'${type}' is not a known resource type, and is carried as written; did you mean '${match}'?`;
    report.add('UNKNOWN_TYPE', below(entry.place, ...at, 'Type'), message);
  }
}

function intendedType(type: string): string | undefined {
  const custom = /^custom:+([^:]+)$/i.exec(type)?.[1];
  if (custom !== undefined) return `Custom::${custom}`;
  known ??= knownTypes();
  if (known.has(type)) return undefined;
  const tidied = type.normalize('NFKC').replace(/[\s:]+/g, '::');
  const match = known.has(tidied) ? tidied : nearest(tidied, known);
  // A type that only adds a version to a known one, as in `DomainNameV2`, is likelier new than misspelt.
  return match === type.replace(/V\d+\b/gi, '') ? undefined : match;
}

function knownTypes(): Set<string> {
  const services = valueAt(loadFromSchemaFolder('resource-types.json'), 'services') as Record<string, string[]>;
  const types = Object.entries(services).flatMap(([service, names]) => names.map((name) => `${service}::${name}`));
  return new Set([...types, ...Object.keys(samSchemas())]);
}
