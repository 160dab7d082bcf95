import { Aspects, CfnResource, CfnStack, IResolveContext, NestedStack, Token } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import { PATH_METADATA } from '../../cdk/bookkeeping';
import { heldBy } from '../../cdk/held-by';
import { detach } from '../../cdk/construct-tree';
import { addDependency, dependenciesOf, explicitLogicalIdOf, logicalIdOf, replaceFragment } from '../../cdk/internals';
import { listenTo } from '../../cdk/methods';
import { tagChangesOf } from '../../cdk/tag-access';
import { addWrittenDependency, isWrittenDependency, nodeDependenciesOf } from '../../cdk/written-dependencies';
import {
  asList,
  asMap,
  copyData,
  DataMap,
  isEmptyMap,
  valueAt,
  withoutKeys,
  withValueAt,
} from '../../template/data/data';
import { below } from '../../template/diagnostics/place';
import { isDataMap, mapBranches } from '../../template/language/intrinsics';
import { metadataOf, typeOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { LANGUAGE_EXTENSIONS } from '../../template/model/transforms';
import { constructIdOf } from '../decode/build';
import { Decoder } from '../decode/decoder';
import { completeTags } from '../decode/tags';
import { editMapsAt, refusalFor } from '../edits/edit-maps';
import { resourceEdits } from '../edits/resource-edits';
import { environmentValue } from '../members/environments';
import { handOver } from '../members/handover';
import { Edits, Member } from '../members/member';
import { Namespace } from '../members/namespace';
import { APPLICATION, PlanTree } from '../plan/plan-tree';

/** Gives a stack resource the `NestedStack` that its child template goes in. */
export function nestStack(include: Construct, member: Member, child: PlanTree, namespace: Namespace): NestedStack {
  if (child.replacedParameters.size > 0) member.watch(withoutParameters([...child.replacedParameters]));
  return (typeOf(member.entry) === APPLICATION ? nestApplication : nestPlainStack)(include, member, namespace);
}

/** A parameter that is replaced in the child is no longer passed to it. */
function withoutParameters(names: readonly string[]): Edits {
  const path = ['Properties', 'Parameters'];
  return {
    exist: () => true,
    applyTo(node) {
      const passed = valueAt(node, ...path);
      if (passed === undefined) return node;
      const rest = mapBranches(passed, (branch) => (isDataMap(branch) ? withoutKeys(branch, names) : branch));
      return withValueAt(node, path, isEmptyMap(rest) ? undefined : rest);
    },
  };
}

/** The nested stack's own resource takes over, at the built-in's construct path, with all that the old one had. */
function nestPlainStack(include: Construct, member: Member, namespace: Namespace): NestedStack {
  const { entry } = member;
  const old = member.element as CfnStack;
  detach(old);
  const stack = new NestedStack(include, constructIdOf(entry.name));
  const resource = stack.nestedStackResource as CfnStack;
  const { templateUrl } = resource;
  const path: unknown = resource.getMetadata(PATH_METADATA);
  Object.assign(resource, {
    parameters: copyData(isDataMap(old.parameters) ? old.parameters : {}),
    templateUrl: '',
    notificationArns: copyData(old.notificationArns),
    timeoutInMinutes: old.timeoutInMinutes,
  });
  Object.assign(
    resource.cfnOptions,
    { deletionPolicy: undefined, updateReplacePolicy: undefined },
    copyData(old.cfnOptions),
  );
  if (path !== undefined && metadataOf(entry)?.[PATH_METADATA] === undefined) resource.addMetadata(PATH_METADATA, path);
  completeTags(resource, entry, new Decoder(entry, namespace));
  resource.tagsRaw = copyData(old.tagsRaw) as CfnStack['tagsRaw'];
  for (const [key, { tag, priority }] of tagChangesOf(old.tags)) {
    if (tag === undefined) resource.tags.removeTag(key, priority);
    else resource.tags.setTag(key, tag.value, priority);
  }
  for (const target of dependenciesOf(old))
    (isWrittenDependency(old, target) ? addWrittenDependency : addDependency)(resource, target);
  resource.node.addDependency(...nodeDependenciesOf(old));
  for (const { aspect, priority } of Aspects.of(old).applied) Aspects.of(resource).add(aspect, { priority });
  handOver(member, resource, explicitLogicalIdOf(old));
  member.watch(resourceEdits(resource, entry, namespace, [passedParameters(stack, resource, entry)]));
  resource.templateUrl = templateUrl;
  return stack;
}

/**
 * The parameters from `setParameter`, which is also how the CDK passes what the child takes from the parent. They show
 * in the field, and outlast an assignment to it.
 */
function passedParameters(stack: NestedStack, resource: CfnStack, entry: ElementEntry): Edits {
  const passed = heldBy<DataMap>(stack, {});
  listenTo(stack, 'setParameter', (name: string, value: string) => {
    passed[name] = value;
    if (isDataMap(resource.parameters)) Reflect.set(resource.parameters, name, value);
  });
  const missing = (): DataMap => withoutKeys(passed, Object.keys(asMap(resource.parameters)));
  return {
    exist: () => !isEmptyMap(missing()),
    applyTo: (node, resolve) =>
      editMapsAt(node, ['Properties', 'Parameters'], refusalFor(entry), (map) => ({
        ...map,
        ...asMap(resolve(missing())),
      })),
  };
}

/** SAM makes the stack resource itself, so the application stays and takes the address and parameters. */
function nestApplication(include: Construct, member: Member, namespace: Namespace): NestedStack {
  const application = member.element as CfnResource;
  const parameters: Record<string, string> = {};
  const stack = new NestedStack(include, `${constructIdOf(member.entry.name)}.Application`, { parameters });
  const resource = stack.nestedStackResource as CfnStack;
  resource.overrideLogicalId(application.logicalId);
  replaceFragment(resource, () => ({}));
  const location = {
    resolve: (context: IResolveContext) => plainLocation(context.resolve(resource.templateUrl), namespace),
  };
  member.watch({
    exist: () => true,
    applyTo(node, resolve) {
      const properties: DataMap = { ...asMap(valueAt(node, 'Properties')), Location: location };
      if (Object.keys(parameters).length > 0)
        properties.Parameters = { ...asMap(properties.Parameters), ...asMap(resolve(parameters)) };
      const dependencies = [
        ...new Set([...asList(valueAt(node, 'DependsOn')), ...dependenciesOf(resource).map(logicalIdOf)]),
      ];
      return {
        ...asMap(node),
        Properties: properties,
        ...(dependenciesOf(resource).length > 0 && { DependsOn: dependencies }),
      };
    },
  });
  const { account, region } = namespace.stack;
  const isExtended = namespace.transforms.declared.has(LANGUAGE_EXTENSIONS);
  if ((Token.isUnresolved(account) || Token.isUnresolved(region)) && !isExtended) {
    const message = `SAM takes only plain text as the Location of '${member.entry.name}', and the address of its asset is a function until the stack has an account and a region; give the stack an 'env'`;
    namespace.report.add('NOT_PACKAGED', below(member.entry.place, 'Properties', 'Location'), message);
  }
  return stack;
}

/** The address as plain text if the stack's environment allows it, and else as one `Fn::Sub`. */
function plainLocation(url: unknown, { stack }: Namespace): unknown {
  const suffix = environmentValue(stack, 'AWS::URLSuffix');
  const parts = asList(valueAt(url, 'Fn::Join', 1) ?? url).map((part) => {
    const name = valueAt(part, 'Ref');
    if (name === 'AWS::URLSuffix' && suffix !== undefined) return suffix;
    return typeof name === 'string' ? `\${${name}}` : (valueAt(part, 'Fn::Sub') ?? part);
  });
  if (!parts.every((part) => typeof part === 'string')) return url;
  const text = parts.join('');
  return text.includes('${') ? { 'Fn::Sub': text } : text;
}
