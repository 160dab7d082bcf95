// What the CDK's data on resource types says of an update. The types here are the little that is used of it, so
// that the optional peer is not needed to build against this package.
import { dirname } from 'node:path';
import { loadModule } from '../loading/load-module';
import { Path, valueAt } from '../template/data/data';
import { isSamType } from '../template/sam/schema';

/** What a change does to its resource, from the least to the most. `unknown` is for want of data. */
const EFFECTS = ['none', 'unknown', 'may', 'will'] as const;
export type Effect = (typeof EFFECTS)[number];

/** An effect, and how many steps of the changed path it takes to explain it. */
export interface Verdict {
  readonly effect: Effect;
  readonly depth: number;
}

type Properties = Record<string, { readonly type: ValueType; readonly causesReplacement?: 'yes' | 'no' | 'maybe' }>;

interface ValueType {
  readonly type: string;
  readonly element?: ValueType;
  readonly types?: ValueType[];
  readonly reference?: { readonly $ref: string };
}

export interface ResourceType {
  readonly name: string;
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

let loaded: ResourceData | undefined;

export class ResourceData {
  private constructor(private readonly database: Database) {}

  static load(): ResourceData {
    try {
      return (loaded ??= new ResourceData(
        (loadModule(dataModule()) as { loadAwsServiceSpecSync(): Database }).loadAwsServiceSpecSync(),
      ));
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw cause;
      throw new Error(`assertNoReplacements needs ${PEER}; install it with 'npm install --save-dev ${PEER}'`, {
        cause,
      });
    }
  }

  /** The data's SAM types are left out, since it has every property of theirs replace the resource. */
  find(type: string): ResourceType | undefined {
    if (isSamType(type)) return undefined;
    return this.database.lookup('resource', 'cloudFormationType', 'equals', type)[0];
  }

  /** What a change at `path`, from `Properties` down, does. With `hidesParts`, anything below it may change too. */
  verdictOn(type: string, path: Path, hidesParts: boolean): Verdict {
    const resource = this.find(type);
    if (resource === undefined) return { effect: 'unknown', depth: 1 };
    // Some of these paths start at a type of the resource's, and not at the resource.
    const isListed = (listed: string[]): boolean =>
      path.some((_, start) => {
        const rest = path.slice(start, start + listed.length);
        return (
          (hidesParts || rest.length === listed.length) &&
          rest.every((step, index) => [step, '*'].includes(listed[index] ?? ''))
        );
      });
    const found = this.inProperties(resource.properties, path, 0, hidesParts);
    return resource.additionalReplacementProperties?.some(isListed)
      ? worst([found, { effect: 'will', depth: path.length }])
      : found;
  }

  private inProperties(properties: Properties, path: Path, depth: number, hidesParts: boolean): Verdict {
    const step = path[depth];
    if (step === undefined) return { effect: hidesParts && this.canReplace(properties) ? 'may' : 'none', depth };
    const property = valueAt(properties, step) as Properties[string] | undefined;
    if (property === undefined) return { effect: 'unknown', depth: depth + 1 };
    const own = ({ yes: 'will', maybe: 'may', no: 'none' } as const)[property.causesReplacement ?? 'no'];
    return worst([{ effect: own, depth: depth + 1 }, this.inType(property.type, path, depth + 1, hidesParts)]);
  }

  private inType({ element, types, reference }: ValueType, path: Path, depth: number, hidesParts: boolean): Verdict {
    if (types !== undefined) {
      const verdicts = types.map((each) => this.inType(each, path, depth, hidesParts));
      const known = verdicts.filter(({ effect }) => effect !== 'unknown');
      return worst(known.length > 0 ? known : verdicts);
    }
    if (element !== undefined) return this.inType(element, path, Math.min(depth + 1, path.length), hidesParts);
    if (reference === undefined) return { effect: 'none', depth };
    return this.inProperties(this.database.get('typeDefinition', reference.$ref).properties, path, depth, hidesParts);
  }

  /** Whether any property at any depth can replace the resource. Types may hold themselves. */
  private canReplace(properties: Properties, seen = new Set<string>()): boolean {
    const leadsToOne = ({ element, types = [], reference }: ValueType): boolean => {
      if (reference === undefined) return [...types, ...(element ? [element] : [])].some(leadsToOne);
      if (seen.has(reference.$ref)) return false;
      return this.canReplace(this.database.get('typeDefinition', reference.$ref).properties, seen.add(reference.$ref));
    };
    return Object.values(properties).some(
      ({ type, causesReplacement = 'no' }) => causesReplacement !== 'no' || leadsToOne(type),
    );
  }
}

/** The first of those with the greatest effect. */
function worst(verdicts: readonly Verdict[]): Verdict {
  return verdicts.reduce((most, each) => (EFFECTS.indexOf(each.effect) > EFFECTS.indexOf(most.effect) ? each : most));
}

/** The data that the peer depends on, which a strict package manager shows to the peer alone. */
function dataModule(): string {
  try {
    return require.resolve(DATA, { paths: [dirname(require.resolve(PEER))] });
  } catch {
    return DATA;
  }
}
