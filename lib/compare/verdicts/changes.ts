import { isList, Path, sameData, valueAt } from '../../template/data/data';
import { branchesOf, choiceOf, isDataMap } from '../../template/language/intrinsics';

/** A path at which a deployment may get another value than before. It has no step for an `Fn::If`. */
export interface Change {
  readonly path: Path;
  /** Whether a function stands there, so that anything below may differ. */
  readonly hidesParts: boolean;
  /** Whether it is so only in some branch of an `Fn::If`. */
  readonly isConditional?: boolean;
  /** How many steps of the path lead to a value that is new as a whole, or gone as a whole. */
  readonly addedAt?: number;
  readonly removedAt?: number;
}

/** The innermost paths at which two values differ. Unlike `differences`, it looks into choices and into what one side lacks. */
export function changesBetween(
  before: unknown,
  after: unknown,
  at: Change = { path: [], hidesParts: false },
): Change[] {
  if (sameData(before, after)) return [];
  const branches = branchPairs(before, after);
  if (branches !== undefined)
    return branches.flatMap(([old, now]) => changesBetween(old, now, { ...at, isConditional: true }));
  const here = {
    ...at,
    addedAt: at.addedAt ?? (before === undefined ? at.path.length : undefined),
    removedAt: at.removedAt ?? (after === undefined ? at.path.length : undefined),
  };
  const sides = [before, after].filter((side) => side !== undefined);
  if (!sides.every(isList) && !sides.every(isDataMap))
    return [{ ...here, hidesParts: sides.some((side) => typeof side === 'object') }];
  const steps = new Set(sides.flatMap((side): Path => (isList(side) ? [...side.keys()] : Object.keys(side))));
  const differing = [...steps].filter((step) => !sameData(valueAt(before, step), valueAt(after, step)));
  const inner = differing.flatMap((step) =>
    changesBetween(valueAt(before, step), valueAt(after, step), { ...here, path: [...at.path, step] }),
  );
  return inner.length > 0 ? inner : [here];
}

/** What two values may have at `path` in one deployment, wherever that differs. */
export function differingPairs(before: unknown, after: unknown, path: Path): [unknown, unknown][] {
  if (sameData(before, after)) return [];
  const branches = branchPairs(before, after);
  if (branches !== undefined) return branches.flatMap(([old, now]) => differingPairs(old, now, path));
  const [step, ...rest] = path;
  return step === undefined ? [[before, after]] : differingPairs(valueAt(before, step), valueAt(after, step), rest);
}

/** Under one condition a branch follows its twin. Under two, any may follow any. */
function branchPairs(before: unknown, after: unknown): [unknown, unknown][] | undefined {
  const [old, now] = [choiceOf(before), choiceOf(after)];
  if (old === undefined && now === undefined) return undefined;
  if (old !== undefined && now !== undefined && sameData(old[0], now[0]))
    return [
      [old[1], now[1]],
      [old[2], now[2]],
    ];
  return branchesOf(before).flatMap((left) => branchesOf(after).map((right): [unknown, unknown] => [left, right]));
}
