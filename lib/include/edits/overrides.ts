import { CfnResource } from 'aws-cdk-lib';
import { heldBy } from '../../cdk/held-by';
import { Container, containerExpectation } from '../../cdk/expectations';
import { interceptOverrides, overridesOf } from '../../cdk/internals';
import { tagAccessOf, tagFormatOf } from '../../cdk/tag-access';
import { isList, isMap, isScalar, Path, sameData, startsWith, valueAt, withValueAt } from '../../template/data/data';
import { below } from '../../template/diagnostics/place';
import { Report } from '../../template/diagnostics/report';
import { choiceOf, isDataMap, isFunctionKey } from '../../template/language/intrinsics';
import { ElementEntry } from '../../template/model/entry';
import { Edits } from '../members/member';
import { applyOverride, Override, OverrideHost } from './apply-override';
import { refusalFor } from './edit-maps';
import { Masks } from './masks';

/**
 * Keeps a log of a resource's overrides, and replays it on the merged node. So they reach what the class doesn't
 * know, and count list items as written.
 */
export function overrideEdits(resource: CfnResource, entry: ElementEntry, report: Report): Edits {
  const log = heldBy<Override[]>(resource, []);
  interceptOverrides(resource, (path, value) => log.push({ path, value }));
  const host: OverrideHost = {
    refuse: refusalFor(entry),
    containerAt: (path) => containerAt(resource, path),
    warn: (path, message) =>
      report.add('UNCLEAR_OVERRIDE', below(entry.place, ...path), `in '${entry.name}', ${message}`),
  };
  return {
    exist: () => log.length > 0,
    touchesProperty: (name) => valueAt(overridesOf(resource), 'Properties', name) !== undefined,
    applyTo(node, resolve) {
      const masks = new Masks(entry);
      // Inside a value, `undefined` is a deletion.
      const whole = (value: unknown): unknown => resolve(value, { removeEmpty: false });
      const resolved = log.map(({ path, value }) => ({
        path: path.map((step) => String(resolve(step))),
        value: whole(masks.show(whole(masks.hide(value)))),
      }));
      const edited = inForce(resolved, node, host).reduce((result, each) => applyOverride(result, each, host), node);
      // Until here a deleted item left a gap, so that later indices still counted as written.
      return resolve(edited) as unknown;
    },
  };
}

/** The log without what later calls have undone, as they do on any L1. */
function inForce(log: readonly Override[], node: unknown, host: OverrideHost): Override[] {
  return log.reduce<Override[]>(
    (earlier, later) => [...earlier.flatMap((each) => remainderOf(each, later, node, host) ?? []), later],
    [],
  );
}

/**
 * What is left of an override after another for `path`, which undoes all that it gave at that path or below. A list,
 * a scalar or a deletion on the way is undone too, so that the path leads into what was written there.
 */
function remainderOf(
  earlier: Override,
  { path, value }: Override,
  node: unknown,
  host: OverrideHost,
): Override | undefined {
  if (startsWith(earlier.path, path)) return undefined;
  if (!startsWith(path, earlier.path)) return earlier;
  let given = earlier.value;
  let depth = earlier.path.length;
  for (const step of path.slice(depth)) {
    if (!isDataMap(given) || !Object.hasOwn(given, step)) break;
    given = given[step];
    depth++;
  }
  const reached = path.slice(0, depth);
  if (depth < path.length) {
    const written = valueAt(node, ...reached);
    const hasWayIn = isList(written) || isDataMap(written) || choiceOf(written) !== undefined;
    if (isMap(given) || !(hasWayIn || (isScalar(given) && value === undefined))) return earlier;
    host.warn(
      reached,
      `the override of ${path.join('.')} undoes the earlier one of ${reached.join('.')}, as on any L1; give that value whole, in one override`,
    );
  }
  const inside = reached.slice(earlier.path.length);
  return inside.length === 0 ? undefined : { ...earlier, value: withValueAt(earlier.value, inside, undefined) };
}

function containerAt(resource: CfnResource, path: Path): Container {
  const [attribute, ...inside] = path;
  if (sameData(path, ['DependsOn']) || isFunctionKey(path.at(-1))) return 'list';
  if (attribute !== 'Properties') return 'unknown';
  const tags = tagAccessOf(resource);
  if (tags !== undefined && sameData(inside, [tags.property]))
    return tagFormatOf(tags.manager) === 'map' ? 'map' : 'list';
  return containerExpectation(resource.cfnResourceType, inside);
}
