import { Container } from '../../cdk/classes/expectations';
import { asMap, isList, isMap, isScalar, Path, valueAt } from '../../template/data/data';
import {
  branchesOf,
  callOf,
  choiceOf,
  isAbsent,
  isDataMap,
  isFunctionKey,
  isNoValue,
  mapBranches,
} from '../../template/language/intrinsics';
import { Holder, isEmpty, isIndex, mergeOverride, withEntries } from './merge-override';

/** One call of `addOverride`. A value of `undefined` deletes. */
export interface Override {
  readonly path: readonly string[];
  readonly value: unknown;
}

/** What applying an override needs to know of the resource, and how it reports. */
export interface OverrideHost {
  refuse(path: Path): never;
  containerAt(path: Path): Container;
  warn(path: Path, message: string): void;
}

/**
 * A copy of `node` with one override applied. Here `undefined` always means that a place has no value. A deleted list
 * item leaves such a place, so `Rules.0` deleted from `{ Rules: [a, b] }` gives `{ Rules: [undefined, b] }`.
 */
export function applyOverride(node: unknown, override: Override, host: OverrideHost): unknown {
  return new PathFollower(node, override, host).follow(node, []);
}

/** How a step of the path leads on from a value: into a container, which may be new, or not at all. */
type Way = Holder | 'nothing to do' | 'refused';

/** Each method takes the value at the part of the path that has been followed, and returns what it becomes. */
class PathFollower {
  private readonly isDeletion: boolean;
  private readonly itemDepth: number;

  constructor(
    node: unknown,
    private readonly override: Override,
    private readonly host: OverrideHost,
  ) {
    this.isDeletion = mergeOverride(undefined, override.value) === undefined;
    this.itemDepth = itemDepthOf(node, override.path);
  }

  follow(target: unknown, at: Path): unknown {
    const { path, value } = this.override;
    if (this.lacksItem(target, at)) return target;
    if (at.length === path.length) return mergeOverride(target, value);
    const step = path[at.length] as string;
    if (namesFunction(step)) return this.take(this.wayIntoFunction(target, step), target, step, at);
    if (choiceOf(target) === undefined) return this.take(this.wayInto(target, step, at), target, step, at);
    return mapBranches(target, (branch) => {
      // A choice can't do without a branch, so one that deletions have emptied stays.
      const changed = this.take(this.wayInto(branch, step, at), branch, step, at);
      return changed !== undefined ? changed : isList(branch) ? [] : {};
    });
  }

  /** With `Rules: !If [Live, [{ Id: a }], !Ref AWS::NoValue]`, `Rules.0.Id` is about an item that one branch lacks. */
  private lacksItem(target: unknown, at: Path): boolean {
    return isAbsent(target) && at.length <= this.itemDepth;
  }

  private wayIntoFunction(target: unknown, name: string): Way {
    if (callOf(target)?.name === name) return asMap(target);
    return this.isDeletion ? 'nothing to do' : {};
  }

  private wayInto(target: unknown, step: string, at: Path): Way {
    if (isList(target)) return isIndex(step) ? target : 'refused';
    if (isDataMap(target)) return target;
    // Where a list may stand, as in `DependsOn` or a statement's `Action`, a lone value is a list of one.
    if (isScalar(target) && isIndex(step) && this.host.containerAt(at) !== 'map') return [target];
    if (this.isDeletion || this.lacksItem(target, at)) return 'nothing to do';
    // Of all functions only `AWS::NoValue` gives way, and not as a list item, where that would add an item.
    const isItem = typeof at.at(-1) === 'number' && !isFunctionKey(at.at(-2));
    if (isMap(target) && (isItem || !isNoValue(target))) return 'refused';
    return isIndex(step) && this.host.containerAt(at) === 'list' ? [] : {};
  }

  private take(way: Way, target: unknown, step: string, at: Path): unknown {
    if (way === 'nothing to do') return target;
    if (way === 'refused') return this.host.refuse(at);
    const [key, before] = [isList(way) ? Number(step) : step, valueAt(way, step)];
    const after = this.follow(before, [...at, key]);
    if (key === '0' && before === undefined && after !== undefined && this.host.containerAt(at) !== 'map')
      this.host.warn(
        at,
        `${at.join('.')} is not known to be a list, so an override gives it the key '0'; if it is one, override it whole`,
      );
    const changed = withEntries(way, [[step, after]]);
    // What the override empties goes. An empty branch that it only passes by stays.
    return isEmpty(changed) && (this.isDeletion || !isEmpty(way)) ? undefined : changed;
  }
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
