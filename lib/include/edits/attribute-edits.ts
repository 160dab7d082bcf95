import { CfnCondition, CfnResource } from 'aws-cdk-lib';
import { recaseKeys, upperFirst } from '../../cdk/classes/casing';
import { dependenciesOf, logicalIdOf } from '../../cdk/internals/elements';
import { PATH_METADATA } from '../../cdk/tree/bookkeeping';
import { asList, asMap, DataMap, isMap, sameData, valueAt, withValueAt } from '../../template/data/data';
import { metadataOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { Edits } from '../members/member';
import { Namespace } from '../members/namespace';
import { Snapshot } from './snapshot';
import { stateEdits } from './state-edits';

/** Watches `cfnOptions`: a resource's condition, policies and metadata. */
export function optionEdits(resource: CfnResource, entry: ElementEntry, namespace: Namespace): Edits {
  const snapshot = new Snapshot(() => resource.cfnOptions as DataMap, entry);
  // The path that the CDK adds counts as an edit, unless the template has one already.
  const { metadata } = snapshot.base;
  if (isMap(metadata) && metadataOf(entry)?.[PATH_METADATA] === undefined)
    Reflect.deleteProperty(metadata, PATH_METADATA);
  return stateEdits(snapshot, entry, namespace, (base, now, resolve) => [
    renderOptions(base, resolve),
    renderOptions(now, resolve),
  ]);
}

function renderOptions({ condition, ...options }: DataMap, resolve: (value: unknown) => unknown): DataMap {
  const rendered: DataMap = { Condition: condition && logicalIdOf(condition as CfnCondition) };
  for (const [key, value] of Object.entries(asMap(resolve(options))))
    rendered[upperFirst(key)] = key === 'metadata' ? value : recaseKeys(value, upperFirst);
  return rendered;
}

/** Watches a resource's dependencies. Written ones keep their form and order, and new ones go last. */
export function dependencyEdits(resource: CfnResource): Edits {
  const initial = dependenciesOf(resource);
  return {
    exist: () => !sameData(dependenciesOf(resource), initial),
    applyTo(node) {
      const now = dependenciesOf(resource)
        .sort((a, b) => a.node.path.localeCompare(b.node.path))
        .map(logicalIdOf);
      const before = initial.map(logicalIdOf);
      const written = asList(valueAt(node, 'DependsOn'));
      const kept = written.filter((name) => typeof name !== 'string' || now.includes(name) || !before.includes(name));
      const added = [...new Set(now)].filter((name) => !before.includes(name) && !kept.includes(name));
      if (added.length === 0 && kept.length === written.length) return node;
      return withValueAt(node, ['DependsOn'], kept.length + added.length > 0 ? [...kept, ...added] : undefined);
    },
  };
}
