// Moving a resource out of a template: to a construct from code, or out of the stack.
import { CfnResource, IResolveContext } from 'aws-cdk-lib';
import { Dependable, IConstruct } from 'constructs';
import {
  addDependency,
  bodyOf,
  dependenciesOf,
  explicitLogicalIdOf,
  logicalIdOf,
  removeDependency,
  replaceFragment,
  stopSynthesizing,
} from '../cdk-internals';
import { resourceOf } from '../decode/externals';
import { Report } from '../diagnostics/report';
import { typeOf } from '../model/template';
import { asList, asMap, DataMap, valueAt } from '../parse/data';
import { below, keyOf } from '../parse/source';
import { Member } from './member';

const CARRIED_OVER = ['Condition', 'DependsOn', 'DeletionPolicy', 'UpdateReplacePolicy'];

/** From the least to the most that a policy keeps. */
const POLICIES = ['Delete', 'Snapshot', 'RetainExceptOnCreate', 'Retain'];

/** Makes `successor` the member's element. References and dependencies that code made earlier follow it. */
export function handOver(member: Member, successor: CfnResource, logicalId: string | undefined): void {
  const old = member.element as CfnResource;
  const current = logicalIdOf(old);
  if (logicalId !== undefined && explicitLogicalIdOf(successor) !== logicalId) successor.overrideLogicalId(logicalId);
  try {
    old.overrideLogicalId(successor.logicalId);
  } catch {
    // An export has locked the old ID, so that is the one to keep.
    successor.overrideLogicalId(current);
  }
  for (const resource of old.stack.node.findAll().filter((construct) => CfnResource.isCfnResource(construct))) {
    if (!dependenciesOf(resource).includes(old)) continue;
    removeDependency(resource, old);
    if (resource !== successor) addDependency(resource, successor);
  }
  member.element = successor;
}

export function detach(construct: IConstruct): void {
  const { scope, id } = construct.node;
  if (scope?.node.tryFindChild(id) === construct) scope.node.tryRemoveChild(id);
}

export function removeResource(member: Member): void {
  detach(member.element);
  stopSynthesizing(member.element as CfnResource);
  member.state = 'removed';
}

/** The resource in `construct` that can take the member's place. */
export function successorIn(construct: IConstruct, { entry, element }: Member): CfnResource {
  const successor = resourceOf(construct);
  const found =
    successor === undefined
      ? `a ${construct.constructor.name} that is no resource and has none as its default child`
      : `of type ${successor.cfnResourceType}`;
  const refusal = `'${entry.name}' is of type ${typeOf(entry)} and cannot be replaced by ${construct.node.path}, which is ${found}`;
  if (successor?.cfnResourceType !== typeOf(entry)) throw new Error(refusal);
  if (successor.stack !== element.stack)
    throw new Error(`${refusal} but in the stack ${successor.stack.node.path}, not in ${element.stack.node.path}`);
  if (successor.node.scopes.includes(element)) throw new Error(`${refusal} but is that resource itself, or inside it`);
  return successor;
}

/** A resource that code has taken over. What it doesn't set is decided at synthesis, when it can no longer change. */
export class Replacement {
  private readonly ownFragment: () => unknown;

  constructor(
    private readonly member: Member,
    private readonly successor: CfnResource,
  ) {
    const old = member.element as CfnResource;
    // The CDK turns these into DependsOn only for constructs that are still in the tree.
    const roots = old.node.dependencies.flatMap((dependency) => Dependable.of(dependency).dependencyRoots);
    for (const target of roots
      .flatMap((root) => root.node.findAll())
      .filter((construct) => CfnResource.isCfnResource(construct))) {
      if (target.stack === old.stack) addDependency(old, target);
      else successor.node.addDependency(target);
    }
    handOver(member, successor, logicalIdOf(old));
    detach(old);
    member.state = 'replaced';
    const body = {
      resolve: (context: IResolveContext): unknown => {
        const resolve = context.resolve.bind(context);
        const inherited = asMap(member.node(resolve));
        const own = asMap(resolve(bodyOf(this.ownFragment())));
        return { ...own, ...Object.fromEntries(CARRIED_OVER.map((key) => [key, own[key] ?? inherited[key]])) };
      },
    };
    this.ownFragment = replaceFragment(successor, () => ({ Resources: { [successor.logicalId]: body } }));
  }

  /** Warns of what the new resource gives up. */
  review(report: Report): void {
    const { entry } = this.member;
    const before = asMap(this.member.resolved());
    const own = asMap(this.successor.stack.resolve(bodyOf(this.ownFragment())));
    for (const key of ['DeletionPolicy', 'UpdateReplacePolicy']) {
      const written = before[key] ?? (key === 'DeletionPolicy' ? defaultDeletionPolicy(before) : 'Delete');
      if (own[key] === undefined || JSON.stringify(own[key]) === JSON.stringify(written)) continue;
      if (Math.min(...strengthsOf(own[key])) >= Math.max(...strengthsOf(written))) continue;
      const message = `${this.successor.node.path} weakens the ${key} of '${entry.name}' from ${JSON.stringify(written)} to ${JSON.stringify(own[key])}; give it a removal policy that keeps as much`;
      report.add('POLICY_WEAKENED', below(entry.place, key), message);
    }
    const dropped =
      own.DependsOn === undefined
        ? []
        : asList(before.DependsOn).filter((name) => !asList(own.DependsOn).includes(name));
    if (dropped.length > 0) {
      report.add(
        'DEPENDENCY_DROPPED',
        keyOf(entry.place, 'DependsOn'),
        `${this.successor.node.path} has dependencies of its own, so '${entry.name}' no longer depends on ${dropped.join(', ')}; add them if they still matter`,
      );
    }
  }
}

function defaultDeletionPolicy(node: DataMap): string {
  const isLoneDatabase =
    node.Type === 'AWS::RDS::DBInstance' && valueAt(node, 'Properties', 'DBClusterIdentifier') === undefined;
  return node.Type === 'AWS::RDS::DBCluster' || isLoneDatabase ? 'Snapshot' : 'Delete';
}

/** A function may come to any policy. */
function strengthsOf(policy: unknown): number[] {
  return typeof policy === 'string' ? [POLICIES.indexOf(policy)] : [...POLICIES.keys()];
}
