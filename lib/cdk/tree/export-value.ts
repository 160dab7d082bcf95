// `stack.exportValue(value)` keeps the export that another stack's use of `value` has made. The CDK takes only its own
// references there.
import { IResolvable, Reference, ResolutionTypeHint, Stack, StringConcat, Token, Tokenization } from 'aws-cdk-lib';
import { isList, replaceData } from '../../template/data/data';
import { CodeValue } from '../../template/language/code-value';
import { replaceMethod } from '../patching/methods';

/** A token that is no reference, but comes to references in other stacks. */
export interface Exportable extends IResolvable {
  /** What another stack in the same account and region would write for it. */
  asCarried(): unknown;
}

const widened = new WeakSet<Stack>();

/** Lets `stack`, and those that it is nested in, export such a token with no name given. */
export function acceptExportables(stack: Stack): void {
  if (widened.has(stack)) return;
  widened.add(stack);
  const exportText = replaceMethod(stack, 'exportValue', (value: unknown, options): string => {
    const carried = options?.name ? value : carriedForm(value);
    return carried === value || isReference(carried)
      ? exportText(carried, options)
      : Token.asString(withImports(carried, stack, options?.description));
  });
  const exportList = replaceMethod(stack, 'exportStringListValue', (value: unknown, options): string[] => {
    const carried = options?.name ? value : carriedForm(value);
    return carried === value || isReference(carried)
      ? exportList(carried, options)
      : Token.asList(withImports(carried, stack, options?.description));
  });
  if (stack.nestedStackParent !== undefined) acceptExportables(stack.nestedStackParent);
}

function carriedForm(value: unknown): unknown {
  const token = Token.isUnresolved(value) ? Tokenization.reverse(value, { failConcat: false }) : undefined;
  return token !== undefined && 'asCarried' in token ? (token as Exportable).asCarried() : value;
}

/** Exports each reference in `value` that leads into `stack`, and puts the import in its place. */
function withImports(value: unknown, stack: Stack, description: string | undefined): unknown {
  const imported = (token: IResolvable, isListToken = false): unknown => {
    if (isReference(token) && !token.target.node.scopes.includes(stack)) return token;
    // Any other token of the code's may hide a reference, and so gets the CDK's refusal.
    return isListToken || token.typeHint === ResolutionTypeHint.STRING_LIST
      ? stack.exportStringListValue(token, { description })
      : stack.exportValue(token, { description });
  };
  return replaceData(value, (part) => {
    if (part instanceof CodeValue) return withImports(part.resolve(), stack, description);
    if (!Token.isUnresolved(part)) return undefined;
    if (typeof part !== 'string') return imported(Tokenization.reverse(part) as IResolvable, isList(part));
    const mapToken = (token: IResolvable): string => Token.asString(imported(token));
    return Tokenization.reverseString(part).mapTokens({ mapToken }).join(new StringConcat()) as string;
  });
}

function isReference(value: unknown): value is Reference {
  return Tokenization.isResolvable(value) && Reference.isReference(value);
}
