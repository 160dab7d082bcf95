// How the CDK carries a reference from one stack to another.
import {
  CfnElement,
  CfnParameter,
  DefaultTokenResolver,
  IPostProcessor,
  IResolvable,
  IResolveContext,
  NestedStack,
  Reference,
  ResolutionTypeHint,
  Stack,
  StringConcat,
  Token,
  Tokenization,
} from 'aws-cdk-lib';
import { isListType } from '../../template/model/parameters';
import { replaceMethod } from '../patching/methods';

const watched = new WeakSet<Stack>();
const secrets = new WeakSet<IResolvable>();

/** Whether a reference from `home` arrives in `user` as a parameter, rather than as an import or an output. */
export function arrivesAsParameter(user: Stack, home: Stack): boolean {
  const parent = user.nestedStackParent;
  return parent !== undefined && (parent === home || arrivesAsParameter(parent, home));
}

/** Whether the CDK made this output so that another stack can use a reference. */
export function isMadeForOtherStack({ node, stack }: CfnElement): boolean {
  if (node.scope === stack) return stack.nested && /[0-9A-F]{8}./.test(node.id);
  return node.scope?.node.scope === stack && ['Exports', 'Publish'].includes(node.scope.node.id);
}

/** Makes a nested stack's parameter for this reference `NoEcho`. */
export function markSecret(reference: IResolvable): void {
  secrets.add(reference);
}

/**
 * The CDK gives a nested stack a plain `String` parameter for any reference, even to a secret. Only newer releases join
 * a list for that, and split it again. This mends those that it goes on to make in the stacks around and below `stack`.
 */
export function keepParametersFaithful(stack: Stack): void {
  const related = [...stack.node.scopes, ...stack.node.findAll()];
  for (const nested of related.filter((construct) => NestedStack.isNestedStack(construct))) {
    if (watched.has(nested)) continue;
    watched.add(nested);
    const pass = replaceMethod(nested, 'setParameter', (name, value): void => pass(name, mend(nested, name, value)));
  }
}

/** Returns the value to pass. The CDK makes the outer stacks' parameters first, so the mending goes down the levels. */
function mend(nested: NestedStack, name: string, value: string): string {
  const parameter = nested.node.children.at(-1);
  const isForReference =
    parameter instanceof CfnParameter && parameter.logicalId === name && parameter.node.id.startsWith('reference-to-');
  const source = isForReference ? Tokenization.reverse(value, { failConcat: false }) : undefined;
  if (!isForReference || source === undefined) return value;
  if (referencesIn(nested, source).some((each) => secrets.has(each) || parameterBehind(each)?.noEcho))
    parameter.noEcho = true;
  const isList = source.typeHint === ResolutionTypeHint.STRING_LIST || isListType(parameterBehind(source)?.type ?? '');
  if (!isList) return value;
  parameter.type = 'CommaDelimitedList';
  return Token.asString({ resolve: () => ({ 'Fn::Join': [',', source] }) });
}

function parameterBehind(token: IResolvable): CfnParameter | undefined {
  return Reference.isReference(token) && token.target instanceof CfnParameter ? token.target : undefined;
}

/** The token itself if it is a reference, or else those in it, such as the list of an `Fn::Join`. None is resolved. */
function referencesIn(scope: Stack, token: IResolvable): Reference[] {
  const resolver = new ReferenceFinder(new StringConcat());
  Tokenization.resolve(token, { scope, resolver, preparing: true });
  return resolver.found;
}

class ReferenceFinder extends DefaultTokenResolver {
  readonly found: Reference[] = [];

  override resolveToken(token: IResolvable, context: IResolveContext, postProcessor: IPostProcessor): unknown {
    if (!Reference.isReference(token)) return super.resolveToken(token, context, postProcessor);
    this.found.push(token);
    return { Ref: token.displayName };
  }
}
