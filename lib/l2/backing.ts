import { CfnResource, IResolveContext, Resource, Token } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { logicalIdOf } from '../cdk/internals';
import { peek } from '../cdk/peek';
import { referenceTo } from '../cdk/references';
import { Decoder } from '../include/decode/decoder';
import { refusalFor, Refuse } from '../include/edits/edit-maps';
import { Inclusion } from '../include/inclusion';
import { L2_ID, Member, Resolve } from '../include/members/member';
import { loadModule } from '../loading/load-module';
import { asMap, DataMap, isMap, isTrue, Path, sameData, valueAt } from '../template/data/data';
import { keyOf, Place } from '../template/diagnostics/place';
import { templateError } from '../template/diagnostics/report';
import { valuesAt } from '../template/language/intrinsics';
import { usesInValue } from '../template/language/names';
import { globalsFor, withGlobals } from '../template/language/sam-names';
import { isSamType } from '../template/language/sam-types';
import { typeOf } from '../template/model/attributes';
import { L2Kind, L2Options, L2s, RESOURCE_TYPES } from './kinds';

const backings = new WeakMap<Member, Backing>();

/** The included resource behind an L2: what the L2 reads of it and of its neighbours, and how it adds to it. */
export class Backing {
  /** What the getter has been given so far. */
  options: L2Options = {};
  private wrapper?: unknown;

  private constructor(
    readonly member: Member,
    private readonly inclusion: Inclusion,
  ) {}

  static of(member: Member, inclusion: Inclusion): Backing {
    const backing = backings.get(member) ?? new Backing(member, inclusion);
    backings.set(member, backing);
    return backing;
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
    const types = RESOURCE_TYPES[kind];
    if (!types.includes(this.type))
      throw new Error(`the resource '${this.name}' is of type ${this.type}, not ${types.join(' or ')}`);
    this.takeOptions(options);
    this.wrapper ??= this.member.state === 'replaced' ? this.replacingL2() : this.build(kind);
    return this.wrapper as L2s[K];
  }

  /** The resource as it would be emitted now, but for its lazy values. */
  node(): DataMap {
    const node = { resolve: (context: IResolveContext) => this.member.node(context.resolve.bind(context)) };
    return asMap(peek(this.resource, node));
  }

  /** All that a property can come to, with edits and SAM's `Globals`. It is `undefined` in a branch that lacks it. */
  values(...path: Path): unknown[] {
    const properties = valuesAt(this.node(), ['Properties']).map((own) => withGlobals(this.globals(), asMap(own)));
    return properties.flatMap((each) => valuesAt(each, path));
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

  attribute(name: string): string {
    return Token.asString(referenceTo(this.resource, name));
  }

  /** A token for the name of a resource that SAM generates for this one, or for an attribute of it. */
  generated(suffix: string, attribute?: string): string {
    const name = this.name + suffix;
    const value = attribute === undefined ? { Ref: name } : { 'Fn::GetAtt': [name, attribute] };
    return new Decoder(this.member.entry, this.inclusion.namespace).token(value).toString();
  }

  /** The template's resources of these types. */
  neighbours(...types: string[]): Backing[] {
    return this.inclusion.namespace.members
      .filter(({ entry, isGone }) => entry.section === 'Resources' && types.includes(typeOf(entry)) && !isGone)
      .map((member) => Backing.of(member, this.inclusion));
  }

  /** The template's resources of a type whose property names this one. */
  referrers(type: string, property: string): Backing[] {
    return this.neighbours(type).filter((other) => other.values(property).some((value) => this.isNamedIn(value)));
  }

  /** Whether this resource may be missing where the others exist. */
  isOptionalFor(...others: Backing[]): boolean {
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
    return usesInValue('Resources', value).some(
      ({ name, kind }) => name === id && (kind === 'value' || kind === 'resource'),
    );
  }

  /** The template's resource, of one of these types, that a value stands for. */
  find(value: unknown, ...types: string[]): Backing | undefined {
    const [found, other] = this.neighbours(...types).filter((neighbour) => neighbour.isNamedIn(value));
    return other === undefined && !JSON.stringify(value ?? null).includes('"Fn::If"') ? found : undefined;
  }

  /** Adds to the resource at emission. An addition that has nowhere to go is refused at once. */
  add(change: (node: unknown, resolve: Resolve, refuse: Refuse) => unknown): void {
    this.expectIncluded();
    const refuse = refusalFor(this.member.entry);
    change(this.node(), (value): unknown => peek(this.resource, value), refuse);
    this.member.additions.push({ exist: () => true, applyTo: (node, resolve) => change(node, resolve, refuse) });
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
    this.inclusion.plan.report.add('WRAPPER_INCOMPLETE', this.placeOf(path), message);
  }

  /** The part of `Globals` that reaches this resource, with the names that elements have now. */
  globals(): DataMap {
    if (!this.isSam) return {};
    const { plan, namespace } = this.inclusion;
    const sections = plan.template
      .wholeSections('Globals')
      .map((entry): unknown => peek(this.resource, namespace.renamed(entry)));
    const ignored = valueAt(this.member.entry.node, 'IgnoreGlobals');
    return sections.map((section) => globalsFor(this.type, section, ignored)).reduce(withGlobals, {});
  }

  private placeOf(path: Path): Place {
    return keyOf(this.member.entry.place, ...(path.length === 0 ? [] : ['Properties', ...path]));
  }

  private build(kind: L2Kind): unknown {
    if (this.resource.constructor === CfnResource)
      this.refuse("it is in 'dehydratedResources', and so has no L1 to build on");
    try {
      return (loadModule(`../l2/${kind}`) as { wrap(backing: Backing): unknown }).wrap(this);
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
