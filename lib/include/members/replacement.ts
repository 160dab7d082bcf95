import { CfnResource, IResolveContext, Token } from 'aws-cdk-lib';
import { Dependable, IConstruct } from 'constructs';
import { lowerFirst } from '../../cdk/casing';
import { addDependency, bodyOf, dependenciesOf, logicalIdOf, overridesOf, replaceFragment } from '../../cdk/internals';
import { asList, asMap, DataMap, valueAt } from '../../template/data/data';
import { below, keyOf } from '../../template/diagnostics/place';
import { Report } from '../../template/diagnostics/report';
import { typeOf } from '../../template/model/attributes';
import { resourceOf } from '../plan/externals';
import { detach, handOver } from './handover';
import { Member } from './member';

const CARRIED_OVER = ['Condition', 'DependsOn', 'DeletionPolicy', 'UpdateReplacePolicy'];

/** From the least to the most that a policy keeps. */
const POLICIES = ['Delete', 'Snapshot', 'RetainExceptOnCreate', 'Retain'];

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
  private readonly old: CfnResource;

  constructor(
    private readonly member: Member,
    private readonly successor: CfnResource,
  ) {
    const old = (this.old = member.element as CfnResource);
    // The CDK turns these into DependsOn only for constructs that are still in the tree.
    const roots = old.node.dependencies.flatMap((dependency) => Dependable.of(dependency).dependencyRoots);
    for (const target of roots
      .flatMap((root) => root.node.findAll())
      .filter((construct) => CfnResource.isCfnResource(construct))) {
      if (target.stack === old.stack) addDependency(old, target);
      else successor.node.addDependency(target);
    }
    handOver(member, successor, logicalIdOf(old));
    // What was built inside the old resource, such as the policy of a `fromCfnBucket`, must stay in the stack.
    if (old.node.children.length > 0) replaceFragment(old, () => ({}));
    else detach(old);
    member.state = 'replaced';
    const body = {
      resolve: (context: IResolveContext): unknown => {
        const resolve = context.resolve.bind(context);
        const inherited = asMap(member.node(resolve));
        const own = asMap(resolve(bodyOf(ownFragment())));
        return { ...own, ...Object.fromEntries(CARRIED_OVER.map((key) => [key, own[key] ?? inherited[key]])) };
      },
    };
    const ownFragment = replaceFragment(successor, () => ({ Resources: { [successor.logicalId]: body } }));
  }

  /** Warns of what the new resource gives up. It resolves nothing, since that would fix an L2's lazy values early. */
  review(report: Report): void {
    const { old, successor } = this;
    const { entry } = this.member;
    for (const key of ['DeletionPolicy', 'UpdateReplacePolicy']) {
      const written =
        policyOf(old, key) ?? (key === 'DeletionPolicy' ? defaultDeletionPolicy(asMap(entry.node)) : 'Delete');
      const own = policyOf(successor, key);
      if (own === undefined || Math.min(...strengthsOf(own)) >= Math.max(...strengthsOf(written))) continue;
      const message = `${successor.node.path} weakens the ${key} of '${entry.name}' from ${written} to ${own}; give it a removal policy that keeps as much`;
      report.add('POLICY_WEAKENED', below(entry.place, key), message);
    }
    const [before, own] = [dependencyNames(old), dependencyNames(successor)];
    const dropped = own.length === 0 ? [] : before.filter((name) => !own.includes(name));
    if (dropped.length > 0) {
      const message = `${successor.node.path} has dependencies of its own, so '${entry.name}' no longer depends on ${dropped.join(', ')}; add them if they still matter`;
      report.add('DEPENDENCY_DROPPED', keyOf(entry.place, 'DependsOn'), message);
    }
  }
}

function policyOf(resource: CfnResource, key: string): string | undefined {
  const policy = overridesOf(resource)[key] ?? (resource.cfnOptions as DataMap)[lowerFirst(key)];
  return policy === undefined || (typeof policy === 'string' && !Token.isUnresolved(policy)) ? policy : 'a function';
}

function dependencyNames(resource: CfnResource): unknown[] {
  return [...dependenciesOf(resource).map(logicalIdOf), ...asList(overridesOf(resource).DependsOn)];
}

function defaultDeletionPolicy(node: DataMap): string {
  const isLoneDatabase =
    node.Type === 'AWS::RDS::DBInstance' && valueAt(node, 'Properties', 'DBClusterIdentifier') === undefined;
  return node.Type === 'AWS::RDS::DBCluster' || isLoneDatabase ? 'Snapshot' : 'Delete';
}

/** A function may come to any policy. */
function strengthsOf(policy: string): number[] {
  return POLICIES.includes(policy) ? [POLICIES.indexOf(policy)] : [...POLICIES.keys()];
}
