import { CfnRule, Stack } from 'aws-cdk-lib';
import { interceptTemplate, logicalIdOf, replaceFragment } from '../../cdk/internals/elements';
import { BOOKKEEPING, bookkeepingElements } from '../../cdk/tree/bookkeeping';
import { isAttached, isInTree } from '../../cdk/tree/construct-tree';
import { asMap, DataMap } from '../../template/data/data';
import { restoreKeys } from '../../template/data/keys';
import { Report, throwIfErrors } from '../../template/diagnostics/report';
import { SECTIONS } from '../../template/language/sections';
import { FinishedStack } from '../finished/finished-stack';
import { StackInclude } from '../finished/stack-include';
import { Plan } from '../plan/plan';
import { joinPolicies } from '../policies/join-policies';
import { warnOfLargePolicies } from '../policies/policy-sizes';
import { checkFinished } from './finished-checks';
import { followConditions } from './follow-conditions';
import { addImpliedOrder } from './implied-order';
import { warnOfLocalPathsInCode } from './local-paths-in-code';
import { claimLogicalIds, Claims, reportClashesWithCode } from './logical-id-claims';
import { renewSnapshots, snapshotsToRenew, waitForParts } from './renew-snapshots';
import { dropRepeats } from './repeats';
import { addSharedSections } from './shared-sections';
import { warnOfStaleSnapshots } from './stale-snapshots';

const composers = new WeakMap<Stack, StackTemplate>();

/** Completes the template of a stack that holds includes: what they share, and what the CDK's own merge can't hold. */
export class StackTemplate {
  private readonly includes: StackInclude[] = [];

  private constructor(private readonly stack: Stack) {
    interceptTemplate(stack, (assemble) => this.compose(assemble));
  }

  static of(stack: Stack): StackTemplate {
    const composer = composers.get(stack) ?? new StackTemplate(stack);
    composers.set(stack, composer);
    return composer;
  }

  /** The plans of the includes in a stack. */
  static plansOf(stack: Stack): Plan[] {
    return composers.get(stack)?.includes.map(({ plan }) => plan) ?? [];
  }

  add(include: StackInclude): void {
    this.includes.push(include);
  }

  private compose(assemble: () => DataMap): unknown {
    const includes = this.includes.filter(({ construct }) => isInTree(construct));
    const faults = new Report();
    const claimed = claimLogicalIds(includes, faults);
    throwIfErrors([faults]);
    this.silenceBookkeeping(claimed);
    const shared = addSharedSections(this.assembled(assemble, claimed), includes, faults);
    throwIfErrors([faults]);
    const whole = includes.reduce((result, include) => include.finish(result), shared);
    const template = isUntouched(whole, includes) ? whole : this.lastPass(whole, includes);
    const order = new Set([...includes.flatMap(({ plan }) => plan.template.sectionOrder), ...Object.keys(template)]);
    const ordered = Object.fromEntries(
      [...order].filter((section) => Object.hasOwn(template, section)).map((section) => [section, template[section]]),
    );
    const isProtected =
      includes.some(({ plan }) => plan.hasProtectedKeys) ||
      [...claimed.values()].some((ids) => [...ids.keys()].some((id) => id in Object.prototype));
    return isProtected ? restoreKeys(ordered) : ordered;
  }

  private assembled(assemble: () => DataMap, claimed: Claims): DataMap {
    for (const { namespace } of this.includes) namespace.isAssembling = true;
    try {
      return assemble();
    } catch (error) {
      // The CDK refuses a logical ID that is there twice, and says neither where nor what to do.
      const faults = new Report();
      if (String(error).includes('already contains')) reportClashesWithCode(this.stack, claimed, faults);
      throwIfErrors([faults]);
      throw error;
    } finally {
      for (const { namespace } of this.includes) namespace.isAssembling = false;
    }
  }

  /** Makes right, and then checks, what comes of code meeting the templates. */
  private lastPass(template: DataMap, includes: readonly StackInclude[]): DataMap {
    const renewed = snapshotsToRenew(includes);
    const joined = followConditions(joinPolicies(FinishedStack.of(template, this.stack, includes)));
    const finished = addImpliedOrder(waitForParts(dropRepeats(joined), renewed));
    checkFinished(finished);
    warnOfLargePolicies(finished);
    warnOfLocalPathsInCode(finished);
    warnOfStaleSnapshots(finished, renewed);
    return renewSnapshots(finished, renewed);
  }

  /** A template that the CDK once wrote keeps its own. */
  private silenceBookkeeping(claimed: Claims): void {
    // The CDK's rule would read a resource that has the name of its parameter.
    const lacksParameter = claimed.get('Resources')?.get('BootstrapVersion')?.entry.section === 'Resources';
    for (const element of bookkeepingElements(this.stack)) {
      const owners = ['Resources', 'Rules', 'Conditions'].map((section) =>
        claimed.get(section)?.get(logicalIdOf(element)),
      );
      const isWritten = owners.some((owner) => owner !== undefined && owner.element !== element);
      if (isWritten || (lacksParameter && element instanceof CfnRule)) replaceFragment(element, () => ({}));
    }
  }
}

/** Whether the stack holds nothing but one template as it was written, which its plan has checked already. */
function isUntouched(template: DataMap, [first, ...others]: readonly StackInclude[]): boolean {
  if (first === undefined) return true;
  const { plan, namespace, renewed } = first;
  if (others.length > 0 || plan.holdsTokens || renewed.size > 0) return false;
  if (
    namespace.members.some(({ state, wasEdited, element }) => state !== 'included' || wasEdited || !isAttached(element))
  )
    return false;
  const computesNames = plan.template.entries.some(({ uses }) => uses.some(({ computed }) => computed));
  // Other names follow a new logical ID, but a computed one can't.
  if (computesNames && namespace.members.some(({ entry, element }) => logicalIdOf(element) !== entry.name))
    return false;
  const known = new Set([
    ...namespace.members.map(({ element }) => logicalIdOf(element)),
    ...BOOKKEEPING.map(([, id]) => id),
  ]);
  return SECTIONS.every((section) =>
    Object.keys(asMap(template[section])).every((name) => known.has(name) || name.startsWith('Fn::')),
  );
}
