import { Annotations, CfnElement, CfnParameter, CfnResource, IResolveContext, NestedStack, Token } from 'aws-cdk-lib';
import { Construct, IConstruct } from 'constructs';
import { scratchStack } from '../cdk/classes/scratch';
import { skipCreationTraces } from '../cdk/internals/elements';
import { incompatibleCdk } from '../cdk/internals/version';
import { detach } from '../cdk/tree/construct-tree';
import { keepParametersFaithful } from '../cdk/tree/cross-stack';
import { addTwins } from '../late-typed/twins';
import { warnOfLocalPaths } from '../template/checks/local-files';
import { DataMap } from '../template/data/data';
import { Diagnostic } from '../template/diagnostics/diagnostic';
import { formatHeadline } from '../template/diagnostics/format';
import { didYouMean } from '../template/diagnostics/nearest';
import { Report } from '../template/diagnostics/report';
import { nounOf, Section } from '../template/language/sections';
import { typeOf } from '../template/model/attributes';
import { isResource } from '../template/model/entry';
import { SNAPSHOT_KINDS } from '../template/updates/snapshot-kinds';
import { addAssetMetadata } from './assets/asset-metadata';
import { warnOfEditedArchitectures } from './assets/image-platform';
import { nestStack } from './assets/nested-stacks';
import { PackagedFile, packageFiles } from './assets/package-files';
import { buildElements, constructIdOf } from './decode/build';
import { MissingProperties } from './decode/missing-properties';
import { followChildNames } from './emit/child-names';
import { ParameterStandIns } from './emit/parameter-stand-ins';
import { StackTemplate } from './emit/stack-template';
import { warnOfUnreached } from './emit/unreached-aspects';
import { StackInclude } from './finished/stack-include';
import { expectTakenOver, expectUntouchedMarker } from './members/cut-resources';
import { removeResource } from './members/handover';
import { Member } from './members/member';
import { Namespace } from './members/namespace';
import { Replacement, successorIn } from './members/replacement';
import { declaresOutput } from './plan/child-interface';
import { KEEPS_MARKERS } from './plan/command-props';
import { isStackType, planLateChild, PlanTree, STACK } from './plan/plan-tree';
import { CfnIncludeProps } from './plan/props';

/** Builds the include for a child template that has been planned already. */
export type IncludeChild<Include> = (scope: Construct, id: string, plan: PlanTree) => [Include, IncludeState<Include>];

interface Loaded<Include> {
  readonly stack: NestedStack;
  readonly includedTemplate: Include;
}

interface Child<Include> {
  readonly loaded: Loaded<Include>;
  readonly includeState: IncludeState<Include>;
}

/** The state of one include, from its plan to its part in the stack's template. `Include` is the public construct. */
export class IncludeState<Include = unknown> implements StackInclude {
  readonly plan: PlanTree;
  readonly namespace: Namespace;
  readonly renewed = new Set<Member>();
  private readonly packaged: readonly PackagedFile[];
  private readonly missing: MissingProperties;
  private readonly standIns: ParameterStandIns;
  private readonly children = new Map<Member, Child<Include>>();
  private readonly replacements: Replacement[] = [];
  /** The outputs that code has asked of stacks that were not loaded then. */
  private readonly askedOutputs: [Member, string][] = [];

  private failedLoad?: Error;

  constructor(
    readonly construct: Construct,
    planned: PlanTree,
    private readonly includeChild: IncludeChild<Include>,
  ) {
    // Making the scratch stack is what tries the CDK's internals.
    scratchStack();
    skipCreationTraces(construct);
    const { plan, files } = planned.props.packageLocalFiles
      ? packageFiles(construct, planned)
      : { plan: planned, files: [] };
    this.plan = plan;
    this.packaged = files;
    this.namespace = new Namespace(construct, plan);
    this.missing = new MissingProperties(plan);
    this.standIns = new ParameterStandIns(construct);
    buildElements(construct, plan, this.namespace, this.missing);
    addAssetMetadata(files, plan, this.namespace);
    for (const [name, child] of plan.children) this.nest(name, child);
    StackTemplate.of(this.namespace.stack).add(this);
    plan.report.listen((diagnostic) => {
      const text = formatHeadline(diagnostic) + (diagnostic.path === '' ? '' : ` (at ${diagnostic.path})`);
      // An annotation is resolved like any text, so nothing in it may pass for a token.
      Annotations.of(construct).addWarningV2(
        `cdk-cfn-include:${diagnostic.code}`,
        text.replaceAll('{Token[', '{Token ['),
      );
    });
  }

