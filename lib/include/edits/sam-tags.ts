import { asMap } from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { branchesOf, choiceOf } from '../../template/language/intrinsics';
import { typeOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { LANGUAGE_EXTENSIONS } from '../../template/model/transforms';
import { globalsFor, propertiesWithGlobals } from '../../template/sam/globals';
import { SAM_TYPES } from '../../template/sam/table';
import { Namespace } from '../members/namespace';
import { TagEdit, tagKeysIn } from './tag-edit';

/**
 * The changes of a tag manager that a SAM resource can take. Each that won't reach the deployed resource gets a warning.
 * `node` is the resource before them.
 */
export function acceptedBySam(changes: TagEdit[], node: unknown, entry: ElementEntry, namespace: Namespace): TagEdit[] {
  const { template, transforms, report } = namespace;
  const branches = branchesOf(propertiesWithGlobals(node, template.globals)).map(asMap);
  const globalKeys = tagKeysIn(globalsFor(node, template.globals).Tags);
  // The language extensions settle an `Fn::If` before SAM sees it.
  const isChosen = !transforms.declared.has(LANGUAGE_EXTENSIONS) && branches.some(({ Tags }) => choiceOf(Tags));
  return changes.filter(({ key, tag, isStrong }) => {
    const warn = (obstacle: string): void => {
      const message = `the tag '${key}' can't ${tag ? 'reach' : 'leave'} '${entry.name}', because ${obstacle}`;
      report.add('ASPECT_NOT_APPLIED', keyOf(entry.place), message);
    };
    if (globalKeys.includes(key) && !isStrong) return false;
    if (tag === undefined) {
      if (globalKeys.includes(key)) warn("Globals gives it; remove it there, or add 'IgnoreGlobals: [Tags]'");
      return true;
    }
    const [refusal] = branches.flatMap((each) => SAM_TYPES.get(typeOf(entry))?.refusesTag?.(key, each) ?? []);
    if (refusal !== undefined) warn(refusal);
    else if (isChosen) warn("SAM takes an Fn::If in place of Tags for a tag named 'Fn::If'; choose each value instead");
    return refusal === undefined;
  });
}
