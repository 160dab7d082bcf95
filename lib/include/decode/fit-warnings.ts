import { asMap, Path, sameData, valueAt } from '../../template/data/data';
import { describe } from '../../template/diagnostics/format';
import { didYouMean, nearest } from '../../template/diagnostics/nearest';
import { below, keyOf } from '../../template/diagnostics/place';
import { isFunctionKey } from '../../template/language/intrinsics';
import { typeOf } from '../../template/model/attributes';
import { ElementEntry, isResource } from '../../template/model/entry';
import { PathProperty } from '../../template/model/local-paths';
import { resourcesIn } from '../../template/model/written-resources';
import { isSamType } from '../../template/sam/schema';
import { PlanTree } from '../plan/plan-tree';
import { Fitted, pathsOf } from './l1-fit';
import { MissingProperties } from './missing-properties';

/** Tells where a resource departs from its L1 class. */
export function reportFit(fitted: Fitted, entry: ElementEntry, plan: PlanTree, missing: MissingProperties): void {
  for (const path of pathsOf(fitted, 'refused')) warnOfRefused(path, entry, plan);
  // SAM's own lists say which properties its resources have and need.
  if (isSamType(typeOf(entry))) return;
  const unknownKeys = fitted.unknownKeys.filter(({ path }) => !isFunctionKey(path.at(-1)));
  for (const { path, known } of unknownKeys) {
    const key = String(path.at(-1));
    const written = asMap(valueAt(entry.node, 'Properties', ...path.slice(0, -1)));
    const unused = known.filter((name) => !Object.hasOwn(written, name));
    const message = `'${key}' is not a property of ${typeOf(entry)} in the installed aws-cdk-lib, and is carried as written${didYouMean(key, unused)}`;
    plan.report.add('UNKNOWN_PROPERTY', keyOf(entry.place, 'Properties', ...path), message);
  }
  for (const path of pathsOf(fitted, 'missing')) {
    const [holder, name] = [path.slice(0, -1), String(path.at(-1))];
    const isMisspelt = unknownKeys.some(
      (key) => sameData(key.path.slice(0, -1), holder) && nearest(String(key.path.at(-1)), [name]) !== undefined,
    );
    // The class doesn't get the tags, even where they are written.
    const isWritten = (valueAt(entry.node, 'Properties', ...path) ?? undefined) !== undefined;
    if (!isMisspelt && !isWritten) for (const resource of resourcesIn(entry)) missing.add(resource, holder, [name]);
  }
}

function warnOfRefused(path: Path, entry: ElementEntry, { report, pathProperties }: PlanTree): void {
  const type = typeOf(entry);
  const value = valueAt(entry.node, 'Properties', ...path);
  const isJsonText = typeof value === 'string' && /^\s*[{[]/.test(value);
  // The SAM classes model a fraction of what SAM accepts, so that they refuse something means little.
  const maySuitSam =
    isSamType(type) &&
    (typeof value !== 'string' || path.length > 1 || /^(Endpoint|Cors|Policies)/.test(String(path[0])));
  // A local path is packaging's business, which has warnings of its own.
  const isPath = (property: PathProperty): boolean =>
    isResource(property.entry) && property.entry.name === entry.name && sameData(property.path.slice(1), path);
  if (isJsonText || maySuitSam || pathProperties.some(isPath)) return;
  const message = `${path.join('.')} of '${entry.name}' is ${describe(value)}, which doesn't fit ${type} in the installed aws-cdk-lib; it is carried as written`;
  report.add('WRONG_TYPE', below(entry.place, 'Properties', ...path), message);
}
