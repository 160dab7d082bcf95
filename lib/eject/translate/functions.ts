// CloudFormation's functions as the CDK's. Each row gives nothing where the CDK would refuse, fold or change the call.
import { Fn } from 'aws-cdk-lib';
import { asList, asMap, asText, isList, isScalar, sameData, valueAt } from '../../template/data/data';
import { callOf } from '../../template/language/intrinsics';
import { NameKind, splitAttribute } from '../../template/names/name-use';
import { core, helper, member, scalar } from '../code/build';
import { ANYTHING, EXACT_TEXT, Shape, TEXT } from '../shapes/shape';
import { calling, FunctionCall, PIECE } from './arguments';
import { FormKind, Forms } from './forms';
import { attributeForms, nameCode, refForms } from './references';
import { subForms } from './sub-code';

type Row = (site: FunctionCall) => Forms | undefined;

const TOKEN: Shape = { token: true };
const NUMBER: Shape = { number: true };
const TEXTS: Shape = { list: EXACT_TEXT };

/** A method of `cdk.Fn` that takes the function's one argument. */
function unary(method: string, gives: FormKind, shape: Shape): Row {
  return (site) => calling(gives, core(`Fn.${method}`), site.take(shape));
}

/** One that takes the items of its list. */
function listed(method: string, gives: FormKind, ...shapes: Shape[]): Row {
  return (site) =>
    site.items.length === shapes.length
      ? calling(gives, core(`Fn.${method}`), ...shapes.map((shape, index) => site.take(shape, index)))
      : undefined;
}

function onlyIf(holds: (site: FunctionCall) => boolean, row: Row): Row {
  return (site) => (holds(site) ? row(site) : undefined);
}

/** The CDK drops the call for one operand, and regroups more than ten. */
function combining(method: string): Row {
  return onlyIf(
    ({ items }) => items.length >= 2 && items.length <= 10,
    (site) => listed(method, 'token', ...site.items.map(() => TOKEN))(site),
  );
}

const isCall = (value: unknown): boolean => callOf(value) !== undefined;

const ROWS = new Map<string, Row>(
  Object.entries<Row>({
    Ref: ({ argument, names }) => (typeof argument === 'string' ? refForms(argument, names) : undefined),
    'Fn::GetAtt': attribute,
    'Fn::Sub': subForms,
    'Fn::Join': joined,
    'Fn::FindInMap': lookUp,
    'Fn::If': byName('conditionIf', 'token', 'condition', ANYTHING, ANYTHING),
    'Fn::Base64': unary('base64', 'text', EXACT_TEXT),
    'Fn::ImportValue': unary('importValue', 'text', EXACT_TEXT),
    'Fn::GetAZs': (site) =>
      site.argument === '' ? calling('list', core('Fn.getAzs')) : unary('getAzs', 'list', EXACT_TEXT)(site),
    'Fn::Select': onlyIf(({ items }) => asList(items[1]).some(isCall), listed('select', 'text', NUMBER, TEXTS)),
    'Fn::Split': onlyIf(
      ({ items }) => !isCall(items[0]) && isCall(items[1]),
      listed('split', 'list', EXACT_TEXT, EXACT_TEXT),
    ),
    'Fn::Cidr': onlyIf(
      ({ items }) => Number(asText(items[1])) >= 1 && Number(asText(items[1])) <= 256,
      listed('cidr', 'list', EXACT_TEXT, NUMBER, TEXT),
    ),
    'Fn::Transform': onlyIf(
      ({ argument }) => sameData(Object.keys(asMap(argument)).sort(), ['Name', 'Parameters']),
      (site) =>
        calling(
          'token',
          core('Fn.transform'),
          site.take(EXACT_TEXT, 'Name'),
          site.take({ map: ANYTHING }, 'Parameters'),
        ),
    ),
    'Fn::GetStackOutput': onlyIf(() => 'getStackOutput' in Fn, stackOutput),
    'Fn::Length': onlyIf(
      ({ argument, hasExtensions }) => hasExtensions && isCall(argument),
      unary('len', 'number', TOKEN),
    ),
    // The CDK would make the text itself, from anything but a token.
    'Fn::ToJsonString': onlyIf(
      ({ hasExtensions }) => hasExtensions,
      (site) =>
        calling('text', core('Fn.toJsonString'), calling('token', core('Token.asAny'), site.take(ANYTHING))?.token),
    ),
    'Fn::Equals': listed('conditionEquals', 'token', ANYTHING, ANYTHING),
    'Fn::Not': listed('conditionNot', 'token', TOKEN),
    'Fn::And': combining('conditionAnd'),
    'Fn::Or': combining('conditionOr'),
    'Fn::Contains': listed('conditionContains', 'token', TEXTS, EXACT_TEXT),
    'Fn::EachMemberEquals': listed('conditionEachMemberEquals', 'token', TEXTS, EXACT_TEXT),
    'Fn::EachMemberIn': listed('conditionEachMemberIn', 'token', TEXTS, TEXTS),
    'Fn::RefAll': unary('refAll', 'list', EXACT_TEXT),
    'Fn::ValueOf': byName('valueOf', 'text', 'parameter', EXACT_TEXT),
    'Fn::ValueOfAll': listed('valueOfAll', 'list', EXACT_TEXT, EXACT_TEXT),
  }),
);

