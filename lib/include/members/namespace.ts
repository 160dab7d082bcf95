import { createHash } from 'node:crypto';
import { CfnElement, CfnParameter, CfnResource, IResolvable, IResolveContext, ScopedAws, Stack } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import { isSynthesized, logicalIdOf, referenceToValue } from '../../cdk/internals';
import { referenceTo } from '../../cdk/references';
import { isList, isMap, mapValues } from '../../template/data/data';
import { Report, templateError } from '../../template/diagnostics/report';
import { branchesOf, callOf, isDataMap } from '../../template/language/intrinsics';
import { isTextSite, NameKind, NameUse, Rewrite, splitAttribute } from '../../template/language/name-use';
import { rewriteEntry, rewriteValue } from '../../template/language/names';
import { Section } from '../../template/language/sections';
import { ElementEntry, Entry } from '../../template/model/entry';
import { Template } from '../../template/model/template';
import { Transforms } from '../../template/model/transforms';
import { Plan } from '../plan/plan';
import { Member, MemberHost } from './member';

/** The constructs behind the names of one include. Names are looked up late, so renaming is followed everywhere. */
export class Namespace implements MemberHost {
  readonly stack: Stack;
  readonly template: Template;
  readonly transforms: Transforms;
  readonly report: Report;
  readonly holdsTokens: boolean;
  /** Whether everything that a value can refer to has been built. */
  isComplete = false;
  private readonly byEntry = new Map<ElementEntry, Member>();
  private valueOwner?: CfnResource;

  constructor(
    private readonly include: Construct,
    private readonly plan: Plan,
  ) {
    this.stack = Stack.of(include);
    ({
      template: this.template,
      transforms: this.transforms,
      report: this.report,
      holdsTokens: this.holdsTokens,
    } = plan);
  }

  add(entry: ElementEntry, element: CfnElement): Member {
    const member = new Member(entry, element, this);
    this.byEntry.set(entry, member);
    return member;
  }

  /** In file order, within each section. */
  get members(): Member[] {
    return [...this.byEntry.values()];
  }

  member(section: Section, name: string): Member | undefined {
    const entry = this.template.elements[section].get(name);
    return entry && this.byEntry.get(entry);
  }

  elementFor(kind: NameKind, name: string): CfnElement | undefined {
    const target = this.plan.scope.find(kind, name);
    if (target?.origin === 'external') return this.plan.externals.get(name)?.element;
    return target?.origin === 'declared' ? this.byEntry.get(target.entry)?.element : undefined;
  }

  externalParameterType(name: string): string | undefined {
    const element = this.plan.externals.get(name)?.element;
    return element instanceof CfnParameter ? element.type : undefined;
  }

  /** The CDK's own reference, if `value` is a plain `Ref` or `Fn::GetAtt` to an element that has been built. */
  referenceFor(value: unknown): IResolvable | undefined {
    const { name: site, argument } = callOf(value) ?? {};
    if (site === 'Ref') return typeof argument === 'string' ? this.reference('value', argument, undefined) : undefined;
    if (site !== 'Fn::GetAtt') return undefined;
    const parts = isList(argument) ? argument : [argument];
    if (!parts.every((part) => typeof part === 'string')) return undefined;
    const { name, attribute } = splitAttribute(parts.join('.'));
    return attribute === undefined ? undefined : this.reference('resource', name, attribute);
  }

  renamed(entry: Entry): unknown {
    const isStale = entry.uses.some((use) => this.rename(use) !== undefined);
    return isStale ? rewriteEntry(entry, this.rename) : entry.node;
  }

  /** Renames only where names are plain text, as they still are in an edited script or hook. */
  renamedInText(entry: ElementEntry, node: unknown): unknown {
    const isStale = entry.uses.some((use) => isTextSite(use.site) && this.rename(use) !== undefined);
    return isStale
      ? rewriteEntry({ ...entry, node }, (use) => (isTextSite(use.site) ? this.rename(use) : undefined))
      : node;
  }

  /** A value from `entry` as the stack that resolves it has to write it. */
  resolveValue(entry: ElementEntry, value: unknown, isListValue: () => boolean, context: IResolveContext): unknown {
    return Stack.of(context.scope) === this.stack
      ? rewriteValue(entry.section, value, this.rename)
      : this.forOtherStack(entry, value, isListValue());
  }

  /** What a name is called in the stack's template, if that differs. */
  readonly rename = (use: NameUse): Rewrite => {
    const target = use.pattern === undefined ? this.plan.scope.find(use.kind, use.name) : undefined;
    if (target === undefined || target.origin === 'generated') return undefined;
    const element =
      target.origin === 'external'
        ? this.plan.externals.get(use.name)?.element
        : this.byEntry.get(target.entry)?.element;
    if (element === undefined) return undefined;
    const isLocal = element.stack === this.stack;
    if (use.site === 'DependsOn' && !(isLocal && isSynthesized(element as CfnResource))) return 'drop';
    if (!isLocal) return isTextSite(use.site) ? undefined : { value: referenceTo(element, use.attribute) };
    const name = logicalIdOf(element) + (target.origin === 'derived' ? target.suffix : '');
    return name === use.name ? undefined : { name };
  };

  private reference(kind: NameKind, name: string, attribute: string | undefined): IResolvable | undefined {
    const element = this.elementFor(kind, name);
    return element && referenceTo(element, attribute);
  }

  private forOtherStack(entry: ElementEntry, value: unknown, isListValue: boolean): unknown {
    if (isList(value)) return value.map((item) => this.forOtherStack(entry, item, false));
    if (isMap(value) && callOf(value) === undefined)
      return mapValues(value, (item) => this.forOtherStack(entry, item, false));
    const homebound: NameUse[] = [];
    const travelling = rewriteValue(entry.section, value, (use) => {
      const { name, kind, site, attribute } = use;
      if (isTextSite(site)) return this.rename(use);
      if (name === 'AWS::StackName') return { value: new ScopedAws(this.stack).stackName };
      if (name === 'AWS::StackId') return { value: new ScopedAws(this.stack).stackId };
      if (name.startsWith('AWS::')) return undefined;
      const isPlain =
        (kind === 'value' || (kind === 'resource' && site !== 'Ref' && typeof attribute === 'string')) &&
        use.pattern === undefined;
      const reference = isPlain ? this.reference(kind, name, attribute as string | undefined) : undefined;
      if (reference === undefined) homebound.push(use);
      return reference && { value: reference };
    });
    const [use] = homebound;
    if (use === undefined) return travelling;
    // Conditions, mappings and generated resources exist only here, so this stack works the value out and hands it on.
    if (
      branchesOf(value)
        .flat()
        .some((branch) => isDataMap(branch))
    ) {
      throw templateError(
        'EDIT_NOT_APPLICABLE',
        entry.place,
        `a value of '${entry.name}' is a map that depends on '${use.name}', so another stack can't use it; only text and lists cross stacks`,
      );
    }
    const name = `Value${createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12)}`;
    const local = { resolve: (): unknown => rewriteValue(entry.section, value, this.rename) };
    return referenceToValue(this.owner(), name, local, isListValue);
  }

  /** A reference needs a target in this stack. This one is never in the template. */
  private owner(): CfnResource {
    if (this.valueOwner === undefined) {
      this.valueOwner = new CfnResource(this.include, '$Values', { type: 'Custom::Values' });
      this.include.node.tryRemoveChild('$Values');
    }
    return this.valueOwner;
  }
}