  get diagnostics(): Diagnostic[] {
    const report = new Report();
    for (const diagnostic of this.plan.report.diagnostics) report.record(diagnostic);
    this.review(report);
    return [
      ...report.diagnostics,
      ...[...this.children.values()].flatMap(({ includeState }) => includeState.diagnostics),
    ];
  }

  /** What the CDK searches for references. The sections themselves go in when the stack's template is complete. */
  fragment(context: IResolveContext): unknown {
    const { plan, namespace } = this;
    if (context.preparing) {
      keepParametersFaithful(namespace.stack);
      return plan.holdsTokens ? plan.template.carried.map((entry) => namespace.renamed(entry)) : [];
    }
    if (!namespace.isAssembling) throw incompatibleCdk('stacks put their templates together differently');
    return {};
  }

  finish(template: DataMap): DataMap {
    if (this.failedLoad !== undefined) throw this.failedLoad;
    if (!this.plan.props[KEEPS_MARKERS]) expectTakenOver(this.namespace);
    this.review(this.plan.report);
    warnOfUnreached(this.namespace, (member) => this.children.has(member));
    return [...this.children].reduce(
      (result, [member, { includeState }]) => followChildNames(result, member, includeState.namespace),
      this.standIns.putValuesIn(template),
    );
  }

  elements(section: Section): Record<string, CfnElement> {
    // With no prototype, `constructor` is a name like any other.
    const record = Object.create(null) as Record<string, CfnElement>;
    for (const { entry, element, state } of this.namespace.members) {
      if (entry.section === section && state !== 'removed') record[entry.name] = element;
    }
    return record;
  }

  member(section: Section, name: string): Member {
    const member = this.namespace.member(section, name);
    if (member !== undefined && member.state !== 'removed') return member;
    throw new Error(
      `${this.plan.template.place.source.file} has no ${nounOf(section)} '${name}'${member === undefined ? this.whyMissing(section, name) : ' any more; it was removed'}`,
    );
  }

  parameterToUse(name: string): CfnParameter {
    const replaced = this.plan.replacedParameters.get(name);
    return replaced === undefined
      ? (this.member('Parameters', name).element as CfnParameter)
      : this.standIns.get(name, replaced);
  }

  nestedStack(logicalId: string): Loaded<Include> {
    const child = this.children.get(this.stackMember(logicalId));
    if (child !== undefined) return child.loaded;
    throw new Error(
      `the nested stack '${logicalId}' is not loaded; name it in 'loadNestedStacks', call loadNestedStack, or set 'packageLocalFiles'`,
    );
  }

  loadNestedStack(logicalId: string, props: CfnIncludeProps): Loaded<Include> {
    const member = this.stackMember(logicalId);
    if (this.children.has(member)) throw new Error(`the nested stack '${logicalId}' is loaded already`);
    if (member.state === 'replaced')
      throw new Error(`'${logicalId}' was replaced, so it can't be loaded as a nested stack`);
    const child = planLateChild(this.plan, logicalId, props);
    for (const [, output] of this.askedOutputs.filter(([asked]) => asked === member)) requireOutput(child, output);
    try {
      return this.nest(logicalId, child);
    } catch (error) {
      // The stack resource points at a child that is half built. Deploying that would delete what it lacks.
      this.failedLoad = error as Error;
      throw error;
    }
  }

  nestedStackOutput(stackId: string, outputName: string): string {
    const member = this.stackMember(stackId);
    const child = this.children.get(member)?.includeState;
    if (child === undefined) this.askedOutputs.push([member, outputName]);
    else requireOutput(child.plan, outputName);
    return Token.asString((member.element as CfnResource).getAtt(`Outputs.${outputName}`));
  }

