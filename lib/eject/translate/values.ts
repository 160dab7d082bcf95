import { comparableName, unquoted } from '../../cdk/classes/casing';
import {
  asMap,
  asText,
  DataMap,
  isList,
  isMap,
  isScalar,
  Path,
  sameData,
  Scalar,
  valueAt,
} from '../../template/data/data';
import { Call, callOf } from '../../template/language/intrinsics';
import { list, map, scalar, text } from '../code/build';
import { Expression, Item } from '../code/tree';
import { ANYTHING, Shape, Struct } from '../shapes/shape';
import { FunctionCall } from './arguments';
import { formFor, Forms, Inserted } from './forms';
import { functionForms } from './functions';
import { Names } from './references';

/** Code for a value. `left` has the paths of the parts that it lacks, which overrides must then add. */
export interface Fit<Code = Expression> {
  readonly code: Code;
  readonly left: readonly Path[];
}

export interface Manner {
  /** `typed` may respell a scalar for its place, `exact` may not, and `verbatim` leaves even functions as data. */
  readonly fidelity: 'typed' | 'exact' | 'verbatim';
  /** Whether `{ Condition: name }` is a function here. */
  readonly hasConditionOperands: boolean;
  readonly hasExtensions: boolean;
}

/** Writes the values of one entry. Every path starts at the root of that entry. */
export class ValueWriter {
  constructor(
    readonly names: Names,
    private readonly manner: Manner,
  ) {}

  /** The same writer for places in which nothing may be respelt. */
  get exact(): ValueWriter {
    return this.manner.fidelity === 'typed' ? new ValueWriter(this.names, { ...this.manner, fidelity: 'exact' }) : this;
  }

  /** For a place that takes anything. Keys keep their case. */
  free(value: unknown, path: Path): Expression {
    const forms = this.formsOf(value, path);
    if (forms !== undefined) return formFor(forms, ANYTHING) as Expression;
    if (isList(value)) return list(value.map((item, index) => this.freeItem(item, [...path, index])));
    if (isMap(value)) return map(this.freeEntries(value, path));
    return typeof value === 'string' ? text(this.names.partsOf(value)) : scalar(value as Scalar | null);
  }

  freeEntries(written: DataMap, path: Path): Item[] {
    return Object.entries(written).map(([key, item]) => ({ key, ...this.freeItem(item, [...path, key]) }));
  }

  /** For a place of a shape. There is nothing if the value can't stand there. */
  fit(value: unknown, shape: Shape, path: Path): Fit | undefined {
    if (shape === ANYTHING) return whole(this.free(value, path));
    const forms = this.formsOf(value, path) ?? (shape.text ? undefined : this.dynamicReference(value, path));
    if (forms !== undefined) return whole(formFor(forms, shape));
    if (isScalar(value)) return whole(this.fitScalar(value, shape, path));
    if (value === null) return undefined;
    if (shape.json) return whole(this.free(value, path));
    if (isList(value)) return shape.list && this.fitEach([...value.entries()], shape.list, path, list);
    if (shape.map !== undefined) return this.fitEach(Object.entries(asMap(value)), shape.map, path, map);
    const fits = (shape.structs ?? []).flatMap((struct) => this.fitStruct(asMap(value), struct, path) ?? []);
    const [best] = fits.sort((one, other) => one.left.length - other.left.length);
    return best && { code: map(best.code), left: best.left };
  }

  /** The entries for an interface. A key that is unknown or doesn't fit is left, unless its field is required. */
  fitStruct(written: DataMap, struct: Struct, path: Path): Fit<Item[]> | undefined {
    const items = new Map<string, Item>();
    const left: Path[] = [];
    for (const [key, value] of Object.entries(written)) {
      const [field, origin] = [struct.get(comparableName(key)), [...path, key]];
      const fit = field && !items.has(field.name) ? this.fit(value, field.shape, origin) : undefined;
      if (field && fit) items.set(field.name, { key: field.name, value: fit.code, origin });
      left.push(...(fit?.left ?? [origin]));
    }
    const isComplete = [...struct.values()].every(({ name, isRequired }) => !isRequired || items.has(name));
    return isComplete ? { code: [...items.values()], left } : undefined;
  }

  /** Like `fit`, for where no override can add what is left. */
  fitWhole(value: unknown, shape: Shape, origin: Path): Item | undefined {
    const fit = this.fit(value, shape, origin);
    return fit?.left.length === 0 ? { value: fit.code, origin } : undefined;
  }

  private freeItem(value: unknown, origin: Path): Item {
    return { value: this.free(value, origin), origin };
  }

  private fitEach(
    steps: readonly (readonly [string | number, unknown])[],
    shape: Shape,
    path: Path,
    collect: (items: Item[]) => Expression,
  ): Fit | undefined {
    const items: Item[] = [];
    const left: Path[] = [];
    for (const [step, value] of steps) {
      const origin = [...path, step];
      const fit = this.fit(value, shape, origin);
      if (fit === undefined) return undefined;
      items.push({ key: typeof step === 'string' ? step : undefined, value: fit.code, origin });
      left.push(...fit.left);
    }
    return { code: collect(items), left };
  }

  private fitScalar(value: Scalar, shape: Shape, path: Path): Expression | undefined {
    const mayRespell = this.manner.fidelity === 'typed' && !shape.isExact;
    const isTaken = (each: Scalar): boolean | undefined =>
      typeof each === 'string' ? shape.text : typeof each === 'number' ? shape.number : shape.boolean;
    const spelling = [value, ...(mayRespell ? otherSpellings(value) : [])].find(isTaken);
    return spelling === undefined ? undefined : this.free(spelling, path);
  }

  /** It is text in the template, and may come to a value of any type. */
  private dynamicReference(value: unknown, path: Path): Forms | undefined {
    return typeof value === 'string' && /^\{\{resolve:.*\}\}$/.test(value)
      ? { data: this.free(value, path) }
      : undefined;
  }

  /** There are none for a value that is known before deployment. */
  private formsOf(value: unknown, path: Path): Forms | undefined {
    if (value instanceof Inserted) return value.forms;
    if (!isMap(value) || this.manner.fidelity === 'verbatim') return undefined;
    const asData = (): Forms => ({ data: map(this.freeEntries(value, path)) });
    if (this.manner.hasConditionOperands && sameData(Object.keys(value), ['Condition'])) {
      const condition = this.names.find('condition', asText(value.Condition));
      return condition === undefined ? asData() : { token: condition.code };
    }
    const called = callOf(value);
    return called && (functionForms(called.name, this.siteOf(called, path)) ?? asData());
  }

  private siteOf({ name, argument }: Call, path: Path): FunctionCall {
    // Whatever is in it ends up in the text.
    const writer = name === 'Fn::ToJsonString' || name === 'Fn::Transform' ? this.exact : this;
    return {
      argument,
      items: isList(argument) ? argument : [],
      names: this.names,
      isExact: this.manner.fidelity !== 'typed',
      hasExtensions: this.manner.hasExtensions,
      take: (shape, ...steps) => writer.fitWhole(valueAt(argument, ...steps), shape, [...path, name, ...steps]),
    };
  }
}

function whole(code: Expression | undefined): Fit | undefined {
  return code && { code, left: [] };
}

/** `'1.0'` and `'007'` have none, since a number would lose digits. */
function otherSpellings(value: Scalar): Scalar[] {
  if (typeof value !== 'string') return [String(value)];
  const native = unquoted(value);
  return isScalar(native) && String(native) === value.toLowerCase() ? [native] : [];
}
