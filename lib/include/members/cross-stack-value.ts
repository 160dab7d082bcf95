import { createHash } from 'node:crypto';
import { CfnElement, CfnOutput, CfnParameter, IResolvable, ScopedAws, Stack } from 'aws-cdk-lib';
import { arrivesAsParameter, markSecret } from '../../cdk/tree/cross-stack';
import { isList, isMap, mapValues, replaceData, valueAt } from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { templateError } from '../../template/diagnostics/report';
import { branchesOf, callOf, isDataMap } from '../../template/language/intrinsics';
import { textOfSub } from '../../template/language/sub';
import { ElementEntry } from '../../template/model/entry';
import { isTextSite, NameUse, Rewrite } from '../../template/names/name-use';
import { rewriteValue, usesInValue } from '../../template/names/names';
import { compareEnvironments, ENVIRONMENT_NAMES, environmentValue } from './environments';
import { isPortable, portableName } from './export-names';
import { Namespace } from './namespace';
import { valueReference } from './value-reference';

/** What a visitor returns to leave a name or a value as it is. */
const KEEP = undefined;

/** The functions whose results depend on the account and the region. */
const REGIONAL_FUNCTIONS = ['Fn::ImportValue', 'Fn::GetAZs', 'Fn::GetStackOutput'];

/**
 * A value of an included template on its way into another stack, where it must mean what it means at home.
 *
 * The names of the exports that this brings about are public, since deployed stacks import them.
 */
export class CrossStackValue {
  private readonly home: Stack;
  private readonly environments: ReturnType<typeof compareEnvironments>;

  constructor(
    private readonly namespace: Namespace,
    private readonly entry: ElementEntry,
    private readonly user: Stack,
    /** Whether the value stands in the name of an `Fn::ImportValue`. */
    private readonly isInImport = false,
  ) {
    this.home = namespace.stack;
    this.environments = compareEnvironments(this.home, user);
  }

  /**
   * `value` as the other stack has to write it. `!Sub '${Jobs.Arn}-x'` stays a function, with the CDK's reference to
   * `Jobs` in it. `!If [Live, a, b]` is handed over whole, since only the home stack has `Live`.
   */
  carry(value: unknown, isListValue: boolean): unknown {
    if (isList(value)) return value.map((item) => this.carry(item, false));
    if (isMap(value) && callOf(value) === undefined) return mapValues(value, (item) => this.carry(item, false));
    if (this.isInImport && this.wouldNestImport(value)) return this.exportName(value);
    const homebound = this.usesIn(value).find((use) => this.existsOnlyAtHome(use));
    if (homebound === undefined) return this.withReferences(this.withCallsAtHome(value));
    if (!branchesOf(value).flat().some(isDataMap)) return this.handOver(value, isListValue);
    const message = `a value of '${this.entry.name}' is a map that depends on '${homebound.name}', so another stack can't use it; only text and lists cross stacks`;
    throw templateError('EDIT_NOT_APPLICABLE', this.entry.place, message);
  }

  /** A reference to the value that an output has at synthesis. */
  handOverOutput(output: CfnOutput): IResolvable {
    const name = `Output${this.entry.name.replace(/[^A-Za-z0-9]/g, '')}`;
    const local = { resolve: (): unknown => output.value };
    const named = this.elementsIn(valueAt(this.entry.node, 'Value'));
    return valueReference(this.namespace, this.entry, { name, local, isList: false, named });
  }

  /** A reference to what the home stack works `value` out to. */
  private handOver(value: unknown, isListValue: boolean): IResolvable {
    const { namespace, entry } = this;
    const name = `Value${createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12)}`;
    const local = { resolve: (): unknown => rewriteValue(entry.section, value, namespace.rename) };
    const named = this.elementsIn(value);
    const reference = valueReference(namespace, entry, { name, local, isList: isListValue, named });
    if (named.some((element) => element instanceof CfnParameter && element.noEcho)) markSecret(reference);
    return reference;
  }

