import { CfnResource, IResolveContext, Token } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { lowerFirst } from '../../cdk/classes/casing';
import { editableFieldsOf } from '../../cdk/classes/tag-access';
import {
  addDependency,
  bodyOf,
  dependenciesOf,
  interceptDependencyRemoval,
  logicalIdOf,
  overridesOf,
  removeDependency,
  replaceFragment,
} from '../../cdk/internals/elements';
import { PATH_METADATA } from '../../cdk/tree/bookkeeping';
import { nodeDependenciesOf } from '../../cdk/tree/written-dependencies';
import { asList, asMap, copyData, DataMap, isMap, sameData, withoutKeys } from '../../template/data/data';
import { below, keyOf } from '../../template/diagnostics/place';
import { Report } from '../../template/diagnostics/report';
import { isDataMap } from '../../template/language/intrinsics';
import { markerOf, typeOf } from '../../template/model/attributes';
import { defaultPolicy, mayKeepLess, POLICY_ATTRIBUTES } from '../../template/model/deletion-policy';
import { resourceOf } from '../plan/externals';
import { handOver } from './handover';
import { fragmentFor, Member, Resolve } from './member';

const CARRIED_OVER = ['Condition', 'DependsOn', ...POLICY_ATTRIBUTES];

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
  /** What the two resources were like at the handover. */
  private readonly oldSettings: DataMap;
  private readonly ownOptions: string[];

  constructor(
    private readonly member: Member,
    private readonly successor: CfnResource,
  ) {
    const old = (this.old = member.element as CfnResource);
    this.oldSettings = asMap(copyData(settingsOf(old)));
    this.ownOptions = Object.keys(successor.cfnOptions);
    // The CDK turns these into DependsOn only for constructs that are still in the tree.
    for (const target of nodeDependenciesOf(old)
      .flatMap((root) => root.node.findAll())
      .filter((construct) => CfnResource.isCfnResource(construct))) {
      if (target.stack === old.stack) addDependency(old, target);
      else successor.node.addDependency(target);
    }
    handOver(member, successor, logicalIdOf(old));
    interceptDependencyRemoval(successor, (target) => removeDependency(old, target as CfnResource));
    member.state = 'replaced';
    const body = {
      resolve: (context: IResolveContext): unknown => {
        const resolve = context.resolve.bind(context);
        const inherited = asMap(member.node(resolve));
        const own = asMap(resolve(bodyOf(ownFragment())));
        return {
          ...own,
          ...Object.fromEntries(
            CARRIED_OVER.map((key) => [key, this.attribute(key, own[key], inherited[key], resolve)]),
          ),
        };
      },
    };
    const ownFragment = replaceFragment(successor, () => fragmentFor('Resources', successor, body));
    if (markerOf(member.entry) !== undefined) member.ejectedNode = (resolve): unknown => resolve(body);
  }

  /** The old resource's attribute counts unless code sets the new one's, if only to nothing. */
  private attribute(key: string, own: unknown, inherited: unknown, resolve: Resolve): unknown {
    const { successor } = this;
    const overrides = overridesOf(successor);
    const byIndex = overrides[key];
    if (key === 'DependsOn' && isDataMap(byIndex) && dependenciesOf(successor).length === 0) {
      const names = asList(resolve(Object.values({ ...asList(inherited), ...byIndex })));
      return names.length > 0 ? names : undefined;
    }
    const option = lowerFirst(key);
    const isSet = key in overrides || (option in successor.cfnOptions && !this.ownOptions.includes(option));
    return isSet ? own : (own ?? inherited);
  }

  /** Warns of what the new resource gives up. It resolves nothing, since that would fix an L2's lazy values early. */
  review(report: Report): void {
    this.reviewPolicies(report);
    this.reviewDependencies(report);
    this.reviewLateEdits(report);
  }

  private reviewPolicies(report: Report): void {
    const { old, successor } = this;
    const { entry } = this.member;
    for (const key of POLICY_ATTRIBUTES) {
      const fallback = defaultPolicy(entry.node, key);
      const written = policyOf(old, key) ?? fallback;
      const isDeleted = key in overridesOf(successor) && overridesOf(successor)[key] === undefined;
      const own = isDeleted ? fallback : policyOf(successor, key);
      if (own === undefined || !mayKeepLess(written, own)) continue;
      const message = `${successor.node.path} weakens the ${key} of '${entry.name}' from ${written} to ${own}; give it a removal policy that keeps as much`;
      report.add('POLICY_WEAKENED', below(entry.place, key), message);
    }
  }

  private reviewDependencies(report: Report): void {
    const { old, successor } = this;
    const { entry } = this.member;
    const [before, own] = [dependencyNames(old), dependencyNames(successor)];
    const dropped = own.length === 0 ? [] : before.filter((name) => !own.includes(name));
    if (dropped.length > 0) {
      const message = `${successor.node.path} has dependencies of its own, so '${entry.name}' no longer depends on ${dropped.join(', ')}; add them if they still matter`;
      report.add('DEPENDENCY_DROPPED', keyOf(entry.place, 'DependsOn'), message);
    }
  }

  /** An aspect may reach both resources, so a change that the new one has too is not lost. */
  private reviewLateEdits(report: Report): void {
    const { entry } = this.member;
    const [now, own] = [settingsOf(this.old), settingsOf(this.successor)];
    const lost = Object.keys({ ...this.oldSettings, ...now }).filter(
      (key) => !sameData(now[key], this.oldSettings[key]) && !sameData(now[key], own[key]),
    );
    if (lost.length === 0) return;
    const message = `code sets ${lost.join(', ')} on '${entry.name}' after ${this.successor.node.path} replaced it, which has no effect; edit the new resource`;
    report.add('EDIT_IGNORED', keyOf(entry.place), message);
  }
}

/** What code can set on a resource, of all that doesn't carry over. */
function settingsOf(resource: CfnResource): DataMap {
  const { metadata, creationPolicy, updatePolicy } = resource.cfnOptions;
  const { Properties: properties, ...attributes } = withoutKeys(overridesOf(resource), CARRIED_OVER);
  return {
    ...editableFieldsOf(resource),
    ...asMap(properties),
    ...attributes,
    metadata: withoutKeys(metadata ?? {}, [PATH_METADATA]),
    creationPolicy,
    updatePolicy,
  };
}

function policyOf(resource: CfnResource, key: string): string | undefined {
  const policy = overridesOf(resource)[key] ?? (resource.cfnOptions as DataMap)[lowerFirst(key)];
  return policy === undefined || (typeof policy === 'string' && !Token.isUnresolved(policy)) ? policy : 'a function';
}

function dependencyNames(resource: CfnResource): unknown[] {
  const overridden = overridesOf(resource).DependsOn;
  return [...dependenciesOf(resource).map(logicalIdOf), ...(isMap(overridden) ? [] : asList(overridden))];
}
