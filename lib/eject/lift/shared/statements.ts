// Policy documents as `PolicyStatement`s and principals.
import { POLICY_VERSION } from '../../../include/policies/policy-edits';
import { MAX_POLICY_SIZE, sizeOf } from '../../../include/policies/policy-sizes';
import { isList } from '../../../template/data/data';
import { typeOf } from '../../../template/model/attributes';
import { isSurelyText } from '../../../template/model/sure-text';
import { create, list } from '../../code/build';
import { Expression, Item } from '../../code/tree';
import { EXACT_TEXT } from '../../shapes/shape';
import { Lifting } from './l2-type';
import { Property } from './property';
import { enumMember, given, props, record, service } from './words';

export const iam = service('iam');

const PRINCIPALS = new Map([
  ['AWS', 'ArnPrincipal'],
  ['CanonicalUser', 'CanonicalUserPrincipal'],
  ['Federated', 'FederatedPrincipal'],
  ['Service', 'ServicePrincipal'],
]);

export function statementsIn(document: Property): Property[] {
  // The CDK's time to merge statements grows much faster than their number.
  if (sizeOf(document.written) > MAX_POLICY_SIZE) document.refuse('this is longer than AWS allows any policy to be');
  const version = document.at('Version');
  if (version?.is(POLICY_VERSION) === false) version.refuse(`the L2 always has the version ${POLICY_VERSION}`);
  return document.required('Statement').oneOrMore();
}

/** The code for each statement of a document. */
export function statementsOf(document: Property, lifting: Lifting): Item[] {
  return statementsIn(document).map((statement) => statementCode(statement, lifting));
}

export function statementCode(statement: Property, lifting: Lifting): Item {
  const texts = (key: string): Item | undefined =>
    given(statement.at(key), (it) => list(textsIn(it, lifting).map((each) => each.as(EXACT_TEXT))));
  const principals = (key: string): Item | undefined =>
    given(statement.at(key), (it) => list(principalsOf(it, lifting)));
  const effect = statement.required('Effect');
  const fields = {
    sid: statement.at('Sid')?.as(EXACT_TEXT),
    effect: effect.is('Allow') ? undefined : enumMember(effect, iam('Effect')),
    principals: principals('Principal'),
    notPrincipals: principals('NotPrincipal'),
    actions: texts('Action'),
    notActions: texts('NotAction'),
    resources: texts('Resource'),
    notResources: texts('NotResource'),
    conditions: given(statement.at('Condition'), conditionsOf),
  };
  return statement.gives(create(iam('PolicyStatement'), props(fields)));
}

/** The CDK merges what each operator holds with later conditions, and so must see its keys. */
export function conditionsOf(condition: Property): Expression {
  const testsOf = (operator: Property): Item =>
    operator.gives(record(operator.entries().map(([key, value]) => [key, value.json()])));
  return record(condition.entries().map(([name, operator]) => [name, testsOf(operator)]));
}

export function principalsOf(principal: Property, lifting: Lifting): Item[] {
  if (principal.value === '*') return [principal.gives(create(iam('StarPrincipal')))];
  return principal.entries().flatMap(([kind, names]) => {
    const className = PRINCIPALS.get(kind) ?? names.refuse('the L2 has no such principal');
    const codeFor = (name: Property): Expression =>
      kind === 'AWS' && name.value === '*' ? create(iam('AnyPrincipal')) : create(iam(className), name.as(EXACT_TEXT));
    return textsIn(names, lifting).map((name) => name.gives(codeFor(name)));
  });
}

/** The CDK may merge a statement with a later one, and would then put a function that gives a list into a list. */
export function textsIn(property: Property, { plan: { template } }: Lifting): Property[] {
  const { Parameters: parameters, Resources: resources } = template.elements;
  const { written } = property;
  if (!isList(written) && !isSurelyText(written, (name) => typeOf(parameters.get(name) ?? resources.get(name))))
    property.refuse('the L2 takes a list of texts, and this is not known to be one text');
  return property.oneOrMore();
}