/** The call as the CDK's own function, where that gives just the same. */
export function functionForms(name: string, site: FunctionCall): Forms | undefined {
  return ROWS.get(name)?.(site);
}

/** A method whose first argument is the name of an element. */
function byName(method: string, gives: FormKind, kind: NameKind, ...shapes: Shape[]): Row {
  return (site) => {
    const [name, ...rest] = site.items;
    if (typeof name !== 'string' || rest.length !== shapes.length) return undefined;
    const others = shapes.map((shape, index) => site.take(shape, index + 1));
    return calling(gives, core(`Fn.${method}`), nameCode(kind, name, site.names), ...others);
  };
}

function attribute(site: FunctionCall): Forms | undefined {
  const { argument, items, names, isExact } = site;
  if (typeof argument === 'string' && !isExact) {
    const { name, attribute: rest } = splitAttribute(argument);
    return rest === undefined ? undefined : attributeForms(name, rest, names);
  }
  const [name, rest] = items;
  if (items.length !== 2 || typeof name !== 'string') return undefined;
  if (typeof rest === 'string') return attributeForms(name, rest, names);
  return calling('token', core('Fn.getAtt'), nameCode('resource', name, names), site.take(EXACT_TEXT, 1));
}

function stackOutput(site: FunctionCall): Forms | undefined {
  const written = Object.keys(asMap(site.argument));
  const keys = ['StackName', 'OutputName', 'Region', 'RoleArn'].slice(0, Math.max(written.length, 2));
  const args = keys.map((key) => (written.includes(key) ? site.take(EXACT_TEXT, key) : undefined));
  return written.length === keys.length ? calling('text', core('Fn.getStackOutput'), ...args) : undefined;
}

function joined(site: FunctionCall): Forms | undefined {
  const [delimiter, list] = site.items;
  if (site.items.length !== 2 || typeof delimiter !== 'string') return undefined;
  const isMerged = (item: unknown, index: number, all: unknown[]): boolean =>
    typeof item === 'number' ||
    (isScalar(item) && isScalar(all[index + 1])) ||
    valueAt(item, 'Fn::Join', 0) === delimiter;
  return isList(list) && (list.length < 2 || list.some(isMerged))
    ? calling('text', helper('join'), scalar(delimiter), site.take({ list: PIECE }, 1))
    : calling('text', core('Fn.join'), scalar(delimiter), site.take(TEXTS, 1));
}

function lookUp(site: FunctionCall): Forms | undefined {
  const { items, names, hasExtensions } = site;
  const [name, first, second, options] = items;
  const hasDefault = items.length === 4 && hasExtensions && sameData(Object.keys(asMap(options)), ['DefaultValue']);
  if (items.length !== 3 && !hasDefault) return undefined;
  const rest = [
    site.take(TEXT, 1),
    site.take(TEXT, 2),
    ...(hasDefault ? [site.take(EXACT_TEXT, 3, 'DefaultValue')] : []),
  ];
  const mapping = typeof name === 'string' ? names.find('mapping', name) : undefined;
  // A mapping refuses a plain key that it lacks, though a deployment may never look that up.
  const keys = !isScalar(first) ? [] : [first, second].filter(isScalar).map(String);
  if (mapping !== undefined && (hasDefault || valueAt(mapping.entry.node, ...keys) !== undefined))
    return calling('text', member(mapping.code, 'findInMap'), ...rest);
  const named = typeof name === 'string' ? nameCode('mapping', name, names) : site.take(EXACT_TEXT, 0);
  return calling('text', core('Fn.findInMap'), named, ...rest);
}
