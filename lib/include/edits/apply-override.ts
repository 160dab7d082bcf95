import { Container } from '../../cdk/expectations';
import { asMap, DataMap, isList, isMap, isScalar, Path, valueAt } from '../../template/data/data';
import {
  branchesOf,
  callOf,
  isAbsent,
  isDataMap,
  isFunctionKey,
  isNoValue,
  mapBranches,
} from '../../template/language/intrinsics';
import { Refuse, setOrDelete } from './edit-maps';

/** One call of `addOverride`. A value of `undefined` deletes. */
export interface Override {
  readonly path: readonly string[];
  readonly value: unknown;
}

/** What applying an override needs to know of the resource, and how it reports. */
export interface OverrideHost {
  readonly refuse: Refuse;
  containerAt(path: Path): Container;
  warn(path: Path, message: string): void;
}

/** A copy of `node` with one override applied. A deleted list item leaves `undefined` in its place. */
export function applyOverride(node: unknown, override: Override, host: OverrideHost): unknown {
  return new PathFollower(override, itemDepthOf(node, override.path), host).follow(node, []);
}

/** Each method takes the value at the part of the path that has been followed, and returns what it becomes. */
class PathFollower {
  constructor(
    private readonly override: Override,
    private readonly itemDepth: number,
    private readonly host: OverrideHost,
  ) {}

  follow(target: unknown, at: Path): unknown {
    if (this.lacksItem(target, at)) return target;
    const step = this.override.path[at.length];
    if (step === undefined) return put(target, this.override.value);
    if (namesFunction(step)) return this.intoFunction(target, step, at);
    return mapBranches(target, (branch) => {
      const changed = this.enter(branch, step, at);
      if (changed !== undefined || branch === target) return changed;
      // A choice can't do without a branch, so one that deletions have emptied stays.
      return isList(branch) ? [] : {};
    });
  }

  /** Whether this branch lacks the list item that the path is about, and that another branch has. */
  private lacksItem(target: unknown, at: Path): boolean {
    return isAbsent(target) && at.length <= this.itemDepth;
  }

  private intoFunction(target: unknown, name: string, at: Path): unknown {
    if (callOf(target)?.name === name) return this.into(asMap(target), name, at);
    return this.isDeletion ? target : this.into({}, name, at);
  }

  private enter(target: unknown, step: string, at: Path): unknown {
    if (isList(target)) return isIndex(step) ? this.into(target, Number(step), at) : this.host.refuse(at);
    if (isDataMap(target)) return this.intoMap(target, step, at);
    // Where a list may stand, as in `DependsOn` or a statement's `Action`, a lone value is a list of one.
    if (isScalar(target) && isIndex(step) && this.host.containerAt(at) !== 'map')
      return this.into([target], Number(step), at);
    if (this.isDeletion || this.lacksItem(target, at)) return target;
    const isItem = typeof at.at(-1) === 'number' && !isFunctionKey(at.at(-2));
    if (isMap(target) && (isItem || !isNoValue(target))) return this.host.refuse(at);
    return isIndex(step) && this.host.containerAt(at) === 'list'
      ? this.into([], Number(step), at)
      : this.intoMap({}, step, at);
  }

  private intoMap(map: DataMap, key: string, at: Path): unknown {
    const changed = this.into(map, key, at);
    if (
      key === '0' &&
      map[key] === undefined &&
      valueAt(changed, key) !== undefined &&
      this.host.containerAt(at) !== 'map'
    )
      this.host.warn(
        at,
        `${at.join('.')} is not known to be a list, so an override gives it the key '0'; if it is one, override it whole`,
      );
    return changed;
  }

  private into(container: DataMap | unknown[], step: string | number, at: Path): unknown {
    const changed = withEntries(container, [[step, this.follow(valueAt(container, step), [...at, step])]]);
    // A branch that the path passes by is not emptied, though it may be empty.
    return isEmpty(changed) && (this.isDeletion || !isEmpty(container)) ? undefined : changed;
  }

  private get isDeletion(): boolean {
    return put(undefined, this.override.value) === undefined;
  }
}

/** As on any L1, a map merges into a map, or by its indices into a list, and anything else replaces. */
function put(target: unknown, value: unknown): unknown {
  if (!isDataMap(value)) return value;
  const keys = Object.keys(value);
  const container = isDataMap(target) || (isList(target) && keys.every(isIndex)) ? target : {};
  const merged = withEntries(
    container,
    keys.map((key) => [key, put(valueAt(container, key), value[key])]),
  );
  return keys.length > 0 && isEmpty(merged) ? undefined : merged;
}

function withEntries(container: DataMap | unknown[], entries: [string | number, unknown][]): DataMap | unknown[] {
  const changed = isList(container) ? [...container] : { ...container };
  for (const [step, value] of entries) if (step !== '__proto__') setOrDelete(changed as DataMap, String(step), value);
  return changed;
}

function isEmpty(container: DataMap | unknown[]): boolean {
  return Object.values(container).every((item) => item === undefined);
}

function isIndex(step: string): boolean {
  return /^(0|[1-9]\d*)$/.test(step);
}

function namesFunction(step: string): boolean {
  return !isDataMap({ [step]: null });
}

/** How many steps of `path` lead to the last list item that any branch has: 2 for `Rules.0.Status`, if there is a rule. */
function itemDepthOf(node: unknown, path: readonly string[]): number {
  let depth = 0;
  let values = [node];
  path.forEach((step, index) => {
    const holders = namesFunction(step) ? values : values.flatMap(branchesOf);
    const hasItem = (holder: unknown): boolean => isList(holder) && !branchesOf(valueAt(holder, step)).every(isAbsent);
    if (!isFunctionKey(path[index - 1]) && holders.some(hasItem)) depth = index + 1;
    values = holders.map((holder) => valueAt(holder, step));
  });
  return depth;
}
