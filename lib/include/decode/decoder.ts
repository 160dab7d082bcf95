import { IResolveContext, ResolutionTypeHint, Stack, Token } from 'aws-cdk-lib';
import { isSafeForFactory } from '../../cdk/internals/elements';
import { TemplateToken, TokenOwner } from '../../cdk/tokens/template-token';
import { asList, DataMap, findAt, isList, isMap, isScalar } from '../../template/data/data';
import { CodeValue, ValueShape } from '../../template/language/code-value';
import { branchesOf, callOf, isLoopKey, isNoValue } from '../../template/language/intrinsics';
import { typeOf } from '../../template/model/attributes';
import { ElementEntry } from '../../template/model/entry';
import { isListType } from '../../template/model/parameters';
import { rewriteValue } from '../../template/names/names';
import { CrossStackValue } from '../members/cross-stack-value';
import { Namespace } from '../members/namespace';

/** Turns the values of one element into what fields hold: copies, with tokens for functions. */
export class Decoder implements TokenOwner {
  /** Text tokens that were made before the element that they refer to was built. */
  private early?: Map<string, TemplateToken>;

  constructor(
    private readonly entry: ElementEntry,
    private readonly namespace: Namespace,
  ) {}

  /** Functions become token objects, which an L1 factory encodes as each field's type needs. */
  decode(value: unknown): unknown {
    if (this.isFunction(value))
      return this.shapeOf(value) === 'list' ? Token.asList(this.token(value)) : this.token(value);
    if (isList(value)) return value.map((item) => this.decode(item));
    return isMap(value) ? this.decodeEntries(value) : value;
  }

  decodeEntries(map: DataMap): DataMap {
    const decoded: DataMap = {};
    for (const key in map) if (isSafeForFactory(key)) decoded[key] = this.decode(map[key]);
    return decoded;
  }

  /** For free-form JSON, where code such as `PolicyDocument.fromJson` expects text to be strings. */
  decodeFreeForm(value: unknown): unknown {
    return this.loosen(this.decode(value));
  }

  /** Encodes the tokens for text in a decoded value as strings, in place. */
  loosen(value: unknown): unknown {
    if (value instanceof TemplateToken) return this.shapeOf(value.source) === 'text' ? value.toString() : value;
    if (isList(value) || isMap(value)) {
      for (const key of Object.keys(value)) (value as DataMap)[key] = this.loosen((value as DataMap)[key]);
    }
    return value;
  }

  token(value: unknown): TemplateToken {
    return new TemplateToken(value, this);
  }

  /** Whether a value is a function of the template or a token from code. */
  isFunction(value: unknown): boolean {
    if (this.namespace.holdsTokens && Token.isUnresolved(value)) return true;
    const call = callOf(value);
    return call !== undefined && !isLoopKey(call.name);
  }

  /**
   * Puts right, in place, what a factory made of tokens before every element existed. Of a `Ref` to a later resource
   * it made a text token of ours, which now becomes the CDK's own reference.
   */
  settle(value: unknown): unknown {
    if (typeof value === 'string') return this.settleText(value);
    if (value instanceof TemplateToken) return this.settleToken(value);
    if (!isList(value) && !isMap(value)) return value;
    return TemplateToken.copiedAs(value) ?? this.settleContent(value as DataMap);
  }

  private settleText(text: string): string {
    return this.early?.get(text)?.toString() ?? text;
  }

  /** Only the target's class knows that an attribute, such as a zone's `NameServers`, is a list. */
  private settleToken(token: TemplateToken): unknown {
    const isListAttribute = this.namespace.referenceFor(token.source)?.typeHint === ResolutionTypeHint.STRING_LIST;
    return isListAttribute ? Token.asList(token) : token;
  }

  private settleContent(container: DataMap): DataMap {
    for (const key of Object.keys(container)) container[key] = this.settle(container[key]);
    return container;
  }

  /** A value as the stack that resolves it has to write it. */
  resolveToken({ source }: TemplateToken, context: IResolveContext): unknown {
    const { entry, namespace } = this;
    const user = Stack.of(context.scope);
    if (user === namespace.stack) return rewriteValue(entry.section, source, namespace.rename);
    const isInImport = context.documentPath.includes('Fn::ImportValue');
    return new CrossStackValue(namespace, entry, user, isInImport).carry(source, this.shapeOf(source) === 'list');
  }

  /** The home stack stands in for another in its account and region. */
  asCarried({ source }: TemplateToken): unknown {
    const { entry, namespace } = this;
    return new CrossStackValue(namespace, entry, namespace.stack).carry(source, this.shapeOf(source) === 'list');
  }

  /** A plain reference is a real one, so that L2s and `exportValue` can tell its target. */
  textOf(token: TemplateToken): string {
    const reference = this.namespace.referenceFor(token.source);
    if (reference !== undefined) return Token.asString(reference);
    const text = Token.asString(token);
    if (!this.namespace.isComplete) (this.early ??= new Map()).set(text, token);
    return text;
  }

  private shapeOf(value: unknown): ValueShape {
    if (value instanceof CodeValue) return value.shape;
    if (isScalar(value)) return 'text';
    if (isList(value))
      return value.length > 0 && value.every((item) => this.shapeOf(item) === 'text') ? 'list' : 'unknown';
    const { name, argument } = callOf(value) ?? {};
    switch (name) {
      case 'Fn::Split':
      case 'Fn::GetAZs':
      case 'Fn::Cidr':
        return 'list';
      case 'Ref':
        return this.isListParameter(argument) ? 'list' : 'text';
      case 'Fn::FindInMap':
        return this.isListInMapping(asList(argument)) ? 'list' : 'text';
      case 'Fn::If': {
        const branches = branchesOf(value).filter(
          (branch) => branch !== value && !isNoValue(branch) && !(isList(branch) && branch.length === 0),
        );
        const [shape, other] = new Set(branches.map((branch) => this.shapeOf(branch)));
        return other === undefined ? (shape ?? 'unknown') : 'unknown';
      }
      case 'Fn::Transform':
      case undefined:
        return 'unknown';
      default:
        return 'text';
    }
  }

  private isListParameter(name: unknown): boolean {
    if (typeof name !== 'string') return false;
    return (
      name === 'AWS::NotificationARNs' ||
      isListType(
        this.namespace.externalParameterType(name) ?? typeOf(this.namespace.template.elements.Parameters.get(name)),
      )
    );
  }

  private isListInMapping([mapping, , key]: unknown[]): boolean {
    if (typeof mapping !== 'string' || typeof key !== 'string') return false;
    const cells = findAt(this.namespace.template.elements.Mappings.get(mapping)?.node, ['*', key]);
    return cells.length > 0 && cells.every(({ value }) => isList(value));
  }
}
