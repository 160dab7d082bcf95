import { CfnCondition, CfnResource } from 'aws-cdk-lib';
import { recaseKeys, upperFirst } from '../../cdk/classes/casing';
import { dependenciesOf, logicalIdOf } from '../../cdk/internals/elements';
import { isAssetMetadata, PATH_METADATA } from '../../cdk/tree/bookkeeping';
import { asList, asMap, DataMap, isMap, sameData, valueAt, withValueAt } from '../../template/data/data';
import { isDataMap } from '../../template/language/intrinsics';
import { markerOf, metadataOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { Edits } from '../members/member';
import { Namespace } from '../members/namespace';
import { StateEdits } from './state-edits';

/** Watches `cfnOptions`: a resource's condition, policies and metadata. */
export class OptionEdits extends StateEdits<DataMap> {
  constructor(
    private readonly resource: CfnResource,
    entry: ElementEntry,
    namespace: Namespace,
  ) {
    super(resource.cfnOptions as DataMap, entry, namespace);
    // The path that the CDK adds counts as an edit, unless the template has one already or has no place for one.
    const { metadata } = this.base;
    const getsPath = metadataOf(entry)?.[PATH_METADATA] === undefined && markerOf(entry) === undefined;
    if (isMap(metadata) && getsPath && takesCdkMetadata(entry)) delete metadata[PATH_METADATA];
  }

  protected read(): DataMap {
    return this.resource.cfnOptions as DataMap;
  }

  protected render(resolve: (value: unknown) => unknown): [unknown, unknown] {
    const render = (options: DataMap): DataMap =>
      renderOptions(takesCdkMetadata(this.entry) ? options : withoutCdkMetadata(options), resolve);
    return [render(this.base), render(this.read())];
  }
}

/**
 * Whether the CDK's own keys can join a resource's metadata. The resource or its metadata may be a function, or text
 * for a macro, and the keys would have to replace that or go inside it.
 */
function takesCdkMetadata({ node }: ElementEntry): boolean {
  return isDataMap(node) && isDataMap(node.Metadata ?? {});
}

function withoutCdkMetadata(options: DataMap): DataMap {
  if (!isMap(options.metadata)) return options;
  const kept = Object.entries(options.metadata).filter(([key]) => key !== PATH_METADATA && !isAssetMetadata(key));
  return { ...options, metadata: kept.length === 0 ? undefined : Object.fromEntries(kept) };
}

function renderOptions({ condition, ...options }: DataMap, resolve: (value: unknown) => unknown): DataMap {
  const rendered: DataMap = { Condition: condition && logicalIdOf(condition as CfnCondition) };
  for (const [key, value] of Object.entries(asMap(resolve(options))))
    rendered[upperFirst(key)] = key === 'metadata' ? value : recaseKeys(value, upperFirst);
  return rendered;
}

/** Watches a resource's dependencies. Written ones keep their form and order, and new ones go last. */
export class DependencyEdits implements Edits {
  private readonly initial: CfnResource[];

  constructor(private readonly resource: CfnResource) {
    this.initial = dependenciesOf(resource);
  }

  exist(): boolean {
    return !sameData(dependenciesOf(this.resource), this.initial);
  }

  applyTo(node: unknown): unknown {
    const sorted = dependenciesOf(this.resource).sort((a, b) => a.node.path.localeCompare(b.node.path));
    const [before, now] = [this.initial.map(logicalIdOf), sorted.map(logicalIdOf)];
    const written = asList(valueAt(node, 'DependsOn'));
    const kept = written.filter((name) => typeof name !== 'string' || now.includes(name) || !before.includes(name));
    const added = [...new Set(now)].filter((name) => !before.includes(name) && !kept.includes(name));
    if (added.length === 0 && kept.length === written.length) return node;
    return withValueAt(node, ['DependsOn'], kept.length + added.length > 0 ? [...kept, ...added] : undefined);
  }
}
