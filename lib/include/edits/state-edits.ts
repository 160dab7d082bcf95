import { below } from '../../template/diagnostics/place';
import { ElementEntry } from '../../template/model/entry';
import { Edits } from '../members/member';
import { Namespace } from '../members/namespace';
import { refusalFor } from './edit-maps';
import { Masks } from './masks';
import { merge, MergeHost } from './merge';
import { Snapshot } from './snapshot';

/** Renders a construct's state, before any edit and now, as nodes. `resolve` leaves the template's tokens masked. */
export type RenderBoth<T> = (base: T, now: T, resolve: (value: unknown) => unknown) => [unknown, unknown];

/** Edits that show as a difference between a snapshot and the state that it was taken of. */
export function stateEdits<T>(
  snapshot: Snapshot<T>,
  entry: ElementEntry,
  namespace: Namespace,
  render: RenderBoth<T>,
): Edits {
  const host: MergeHost = {
    refuse: refusalFor(entry),
    warnOfRewrite(path) {
      const message = `code writes this item of '${entry.name}' anew, without the keys that its L1 class can't hold; to keep them, spread the item or use an override`;
      namespace.report.add('EDIT_IGNORED', below(entry.place, ...path), message);
    },
  };
  return {
    exist: () => snapshot.hasChanged,
    applyTo(node, resolve) {
      const masks = new Masks(entry);
      const [base, now] = render(snapshot.base, snapshot.read(), (value) => resolve(masks.hide(value))).map(
        (rendered) => namespace.renamedInText(entry, rendered),
      );
      return resolve(masks.show(merge(node, base, now, host))) as unknown;
    },
  };
}
