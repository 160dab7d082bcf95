import { asList, DataMap, isList, isScalar, valueAt } from '../template/data/data';
import { isDataMap, mapBranches } from '../template/language/intrinsics';
import { Shape } from './table';

/**
 * Gives CloudFormation's case to the camelCase keys in rendered properties. `written` holds what the template had
 * at this place, whose keys and spellings stay.
 */
export function recase(value: unknown, shape: Shape | undefined, written: readonly unknown[]): unknown {
  if (shape === undefined) return value;
  return mapBranches(value, (branch) => {
    if (isList(branch))
      return branch.map((item, index) =>
        recase(item, shape.at(index), [...written.map((list) => valueAt(list, index)), ...written.flatMap(asList)]),
      );
    // A twin reads a quoted "5" as 5, and writing that back is no edit.
    if (isScalar(branch))
      return (
        written.find(
          (old) => typeof old === 'string' && typeof branch !== 'string' && old.toLowerCase() === String(branch),
        ) ?? branch
      );
    if (!isDataMap(branch)) return branch;
    const keyFor = (name: string): string =>
      written.some((old) => valueAt(old, name) !== undefined) ? name : (shape.keyOf(name) ?? name);
    const recased: DataMap = {};
    // Where code has added `hostnameType` beside the template's `HostnameType`, it means the new value.
    const names = Object.keys(branch);
    for (const name of [...names, ...names.filter((each) => keyFor(each) !== each)]) {
      const key = keyFor(name);
      recased[key] = recase(
        branch[name],
        shape.at(key),
        written.map((old) => valueAt(old, key)),
      );
    }
    return recased;
  });
}
