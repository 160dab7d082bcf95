// What the CDK's data on resource types says of an update. The types here are the little that is used of it, so
// that the optional peer is not needed to build against this package.
import { dirname } from 'node:path';
import { loadModule } from '../../loading/load-module';
import { valueAt } from '../../template/data/data';
import { isSamType } from '../../template/sam/schema';
import { Change } from './changes';
import { Verdict } from './verdict';

type Properties = Record<string, { readonly type: ValueType; readonly causesReplacement?: 'yes' | 'no' | 'maybe' }>;

interface ValueType {
  readonly type: string;
  readonly element?: ValueType;
  readonly types?: ValueType[];
  readonly reference?: { readonly $ref: string };
}

interface ResourceType {
  readonly properties: Properties;
  readonly primaryIdentifier?: string[];
  readonly cfnRefIdentifier?: string[];
  readonly additionalReplacementProperties?: string[][];
}

interface Database {
  lookup(collection: 'resource', index: 'cloudFormationType', test: 'equals', type: string): ResourceType[];
  get(collection: 'typeDefinition', id: string): { readonly properties: Properties };
}

const PEER = '@aws-cdk/cloudformation-diff';
const DATA = '@aws-cdk/aws-service-spec';

let loaded: Database | undefined;

/** The properties that give a type's `Ref` its value. */
export function refPropertiesOf(type: string): string[] | undefined {
  const resource = find(type);
  return resource?.cfnRefIdentifier ?? resource?.primaryIdentifier;
}

/** The data marks only what replaces a resource. So it has a word against a change, or no word at all. */
export function cdkObjectionsTo(type: string, { path, hidesParts }: Change): Verdict[] {
  const resource = find(type);
  if (resource === undefined) return [];
  const inProperties = (properties: Properties, depth: number): Verdict[] => {
    const step = path[depth];
    if (step === undefined) return hidesParts && canReplace(properties) ? [{ effect: 'may', depth }] : [];
    const property = valueAt(properties, step) as Properties[string] | undefined;
    if (property === undefined) return [];
    const effect = ({ yes: 'will', maybe: 'may', no: undefined } as const)[property.causesReplacement ?? 'no'];
    return [...(effect === undefined ? [] : [{ effect, depth: depth + 1 }]), ...inType(property.type, depth + 1)];
  };
  const inType = ({ element, types = [], reference }: ValueType, depth: number): Verdict[] => {
    if (element !== undefined) return inType(element, Math.min(depth + 1, path.length));
    if (reference !== undefined) return inProperties(propertiesOf(reference), depth);
    return types.flatMap((each) => inType(each, depth));
  };
  // Some of these paths start at a type of the resource's, and not at the resource.
  const isListed = (listed: string[]): boolean =>
    path.some((_, start) => {
      const rest = path.slice(start, start + listed.length);
      return (
        (hidesParts || rest.length === listed.length) &&
        rest.every((step, index) => [step, '*'].includes(listed[index] ?? ''))
      );
    });
  const found = inProperties(resource.properties, 0);
  if (resource.additionalReplacementProperties?.some(isListed)) found.push({ effect: 'will', depth: path.length });
  return found.map((verdict) => ({ ...verdict, source: "the CDK's data" }));
}

/** Whether any property at any depth can replace the resource. Types may hold themselves. */
function canReplace(properties: Properties, seen = new Set<string>()): boolean {
  const leadsToOne = ({ element, types = [], reference }: ValueType): boolean => {
    if (reference === undefined) return [...types, ...(element ? [element] : [])].some(leadsToOne);
    return !seen.has(reference.$ref) && canReplace(propertiesOf(reference), seen.add(reference.$ref));
  };
  return Object.values(properties).some(
    ({ type, causesReplacement = 'no' }) => causesReplacement !== 'no' || leadsToOne(type),
  );
}

/** The data's SAM types are left out, since it has every property of theirs replace the resource. */
function find(type: string): ResourceType | undefined {
  return isSamType(type) ? undefined : database().lookup('resource', 'cloudFormationType', 'equals', type)[0];
}

function propertiesOf({ $ref }: { $ref: string }): Properties {
  return database().get('typeDefinition', $ref).properties;
}

/** Loading takes long, and an update that changes no property has no need of it. */
function database(): Database {
  try {
    return (loaded ??= (loadModule(dataModule()) as { loadAwsServiceSpecSync(): Database }).loadAwsServiceSpecSync());
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw cause;
    throw new Error(`assertNoReplacements needs ${PEER}; install it with 'npm install --save-dev ${PEER}'`, { cause });
  }
}

/** The data that the peer depends on, which a strict package manager shows to the peer alone. */
function dataModule(): string {
  try {
    return require.resolve(DATA, { paths: [dirname(require.resolve(PEER))] });
  } catch {
    return DATA;
  }
}
