import { logicalIdOf } from '../../cdk/internals/elements';
import { DataMap, valueAt, withValueAt } from '../../template/data/data';
import { isDataMap, mapBranches } from '../../template/language/intrinsics';
import { NameVisitor } from '../../template/names/name-use';
import { Member } from '../members/member';
import { Namespace } from '../members/namespace';
import { rewriteTemplate } from './rewrite-template';

/** Makes a parent's template follow the parameters and outputs that were renamed in a loaded child. */
export function followChildNames(template: DataMap, stackMember: Member, child: Namespace): DataMap {
  const renames = (section: string): Map<string, string> => {
    const pairs = child.members
      .filter(({ entry }) => entry.section === section)
      .map(({ entry, element }) => [entry.name, logicalIdOf(element)] as const);
    return new Map(pairs.filter(([before, now]) => before !== now));
  };
  const [parameters, outputs] = [renames('Parameters'), renames('Outputs')];
  const stackId = logicalIdOf(stackMember.element);
  const path = ['Resources', stackId, 'Properties', 'Parameters'];
  let result = template;
  if (parameters.size > 0 && valueAt(template, ...path) !== undefined) {
    const rekey = (passed: unknown): unknown =>
      isDataMap(passed)
        ? Object.fromEntries(Object.entries(passed).map(([key, value]) => [parameters.get(key) ?? key, value]))
        : passed;
    result = withValueAt(template, path, mapBranches(valueAt(template, ...path), rekey)) as DataMap;
  }
  if (outputs.size === 0) return result;
  const follow: NameVisitor = ({ name, attribute }) => {
    const renamed =
      name === stackId && typeof attribute === 'string' && attribute.startsWith('Outputs.')
        ? outputs.get(attribute.slice('Outputs.'.length))
        : undefined;
    return renamed === undefined ? undefined : { name, attribute: `Outputs.${renamed}` };
  };
  return rewriteTemplate(result, follow);
}
