// The words in which the rules of the Template Reference are written.
import { asList, asText, isMap, isScalar, isTrue, sameData, valueAt } from '../../template/data/data';
import {
  branchesOf,
  hasFunctionKey,
  isAbsent,
  isDataMap,
  mayBeAbsent,
  valuesAt,
} from '../../template/language/intrinsics';
import { Outcome, worst } from './verdict';

/** A resource's properties before and after an update, evaluated. */
export interface Versions {
  readonly before: unknown;
  readonly after: unknown;
  /** That of the later template, which is the one that CloudFormation follows. */
  readonly updatePolicy: unknown;
}

/** A change to one property. All values are evaluated, so a scalar is text and what isn't known is a function. */
export interface Edit extends Versions {
  readonly from: unknown;
  readonly to: unknown;
}

/** `undefined` where the page has no word on the case, which leaves it to the other sources. */
export type Judge = (edit: Edit) => Outcome | undefined;

export interface Rule {
  readonly type: string;
  /** From `Properties` down, with slashes. */
  readonly path: string;
  /** Under https://docs.aws.amazon.com/AWSCloudFormation/latest/TemplateReference/. */
  readonly page: string;
  readonly judge: Judge;
}

export const SAFE: Outcome = { effect: 'none' };
export const MAY: Outcome = { effect: 'may' };
export const REPLACES: Outcome = { effect: 'will' };
export const FAILS: Outcome = { effect: 'will', harm: 'fail to update' };

/** A type's rules from one page. Each key names one or more paths. */
export function page(name: string, type: string, judges: Record<string, Judge | Outcome>): Rule[] {
  return Object.entries(judges).flatMap(([paths, judge]) =>
    paths.split(' ').map((path) => ({
      type,
      path,
      page: `${name}.html`,
      judge: typeof judge === 'function' ? judge : (): Outcome => judge,
    })),
  );
}

/** The outcome of a change by whether the property is new, gone, or there on both sides. An empty list counts as none. */
export function when(outcomes: Partial<Record<'added' | 'removed' | 'edited', Outcome>>): Judge {
  const isNone = (value: unknown): boolean => asList(value).length === 0;
  const mayBeEmpty = (value: unknown): boolean => !isNone(value) && asList(value).every(mayBeAbsent);
  return ({ from, to }) => {
    if (mayBeEmpty(from) || mayBeEmpty(to)) return MAY;
    return isNone(from) ? outcomes.added : isNone(to) ? outcomes.removed : outcomes.edited;
  };
}

/** The outcome of a change by a switch in the `UpdatePolicy`. One that a function sets may be either. */
export function byPolicy(path: string, ifOn: Outcome, ifOff: Outcome): Judge {
  return ({ updatePolicy }) => {
    const steps = path.split('/');
    const settings = valuesAt(updatePolicy, steps);
    if (settings.every(isTrue)) return ifOn;
    const above = steps.flatMap((_, depth) => valuesAt(updatePolicy, steps.slice(0, depth)));
    const isOff = settings.every((each) => each === undefined || /^false$/i.test(asText(each)));
    return isOff && above.every((map) => map === undefined || (isMap(map) && !hasFunctionKey(map))) ? ifOff : MAY;
  };
}

/** Whether the resource may have a property, before the update or after. */
export function mayHave({ before, after }: Edit, property: string): boolean {
  return [before, after].some((properties) => valuesAt(properties, [property]).some((value) => value !== undefined));
}

/** `outcome` if an item of a list keeps its `name`, and changes in one of `fields`. Items may come, go and move. */
export function ifItemChanges(name: string, fields: readonly string[], outcome: Outcome): Judge {
  return ({ from, to }) => {
    const [old, now] = [itemsOf(from), itemsOf(to)];
    const differ = (left: unknown, right: unknown): boolean =>
      fields.some((field) => !sameData(valueAt(left, field), valueAt(right, field)));
    const gone = old.filter((item) => !now.some((other) => sameData(item, other)));
    const come = now.filter((item) => !old.some((other) => sameData(item, other)));
    const outcomes = gone.flatMap((left) =>
      come.map((right) => {
        if (!isDataMap(left) || !isDataMap(right)) return MAY;
        if (!differ(left, right)) return SAFE;
        if (sameData(left[name], right[name])) return outcome;
        return isScalar(left[name]) && isScalar(right[name]) ? SAFE : MAY;
      }),
    );
    const found = worst(SAFE, ...outcomes);
    return found.effect === 'none' ? undefined : { ...outcome, ...found };
  };
}

/** The items that a list may have. A function in its place counts as one. */
function itemsOf(list: unknown): unknown[] {
  return asList(list)
    .flatMap(branchesOf)
    .filter((item) => !isAbsent(item));
}
