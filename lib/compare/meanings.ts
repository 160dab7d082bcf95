import { createHash } from 'node:crypto';
import {
  asList,
  asMap,
  asText,
  findAt,
  isList,
  isMap,
  isScalar,
  mapValues,
  sameData,
  valueAt,
} from '../template/data/data';
import { callOf, isDataMap, isFunctionKey, isNoValue, mapBranches } from '../template/language/intrinsics';
import { splitAttribute } from '../template/language/name-use';
import { piecesOf, subOf } from '../template/language/sub';
import { defaultOf, typeOf } from '../template/model/attributes';
import { ElementEntry } from '../template/model/entry';
import { isListType } from '../template/model/parameters';
import { Template } from '../template/model/template';

/** A template as one deployment uses it. */
export interface Deployment {
  readonly template: Template;
  /** The logical IDs that lead to a nested stack. They keep its names apart from its parent's. */
  readonly nesting: readonly string[];
  /** The meaning of what the parent passes as `Parameters`; `undefined` for a stack that has no parent. */
  readonly passed?: unknown;
}

/** What an update does to the values that the new template refers to. */
export interface Update {
  readonly before: Template;
  /** Whether a `Ref` or an attribute comes to another value. A name that is worked out at deployment is `undefined`. */
  shifts(name: string | undefined, attribute: string | undefined): boolean;
}

/**
 * Rewrites values so that two of them are equal only if they deploy alike. Parameters, conditions and mappings are
 * put in, scalars become text, and `AWS::NoValue` becomes `undefined`. In a child that is passed `Name: one`,
 * `!Sub '${Name}-${Bucket}'` means `!Join ['', ['one-', !Ref Child/Bucket]]`.
 */
export class Meanings {
  private readonly conditions = new Map<string, boolean | string>();

  /** With an `update`, a reference whose value shifts means something that the earlier template can't. */
  constructor(
    private readonly deployment: Deployment,
    private readonly update?: Update,
  ) {}

  of(value: unknown): unknown {
    if (isScalar(value)) return String(value);
    if (isList(value)) return value.map((item) => this.of(item)).filter((item) => item !== undefined);
    if (isNoValue(value)) return undefined;
    const call = callOf(value);
    if (call !== undefined) return this.call(call.name, call.argument);
    return isMap(value) ? mapValues(value, (item) => this.of(item)) : value;
  }

  /** A condition's value where that is known, and otherwise a digest of what it depends on. */
  condition(name: unknown): boolean | string {
    const declared = this.deployment.template.elements.Conditions;
    if (typeof name !== 'string' || !declared.has(name))
      return digest([this.of(name), [...declared.keys()].map((each) => this.condition(each))]);
    if (!this.conditions.has(name)) {
      // This stands in if the conditions of an unchecked file form a cycle.
      this.conditions.set(name, name);
      this.conditions.set(name, this.truthOf(declared.get(name)?.node));
    }
    return this.conditions.get(name) as boolean | string;
  }

  private truthOf(expression: unknown): boolean | string {
    const named = valueAt(expression, 'Condition');
    if (named !== undefined) return this.condition(named);
    const { name = '', argument } = callOf(expression) ?? {};
    if (name === 'Fn::Equals') {
      const [left, right] = asList(this.of(argument));
      if (isScalar(left) && isScalar(right)) return left === right;
    }
    if (!['Fn::And', 'Fn::Or', 'Fn::Not'].includes(name)) return digest(this.of(expression));
    const operands = asList(argument).map((operand) => this.truthOf(operand));
    if (name === 'Fn::Not') return typeof operands[0] === 'boolean' ? !operands[0] : digest([name, operands]);
    const deciding = name === 'Fn::Or';
    if (operands.includes(deciding)) return deciding;
    return operands.every((operand) => operand === !deciding) ? !deciding : digest([name, operands]);
  }

  private call(name: string, argument: unknown): unknown {
    const [first, second, third] = asList(argument);
    if (name === 'Ref') return this.reference([argument]);
    if (name === 'Fn::GetAtt') return this.reference(asList(argument));
    if (name === 'Fn::FindInMap') return this.lookup(asList(argument));
    if (name === 'Fn::If') {
      const [condition, whenTrue, whenFalse] = [this.condition(first), this.of(second), this.of(third)];
      if (condition === true || sameData(whenTrue, whenFalse)) return whenTrue;
      return condition === false ? whenFalse : { [name]: [condition, whenTrue, whenFalse] };
    }
    if (name === 'Fn::Join' && isScalar(first) && isList(second)) {
      const parts = asList(this.of(second));
      // An item that a condition leaves out takes its delimiter along.
      if (!JSON.stringify(parts).includes('"Fn::If"') || first === '')
        return joined(parts.flatMap((part, index) => (index === 0 ? [part] : [String(first), part])));
    }
    const sub = name === 'Fn::Sub' ? subOf(argument) : undefined;
    if (sub === undefined) return { [name]: this.of(argument) ?? null };
    return joined(piecesOf(sub).map((piece) => this.of(piece)));
  }

