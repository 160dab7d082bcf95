import { logicalIdOf } from '../../cdk/internals/elements';
import { DataMap, valueAt, withValueAt } from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { isDataMap, mapBranches } from '../../template/language/intrinsics';
import { isFixedName } from '../../template/model/evaluator';
import { NameUse, NameVisitor } from '../../template/names/name-use';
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
  const follow: NameVisitor = (use) => {
    const { name, attribute } = use;
    warnOfComputedUse(use, stackId, outputs, child);
    const renamed =
      name === stackId && typeof attribute === 'string' && attribute.startsWith('Outputs.')
        ? outputs.get(attribute.slice('Outputs.'.length))
        : undefined;
    return renamed === undefined ? undefined : { name, attribute: `Outputs.${renamed}` };
  };
  return rewriteTemplate(result, follow);
}

/** An `Fn::GetAtt` whose resource or attribute is computed can't follow a renamed output. */
function warnOfComputedUse(
  use: NameUse,
  stackId: string,
  outputs: ReadonlyMap<string, string>,
  child: Namespace,
): void {
  const { name, attribute, pattern } = use;
  if (attribute === undefined || !(pattern?.test(stackId) ?? name === stackId)) return;
  for (const [output, id] of outputs) {
    const mayMiss = !isFixedName(attribute) || (pattern !== undefined && attribute === `Outputs.${output}`);
    const entry = child.template.elements.Outputs.get(output);
    if (!mayMiss || entry === undefined) continue;
    const message = `a name that the parent computes may come to '${stackId}.Outputs.${output}', but that output is now '${id}'; keep its logical ID`;
    child.report.add('UNKNOWN_REF', keyOf(entry.place), message, 'warning');
  }
}
