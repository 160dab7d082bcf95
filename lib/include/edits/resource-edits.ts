import { CfnResource, TagManager } from 'aws-cdk-lib';
import { addSamTagManager } from '../../cdk/classes/tag-access';
import { isEmptyMap, isMap, valueAt, withoutKeys } from '../../template/data/data';
import { ElementEntry } from '../../template/model/entry';
import { takesBoundary } from '../../template/sam/roles';
import { Edits } from '../members/member';
import { Namespace } from '../members/namespace';
import { dependencyEdits, optionEdits } from './attribute-edits';
import { refusalFor } from './edit-maps';
import { fieldEdits } from './field-edits';
import { overrideEdits } from './overrides';
import { samBoundaryEdits } from './sam-boundary';
import { tagEdits } from './tag-edits';

/** Watches everything that code can change on a resource. `additions` apply after all else but the overrides. */
export function resourceEdits(
  resource: CfnResource,
  entry: ElementEntry,
  namespace: Namespace,
  additions: readonly Edits[],
): Edits {
  const manager = TagManager.of(resource) ?? addSamTagManager(resource);
  const all = layered([
    optionEdits(resource, entry, namespace),
    fieldEdits(resource, entry, namespace),
    ...(manager === undefined ? [] : [tagEdits(resource, manager, entry, namespace)]),
    dependencyEdits(resource),
    ...(takesBoundary(resource.cfnResourceType) ? [samBoundaryEdits(resource, refusalFor(entry))] : []),
    layered(additions),
    overrideEdits(resource, entry, namespace.report),
  ]);
  return {
    ...all,
    applyTo(source, resolve) {
      const node = all.applyTo(source, resolve);
      const isEmptied = (key: string): boolean => isEmptyMap(valueAt(node, key)) && !isEmptyMap(valueAt(source, key));
      return isMap(node) ? withoutKeys(node, ['Properties', 'Metadata'].filter(isEmptied)) : node;
    },
  };
}

/** The layers as one. Those that join the list later count too. */
function layered(layers: readonly Edits[]): Edits {
  return {
    exist: () => layers.some((layer) => layer.exist()),
    touchesProperty: (name) => layers.some((layer) => layer.touchesProperty?.(name)),
    applyTo: (source, resolve) =>
      layers.reduce((node, layer) => (layer.exist() ? layer.applyTo(node, resolve) : node), source),
  };
}
