import { loadFromSchemaFolder } from '../loading/load-module';

/** A JSON Schema from the table, with its two annotations. */
export interface Schema {
  readonly $ref?: string;
  readonly type?: string;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | false;
  readonly items?: Schema;
  readonly definitions?: Readonly<Record<string, Schema>>;
  /** The CDK's name for the property. */
  readonly field?: string;
  /** Set on a property that the CDK has frozen as `any`. */
  readonly lateTyped?: boolean;
}

let types: ReadonlySet<string> | undefined;

/** The late-typed properties of a resource type, if it has any. */
export function lateTypedShape(type: string): Shape | undefined {
  types ??= new Set(loadFromSchemaFolder('compiled/late-typed-types.json') as string[]);
  if (!types.has(type)) return undefined;
  const schema = (loadFromSchemaFolder('late-typed-properties.json') as { resources: Record<string, Schema> })
    .resources[type];
  return schema && new Shape(schema, schema);
}

/** A place in a resource's schema. */
export class Shape {
  readonly schema: Schema;

  constructor(
    schema: Schema,
    readonly root: Schema,
  ) {
    this.schema = root.definitions?.[schema.$ref?.split('/').pop() ?? ''] ?? schema;
  }

  /** Whether this is a map with named fields inside a late-typed property, and so one that the CDK doesn't recase. */
  get hasNamedFields(): boolean {
    return this.schema.additionalProperties === false;
  }

  /** The keys of the named fields, each with the CDK's name for it. */
  get fields(): [key: string, field: string][] {
    return Object.entries(this.schema.properties ?? {}).map(([key, { field = key }]) => [key, field]);
  }

  keyOf(field: string): string | undefined {
    return this.hasNamedFields ? this.fields.find(([, name]) => name === field)?.[0] : undefined;
  }

  fieldOf(key: string): string | undefined {
    return this.hasNamedFields ? this.fields.find(([name]) => name === key)?.[1] : undefined;
  }

  /** The shape at a key in CloudFormation's case, or at an index. There is none inside free-form JSON. */
  at(step: string | number): Shape | undefined {
    const { properties = {}, additionalProperties, items } = this.schema;
    const inner =
      typeof step === 'number' ? items : Object.hasOwn(properties, step) ? properties[step] : additionalProperties;
    return inner ? new Shape(inner, this.root) : undefined;
  }
}
