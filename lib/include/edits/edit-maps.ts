import { asList, DataMap, isEmptyMap, isMap, Path, sameData, valueAt } from '../../template/data/data';
import { below } from '../../template/diagnostics/place';
import { templateError } from '../../template/diagnostics/report';
import { callOf, isAbsent, isDataMap, isNoValue, mapBranches } from '../../template/language/intrinsics';
import { ElementEntry } from '../../template/model/entry';

/** Called where an edit has to go inside a function other than `Fn::If`. It throws. */
export type Refuse = (path: Path) => never;

export function refusalFor(entry: ElementEntry): Refuse {
  return (path) => {
    const message = `an edit to '${entry.name}' goes inside ${path.join('.')}, whose content is not known until deployment or is of another shape; replace that value as a whole`;
    throw templateError('EDIT_NOT_APPLICABLE', below(entry.place, ...path), message);
  };
}

/** Edits a map, or each map that an `Fn::If` chooses between. Where there is none, `edit` starts from an empty one. */
export function editMaps(value: unknown, path: Path, refuse: Refuse, edit: (map: DataMap) => DataMap): unknown {
  return mapBranches(value, (branch) => {
    if (isDataMap(branch)) return edit(branch);
    const made = edit({});
    if (isEmptyMap(made)) return branch;
    return isMap(branch) && !isNoValue(branch) ? refuse(path) : made;
  });
}

/** The same for the maps at `path`, through each `Fn::If` on the way. */
export function editMapsAt(
  node: unknown,
  path: readonly string[],
  refuse: Refuse,
  edit: (map: DataMap) => DataMap,
): unknown {
  const follow = (value: unknown, depth: number): unknown =>
    editMaps(value, path.slice(0, depth), refuse, (map) => {
      const key = path[depth];
      if (key === undefined) return edit(map);
      const edited = { ...map };
      setOrDelete(edited, key, follow(valueAt(map, key), depth + 1));
      return edited;
    });
  return follow(node, 0);
}

/** A list with further items, in each branch of an `Fn::If`. A lone value counts as a list of one. */
export function appendItems(list: unknown, items: readonly unknown[], refuse: () => never): unknown {
  return mapBranches(list, (branch) => {
    const name = isDataMap(branch) ? undefined : callOf(branch)?.name;
    // Any other function may come to a list, and CloudFormation can't join two.
    if (!isAbsent(branch) && name !== undefined && name !== 'Fn::Sub' && name !== 'Fn::Join') return refuse();
    const written = isAbsent(branch) ? [] : asList(branch);
    const added = items.filter((item) => !written.some((other) => sameData(item, other)));
    return added.length === 0 ? branch : [...written, ...added];
  });
}

export function setOrDelete(map: DataMap, key: string, value: unknown): void {
  if (value !== undefined) map[key] = value;
  else if (key in map) Reflect.deleteProperty(map, key);
}
