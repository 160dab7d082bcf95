import { CfnResource } from 'aws-cdk-lib';
import { Container, containerExpectation } from '../../cdk/classes/expectations';
import { tagAccessOf, tagFormatOf } from '../../cdk/classes/tag-access';
import { interceptOverrides, overridesOf } from '../../cdk/internals/elements';
import { isList, isMap, isScalar, Path, sameData, startsWith, valueAt, withValueAt } from '../../template/data/data';
import { below } from '../../template/diagnostics/place';
import { Report } from '../../template/diagnostics/report';
import { choiceOf, isDataMap, isFunctionKey } from '../../template/language/intrinsics';
import { ElementEntry } from '../../template/model/entry';
import { Edits, Resolve } from '../members/member';
import { applyOverride, Override, OverrideHost } from './apply-override';
import { refusalFor } from './edit-maps';
import { Masks } from './masks';

/**
 * Keeps a log of a resource's overrides, and replays it on the merged node. So they reach what the class doesn't
 * know, and count list items as written.
 */
export class OverrideEdits implements Edits, OverrideHost {
  private readonly log: Override[] = [];

  constructor(
    private readonly resource: CfnResource,
    private readonly entry: ElementEntry,
    private readonly report: Report,
  ) {
    interceptOverrides(resource, (path, value) => this.log.push({ path, value }));
  }

  exist(): boolean {
    return this.log.length > 0;
  }

  touchesProperty(name: string): boolean {
    return valueAt(overridesOf(this.resource), 'Properties', name) !== undefined;
  }

  applyTo(node: unknown, resolve: Resolve): unknown {
    const masks = new Masks(this.entry);
    const keepingDeletions = (value: unknown): unknown => resolve(value, { removeEmpty: false });
    const resolved = this.log.map(({ path, value }) => ({
      path: path.map((step) => String(resolve(step))),
      // Between the two passes, the unknown keys of a map that came from a field are put back into it.
      value: keepingDeletions(masks.show(keepingDeletions(masks.hide(value)))),
    }));
    const edited = inForce(resolved, node, this).reduce((result, each) => applyOverride(result, each, this), node);
    // This closes the gaps of deleted items, which made later indices count as written.
    return resolve(edited);
  }

  refuse(path: Path): never {
    return refusalFor(this.entry)(path);
  }

  warn(path: Path, message: string): void {
    this.report.add('UNCLEAR_OVERRIDE', below(this.entry.place, ...path), `in '${this.entry.name}', ${message}`);
  }

  containerAt(path: Path): Container {
    const [attribute, ...inside] = path;
    if (sameData(path, ['DependsOn']) || isFunctionKey(path.at(-1))) return 'list';
    if (attribute !== 'Properties') return 'unknown';
    const tags = tagAccessOf(this.resource);
    if (tags !== undefined && sameData(inside, [tags.property]))
      return tagFormatOf(tags.manager) === 'map' ? 'map' : 'list';
    return containerExpectation(this.resource.cfnResourceType, inside);
  }
}

/** The log without what later calls have undone, as they do on any L1. */
function inForce(log: readonly Override[], node: unknown, host: OverrideHost): Override[] {
  let standing: Override[] = [];
  for (const later of log) standing = [...standing.flatMap((earlier) => remainsOf(earlier, later, node, host)), later];
  return standing;
}

/**
 * What is left of an override after a later one: all of it, a part, or nothing.
 *
 * | Earlier             | Later   | Left of the earlier                                                     |
 * | `A.B` to 1          | `A`     | Nothing                                                                 |
 * | `A` to `{ B, C }`   | `A.B`   | `A` to `{ C }`                                                          |
 * | `A` to `{ C }`      | `A.B`   | All                                                                     |
 * | `A` to a list       | `A.0.B` | Nothing, so that the path leads into what is written. It gets a warning |
 */
function remainsOf(earlier: Override, later: Override, node: unknown, host: OverrideHost): Override[] {
  if (startsWith(earlier.path, later.path)) return [];
  if (!startsWith(later.path, earlier.path)) return [earlier];
  const inside = keysAlong(earlier.value, later.path.slice(earlier.path.length));
  const reached = [...earlier.path, ...inside];
  if (reached.length < later.path.length) {
    if (!blocksPath(valueAt(earlier.value, ...inside), valueAt(node, ...reached), later)) return [earlier];
    const undone = `the override of ${later.path.join('.')} undoes the earlier one of ${reached.join('.')}`;
    host.warn(reached, `${undone}, as on any L1; give that value whole, in one override`);
  }
  return inside.length === 0 ? [] : [{ ...earlier, value: withValueAt(earlier.value, inside, undefined) }];
}

/** As much of `path` as leads through the maps in `value`. */
function keysAlong(value: unknown, [step, ...rest]: readonly string[]): string[] {
  if (step === undefined || !isDataMap(value) || !Object.hasOwn(value, step)) return [];
  return [step, ...keysAlong(value[step], rest)];
}

/** Whether a list, a scalar or a deletion was `given` where the later override has something to do in what is `written`. */
function blocksPath(given: unknown, written: unknown, later: Override): boolean {
  const hasWayIn = isList(written) || isDataMap(written) || choiceOf(written) !== undefined;
  return !isMap(given) && (hasWayIn || (isScalar(given) && later.value === undefined));
}
