import { CfnResource, Lazy } from 'aws-cdk-lib';
import type { PolicyDocument } from 'aws-cdk-lib/aws-iam';
import { PATH_METADATA } from '../../cdk/bookkeeping';
import { comparableName, recaseKeys, upperFirst } from '../../cdk/casing';
import { dependenciesOf, fieldsOf, hasKeyWrapper, logicalIdOf, overridesOf, renderFields } from '../../cdk/internals';
import { countLeaves } from '../../cdk/l1-trial';
import { TagAccess, tagAccessOf } from '../../cdk/tag-access';
import { checkLateTyped } from '../../late-typed/check';
import { recase } from '../../late-typed/recase';
import { lateTypedShape } from '../../late-typed/table';
import { loadModule } from '../../loading/load-module';
import {
  asList,
  asMap,
  DataMap,
  isEmptyMap,
  isList,
  isMap,
  sameData,
  valueAt,
  withoutKeys,
  withValueAt,
} from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { metadataOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { Edits, Resolve } from '../members/member';
import { Namespace } from '../members/namespace';
import { copyOrigins } from './item-origins';
import { Masks } from './masks';
import { merge, Refuse, setOrDelete } from './merge';
import { Overrides } from './overrides';
import { refusalFor, Snapshot } from './snapshot';
import { TagEdits } from './tag-edits';

/** Watches everything that code can change on a resource. */
export class ResourceEdits implements Edits {
  private readonly tagAccess?: TagAccess;
  private readonly fields: Snapshot<DataMap>;
  private readonly options: Snapshot<DataMap>;
  private readonly dependencies: CfnResource[];
  private readonly tags?: TagEdits;
  private readonly overrides: Overrides;
  private readonly refuse: Refuse;

  constructor(
    private readonly resource: CfnResource,
    private readonly entry: ElementEntry,
    private readonly namespace: Namespace,
  ) {
    this.refuse = refusalFor(entry);
    this.tagAccess = tagAccessOf(resource);
    this.tags = this.tagAccess && new TagEdits(this.tagAccess);
    this.fields = new Snapshot(() => this.currentFields(), entry);
    this.options = new Snapshot(() => resource.cfnOptions as DataMap, entry);
    this.dependencies = dependenciesOf(resource);
    this.overrides = new Overrides(resource);
    // The path that the CDK adds counts as an edit, unless the template has one already.
    const { metadata } = this.options.base;
    if (isMap(metadata) && metadataOf(entry)?.[PATH_METADATA] === undefined)
      Reflect.deleteProperty(metadata, PATH_METADATA);
  }

  exist(): boolean {
    return (
      this.overrides.exist() ||
      this.options.hasChanged ||
      this.fields.hasChanged ||
      this.haveDependenciesChanged() ||
      (this.tags?.exist() ?? false)
    );
  }

  touchesProperty(name: string): boolean {
    const isEdited = ([field, value]: [string, unknown]): boolean =>
      comparableName(field) === comparableName(name) && !sameData(value, this.fields.base[field]);
    return (
      valueAt(overridesOf(this.resource), 'Properties', name) !== undefined ||
      Object.entries(this.fields.read()).some(isEdited)
    );
  }

  applyTo(source: unknown, resolve: Resolve): unknown {
    const masks = new Masks(this.entry);
    const [base, now]: [DataMap, DataMap] = [{}, {}];
    if (this.options.hasChanged) {
      Object.assign(base, renderOptions(this.options.base, masks, resolve));
      Object.assign(now, renderOptions(this.options.read(), masks, resolve));
    }
    if (this.fields.hasChanged) [base.Properties, now.Properties] = this.renderProperties(masks, resolve);
    const inText = (node: unknown): unknown =>
      this.namespace.renamedInText(this.entry, { Type: this.resource.cfnResourceType, ...asMap(node) });
    let node = resolve(masks.show(merge(source, inText(base), inText(now), this.refuse))) as unknown;
    if (this.tags?.exist()) node = this.tags.applyTo(node, resolve, this.refuse);
    if (this.haveDependenciesChanged()) node = this.withDependencies(node);
    node = this.overrides.applyTo(node, resolve, this.refuse);
    const isEmptied = (key: string): boolean => isEmptyMap(valueAt(node, key)) && !isEmptyMap(valueAt(source, key));
    return isMap(node) ? withoutKeys(node, ['Properties', 'Metadata'].filter(isEmptied)) : node;
  }

  /** The tags are the ones in their field, not the manager's. */
  private currentFields(): DataMap {
    const fields = fieldsOf(this.resource);
    if (this.tagAccess !== undefined)
      fields[this.tagAccess.manager.tagPropertyName] = (this.resource as unknown as DataMap)[this.tagAccess.field];
    return fields;
  }

  private renderProperties(masks: Masks, resolve: Resolve): [DataMap, DataMap] {
    const render = (fields: DataMap): { rendered: DataMap; dropped: number } => {
      const resolved = resolve(masks.hide(fields)) as DataMap;
      const tagField = this.tagAccess?.manager.tagPropertyName;
      const rendered = {
        ...renderFields(this.resource, tagField === undefined ? resolved : { ...resolved, [tagField]: Masks.BLANK }),
      };
      if (tagField !== undefined) setOrDelete(rendered, upperFirst(tagField), renderTags(resolved[tagField]));
      return { rendered, dropped: countLeaves(resolved) - countLeaves(rendered) };
    };
    const [base, now] = [render(this.baseFields()), render(this.fields.read())];
    if (now.dropped > base.dropped) {
      const message = `code gives '${this.entry.name}' a key that its class doesn't know, and the class leaves it out; check the key's case, or use addPropertyOverride`;
      this.namespace.report.add('EDIT_IGNORED', keyOf(this.entry.place), message);
    }
    const edited = this.withLateTypes(now.rendered, base.rendered);
    copyOrigins(this.fields.read(), edited);
    return [base.rendered, edited];
  }

  private withLateTypes(now: DataMap, base: DataMap): DataMap {
    const shape = lateTypedShape(this.resource.cfnResourceType);
    if (shape === undefined) return now;
    const recased = asMap(recase(now, shape, [base]));
    if (shape.fields.every(([key]) => sameData(recased[key], base[key]))) return recased;
    for (const { path, message } of checkLateTyped(recased, shape, base)) {
      this.namespace.report.add(
        'LATE_TYPED_VALUE',
        keyOf(this.entry.place, 'Properties', ...path),
        `in '${this.entry.name}', ${message}`,
      );
    }
    return recased;
  }

  /** `Key.fromCfnKey` rewrites the key's policy in the CDK's own style, which is no edit. */
  private baseFields(): DataMap {
    const { base } = this.fields;
    if (!hasKeyWrapper(this.resource) || !isMap(base.keyPolicy)) return base;
    const iam = loadModule('aws-cdk-lib/aws-iam') as { PolicyDocument: typeof PolicyDocument };
    try {
      const restyled: unknown = iam.PolicyDocument.fromJson(base.keyPolicy).toJSON();
      return { ...base, keyPolicy: Lazy.any({ produce: () => restyled }) };
    } catch {
      // The L2 was made from a policy that code had assigned.
      return base;
    }
  }

  private haveDependenciesChanged(): boolean {
    const now = dependenciesOf(this.resource);
    return now.length !== this.dependencies.length || now.some((target, index) => target !== this.dependencies[index]);
  }

  private withDependencies(node: unknown): unknown {
    const now = dependenciesOf(this.resource)
      .sort((a, b) => a.node.path.localeCompare(b.node.path))
      .map(logicalIdOf);
    const before = this.dependencies.map(logicalIdOf);
    const written = asList(valueAt(node, 'DependsOn'));
    const kept = written.filter((name) => typeof name !== 'string' || now.includes(name) || !before.includes(name));
    const added = [...new Set(now)].filter((name) => !before.includes(name) && !kept.includes(name));
    if (added.length === 0 && kept.length === written.length) return node;
    return withValueAt(node, ['DependsOn'], kept.length + added.length > 0 ? [...kept, ...added] : undefined);
  }
}

function renderOptions({ condition, ...options }: DataMap, masks: Masks, resolve: Resolve): DataMap {
  const rendered: DataMap = { Condition: condition && logicalIdOf(condition as CfnResource) };
  for (const [key, value] of Object.entries(resolve(masks.hide(options)) as DataMap)) {
    rendered[upperFirst(key)] = key === 'metadata' ? value : recaseKeys(value, upperFirst);
  }
  return rendered;
}

function renderTags(tags: unknown): unknown {
  return isList(tags) ? recaseKeys(tags, upperFirst) : tags;
}
