import { CfnResource, IResolveContext, Resource, Token } from 'aws-cdk-lib';
import type { Grant } from 'aws-cdk-lib/aws-iam';
import { IConstruct } from 'constructs';
import { logicalIdOf } from '../../cdk/internals/elements';
import { referenceTo } from '../../cdk/tokens/references';
import { resolveEarly } from '../../cdk/tokens/resolve-early';
import { Decoder } from '../../include/decode/decoder';
import { refusalFor, Refuse } from '../../include/edits/edit-maps';
import { IncludeState } from '../../include/include-state';
import { evaluatorFor } from '../../include/members/export-names';
import { L2_ID, Member, Resolve } from '../../include/members/member';
import { POLICY_TYPES, subjectsOf } from '../../include/policies/written-policies';
import { loadModule } from '../../loading/load-module';
import { asMap, DataMap, isMap, isTrue, Path, sameData } from '../../template/data/data';
import { keyOf, Place } from '../../template/diagnostics/place';
import { templateError } from '../../template/diagnostics/report';
import { holdsFunction, valuesAt } from '../../template/language/intrinsics';
import { markerOf, typeOf } from '../../template/model/attributes';
import { Evaluator } from '../../template/model/evaluator';
import { mayNameResource } from '../../template/names/name-use';
import { usesInValue } from '../../template/names/names';
import { joinGlobals, propertiesWithGlobals } from '../../template/sam/globals';
import { isSamType } from '../../template/sam/schema';
import { deployedType, typesThatBecome } from '../../template/sam/table';
import { KINDS, L2Kind, L2Options, L2s } from './kinds';

const wrappedResources = new WeakMap<Member, WrappedResource>();

/** The included resource behind an L2: what the L2 reads of it and of its neighbours, and how it adds to it. */
export class WrappedResource {
  /** What the getter has been given so far. */
  options: L2Options = {};
  private wrapper?: unknown;

  private constructor(
    readonly member: Member,
    private readonly includeState: IncludeState,
  ) {}

  static of(member: Member, includeState: IncludeState): WrappedResource {
    const wrapped = wrappedResources.get(member) ?? new WrappedResource(member, includeState);
    wrappedResources.set(member, wrapped);
    return wrapped;
  }

  get name(): string {
    return this.member.entry.name;
  }

  get type(): string {
    return typeOf(this.member.entry);
  }

  get resource(): CfnResource {
    return this.member.element as CfnResource;
  }

  get isSam(): boolean {
    return isSamType(this.type);
  }

  /** The resource's L2, which is the same object each time. */
  l2<K extends L2Kind>(kind: K, options: L2Options = {}): L2s[K] {
    const types = typesThatBecome(KINDS[kind].type);
    if (!types.includes(this.type))
      throw new Error(`the resource '${this.name}' is of type ${this.type}, not ${types.join(' or ')}`);
    this.expectKnown();
    this.takeOptions(options);
    this.wrapper ??= this.member.state === 'replaced' ? this.replacingL2() : this.build(kind);
    return this.wrapper as L2s[K];
  }

  /** The resource as it would be emitted now, but for its lazy values. */
  node(): DataMap {
    const { member } = this;
    this.expectKnown();
    const node = {
      resolve: (context: IResolveContext): unknown => {
        const resolve = context.resolve.bind(context);
        return member.ejectedNode?.(resolve) ?? member.node(resolve);
      },
    };
    return asMap(resolveEarly(this.resource, node));
  }

  /** Its properties with edits and SAM's `Globals`, and with the names that elements have now. */
  properties(): DataMap {
    const { plan, namespace } = this.includeState;
    const sections = this.isSam ? plan.template.wholeSections('Globals') : [];
    const globals = joinGlobals(sections.map((entry) => resolveEarly(this.resource, namespace.renamed(entry))));
    return propertiesWithGlobals(this.node(), globals);
  }

  /** All that a property can come to. It is `undefined` in a branch that lacks it. */
  values(...path: Path): unknown[] {
    return valuesAt(this.properties(), path);
  }

  /** Whether a property is there in any branch. */
  has(...path: Path): boolean {
    return this.values(...path).some((value) => value !== undefined);
  }

  /** A boolean property that an L2 has to know now. */
  flag(property: string): boolean {
    const values = this.values(property);
    const isKnown = values.every((value) => !isMap(value)) && new Set(values.map(isTrue)).size === 1;
    return isKnown
      ? isTrue(values[0])
      : this.refuse(
          `its ${property} is known only at deployment; set it on the L1, or give its parameter in 'parameters'`,
          property,
        );
  }

  /** For comparing values by what they come to, rather than by how they are spelt. */
  get evaluator(): Evaluator {
    return evaluatorFor(this.includeState.namespace);
  }

  attribute(name: string): string {
    return Token.asString(referenceTo(this.resource, name));
  }

  /** A token for the name of a resource that SAM generates for this one, or for an attribute of it. */
  generated(suffix: string, attribute?: string): string {
    const name = this.name + suffix;
    const value = attribute === undefined ? { Ref: name } : { 'Fn::GetAtt': [name, attribute] };
    return new Decoder(this.member.entry, this.includeState.namespace).token(value).toString();
  }

  /** The template's resources of these types, and SAM's that become them. */
  neighbours(...types: string[]): WrappedResource[] {
    return this.includeState.namespace.members
      .filter(
        ({ entry, isGone }) => entry.section === 'Resources' && types.includes(deployedType(typeOf(entry))) && !isGone,
      )
      .map((member) => WrappedResource.of(member, this.includeState));
  }