  /** The CDK has no reference to a condition, a mapping, a generated resource or a computed name. */
  private existsOnlyAtHome(use: NameUse): boolean {
    if (use.name.startsWith('AWS::')) return use.name === 'AWS::NotificationARNs';
    return !isTextSite(use.site) && this.referenceFor(use) === undefined;
  }

  private referenceFor({ name, kind, site, attribute, pattern }: NameUse): IResolvable | undefined {
    const isPlain = kind === 'value' || (kind === 'resource' && site !== 'Ref' && typeof attribute === 'string');
    return isPlain && pattern === undefined
      ? this.namespace.reference(kind, name, attribute as string | undefined)
      : undefined;
  }

  /** Names become the CDK's references, and pseudo parameters the home stack's values where those differ. */
  private withReferences(value: unknown): unknown {
    const rewritten = rewriteValue(this.entry.section, value, (use): Rewrite => {
      if (isTextSite(use.site)) return this.namespace.rename(use);
      return use.name.startsWith('AWS::') ? this.pseudoParameter(use.name) : { value: this.referenceFor(use) };
    });
    return rewritten === value ? value : replaceData(rewritten, textOfSub);
  }

  private pseudoParameter(name: string): Rewrite {
    if (name === 'AWS::StackName') return { value: new ScopedAws(this.home).stackName };
    if (name === 'AWS::StackId') return { value: new ScopedAws(this.home).stackId };
    if (!ENVIRONMENT_NAMES.includes(name) || this.environments === 'same') return KEEP;
    const [own, other] = [this.home, this.user].map((stack) => environmentValue(stack, name));
    if (own === undefined && other !== undefined && /AccountId|Region/.test(name)) this.warnOfEnvironment(name);
    return own === undefined || own === other ? KEEP : { value: own };
  }

  /** Hands over each function that would give another result in the other stack, or can't be written there. */
  private withCallsAtHome(value: unknown): unknown {
    return replaceData(value, (part) => {
      const { name = '', argument } = callOf(part) ?? {};
      const picksZone = name === 'Fn::Select' && callOf(valueAt(argument, 1))?.name === 'Fn::GetAZs';
      if (!picksZone && !REGIONAL_FUNCTIONS.includes(name)) return KEEP;
      if (this.environments === 'different') return this.handOver(part, name === 'Fn::GetAZs');
      if (this.environments === 'unknown' && !picksZone) this.warnOfEnvironment(name);
      if (picksZone || name === 'Fn::GetAZs' || !this.wouldNestImport(argument)) return KEEP;
      const known = name === 'Fn::ImportValue' ? portableName(argument, this.namespace) : undefined;
      return known === undefined ? this.handOver(part, false) : { [name]: known };
    });
  }

  /** Whether a name for an import needs a value from home, which would itself be imported. */
  private wouldNestImport(name: unknown): boolean {
    if (arrivesAsParameter(this.user, this.home)) return false;
    return !isPortable(this.home.resolve(rewriteValue(this.entry.section, name, this.namespace.rename)));
  }

  private exportName(value: unknown): unknown {
    const known = portableName(value, this.namespace);
    if (known !== undefined) return known;
    const message = `${this.user.node.path} imports by a name from '${this.entry.name}' that is known only when ${this.home.node.path} is deployed; use the output's importValue, or give its parameters in 'parameters'`;
    throw templateError('EDIT_NOT_APPLICABLE', this.entry.place, message);
  }

  private warnOfEnvironment(what: string): void {
    const message = `${this.user.node.path} uses a value of '${this.entry.name}' that depends on ${what}, and works it out in its own account and region, which may not be those of ${this.home.node.path}; give both stacks an 'env', or neither`;
    this.namespace.report.add('OTHER_ENVIRONMENT', keyOf(this.entry.place), message);
  }

  private elementsIn(value: unknown): CfnElement[] {
    return this.usesIn(value).flatMap((use) => this.namespace.elementBehind(use.kind, use.name) ?? []);
  }

  private usesIn(value: unknown): NameUse[] {
    return usesInValue(this.entry.section, value);
  }
}
