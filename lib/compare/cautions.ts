// What a deployment changes that deletes nothing now, but may fail or may cost data later.
import { asMap, isScalar, sameData } from '../template/data/data';
import { keyOf } from '../template/diagnostics/place';
import { branchesOf } from '../template/language/intrinsics';
import { exportNameOf, typeOf } from '../template/model/attributes';
import { mayKeepLess, policiesOf, POLICY_ATTRIBUTES } from '../template/model/deletion-policy';
import { ElementEntry } from '../template/model/entry';
import { asPattern } from '../template/model/evaluator';
import { implies } from '../template/updates/truth';
import { snapshotCautions } from './snapshot-updates';
import { Finding } from './stack-pair';
import { StackVersion } from './stack-version';

export function findCautions(before: StackVersion, after: StackVersion): Finding[] {
  const { Resources: resources, Outputs: outputs } = before.template.elements;
  return [
    ...[...outputs.values()].flatMap((output) => exportCaution(output, before, after) ?? []),
    ...[...resources.values()].flatMap((resource) => policyCautions(resource, before, after)),
    ...snapshotCautions(before, after),
  ];
}

/** CloudFormation refuses to take away or to change an export that another stack imports. */
function exportCaution(output: ElementEntry, before: StackVersion, after: StackVersion): Finding | undefined {
  if (exportNameOf(output) === undefined || before.existence(output) === false) return undefined;
  const name = before.values.evaluate(exportNameOf(output));
  const outputs = after.template.elements.Outputs;
  const now = [...outputs.values()].find((each) => sameData(after.values.evaluate(exportNameOf(each)), name));
  const caution = (key: string, fate: string): Finding => ({
    place: keyOf(output.place, key),
    nesting: before.nesting,
    path: ['Outputs', output.name, key],
    message: `the export ${asPattern(exportNameOf(output))} of ${before.nameOf(output)} ${fate}, which fails while a stack imports it`,
  });
  if (now === undefined) {
    const successor = outputs.get(output.name);
    const renamed = successor && exportNameOf(successor);
    return caution('Export', renamed === undefined ? 'is removed' : `is renamed to ${asPattern(renamed)}`);
  }
  if (!implies(before.existence(output), after.existence(now)))
    return caution('Condition', 'may be removed, because its Condition changes');
  return sameData(before.attribute(output, 'Value'), after.attribute(now, 'Value'))
    ? undefined
    : caution('Value', 'may get another value');
}

function policyCautions(old: ElementEntry, before: StackVersion, after: StackVersion): Finding[] {
  const now = after.template.elements.Resources.get(old.name);
  if (now === undefined) return [];
  return POLICY_ATTRIBUTES.flatMap((key) => {
    const policies = (version: StackVersion, entry: ElementEntry): unknown[] =>
      policiesOf(typeOf(entry), asMap(version.properties(entry)), key, version.attribute(entry, key));
    const [had, has] = [policies(before, old), policies(after, now)];
    const index = had.findIndex((policy, at) => at < has.length && isWeakened(policy, has[at]));
    if (index < 0) return [];
    const [from, to] = [had[index], has[index]].map((policy) => (isScalar(policy) ? policy : 'a function'));
    const message = `the ${key} of ${index > 0 ? 'the versions of ' : ''}${before.nameOf(old)} is weakened from ${String(from)} to ${String(to)}`;
    return { place: keyOf(old.place, key), nesting: before.nesting, path: ['Resources', old.name, key], message };
  });
}

function isWeakened(had: unknown, has: unknown): boolean {
  return !sameData(had, has) && branchesOf(had).some((from) => branchesOf(has).some((to) => mayKeepLess(from, to)));
}
