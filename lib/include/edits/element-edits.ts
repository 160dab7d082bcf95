import { CfnCodeDeployBlueGreenHook, CfnElement } from 'aws-cdk-lib';
import { bodyOf, renderFields, replaceFragment } from '../../cdk/internals';
import { asList, asMap } from '../../template/data/data';
import { ElementEntry } from '../../template/model/entry';
import { Edits } from '../members/member';
import { Namespace } from '../members/namespace';
import { Masks } from './masks';
import { merge } from './merge';
import { refusalFor, Snapshot } from './snapshot';

/** Watches a parameter, mapping, condition, rule, hook or output. */
export function elementEdits(element: CfnElement, entry: ElementEntry, namespace: Namespace): Edits {
  const fragment = replaceFragment(element, () => ({}));
  const snapshot = new Snapshot((): unknown => {
    if (entry.section !== 'Hooks') return bodyOf(fragment());
    return element instanceof CfnCodeDeployBlueGreenHook ? { Properties: renderFields(element) } : undefined;
  }, entry);
  return {
    exist: () => snapshot.hasChanged,
    applyTo(node, resolve) {
      if (entry.section === 'Rules')
        return {
          ...asMap(node),
          Assertions: [...asList(asMap(node).Assertions), ...asList(asMap(snapshot.read()).Assertions)],
        };
      const masks = new Masks(entry);
      const render = (state: unknown): unknown => namespace.renamedInText(entry, resolve(masks.hide(state)));
      return masks.show(merge(node, render(snapshot.base), render(snapshot.read()), refusalFor(entry)));
    },
  };
}
