// What the translator says of its own types. scripts/generate-sam-resources.py writes that table.
import { loadFromSchemaFolder } from '../../loading/load-module';
import { valueAt } from '../data/data';

export const SAM_PREFIX = 'AWS::Serverless::';

export function isSamType(type: string): boolean {
  return type.startsWith(SAM_PREFIX);
}

export interface SamSchema {
  readonly properties: readonly string[];
  readonly required: readonly string[];
  /** The properties that `Globals` may give. */
  readonly globals: readonly string[];
  /** The paths, such as `Architectures`, that are merged with `Globals` in a way of their own. */
  readonly merges: Readonly<Record<string, 'REPLACE' | 'PRUNE_AND_MERGE'>>;
  /** What may follow a dot in a reference, such as `Alias`. */
  readonly references: readonly string[];
}

export function samSchemas(): Readonly<Record<string, SamSchema>> {
  return valueAt(loadFromSchemaFolder('sam-resources.json'), 'types') as Record<string, SamSchema>;
}

/** The table is loaded only for one of SAM's types. */
export function samSchemaOf(type: string): SamSchema | undefined {
  return isSamType(type) ? samSchemas()[type] : undefined;
}
