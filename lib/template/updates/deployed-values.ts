import { asList, findAt, sameData, valueAt } from '../data/data';
import {
  callOf,
  choiceOf,
  choose,
  hasFunctionKey,
  holdsFunction,
  isDataMap,
  mapBranches,
} from '../language/intrinsics';
import { defaultOf, typeOf } from '../model/attributes';
import { ElementEntry } from '../model/entry';
import { Evaluator, isFixedName } from '../model/evaluator';
import { isListType } from '../model/parameters';
import { Template } from '../model/template';
import { equality, idOf, junction, negation, Truth, unknownTruth } from './truth';

/** A template as one deployment uses it. */
export interface Deployment {
  readonly template: Template;
  /** The logical IDs that lead to a nested stack. They keep its names apart from its parent's. */
  readonly nesting: readonly string[];
  /** For a nested stack: the `Parameters` that its parent passes, evaluated, and whether the parent has it. */
  readonly parent?: { readonly passes: unknown; readonly exists: Truth };
  /** For the later of two templates: what has been found to change since the earlier. */
  readonly update?: Update;
}

export interface Update {
  readonly before: Template;
  /** Whether a reference such as `Jobs` or `Jobs.Arn` comes to another value. A computed one has no name. */
  changesValueOf(dotted: string | undefined): boolean;
}

/**
 * Evaluates so that values of two templates are equal only if they deploy alike. `AWS::NoValue` gives `undefined`, and
 * what is not known gives a function that says what it depends on. In a child that is passed `Name: one`,
 * `!Sub '${Name}-${Bucket}'` gives `!Join ['', ['one-', !Ref Child/Bucket]]`. If the update replaces that bucket, the
 * later template has `Fn::Changed` for `Ref`, which equals nothing in the earlier.
 */
export class DeployedValues extends Evaluator {
  private readonly truths = new Map<string, Truth>();
  /** The truths whose IDs stand for the conditions in evaluated choices. */
  private readonly chosenBy = new Map<unknown, Truth>();

  constructor(private readonly deployment: Deployment) {
    super((name) => deployment.template.elements.Mappings.get(name)?.node);
  }

  condition(name: unknown): Truth {
    const declared = this.deployment.template.elements.Conditions;
    // A computed name may be that of any condition.
    if (typeof name !== 'string' || !declared.has(name))
      return unknownTruth([this.evaluate(name), [...declared.keys()].map((each) => idOf(this.condition(each)))]);
    if (!this.truths.has(name)) {
      // The name stands in if the conditions of an unchecked file form a cycle.
      this.truths.set(name, unknownTruth(name));
      this.truths.set(name, this.truthOf(declared.get(name)?.node));
    }
    return this.truths.get(name) as Truth;
  }

  /** Whether the deployment has an element. */
  existence(node: unknown): Truth {
    const condition = valueAt(node, 'Condition');
    return condition === undefined || this.condition(condition);
  }

  /** What an evaluated value can come to where `given` holds, each with the truth on which it does. */
  cases(value: unknown, given: Truth): [unknown, Truth][] {
    const [id, whenTrue, whenFalse] = choiceOf(value) ?? [];
    const truth = this.chosenBy.get(id);
    if (truth === undefined) return given === false ? [] : [[value, given]];
    return [
      ...this.cases(whenTrue, junction('Fn::And', [given, truth])),
      ...this.cases(whenFalse, junction('Fn::And', [given, negation(truth)])),
    ];
  }

  protected override reference(dotted: string): unknown {
    const { template, nesting, update } = this.deployment;
    if (dotted === 'AWS::NoValue') return undefined;
    const parameter = template.elements.Parameters.get(dotted);
    if (parameter !== undefined) return this.parameter(parameter);
    // Only its name and its ID tell a nested stack from its parent.
    if (dotted.startsWith('AWS::') && !dotted.startsWith('AWS::Stack')) return { Ref: dotted };
    return { [update?.changesValueOf(dotted) ? 'Fn::Changed' : 'Ref']: [...nesting, dotted].join('/') };
  }

  protected override computedReference(parts: readonly unknown[]): unknown {
    const { nesting, update } = this.deployment;
    return { [update?.changesValueOf(undefined) ? 'Fn::Changed' : 'Fn::GetAtt']: [nesting, parts] };
  }

  protected override choice(condition: unknown, whenTrue: unknown, whenFalse: unknown): unknown {
    const truth = this.condition(condition);
    if (truth === true || sameData(whenTrue, whenFalse)) return whenTrue;
    if (truth === false) return whenFalse;
    this.chosenBy.set(truth.id, truth);
    return choose(truth.id, whenTrue, whenFalse);
  }

  /** It depends on each cell that it could find, and on all mappings if a snippet or a loop adds to them. */
  protected override openLookup(keys: readonly unknown[], fallback: unknown): unknown {
    const { template, update } = this.deployment;
    const pattern = keys.map((key) => (isFixedName(key) ? key : '*'));
    const { mappings } = template;
    const holdsSnippet = findAt(mappings, pattern.slice(0, 1)).some(({ value }) =>
      holdsFunction(value, 'Fn::Transform'),
    );
    if (holdsSnippet || hasFunctionKey(mappings)) return { 'Fn::FindInMap': [keys, this.evaluate(mappings), fallback] };
    // With no default, the deployed lookup found a cell that was there, and a new one can't take its place.
    const earlier = update && fallback === undefined ? update.before.mappings : mappings;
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
    const operands = asList(argument);
    if (name === 'Fn::Equals') return equality(this.evaluate(operands[0]), this.evaluate(operands[1]));
    if (name === 'Fn::Not') return negation(this.truthOf(operands[0]));
    if (name !== 'Fn::And' && name !== 'Fn::Or') return unknownTruth(this.evaluate(expression));
    return junction(
      name,
      operands.map((operand) => this.truthOf(operand)),
    );
  }
}

/** What an evaluated map has under `key`, in each branch. Where a function may supply the key, it depends on that. */
export function keyIn(map: unknown, key: string, fallback: unknown): unknown {
  return mapBranches(map, (branch) => {
    const isPlain = branch === undefined || (isDataMap(branch) && !hasFunctionKey(branch));
    return valueAt(branch, key) ?? (isPlain ? fallback : { 'Fn::Key': [branch, key, fallback] });
  });
}
