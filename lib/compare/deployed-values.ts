import { createHash } from 'node:crypto';
import { asList, DataMap, findAt, isScalar, sameData, valueAt } from '../template/data/data';
import { callOf, choose, holdsFunction, isDataMap, isFunctionKey, mapBranches } from '../template/language/intrinsics';
import { defaultOf, typeOf } from '../template/model/attributes';
import { ElementEntry } from '../template/model/entry';
import { Evaluator, isFixedName } from '../template/model/evaluator';
import { isListType } from '../template/model/parameters';
import { Template } from '../template/model/template';
import { splitAttribute } from '../template/names/name-use';

/** A template as one deployment uses it. */
export interface Deployment {
  readonly template: Template;
  /** The logical IDs that lead to a nested stack. They keep its names apart from its parent's. */
  readonly nesting: readonly string[];
  /** For a nested stack: the `Parameters` that its parent passes, evaluated. */
  readonly parent?: { readonly passes: unknown };
  /** For the later of two templates: what has been found to change since the earlier. */
  readonly update?: Update;
}

export interface Update {
  readonly before: Template;
  readonly changesAnything: boolean;
  /** Whether a `Ref` to a resource, or one of its attributes, comes to another value. */
  changesValueOf(name: string, attribute: string | undefined): boolean;
}

/** A condition's value where that is known, and otherwise a digest of what it depends on. */
export type Truth = boolean | string;

/**
 * Evaluates so that values of two templates are equal only if they deploy alike. `AWS::NoValue` gives `undefined`, and
 * what is not known gives a function that says what it depends on. In a child that is passed `Name: one`,
 * `!Sub '${Name}-${Bucket}'` gives `!Join ['', ['one-', !Ref Child/Bucket]]`. If the update replaces that bucket, the
 * later template has `Fn::Changed` for `Ref`, which equals nothing in the earlier.
 */
export class DeployedValues extends Evaluator {
  private readonly truths = new Map<string, Truth>();

  constructor(private readonly deployment: Deployment) {
    super((name) => deployment.template.elements.Mappings.get(name)?.node);
  }

  condition(name: unknown): Truth {
    const declared = this.deployment.template.elements.Conditions;
    // A computed name may be that of any condition.
    if (typeof name !== 'string' || !declared.has(name))
      return digest([this.evaluate(name), [...declared.keys()].map((each) => this.condition(each))]);
    if (!this.truths.has(name)) {
      // The name stands in if the conditions of an unchecked file form a cycle.
      this.truths.set(name, name);
      this.truths.set(name, this.truthOf(declared.get(name)?.node));
    }
    return this.truths.get(name) as Truth;
  }

  protected override reference(dotted: string): unknown {
    const { template, nesting, update } = this.deployment;
    if (dotted === 'AWS::NoValue') return undefined;
    const parameter = template.elements.Parameters.get(dotted);
    if (parameter !== undefined) return this.parameter(parameter);
    // Only its name and its ID tell a nested stack from its parent.
    if (dotted.startsWith('AWS::') && !dotted.startsWith('AWS::Stack')) return { Ref: dotted };
    const { name, attribute } = splitAttribute(dotted);
    return { [update?.changesValueOf(name, attribute) ? 'Fn::Changed' : 'Ref']: [...nesting, dotted].join('/') };
  }

  protected override computedReference(parts: readonly unknown[]): unknown {
    const { nesting, update } = this.deployment;
    return { [update?.changesAnything ? 'Fn::Changed' : 'Fn::GetAtt']: [nesting, parts] };
  }

  protected override choice(condition: unknown, whenTrue: unknown, whenFalse: unknown): unknown {
    const truth = this.condition(condition);
    if (truth === true || sameData(whenTrue, whenFalse)) return whenTrue;
    return truth === false ? whenFalse : choose(truth, whenTrue, whenFalse);
  }

  /** It depends on each cell that it could find, and on all mappings if a snippet adds to them. */
  protected override openLookup(keys: readonly unknown[], fallback: unknown): unknown {
    const { template, update } = this.deployment;
    const pattern = keys.map((key) => (isFixedName(key) ? key : '*'));
    const mappings = mappingsOf(template);
    if (findAt(mappings, pattern.slice(0, 1)).some(({ value }) => holdsFunction(value, 'Fn::Transform')))
      return { 'Fn::FindInMap': [keys, this.evaluate(mappings), fallback] };
    // With no default, the deployed lookup found a cell that was there, and a new one can't take its place.
    const earlier = update && fallback === undefined ? mappingsOf(update.before) : mappings;
    const cells = findAt(mappings, pattern)
      .filter(({ path }) => valueAt(earlier, ...path) !== undefined)
      .map(({ path, value }) => [JSON.stringify(path), this.evaluate(value)] as const);
    return { 'Fn::FindInMap': [keys, Object.fromEntries(cells), fallback] };
  }

  /** `cdk deploy` keeps a stack's values, so a default counts only in a nested stack that is not given the parameter. */
  private parameter(entry: ElementEntry): unknown {
    const [type, { parent }] = [typeOf(entry), this.deployment];
    if (parent === undefined) return { 'Fn::Parameter': [type, entry.name] };
    const given = keyIn(parent.passes, entry.name, this.evaluate(defaultOf(entry)));
    const isTakenAsGiven = !isListType(type) && !type.startsWith('AWS::SSM::Parameter::Value');
    return isTakenAsGiven ? given : { 'Fn::Parameter': [type, given] };
  }

  private truthOf(expression: unknown): Truth {
    const named = valueAt(expression, 'Condition');
    if (named !== undefined) return this.condition(named);
    const { name = '', argument } = callOf(expression) ?? {};
    if (name === 'Fn::Equals') {
      const [left, right] = asList(this.evaluate(argument));
      if (isScalar(left) && isScalar(right)) return left === right;
    }
    if (!['Fn::And', 'Fn::Or', 'Fn::Not'].includes(name)) return digest(this.evaluate(expression));
    const operands = asList(argument).map((operand) => this.truthOf(operand));
    if (name === 'Fn::Not') return typeof operands[0] === 'boolean' ? !operands[0] : digest([name, operands]);
    // One true operand decides an Fn::Or, and one false operand an Fn::And.
    const deciding = name === 'Fn::Or';
    if (operands.includes(deciding)) return deciding;
    return operands.every((operand) => operand === !deciding) ? !deciding : digest([name, operands]);
  }
}

/** What an evaluated map has under `key`, in each branch. Where a function may supply the key, it depends on that. */
export function keyIn(map: unknown, key: string, fallback: unknown): unknown {
  return mapBranches(map, (branch) => {
    const isPlain = branch === undefined || (isDataMap(branch) && !Object.keys(branch).some(isFunctionKey));
    return valueAt(branch, key) ?? (isPlain ? fallback : { 'Fn::Key': [branch, key, fallback] });
  });
}

function mappingsOf({ elements }: Template): DataMap {
  return Object.fromEntries([...elements.Mappings].map(([name, { node }]) => [name, node]));
}

function digest(value: unknown): string {
  return createHash('sha256')
    .update(JSON.stringify([value]))
    .digest('hex');
}
