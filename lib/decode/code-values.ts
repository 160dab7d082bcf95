import {
  CfnCondition,
  CfnElement,
  CfnMapping,
  CfnParameter,
  CfnResource,
  IResolvable,
  ResolutionTypeHint,
  Token,
  Tokenization,
} from 'aws-cdk-lib';
import { Construct, IConstruct } from 'constructs';
import { CodeValue } from '../model/code-value';
import { callOf } from '../model/intrinsics';
import { isListType } from '../model/parameters';
import { Section } from '../model/template';
import { isList, isScalar } from '../parse/data';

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

/** The resource that a construct is, or that it wraps as an L2 does. */
export function resourceOf(construct: IConstruct): CfnResource | undefined {
  const seen = new Set<IConstruct>();
  for (
    let current: IConstruct | undefined = construct;
    current !== undefined && !seen.has(current);
    current = current.node.defaultChild
  ) {
    if (CfnResource.isCfnResource(current)) return current;
    seen.add(current);
  }
  return undefined;
}

export interface External {
  readonly section: Section;
  readonly element: CfnElement;
}

export function externalOf(construct: unknown): External | undefined {
  if (construct instanceof CfnParameter) return { section: 'Parameters', element: construct };
  if (construct instanceof CfnCondition) return { section: 'Conditions', element: construct };
  if (construct instanceof CfnMapping) return { section: 'Mappings', element: construct };
  const element = Construct.isConstruct(construct) ? resourceOf(construct) : undefined;
  return element && { section: 'Resources', element };
}
