// Warnings where a stack-wide aspect misses resources, because they have no construct for it to visit.
import { IConstruct } from 'constructs';
import { AspectKind, aspectsOn, boundaryAt, wouldChange } from '../../cdk/tree/aspects';
import { asMap, valueAt } from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { loopBodies } from '../../template/language/loop-syntax';
import { typeIn } from '../../template/language/sections';
import { typeOf } from '../../template/model/attributes';
import { Entry, isLoop, isResource } from '../../template/model/entry';
import { CALLERS, IMPLICIT_APIS, usesImplicitApi } from '../../template/sam/events';
import { propertiesWithGlobals } from '../../template/sam/globals';
import { boundaryHolders, unboundedRoles } from '../../template/sam/roles';
import { isSamType } from '../../template/sam/schema';
import { tagKeysIn } from '../edits/tag-edit';
import { Member } from '../members/member';
import { Namespace } from '../members/namespace';
import { isStackType } from '../plan/plan-tree';

const LOOP_REMEDY = "set 'expandLoops: true', and give its collection in 'parameters' if that is a parameter";

export function warnOfUnreached(namespace: Namespace, isLoaded: (member: Member) => boolean): void {
  const { include, template } = namespace;
  for (const loop of template.carried.filter(isLoop).filter(({ section }) => section === 'Resources')) {
    const nodes = loopBodies(loop.name, loop.node);
    const missed = `the resources of '${loop.name}' while the loop stays as written; ${LOOP_REMEDY}`;
    if (nodes.some(getsBoundary)) warnOfBoundary(include, loop, missed, namespace);
    for (const kind of ['Tags.of', 'RemovalPolicies'] as const)
      if (nodes.some((node) => changes(kind, node, namespace))) warn(`${kind} can't reach ${missed}`, loop, namespace);
  }
  for (const member of namespace.members.filter(({ state, entry }) => state === 'included' && isResource(entry))) {
    if (isStackType(typeOf(member.entry)) && !isLoaded(member)) {
      const missed = `any role in the nested stack '${member.entry.name}'; load it with 'loadNestedStacks'`;
      warnOfBoundary(member.element, member.entry, missed, namespace);
    } else if (isSamType(typeOf(member.entry))) warnOfSamResource(member, namespace);
  }
}

function warnOfSamResource({ entry, element }: Member, namespace: Namespace): void {
  const { template } = namespace;
  const [type, properties] = [typeOf(entry), propertiesWithGlobals(entry.node, template.globals)];
  const unbounded = unboundedRoles(type, properties, entry.name);
  if (unbounded !== undefined) warnOfBoundary(element, entry, unbounded, namespace);
  const lacksBoundary = boundaryHolders(type, properties).some(
    (at) => !valueAt(properties, ...at, 'PermissionsBoundary'),
  );
  if (lacksBoundary && boundaryAt(element) === 'unknown')
    warnOfBoundary(
      element,
      entry,
      `the role that SAM generates for '${entry.name}'; set its PermissionsBoundary`,
      namespace,
    );
  for (const api of IMPLICIT_APIS.filter((each) => usesImplicitApi(entry.node, each))) {
    const firstUser = [...template.elements.Resources.values()].find(({ node }) => usesImplicitApi(node, api));
    if (firstUser !== entry || !changes('Tags.of', api.node, namespace)) continue;
    const remedy = `declare an ${api.node.Type}, and name it as the ${CALLERS.get(api.kind)} of each event`;
    warn(
      `Tags.of can't reach ${api.id}, which SAM generates for the events of '${entry.name}'; ${remedy}`,
      entry,
      namespace,
    );
  }
}

function warnOfBoundary(scope: IConstruct, entry: Entry, missed: string, namespace: Namespace): void {
  const boundary = boundaryAt(scope);
  if (boundary === 'unknown')
    warn(
      `an aspect with no class may set a permissions boundary, which can't reach ${missed}. If it sets none, give it a class`,
      entry,
      namespace,
    );
  else if (boundary !== 'none' && boundary.arn !== undefined)
    warn(`a permissions boundary can't reach ${missed}`, entry, namespace);
}

function warn(message: string, { place }: Entry, { report }: Namespace): void {
  report.add('ASPECT_NOT_APPLIED', keyOf(place), message);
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
  const tagKeys = properties.flatMap(([name, value]) => (name.endsWith('Tags') ? tagKeysIn(value) : []));
  return wouldChange(aspectsOn(include, kind), node, tagKeys);
}