  remove(logicalId: string): void {
    const member = this.member('Resources', logicalId);
    this.unload(member);
    removeResource(member);
  }

  replace(logicalId: string, construct: IConstruct): void {
    const member = this.member('Resources', logicalId);
    if (member.state === 'replaced')
      throw new Error(`'${logicalId}' was replaced already, by ${member.element.node.path}`);
    if (member.additions.exist() && !this.children.has(member))
      throw new Error(
        `an L2 has added to the properties of '${logicalId}', and those don't carry over; replace it first, and make that call on the new construct`,
      );
    expectUntouchedMarker(member);
    const successor = successorIn(construct, member);
    const holder = this.namespace.members.find(({ element }) => element === successor);
    if (holder !== undefined)
      throw new Error(
        `${successor.node.path} stands for '${holder.entry.name}', so it cannot replace '${logicalId}' too`,
      );
    this.replacements.push(new Replacement(member, successor));
    // `getResourceAs` gives this one from now on, and promises them.
    addTwins(successor);
    this.unload(member);
  }

  renewOnChange(logicalId: string): void {
    const member = this.member('Resources', logicalId);
    const type = typeOf(member.entry);
    if (!SNAPSHOT_KINDS.has(type))
      throw new Error(
        `'${logicalId}' is of type ${type}, which is no snapshot; renewOnChange takes ${[...SNAPSHOT_KINDS.keys()].join(', ')}`,
      );
    this.renewed.add(member);
  }

  private nest(name: string, plan: PlanTree): Loaded<Include> {
    const member = this.member('Resources', name);
    const stack = nestStack(this.construct, member, plan, this.namespace);
    const [includedTemplate, includeState] = this.includeChild(stack, constructIdOf(name), plan);
    const loaded = { stack, includedTemplate };
    this.children.set(member, { loaded, includeState });
    return loaded;
  }

  private unload(member: Member): void {
    const child = this.children.get(member);
    if (child !== undefined) detach(child.loaded.stack);
    this.children.delete(member);
  }

  /** Warnings that later code can still make untrue, and that therefore become annotations only at synthesis. */
  private review(report: Report): void {
    for (const replacement of this.replacements) replacement.review(report);
    this.missing.report(this.namespace, (member) => this.children.has(member), report);
    warnOfEditedArchitectures(this.packaged, this.namespace, report);
    if (this.plan.props.packageLocalFiles) return;
    const remaining = this.plan.pathProperties.filter(({ entry, path }) => {
      const member = isResource(entry) ? this.namespace.member('Resources', entry.name) : undefined;
      return (
        member === undefined ||
        (member.state === 'included' && !this.children.has(member) && !member.hasEditedProperty(String(path[1])))
      );
    });
    warnOfLocalPaths(remaining, report);
  }

  private stackMember(logicalId: string): Member {
    const member = this.member('Resources', logicalId);
    const type = typeOf(member.entry);
    if (!isStackType(type)) throw new Error(`'${logicalId}' is of type ${type}, not ${STACK}`);
    return member;
  }

  private whyMissing(section: Section, name: string): string {
    const { scope, props, template, replacedParameters } = this.plan;
    if (section === 'Parameters' && replacedParameters.has(name)) return " any more; 'parameters' replaces it";
    const loop = scope.loopYielding(section, name);
    if (loop !== undefined) {
      return `; '${loop.name}' would yield it, ${props.expandLoops ? "but its collection is not known; give its parameter in 'parameters'" : "so set 'expandLoops: true'"}`;
    }
    if (section === 'Resources' && scope.find('resource', name)?.origin === 'derived')
      return '; a transform generates it at deployment';
    const names = [...template.elements[section].keys()];
    return (
      didYouMean(name, names) ||
      (names.length === 0
        ? ''
        : `; it has ${names
            .slice(0, 10)
            .map((known) => `'${known}'`)
            .join(', ')}${names.length > 10 ? ' and more' : ''}`)
    );
  }
}

function requireOutput(child: PlanTree, name: string): void {
  if (declaresOutput(child, name)) return;
  throw new Error(
    `${child.template.place.source.file} has no output '${name}'${didYouMean(name, child.template.elements.Outputs.keys())}`,
  );
}