  /** The template's resources of a type whose property names this one. */
  referrers(type: string, property: string): WrappedResource[] {
    return this.neighbours(type).filter((other) => other.values(property).some((value) => this.isNamedIn(value)));
  }

  /** The template's resources that this one is the policy of. */
  subjects(): WrappedResource[] {
    const candidates = this.neighbours(POLICY_TYPES.get(this.type)?.on ?? '');
    const resources = new Map(candidates.map((each) => [logicalIdOf(each.resource), onDemand(each)]));
    return subjectsOf(this.node(), resources).ids.flatMap((id) => resources.get(id)?.wrapped ?? []);
  }

  /** Whether this resource may be missing where the others exist. */
  isOptionalFor(...others: WrappedResource[]): boolean {
    const own = this.resource.cfnOptions.condition;
    return own !== undefined && others.every(({ resource }) => resource.cfnOptions.condition !== own);
  }

  /** For what a resource can have only one of. */
  expectNone(type: string, property: string): void {
    const [written] = this.referrers(type, property);
    if (written !== undefined)
      this.refuse(`it can have only one ${type}, and has '${written.name}'; edit that resource`);
  }

  isNamedIn(value: unknown, suffix = ''): boolean {
    const id = logicalIdOf(this.resource) + suffix;
    return usesInValue('Resources', value).some(({ name, kind }) => name === id && mayNameResource(kind));
  }

  /** The template's resource, of one of these types, that a value stands for. */
  find(value: unknown, ...types: string[]): WrappedResource | undefined {
    const [found, other] = this.neighbours(...types).filter((neighbour) => neighbour.isNamedIn(value));
    return other === undefined && !holdsFunction(value, 'Fn::If') ? found : undefined;
  }

  /** Adds to the resource at emission. An addition that has nowhere to go is refused at once. */
  add(change: (node: unknown, resolve: Resolve, refuse: Refuse) => unknown): void {
    this.expectIncluded();
    const refuse = refusalFor(this.member.entry);
    change(this.node(), (value): unknown => resolveEarly(this.resource, value), refuse);
    this.member.additions.changes.push((node, resolve) => change(node, resolve, refuse));
  }

  /** The CDK drops a grant to a service where the resource has no policy of its own. */
  expectGranted(grant: Grant, what: string): Grant {
    return grant.success ? grant : this.refuse(`${what} can be granted only to a role, a user or a group`);
  }

  /** After a replacement, what the template says of the resource no longer holds. */
  expectIncluded(): void {
    if (this.member.state === 'replaced')
      this.refuse(`it was replaced by ${this.resource.node.path}; make this call on that construct`);
    if (this.member.isGone) this.refuse('it was removed');
  }

  refuse(reason: string, ...path: Path): never {
    throw templateError(
      'EDIT_NOT_APPLICABLE',
      this.placeOf(path),
      `the L2 of '${this.name}' can't do this, because ${reason}`,
    );
  }

  warn(message: string, ...path: Path): void {
    this.includeState.plan.report.add('WRAPPER_INCOMPLETE', this.placeOf(path), message);
  }

  /** A marker says nothing of its resource, which must not pass for a resource with no properties. */
  private expectKnown(): void {
    const marker = this.member.state === 'included' ? markerOf(this.member.entry) : undefined;
    if (marker === undefined) return;
    const message = `an L2 has to read '${this.name}', which was cut out of this file; make ${marker.construct} before this call`;
    throw templateError('CONSTRUCT_MISSING', this.placeOf([]), message);
  }

  private placeOf(path: Path): Place {
    return keyOf(this.member.entry.place, ...(path.length === 0 ? [] : ['Properties', ...path]));
  }

  private build(kind: L2Kind): unknown {
    if (this.resource.constructor === CfnResource)
      this.refuse("it is in 'dehydratedResources', and so has no L1 to build on");
    try {
      return (loadModule(`../l2/${KINDS[kind].folder}/${kind}`) as { wrap(wrapped: WrappedResource): unknown }).wrap(
        this,
      );
    } catch (error) {
      this.resource.node.tryRemoveChild(L2_ID);
      this.options = {};
      throw error;
    }
  }

  private replacingL2(): IConstruct {
    const { scope } = this.resource.node;
    if (scope !== undefined && Resource.isResource(scope) && scope.node.defaultChild === this.resource) return scope;
    return this.refuse(`it was replaced by the L1 ${this.resource.node.path}; replace it by an L2, or edit that L1`);
  }

  /** A key is looked at on each grant, so it can come later. Other options shape the L2 once. */
  private takeOptions(options: L2Options): void {
    for (const [name, value] of Object.entries(options).filter(([, given]) => given !== undefined)) {
      const earlier: unknown = Reflect.get(this.options, name);
      const isTooLate =
        earlier === undefined ? this.wrapper !== undefined && name !== 'encryptionKey' : !sameData(earlier, value);
      if (isTooLate)
        throw new Error(`the L2 of '${this.name}' was made with another '${name}'; give it in the first call`);
      this.options = { ...this.options, [name]: value as unknown };
    }
  }
}

/** Resolving a resource is slow, and a policy that refers to its subjects needs none of the others. */
function onDemand(wrapped: WrappedResource): { readonly wrapped: WrappedResource; readonly node: DataMap } {
  let node: DataMap | undefined;
  return {
    wrapped,
    get node(): DataMap {
      return (node ??= wrapped.node());
    },
  };
}
