import type { ErrorObject, ValidateFunction } from 'ajv';
import { loadFromSchemaFolder } from '../../loading/load-module';
import { asList, asMap, isList, Path, valueAt } from '../data/data';
import { describe } from '../diagnostics/format';
import { nearest } from '../diagnostics/nearest';

export interface Finding {
  readonly path: Path;
  readonly keyword: string;
  /** What is wrong, in a template's terms. */
  readonly message: string;
}

const TYPE_WORDS = new Map(
  Object.entries({
    object: 'a map',
    array: 'a list',
    string: 'text',
    integer: 'a whole number',
    number: 'a number',
    boolean: 'true or false',
  }),
);

/** Runs a validator that the build has compiled. */
export function schemaFindings(schema: 'template' | 'parameters-file', root: unknown): Finding[] {
  const validator = (file: string): ValidateFunction => loadFromSchemaFolder(`compiled/${file}.js`) as ValidateFunction;
  if (validator(`${schema}.quick`)(root)) return [];
  const validate = validator(schema);
  validate(root);
  // `if` and `propertyNames` only repeat the finding that made them fail.
  const errors = (validate.errors ?? []).filter(({ keyword }) => keyword !== 'if' && keyword !== 'propertyNames');
  return errors.map((error) => reword(error, root));
}

export function reword(error: ErrorObject, root: unknown): Finding {
  const path = pathOf(error.instancePath, root);
  const value = valueAt(root, ...path);
  const last = path.at(-1);
  const subject = last === undefined ? 'the file' : typeof last === 'number' ? `item ${last + 1}` : `'${last}'`;
  const { keyword } = error;
  const params: Record<string, unknown> = error.params;
  if (keyword === 'required') {
    const missing = String(params.missingProperty);
    const slip = nearest(missing, Object.keys(asMap(value)));
    return {
      path,
      keyword,
      message: `${subject} has no '${missing}'${slip === undefined ? '' : `; it has '${slip}', did you mean '${missing}'?`}`,
    };
  }
  if (keyword === 'additionalProperties') {
    const key = String(params.additionalProperty);
    return { path: [...path, key], keyword, message: `'${key}' is not a known key` };
  }
  if (keyword === 'type') {
    const types = asList(params.type).flatMap((type) => String(type).split(','));
    // Where text and a map are both allowed, the map is a function.
    const words = types.flatMap((type) =>
      type === 'object' && types.includes('string') ? 'a function' : (TYPE_WORDS.get(type) ?? []),
    );
    const mayLackColon = words.includes('a map') && typeof value === 'string' && /^\w+[ :=]\S/.test(value);
    const hint = mayLackColon ? "; does a key lack its ': '?" : '';
    return {
      path,
      keyword,
      message: `${subject} must be ${words.join(' or ')}, but is ${value === null ? 'empty' : describe(value)}${hint}`,
    };
  }
  const message =
    keyword === 'minLength' && typeof value !== 'string'
      ? `${subject} has an entry with an empty name`
      : `${subject} cannot be ${describe(value)}`;
  return { path, keyword, message };
}

function pathOf(pointer: string, root: unknown): Path {
  let node = root;
  return pointer
    .split('/')
    .slice(1)
    .map((escaped) => {
      const step = isList(node) ? Number(escaped) : escaped.replaceAll('~1', '/').replaceAll('~0', '~');
      node = valueAt(node, step);
      return step;
    });
}
