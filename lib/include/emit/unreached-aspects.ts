// Warnings where a stack-wide aspect misses resources, because they have no construct for it to visit.
import { Aspects, CfnResource, TagManager } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { fieldsOf, overridesOf } from '../../cdk/internals/elements';
import { AspectKind, aspectsOn, boundaryAt, wouldChange } from '../../cdk/tree/aspects';
import { asMap, valueAt } from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { loopBodies } from '../../template/language/loop-syntax';
import { isTagsProperty, typeIn } from '../../template/language/sections';
import { typeOf } from '../../template/model/attributes';
import { ElementEntry, Entry, GeneratorEntry, isLoop, isResource } from '../../template/model/entry';
import { IMPLICIT_APIS, propagatesTags, usesImplicitApi } from '../../template/sam/events';
import { globalsFor, propertiesWithGlobals } from '../../template/sam/globals';
import { boundaryHolders, unboundedRoles } from '../../template/sam/roles';
import { isSamType } from '../../template/sam/schema';
import { tagKeysIn } from '../edits/tag-edit';
import { Member } from '../members/member';
import { Namespace } from '../members/namespace';
import { isStackType } from '../plan/plan-tree';

type ImplicitApi = (typeof IMPLICIT_APIS)[number];

interface UsedApi {
  readonly api: ImplicitApi;
  readonly users: readonly ElementEntry[];
}

export function warnOfUnreached(namespace: Namespace, isLoaded: (member: Member) => boolean): void {
  const warn = ({ place }: Entry, messages: string[]): void =>
    messages.forEach((message) => namespace.report.add('ASPECT_NOT_APPLIED', keyOf(place), message));
  for (const loop of namespace.template.carried.filter(isLoop))
    if (loop.section === 'Resources') warn(loop, missedInLoop(loop, namespace));
  const apis = IMPLICIT_APIS.map((api) => withUsers(api, namespace));
  for (const member of namespace.members.filter(({ state, entry }) => state === 'included' && isResource(entry))) {
    const { entry, element } = member;
    if (isStackType(typeOf(entry)) && !isLoaded(member))
      warn(
        entry,
        missedByBoundary(element, `any role in the nested stack '${entry.name}'; load it with 'loadNestedStacks'`),
      );
    else if (isSamType(typeOf(entry)))
      warn(entry, [...missedRoles(member, entry.node, namespace), ...missedApis(entry, apis, namespace)]);
  }
  for (const member of namespace.members.filter(({ ejectedNode }) => ejectedNode !== undefined))
    warn(member.entry, missedSinceCut(member, namespace));
}

/** The aspects that would change a resource if it were still in the file, and that don't change it in its construct. */
function missedSinceCut(member: Member, namespace: Namespace): string[] {
  const [resource, type] = [member.element as CfnResource, typeOf(member.entry)];
  const name = `'${member.entry.name}' (${resource.node.path})`;
  const leftBehind = namespace.include.node.scopes.filter((scope) => !resource.node.scopes.includes(scope));
  if (leftBehind.some((scope) => Aspects.of(scope).all.length > 0))
    return [`the aspects of the include no longer reach ${name}; give its construct the include as its scope`];
  // The helper `setTags` marks its override, which takes in what `Tags.of` does.
  const winsOverTags = ([property, value]: [string, unknown]): boolean =>
    isTagsProperty(property) && !('followsTagManager' in Object(value));
  const overridden = Object.entries(asMap(overridesOf(resource).Properties));
  const hasPlainTags = TagManager.of(resource) === undefined || overridden.some(winsOverTags);
  const missesTags = hasPlainTags && changes('Tags.of', { Type: type }, namespace);
  return [
    ...(missesTags ? [`Tags.of can't reach ${name}, whose tags are plain data; add them there`] : []),
    ...(isSamType(type) ? missedRoles(member, { Type: type, Properties: fieldsOf(resource) }, namespace) : []),
  ];
}

function missedInLoop(loop: GeneratorEntry, namespace: Namespace): string[] {
  const nodes = loopBodies(loop.name, loop.node);
  const missed = `the resources of '${loop.name}' while the loop stays as written; set 'expandLoops: true', and give its collection in 'parameters' if that is a parameter`;
  const kinds = (['Tags.of', 'RemovalPolicies'] as const).filter((kind) =>
    nodes.some((node) => changes(kind, node, namespace)),
  );
  const others = kinds.map((kind) => `${kind} can't reach ${missed}`);
  return nodes.some(getsBoundary) ? [...missedByBoundary(namespace.include, missed), ...others] : others;
}

/** The roles of a SAM resource that take no boundary from it, and those that would if the include could pass one on. */
function missedRoles({ entry, element, state }: Member, node: unknown, { template }: Namespace): string[] {
  const [type, properties] = [typeOf(entry), propertiesWithGlobals(node, template.globals)];
  const isOpen = boundaryHolders(type, properties).some((at) => !valueAt(properties, ...at, 'PermissionsBoundary'));
  const own = `the role that SAM generates for '${entry.name}'; set its PermissionsBoundary`;
  const roles = [
    unboundedRoles(type, properties, entry.name) ?? [],
    isOpen && (state === 'replaced' || boundaryAt(element) === 'unknown') ? own : [],
  ];
  return roles.flat().flatMap((missed) => missedByBoundary(element, missed));
}

function withUsers(api: ImplicitApi, { template }: Namespace): UsedApi {
  return { api, users: [...template.elements.Resources.values()].filter(({ node }) => usesImplicitApi(node, api)) };
}

/** An API that SAM generates is named once, at the first resource that uses it. */
function missedApis(entry: ElementEntry, apis: readonly UsedApi[], namespace: Namespace): string[] {
  const { globals } = namespace.template;
  return apis.flatMap(({ api, users }) => {
    if (users[0] !== entry || !changes('Tags.of', api.node, namespace)) return [];
    const passesTagsOn = ({ node }: ElementEntry): boolean =>
      propagatesTags(node, globals) && changes('Tags.of', node, namespace);
    if (users.some(passesTagsOn) && globalsFor(api.node, globals).Tags === undefined) return [];
    return `Tags.of can't reach ${api.id}, which SAM generates for the events of '${entry.name}'; write 'PropagateTags: true' there, or declare an ${api.node.Type} for the events`;
  });
}

function missedByBoundary(scope: IConstruct, missed: string): string[] {
  const boundary = boundaryAt(scope);
  const doubt = `an aspect with no class may set a permissions boundary, which can't reach ${missed}. If it sets none, give it a class`;
  if (boundary === 'unknown') return [doubt];
  return boundary !== 'none' && boundary.arn !== undefined ? [`a permissions boundary can't reach ${missed}`] : [];
}

/** Whether a resource is, or brings about, something that a boundary is for. */
function getsBoundary(node: unknown): boolean {
  const [type, properties] = [typeIn(node), asMap(valueAt(node, 'Properties'))];
  const hasSamRoles =
    boundaryHolders(type, properties).length > 0 || unboundedRoles(type, properties, '') !== undefined;
  return hasSamRoles || isStackType(type) || /^AWS::IAM::(Role|User)$/.test(type);
}

/** Whether the include's aspects of a kind would change a resource, if it had a construct. */
function changes(kind: AspectKind, node: unknown, { include, template }: Namespace): boolean {
  const properties = Object.entries(propertiesWithGlobals(node, template.globals));
  const tagKeys = properties.flatMap(([name, value]) => (isTagsProperty(name) ? tagKeysIn(value) : []));
  return wouldChange(aspectsOn(include, kind), node, tagKeys);
}
