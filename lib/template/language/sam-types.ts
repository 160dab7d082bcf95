import { loadFromSchemaFolder } from '../../loading/load-module';
import { valueAt } from '../data/data';

export const SAM_PREFIX = 'AWS::Serverless::';

export function isSamType(type: string): boolean {
  return type.startsWith(SAM_PREFIX);
}

/** What the translator says of one of its resource types. scripts/generate-sam-resources.py writes the table. */
export interface SamType {
  readonly properties: readonly string[];
  readonly required: readonly string[];
  /** The properties that `Globals` may give. */
  readonly globals: readonly string[];
  /** What may follow a dot in a reference, such as `Alias`. */
  readonly references: readonly string[];
}

export function samTypes(): Readonly<Record<string, SamType>> {
  return valueAt(loadFromSchemaFolder('sam-resources.json'), 'types') as Record<string, SamType>;
}

/** The table is loaded only for one of SAM's types. */
export function samTypeOf(type: string): SamType | undefined {
  return isSamType(type) ? samTypes()[type] : undefined;
}
