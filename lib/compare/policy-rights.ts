// Whether two policy documents allow and deny the same, however they group it into statements.
import { hasVariable, POLICY_VERSION } from '../include/policies/policy-edits';
import { asList, DataMap, isList, replaceData, sameData, valueAt } from '../template/data/data';
import { canonicalText, digest } from '../template/data/digest';
import { callOf, isDataMap } from '../template/language/intrinsics';
import { typeIn } from '../template/language/sections';
import { Evaluator } from '../template/model/evaluator';
import { isSurelyText } from '../template/model/sure-text';
import { usesInValue } from '../template/names/names';

/** Spelling them out takes cubic time, so policies with more count as the same only if their statements are. */
const MAX_RIGHTS = 100_000;

/** A statement as sets of texts: what else it says, its actions, its resources and its principals. */
type Statement = readonly (readonly string[])[];

/** `source` is the template that has `before`. */
export function haveSameRights(before: DataMap, after: DataMap, source: DataMap): boolean {
  const { Version: version, Statement: statements, ...rest } = before;
  const { Version: newVersion, Statement: newStatements, ...newRest } = after;
  const gainsVersion = version === undefined && newVersion === POLICY_VERSION && !mayHaveVariable(statements, source);
  if (!sameData(rest, newRest) || !(gainsVersion || sameData(version, newVersion))) return false;
  const rights = new Rights(source);
  const both = [rights.of(statements), rights.of(newStatements)];
  const [old, now] = both.map((all) => inOrder(all));
  if (sameData(old, now)) return true;
  if (both.some((all) => all.reduce((sum, each) => sum + countOf(each), 0) > MAX_RIGHTS)) return false;
  const [oldRights, newRights] = both.map((all) => inOrder(all.flatMap(singleRightsOf)));
  return sameData(oldRights, newRights);
}

/** Each function in one spelling, and all else as it is. */
export function withFunctionsEvaluated(value: unknown): unknown {
  return replaceData(value, (part) => callOf(part) && new Evaluator().evaluate(part));
}

/** A mapping, or the default of a parameter, may bring one too. */
function mayHaveVariable(statements: unknown, source: DataMap): boolean {
  const used = usesInValue('Resources', statements).map(({ kind, name }) =>
    valueAt(source, kind === 'mapping' ? 'Mappings' : 'Parameters', name),
  );
  return hasVariable([statements, ...used]);
}

function countOf(statement: Statement): number {
  return statement.reduce((product, { length }) => product * length, 1);
}

/** Each action on each resource by each principal. */
function singleRightsOf(statement: Statement): string[][] {
  return statement.reduce<string[][]>(
    (rights, set) => rights.flatMap((right) => set.map((each) => [...right, each])),
    [[]],
  );
}

class Rights {
  constructor(private readonly source: DataMap) {}

  of(statements: unknown): Statement[] {
    return asList(withFunctionsEvaluated(statements)).map((each) => this.ofStatement(each));
  }

  private ofStatement(statement: unknown): Statement {
    if (!isDataMap(statement)) return [[digest(statement)]];
    const { Action, Resource, Principal, NotAction, NotResource, NotPrincipal, ...rest } = statement;
    const exceptions = [this.itemsOf(NotAction), this.itemsOf(NotResource), this.principalsOf(NotPrincipal)];
    const sets = [this.itemsOf(Action), this.itemsOf(Resource), this.principalsOf(Principal)];
    return [[digest([rest, exceptions.map(inOrder)])], ...sets.map(inOrder)];
  }

  private principalsOf(value: unknown): unknown[] {
    const kinds = isDataMap(value) ? Object.entries(value) : [];
    if (kinds.length === 0) return [{ whole: value }];
    return kinds.flatMap(([kind, names]) => this.itemsOf(names).map((name) => [kind, name]));
  }

  /** What may come to a list or to nothing means something else once it is in a list, or out of one. So it stays whole. */
  private itemsOf(value: unknown): unknown[] {
    const typeOfName = (name: string): string =>
      typeIn(valueAt(this.source, 'Parameters', name) ?? valueAt(this.source, 'Resources', name));
    const items = isList(value) ? value : [value];
    return items.some((item) => isSurelyText(item, typeOfName)) ? items : [{ whole: value }];
  }
}

/** A set, as texts in which the order of keys doesn't count. */
function inOrder(items: readonly unknown[]): string[] {
  return [...new Set(items.map(canonicalText))].sort();
}