  /** `parts` are the name and the attribute, apart or joined by a dot. */
  private reference(parts: readonly unknown[]): unknown {
    const { template, nesting } = this.deployment;
    const meant = parts.map((part) => this.of(part));
    const dotted = meant.every(isScalar) ? meant.join('.') : undefined;
    if (dotted === undefined || /[$&]\{/.test(dotted))
      return { [this.update?.shifts(undefined, undefined) ? 'Fn::Shifted' : 'Fn::GetAtt']: [nesting, meant] };
    const parameter = template.elements.Parameters.get(dotted);
    if (parameter !== undefined) return this.parameter(parameter);
    if (dotted.startsWith('AWS::') && !dotted.startsWith('AWS::Stack')) return { Ref: dotted };
    const { name, attribute } = splitAttribute(dotted);
    return { [this.update?.shifts(name, attribute) ? 'Fn::Shifted' : 'Ref']: [...nesting, dotted].join('/') };
  }

  /** `cdk deploy` keeps a stack's values, so a default counts only in a nested stack that is not given the parameter. */
  private parameter(entry: ElementEntry): unknown {
    const { passed } = this.deployment;
    const type = typeOf(entry);
    if (passed === undefined) return { 'Fn::Parameter': [type, entry.name] };
    const fallback = this.of(defaultOf(entry));
    const given = mapBranches(memberOf(passed, entry.name), (branch) =>
      callOf(branch)?.name === 'Fn::Member' ? { 'Fn::Member': [branch, fallback] } : (branch ?? fallback),
    );
    const isTakenAsGiven = !isListType(type) && !type.startsWith('AWS::SSM::Parameter::Value');
    return isTakenAsGiven ? given : { 'Fn::Parameter': [type, given] };
  }

  /** The cell that a lookup finds, or else all that it could find. */
  private lookup([mapping, top, second, options]: readonly unknown[]): unknown {
    const keys = [mapping, top, second].map((key) => this.of(key));
    // A key may hold the variable of a loop.
    const pattern = keys.map((key) => (isScalar(key) && !/[$&]\{/.test(String(key)) ? String(key) : '*'));
    const mappings = mappingsOf(this.deployment.template);
    const fallback = this.of(valueAt(options, 'DefaultValue'));
    if (JSON.stringify(findAt(mappings, pattern.slice(0, 1))).includes('"Fn::Transform"'))
      return { 'Fn::FindInMap': [keys, this.of(mappings), fallback] };
    if (!pattern.includes('*')) return this.of(valueAt(mappings, ...pattern)) ?? fallback ?? { 'Fn::FindInMap': keys };
    // With no default, the deployed lookup found a cell that was there, and a new one can't take its place.
    const earlier = this.update && fallback === undefined ? mappingsOf(this.update.before) : mappings;
    const cells = findAt(mappings, pattern)
      .filter(({ path }) => valueAt(earlier, ...path) !== undefined)
      .map(({ path, value }) => [JSON.stringify(path), this.of(value)] as const);
    return { 'Fn::FindInMap': [keys, Object.fromEntries(cells), fallback] };
  }
}

/** One key of a meaning that is a map, in each of its branches. */
export function memberOf(meaning: unknown, key: string): unknown {
  return mapBranches(meaning, (branch) => {
    const isPlain = branch === undefined || (isDataMap(branch) && !Object.keys(branch).some(isFunctionKey));
    return isPlain ? valueAt(branch, key) : (valueAt(branch, key) ?? { 'Fn::Member': [branch, key] });
  });
}

function mappingsOf({ elements }: Template): unknown {
  return Object.fromEntries([...elements.Mappings].map(([name, { node }]) => [name, asMap(node)]));
}

/** Texts and functions in a row, with neighbouring texts made one. */
function joined(parts: readonly unknown[]): unknown {
  const flat = parts.flatMap((part) => {
    const [delimiter, inner] = asList(valueAt(part, 'Fn::Join'));
    return delimiter === '' && isList(inner) ? inner : [part];
  });
  const merged: unknown[] = [];
  for (const part of flat.filter((each) => each !== '')) {
    if (typeof part === 'string' && typeof merged.at(-1) === 'string') merged.push(asText(merged.pop()) + part);
    else merged.push(part);
  }
  return merged.length > 1 ? { 'Fn::Join': ['', merged] } : (merged[0] ?? '');
}

function digest(value: unknown): string {
  return createHash('sha256')
    .update(JSON.stringify([value]))
    .digest('hex');
}
