import { asText, isList, isScalar, valueAt } from '../data/data';
import { looksLikeToken } from '../data/token-text';
import { callOf } from '../language/intrinsics';
import { piecesOf, subOf } from '../language/sub';
import { defaultOf, typeOf } from './attributes';
import { Template } from './template';

export class Unknown {
  constructor(readonly reason: string) {}
}

/** What is known before deployment. */
export interface Known {
  /** The values of parameters and pseudo parameters. */
  readonly parameters: ReadonlyMap<string, unknown>;
  mapping(name: string): unknown;
}

export function knownIn(template: Template, parameters: ReadonlyMap<string, unknown>): Known {
  return { parameters, mapping: (name) => template.elements.Mappings.get(name)?.node };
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

/** What `value` comes to, if literals, known parameters and mappings are enough to tell; otherwise an `Unknown`. */
export function knownValue(value: unknown, facts: Known): unknown {
  const known = (inner: unknown): unknown => knownValue(inner, facts);
  const { parameters } = facts;
  if (isScalar(value) && !looksLikeToken(String(value))) return value;
  if (isList(value)) {
    const items = value.map(known);
    return items.find((item) => item instanceof Unknown) ?? items;
  }
  const call = callOf(value);
  if (call === undefined) return new Unknown('its collection is known only at deployment');
  const { name, argument } = call;
  if (name === 'Ref' && typeof argument === 'string') {
    const given = parameters.has(argument) ? known(parameters.get(argument)) : undefined;
    if (given !== undefined && !(given instanceof Unknown)) return given;
    const remedy = argument.startsWith('AWS::') ? '' : "; give it a plain value in 'parameters'";
    return new Unknown(`the parameter '${argument}' is known only at deployment${remedy}`);
  }
  const sub = name === 'Fn::Sub' ? subOf(argument) : undefined;
  if (sub !== undefined) return known({ 'Fn::Join': ['', piecesOf(sub)] });
  const unknown = new Unknown(`its ${name} can't be worked out before deployment`);
  const operands = isList(argument) ? known(argument.slice(0, 3)) : unknown;
  if (!isList(operands)) return operands;
  const [first, second] = operands;
  if (name === 'Fn::Split' && typeof first === 'string' && typeof second === 'string') return second.split(first);
  if (name === 'Fn::Join' && typeof first === 'string' && isList(second)) return second.join(first);
  if (name === 'Fn::Select' && isList(second)) return second[Number(first)] ?? unknown;
  if (name !== 'Fn::FindInMap' || operands.length < 3) return unknown;
  const [mapping = '', ...keys] = operands.map(String);
  const table = facts.mapping(mapping);
  // A snippet in the mapping may hold the key that seems to be missing.
  if (
    table === undefined ||
    [[], keys.slice(0, 1)].some((path) => valueAt(table, ...path, 'Fn::Transform') !== undefined)
  )
    return unknown;
  const found = valueAt(table, ...keys);
  if (found !== undefined) return [found].flat().every(isScalar) ? found : unknown;
  const fallback = valueAt(argument, 3, 'DefaultValue');
  return fallback === undefined ? new Unknown(`the mapping '${mapping}' has no '${keys.join('.')}'`) : known(fallback);
}
