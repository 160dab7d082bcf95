import { CfnElement, CfnParameter, CfnResource, IResolvable, Stack } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import { isSynthesized, logicalIdOf } from '../../cdk/internals/elements';
import { referenceTo } from '../../cdk/tokens/references';
import { isList } from '../../template/data/data';
import { Report } from '../../template/diagnostics/report';
import { callOf } from '../../template/language/intrinsics';
import { Section } from '../../template/language/sections';
import { ElementEntry, Entry } from '../../template/model/entry';
import { Template } from '../../template/model/template';
import { Transforms } from '../../template/model/transforms';
import { isTextSite, NameKind, NameUse, Rewrite, splitAttribute } from '../../template/names/name-use';
import { rewriteEntry } from '../../template/names/names';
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
  /** Whether the CDK is putting the stack's template together just now. */
  isAssembling = false;
  private readonly byEntry = new Map<ElementEntry, Member>();

  constructor(
    readonly include: Construct,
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

  /** Like `elementFor`, but a name that a transform derives leads to the resource that it is derived from. */
  elementBehind(kind: NameKind, name: string): CfnElement | undefined {
    const target = this.plan.scope.find(kind, name);
    return target?.origin === 'derived' ? this.byEntry.get(target.entry)?.element : this.elementFor(kind, name);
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

  /** What a name is called in the stack's template, if that differs. */
  readonly rename = (use: NameUse): Rewrite => {
    const target = use.pattern === undefined ? this.plan.scope.find(use.kind, use.name) : undefined;
    if (target === undefined || target.origin === 'generated') return undefined;
    const element = this.elementBehind(use.kind, use.name);
    if (element === undefined) return undefined;
    const isLocal = element.stack === this.stack;
    if (use.site === 'DependsOn' && !(isLocal && isSynthesized(element as CfnResource))) return 'drop';
    if (!isLocal) return isTextSite(use.site) ? undefined : { value: referenceTo(element, use.attribute) };
    const name = logicalIdOf(element) + (target.origin === 'derived' ? target.suffix : '');
    return name === use.name ? undefined : { name };
  };

  /** The CDK's own reference to an element that has been built. */
  reference(kind: NameKind, name: string, attribute: string | undefined): IResolvable | undefined {
    const element = this.elementFor(kind, name);
    return element && referenceTo(element, attribute);
  }
}
