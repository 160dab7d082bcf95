import type Ajv from 'ajv';
import type { ValidateFunction } from 'ajv';
import { loadModule } from '../loading/load-module';
import { Path, valueAt } from '../template/data/data';
import { didYouMean } from '../template/diagnostics/nearest';
import { callOf, isFunctionKey } from '../template/language/intrinsics';
import { reword } from '../template/model/schema-findings';
import { Schema, Shape } from './table';

export interface LateFinding {
  readonly path: Path;
  readonly message: string;
}

let ajv: Ajv | undefined;
const validators = new Map<Schema, ValidateFunction>();

/** The unknown keys and wrong types in the late-typed parts of rendered properties, other than those in `written`. */
export function checkLateTyped(properties: unknown, shape: Shape, written?: unknown): LateFinding[] {
  const identity = ({ message }: LateFinding): string => message.replace(/\.\d+|item \d+/g, '');
  const known = new Set(written === undefined ? [] : findingsIn(written, shape).map(identity));
  return findingsIn(properties, shape).filter((finding) => !known.has(identity(finding)));
}

function findingsIn(properties: unknown, shape: Shape): LateFinding[] {
  const validate = validatorFor(shape.root);
  if (validate(properties)) return [];
  return (validate.errors ?? []).flatMap((error) => {
    const { path, keyword, message } = reword(error, properties);
    const value = valueAt(properties, ...path);
    const isDeferred =
      path.some(isFunctionKey) ||
      (keyword === 'type' &&
        (callOf(value) !== undefined || (typeof value === 'string' && value.includes('{{resolve:'))));
    if (isDeferred) return [];
    const parent = path.slice(0, -1).reduce<Shape | undefined>((outer, step) => outer?.at(step), shape);
    const key = String(path.at(-1));
    // The suggestion comes in the case that the author was writing in.
    const names = parent?.fields.map(([name, field]) => (/^[a-z]/.test(key) ? field : name)) ?? [];
    const hint = keyword === 'type' ? '' : didYouMean(key, names) || `; the known ones are ${names.join(', ')}`;
    return [{ path, message: `${path.join('.')} is kept as given, but ${message}${hint}` }];
  });
}

function validatorFor(schema: Schema): ValidateFunction {
  const { default: AjvClass } = loadModule('ajv') as { default: typeof Ajv };
  ajv ??= new AjvClass({ allErrors: true, strict: false, validateSchema: false, meta: false });
  const validate = validators.get(schema) ?? ajv.compile(schema);
  validators.set(schema, validate);
  return validate;
}
