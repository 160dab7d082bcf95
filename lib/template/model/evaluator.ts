import { asList, asMap, asText, DataMap, isList, isMap, isScalar, mapValues, sameData, valueAt } from '../data/data';
import { looksLikeToken } from '../data/token-text';
import { Call, callOf, choose, mayBeAbsent } from '../language/intrinsics';
import { piecesOf, subOf } from '../language/sub';
import { defaultOf, typeOf } from './attributes';
import { Template } from './template';

export class Unknown {
  constructor(readonly reason: string) {}
}

/**
 * Works out as much of a value as is known before deployment, and gives the rest one spelling. Scalars become text.
 * With the parameter `Stage` known as `live`, both `!Sub '${Stage}-${Jobs.Arn}'` and
 * `!Join ['-', [live, !GetAtt [Jobs, Arn]]]` give `!Join ['', ['live-', !GetAtt Jobs.Arn]]`.
 */
export class Evaluator {
  constructor(
    private readonly mappingNamed: (name: string) => unknown = () => undefined,
    /** The values of parameters and pseudo parameters. */
    private readonly parameters: ReadonlyMap<string, unknown> = new Map(),
  ) {}

  static of({ elements }: Template, parameters?: ReadonlyMap<string, unknown>): Evaluator {
    return new Evaluator((name) => elements.Mappings.get(name)?.node, parameters);
  }

  evaluate(value: unknown): unknown {
    if (isScalar(value)) return String(value);
    if (isList(value)) return value.map((item) => this.evaluate(item)).filter((item) => item !== undefined);
    const call = callOf(value);
    if (call !== undefined) return this.call(call);
    return isMap(value) ? mapValues(value, (item) => this.evaluate(item)) : value;
  }

  /** The text or the list that a value comes to, or else an `Unknown`. */
  known(value: unknown): unknown {
    const evaluated = this.evaluate(value);
    return isKnown(evaluated) ? evaluated : new Unknown(this.whyUnknown(evaluated));
  }

  areSame(left: unknown, right: unknown): 'yes' | 'no' | 'unknown' {
    const both = [this.evaluate(left), this.evaluate(right)];
    if (sameData(both[0], both[1])) return 'yes';
    return isKnown(both) ? 'no' : 'unknown';
  }

  /** `name` has the attribute after a dot. */
  protected reference(name: string): unknown {
    const given = this.evaluate(this.parameters.get(name));
    return isKnown(given) ? given : { [name.includes('.') ? 'Fn::GetAtt' : 'Ref']: name };
  }

  /** A reference whose name or attribute a function gives. */
  protected computedReference(parts: readonly unknown[]): unknown {
    return { 'Fn::GetAtt': parts };
  }

  protected choice(condition: unknown, whenTrue: unknown, whenFalse: unknown): unknown {
    return choose(condition, whenTrue, whenFalse);
  }

  /** A lookup whose cell is not known. `keys` starts with the mapping. */
  protected openLookup(keys: readonly unknown[], fallback: unknown): unknown {
    return { 'Fn::FindInMap': fallback === undefined ? keys : [...keys, { DefaultValue: fallback }] };
  }

  private call({ name, argument }: Call): unknown {
    const sub = name === 'Fn::Sub' ? subOf(argument) : undefined;
    if (sub !== undefined) return joined(piecesOf(sub).map((piece) => this.evaluate(piece)));
    const operands = asList(argument).map((operand) => this.evaluate(operand));
    const [first, second, third, options] = operands;
    if (name === 'Ref' || name === 'Fn::GetAtt')
      return operands.every(isFixedName) ? this.reference(operands.join('.')) : this.computedReference(operands);
    if (name === 'Fn::If') return this.choice(first, second, third);
    if (name === 'Fn::FindInMap') return this.lookUp([first, second, third], asMap(options));
    // An item that a condition leaves out takes its delimiter along, so such a join stays.
    if (name === 'Fn::Join' && isScalar(first) && isList(second) && (first === '' || !second.some(mayBeAbsent)))
      return joined(second.flatMap((item, index) => (index === 0 ? [item] : [first, item])));
    const result = isKnown(operands) ? pieceOf(name, first, second) : undefined;
    return result ?? { [name]: isList(argument) ? operands : (first ?? null) };
  }

