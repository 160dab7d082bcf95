import { BOOKKEEPING, isBookkeepingMetadata } from '../cdk/tree/bookkeeping';
import { asMap, DataMap, isEmptyMap, isList, isMap, Path, sameData, valueAt, withValueAt } from '../template/data/data';
import { formatPath, formatPlace, printable } from '../template/diagnostics/format';
import { Source } from '../template/diagnostics/place';
import { callOf } from '../template/language/intrinsics';

export interface Difference {
  readonly path: Path;
  /** `undefined` where the value was added. */
  readonly before: unknown;
  /** `undefined` where the value was removed. */
  readonly after: unknown;
}

/** A synthesized template without what the CDK adds for its own use, unless the source has that too. */
export function withoutBookkeeping(template: DataMap, source: DataMap): DataMap {
  const withoutAdded = (value: unknown, written: unknown, paths: readonly Path[]): unknown =>
    paths.reduce((result, path) => {
      if (valueAt(result, ...path) === undefined || valueAt(written, ...path) !== undefined) return result;
      const [rest, parent] = [withValueAt(result, path, undefined), path.slice(0, -1)];
      const own = valueAt(written, ...parent);
      const isEmptied = isEmptyMap(valueAt(rest, ...parent)) && !isMap(own);
      return isEmptied ? withValueAt(rest, parent, own === null ? null : undefined) : rest;
    }, value);
  const rest = asMap(withoutAdded(template, source, BOOKKEEPING));
  if (!isMap(rest.Resources)) return rest;
  const resources = Object.entries(rest.Resources).map(([name, resource]) => {
    const keys = Object.keys(asMap(valueAt(resource, 'Metadata'))).filter(isBookkeepingMetadata);
    const paths = keys.map((key) => ['Metadata', key]);
    return [name, withoutAdded(resource, valueAt(source, 'Resources', name), paths)] as const;
  });
  return { ...rest, Resources: Object.fromEntries(resources) };
}

/** Where two templates differ. A map that one side lacks is one difference, unless `looksInside` its path. */
export function differences(
  before: unknown,
  after: unknown,
  looksInside: (path: Path) => boolean = () => false,
  path: Path = [],
): Difference[] {
  if (sameData(before, after) || (path.at(-1) === 'Fn::GetAtt' && sameData(dotted(before), dotted(after)))) return [];
  const inner = (steps: Iterable<string | number>): Difference[] =>
    [...steps].flatMap((step) =>
      differences(valueAt(before, step), valueAt(after, step), looksInside, [...path, step]),
    );
  if (isList(before) && isList(after))
    return before.length === after.length ? inner(before.keys()) : listDifferences(before, after, path);
  const isOneSided = (before === undefined || after === undefined) && (path.length === 1 || looksInside(path));
  if ((isMap(before) && isMap(after) && !areOtherFunctions(before, after)) || isOneSided) {
    const found = inner(
      new Set([before, after].flatMap((side): Path => (isList(side) ? [...side.keys()] : Object.keys(asMap(side))))),
    );
    if (found.length > 0 || !isOneSided) return found;
  }
  return [{ path, before, after }];
}

/** Matching the ends first keeps one inserted item from showing as a change in all that follow. */
function listDifferences(before: unknown[], after: unknown[], path: Path): Difference[] {
  const shortest = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shortest && sameData(before[head], after[head])) head++;
  while (head + tail < shortest && sameData(before.at(-1 - tail), after.at(-1 - tail))) tail++;
  const [old, now] = [before.slice(head, before.length - tail), after.slice(head, after.length - tail)];
  return [...(old.length > now.length ? old : now).keys()].flatMap((index) =>
    differences(old[index], now[index], undefined, [...path, head + index]),
  );
}

function areOtherFunctions(before: DataMap, after: DataMap): boolean {
  const [left, right] = [callOf(before)?.name, callOf(after)?.name];
  return left !== undefined && right !== undefined && left !== right;
}

export function dotted(attribute: unknown): unknown {
  return isList(attribute) && attribute.every((part) => typeof part === 'string') ? attribute.join('.') : attribute;
}

export function formatDifference(difference: Difference, source: Source): string {
  return printable(`${formatPlace({ source, path: difference.path, atKey: true })} ${describeDifference(difference)}`);
}

/** Such as `/Resources/Queue/Properties/DelaySeconds: "5" became 6`. */
export function describeDifference(difference: Difference): string {
  return `${formatPath(difference.path)}: ${describeChange(difference)}`;
}

export function describeChange({ before, after }: Difference): string {
  const [old, now] = [JSON.stringify(before ?? null), JSON.stringify(after ?? null)];
  // In a long text, what matters is where the two part.
  let common = 0;
  while (common < old.length && old[common] === now[common]) common++;
  const start = common > 60 ? common - 20 : 0;
  const show = (text: string): string =>
    (start > 0 ? '...' : '') + text.slice(start, start + 120) + (text.length > start + 120 ? '...' : '');
  return before === undefined
    ? `added ${show(now)}`
    : after === undefined
      ? `removed ${show(old)}`
      : `${show(old)} became ${show(now)}`;
}
