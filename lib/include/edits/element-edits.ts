import { CfnCodeDeployBlueGreenHook, CfnElement } from 'aws-cdk-lib';
import { bodyOf, renderFields, replaceFragment } from '../../cdk/internals/elements';
import { asList, asMap, valueAt } from '../../template/data/data';
import { ElementEntry } from '../../template/model/entry';
import { Edits } from '../members/member';
import { Namespace } from '../members/namespace';
import { Snapshot } from './snapshot';
import { stateEdits } from './state-edits';

/** Watches a parameter, mapping, condition, rule, hook or output. */
export function elementEdits(element: CfnElement, entry: ElementEntry, namespace: Namespace): Edits {
  const fragment = replaceFragment(element, () => ({}));
  const snapshot = new Snapshot((): unknown => {
    if (entry.section !== 'Hooks') return bodyOf(fragment());
    return element instanceof CfnCodeDeployBlueGreenHook ? { Properties: renderFields(element) } : undefined;
  }, entry);
  if (entry.section !== 'Rules')
    return stateEdits(snapshot, entry, namespace, (base, now, resolve) => [resolve(base), resolve(now)]);
  // A rule's construct holds only the assertions that code has added.
  const assertionsOf = (rule: unknown): unknown[] => asList(valueAt(rule, 'Assertions'));
  return {
    exist: () => snapshot.hasChanged,
    applyTo: (node) => ({ ...asMap(node), Assertions: [...assertionsOf(node), ...assertionsOf(snapshot.read())] }),
  };
}