  private lookUp(keys: readonly unknown[], options: DataMap): unknown {
    const row = this.rowAt(keys);
    const cell = row && valueAt(row, asText(keys[2]));
    // A mapping may hold no function, and one that does could lead back to itself.
    if (cell !== undefined && [cell].flat().every(isScalar)) return this.evaluate(cell);
    const isDefault = row !== undefined && cell === undefined && 'DefaultValue' in options;
    return isDefault ? options.DefaultValue : this.openLookup(keys, options.DefaultValue);
  }

  /** The row of a mapping, if all that it holds is known. A snippet may bring the key that seems to be missing. */
  private rowAt(keys: readonly unknown[]): DataMap | undefined {
    const mapping = keys.every(isFixedName) ? this.mappingNamed(asText(keys[0])) : undefined;
    const row = asMap(valueAt(mapping, asText(keys[1])));
    return isMap(mapping) && [mapping, row].every((map) => !('Fn::Transform' in map)) ? row : undefined;
  }

  /** Blames the first of the innermost parts that are not known. */
  private whyUnknown(evaluated: unknown): string {
    const { name, argument = evaluated } = callOf(evaluated) ?? {};
    const inner = isList(argument)
      ? argument.slice(0, name === 'Fn::FindInMap' ? 3 : undefined).find((item) => !isKnown(item))
      : undefined;
    if (inner !== undefined) return this.whyUnknown(inner);
    if (name === undefined) return 'its collection is known only at deployment';
    if (name === 'Ref') {
      const remedy = asText(argument).startsWith('AWS::') ? '' : "; give it a plain value in 'parameters'";
      return `the parameter '${asText(argument)}' is known only at deployment${remedy}`;
    }
    const [mapping, ...keys] = asList(argument).map(asText);
    if (name === 'Fn::FindInMap' && this.rowAt(asList(argument)))
      return `the mapping '${mapping}' has no '${keys.join('.')}'`;
    return `its ${name} can't be worked out before deployment`;
  }
}

/** Whether a value is plain text, with no token of the CDK's and no placeholder of a loop. */
export function isFixedName(evaluated: unknown): evaluated is string {
  return typeof evaluated === 'string' && isKnown(evaluated) && !/[$&]\{/.test(evaluated);
}

/** A text however functions put it together, with placeholders: `!Join ['-', [!Ref A, b]]` gives `${A}-b`. */
export function asPattern(value: unknown): string {
  const spell = (piece: unknown): string => {
    const name = valueAt(piece, 'Ref') ?? valueAt(piece, 'Fn::GetAtt');
    if (typeof piece === 'string') return piece;
    return typeof name === 'string' ? `\${${name}}` : JSON.stringify(piece ?? null);
  };
  return piecesIn(new Evaluator().evaluate(value)).map(spell).join('');
}

/** What the parameters come to if nobody gives them values. The default of a Parameter Store type is only a key. */
export function parameterDefaults(template: Template): Map<string, unknown> {
  const parameters = [...template.elements.Parameters.values()];
  // An empty default stands for a value that has yet to be given.
  const defaulted = parameters.filter(
    (entry) => asText(defaultOf(entry)) !== '' && !typeOf(entry).startsWith('AWS::SSM::'),
  );
  return new Map(defaulted.map((entry) => [entry.name, defaultOf(entry)]));
}

function isKnown(evaluated: unknown): boolean {
  return isList(evaluated) ? evaluated.every(isKnown) : typeof evaluated === 'string' && !looksLikeToken(evaluated);
}

/** What `Fn::Split` or `Fn::Select` makes of known operands. */
function pieceOf(name: string, first: unknown, second: unknown): unknown {
  if (name === 'Fn::Split' && typeof first === 'string' && typeof second === 'string') return second.split(first);
  return name === 'Fn::Select' && isList(second) ? second[Number(first)] : undefined;
}

/** Texts and functions in a row, with neighbouring texts made one. */
function joined(parts: readonly unknown[]): unknown {
  const pieces: unknown[] = [];
  for (const piece of parts.flatMap(piecesIn).filter((each) => each !== '')) {
    if (typeof piece === 'string' && typeof pieces.at(-1) === 'string') pieces.push(asText(pieces.pop()) + piece);
    else pieces.push(piece);
  }
  return pieces.length > 1 ? { 'Fn::Join': ['', pieces] } : (pieces[0] ?? '');
}

/** The inverse of `joined`. */
function piecesIn(evaluated: unknown): unknown[] {
  const [delimiter, pieces] = asList(valueAt(evaluated, 'Fn::Join'));
  return delimiter === '' && isList(pieces) ? pieces : [evaluated];
}
