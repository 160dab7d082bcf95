import { CfnParameter, IResolvable, ResolutionTypeHint, Token, Tokenization } from 'aws-cdk-lib';
import { isList, isScalar } from '../../template/data/data';
import { CodeValue } from '../../template/language/code-value';
import { callOf } from '../../template/language/intrinsics';
import { isListType } from '../../template/model/parameters';

/** A parameter value from code, with its tokens and functions sealed off from the template's names. */
export function adoptValue(value: unknown): unknown {
  if (value instanceof CfnParameter)
    return new CodeValue(value.value, isListType(value.type) ? 'list' : 'text', value.logicalId);
  if (Token.isUnresolved(value)) {
    const isListToken = isList(value) || (value as IResolvable).typeHint === ResolutionTypeHint.STRING_LIST;
    return new CodeValue(value, isScalar(value) ? 'text' : isListToken ? 'list' : 'unknown');
  }
  if (isList(value)) return value.map(adoptValue);
  const call = callOf(value);
  return call === undefined
    ? value
    : new CodeValue(value, /^Fn::(Split|GetAZs|Cidr)$/.test(call.name) ? 'list' : 'unknown');
}

/** A token object in a template object. Tokens encoded as text, numbers and lists pass for those. */
export function adoptTokenObject(value: unknown): unknown {
  return Tokenization.isResolvable(value) ? adoptValue(value) : undefined;
}
