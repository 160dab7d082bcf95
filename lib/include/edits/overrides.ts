import { CfnResource } from 'aws-cdk-lib';
import { interceptOverrides, overridesOf } from '../../cdk/internals';
import { asMap, DataMap, isList, isMap, Path, valueAt } from '../../template/data/data';
import { callOf, isDataMap, isNoValue, mapBranches } from '../../template/language/intrinsics';
import { Resolve } from '../members/member';
import { Refuse, setOrDelete } from './merge';

/** The maps that code gave as values. The CDK keeps them in one tree with the maps that it makes for paths. */
const givenMaps = new WeakSet<DataMap>();

/**
 * Applies a resource's overrides to the merged node, so that they reach what the class doesn't know and count list
 * items as written.
 */
export class Overrides {
  constructor(private readonly resource: CfnResource) {
    interceptOverrides(resource, (_, value) => isMap(value) && givenMaps.add(value));
  }

  exist(): boolean {
    return Object.keys(overridesOf(this.resource)).length > 0;
  }

  applyTo(node: unknown, resolve: Resolve, refuse: Refuse): unknown {
    return this.exist() ? new Patcher(resolve, refuse).apply(node, overridesOf(this.resource), []) : node;
  }
}

class Patcher {
  constructor(
    private readonly resolve: Resolve,
    private readonly refuse: Refuse,
  ) {}

  apply(target: unknown, patch: unknown, path: Path): unknown {
    if (isMap(patch) && !givenMaps.has(patch)) return this.follow(target, patch, path);
    return this.put(target, this.resolve(patch, { removeEmpty: false }), path);
  }

  /** As in the CDK, a map merges into a map, and anything else replaces. */
  private put(target: unknown, value: unknown, path: Path): unknown {
    if (!isDataMap(value) || !isDataMap(target)) return value;
    return this.patchMap(target, value, path, (...args) => this.put(...args));
  }

  /** Takes one step of a path. It leads into each branch of an `Fn::If`, unless it names the function itself. */
  private follow(target: unknown, steps: DataMap, path: Path): unknown {
    const step = (inner: unknown, patch: unknown, at: Path): unknown => this.apply(inner, patch, at);
    const named = callOf(steps)?.name;
    if (named !== undefined && !isDataMap(steps))
      return this.patchMap(callOf(target)?.name === named ? asMap(target) : {}, steps, path, step) ?? target;
    return mapBranches(target, (branch) => {
      if (isList(branch)) return this.patchList(branch, steps, path);
      if (isDataMap(branch)) return this.patchMap(branch, steps, path, step) ?? (branch === target ? undefined : {});
      const made = this.patchMap({}, steps, path, step);
      if (made === undefined) return branch;
      return isMap(branch) && !isNoValue(branch) ? this.refuse(path) : made;
    });
  }

  /** `undefined` if deletions leave nothing, which removes the map as it does in the CDK. */
  private patchMap(
    map: DataMap,
    patch: DataMap,
    path: Path,
    change: (target: unknown, patch: unknown, path: Path) => unknown,
  ): DataMap | undefined {
    const patched = { ...map };
    for (const [written, value] of Object.entries(patch)) {
      const key = String(this.resolve(written));
      if (key !== '__proto__') setOrDelete(patched, key, change(valueAt(map, key), value, [...path, key]));
    }
    return Object.keys(patched).length === 0 && Object.keys(patch).length > 0 ? undefined : patched;
  }

  private patchList(list: unknown[], steps: DataMap, path: Path): unknown[] {
    const patched = [...list];
    for (const [key, patch] of Object.entries(steps)) {
      if (!/^\d+$/.test(key)) this.refuse(path);
      const index = Number(key);
      const item = this.apply(list[index], patch, [...path, index]);
      if (index > patched.length && item !== undefined) this.refuse(path);
      if (index <= patched.length) patched[index] = item;
    }
    return patched.filter((item) => item !== undefined);
  }
}
