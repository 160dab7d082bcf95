// All entries but resources. Each row gives nothing where the CDK's class can't hold the entry.
import { saysNothing } from '../../compare/respellings';
import {
  asList,
  asMap,
  asText,
  findAt,
  isEmptyMap,
  isMap,
  sameData,
  valueAt,
  withValueAt,
} from '../../template/data/data';
import { isDataMap } from '../../template/language/intrinsics';
import { Section } from '../../template/language/sections';
import { isResource, nameOf, qualifiedName } from '../../template/model/entry';
import { call, construct, core, entries, helper, invoke, map, member, run, scalar, THIS } from '../code/build';
import { Item } from '../code/tree';
import { coreStruct } from '../shapes/declarations';
import { ANYTHING, EXACT_TEXT, Shape, Struct, TEXT } from '../shapes/shape';
import { Inserted } from './forms';
import { resourceCode } from './resources';
import { declared, Site, Written } from './site';

type Row = (site: Site) => Written | undefined;

const ELEMENTS: Record<Section, Row> = {
  Parameters: parameter,
  Rules: rule,
  Mappings: mapping,
  Conditions: condition,
  Resources: resourceCode,
  Hooks: hook,
  Outputs: output,
};

const SECTIONS_WITH_OPTIONS = new Map<string, Row>([
  ['AWSTemplateFormatVersion', (site) => templateOption(site, 'templateFormatVersion', EXACT_TEXT)],
  ['Description', (site) => templateOption(site, 'description', EXACT_TEXT)],
  ['Metadata', (site) => templateOption(site, 'metadata', { map: ANYTHING })],
  ['Transform', transforms],
]);

/** An entry of a whole template, as the CDK's own element where that can be. */
export function entryCode(site: Site): Written {
  const { entry, node, plainness } = site;
  if (entry.kind === 'section' && saysNothing(node)) return { statements: [] };
  const row = entry.kind === 'element' ? ELEMENTS[entry.section] : SECTIONS_WITH_OPTIONS.get(qualifiedName(entry));
  const isUsable = plainness.level === 'typed' || (plainness.level === 'untyped' && isResource(entry));
  return (isUsable ? row?.(site) : undefined) ?? { ...asPart(site), plain: row === undefined ? [] : [[]] };
}

function asPart({ entry, node, id, values }: Site): Written {
  const value = values.exact.free(node, []);
  const body = entry.kind === 'section' ? value : map([{ key: entry.name, value }]);
  return { statements: [run(construct(helper('TemplatePart'), id, [{ key: entry.section, value: body }]))] };
}

/** Only a resource has overrides, so nothing may be left. */
function propsOf({ values }: Site, node: unknown, struct: Struct): Item[] | undefined {
  const fit = isDataMap(node) ? values.fitStruct(node, struct, []) : undefined;
  return fit?.left.length === 0 ? fit.code : undefined;
}

function parameter(site: Site): Written | undefined {
  const props = propsOf(site, site.node, coreStruct('cfn-parameter', 'CfnParameterProps'));
  return props && declared(site, core('CfnParameter'), props);
}

function rule(site: Site): Written | undefined {
  // The CDK's type requires a description, which CloudFormation doesn't.
  const none = new Inserted({ text: call(core('Token.asString'), { kind: 'word', word: 'undefined' }) });
  const node = findAt(site.node, ['Assertions', '*'])
    .filter(({ value }) => isDataMap(value) && value.AssertDescription === undefined)
    .reduce((result, { path }) => withValueAt(result, [...path, 'AssertDescription'], none), site.node);
  const props = propsOf(site, node, coreStruct('cfn-rule', 'CfnRuleProps'));
  return props && declared(site, core('CfnRule'), props);
}

function hook(site: Site): Written | undefined {
  const { Type: type, Properties: properties = {}, ...rest } = asMap(site.node);
  if (typeof type !== 'string' || !isMap(properties) || !isEmptyMap(rest)) return undefined;
  const items = site.values.exact.freeEntries(properties, ['Properties']);
  return declared(
    site,
    core('CfnHook'),
    entries({ type: scalar(type), properties: items.length > 0 ? map(items) : undefined }),
  );
}

function mapping(site: Site): Written | undefined {
  const isAccepted = (row: unknown): boolean =>
    isDataMap(row) && Object.keys(row).every((key) => /^[A-Za-z0-9]*$/.test(key));
  if (!isDataMap(site.node) || !Object.values(site.node).every(isAccepted)) return undefined;
  const rows = map(site.values.exact.freeEntries(site.node, []));
  // A lazy mapping would put its values in place of the lookups, and the CDK suggests that unless told.
  return declared(site, core('CfnMapping'), entries({ mapping: rows, lazy: scalar(false) }));
}

function condition(site: Site): Written | undefined {
  const expression = site.values.fitWhole(site.node, { token: true }, []);
  return expression && declared(site, core('CfnCondition'), [{ key: 'expression', value: expression.value }]);
}

function output(site: Site): Written | undefined {
  const { entry, id, values } = site;
  const { Export: exported, Condition: name, ...rest } = asMap(site.node);
  const referent = values.names.find('condition', asText(name));
  const props =
    'Key' in rest || 'ExportName' in rest ? undefined : propsOf(site, rest, coreStruct('cfn-output', 'CfnOutputProps'));
  const exportName = sameData(Object.keys(asMap(exported)), ['Name'])
    ? values.fitWhole(valueAt(exported, 'Name'), TEXT, ['Export', 'Name'])
    : undefined;
  if (props === undefined || (name !== undefined && !referent) || (exported !== undefined && !exportName))
    return undefined;
  const key = nameOf(entry) ?? id;
  const all = [
    ...entries({ key: key === id ? undefined : scalar(key), condition: referent?.code }),
    ...props,
    ...entries({ exportName: exportName?.value }),
  ];
  return { ...declared(site, core('CfnOutput'), all), hasLogicalId: true };
}

function templateOption({ node, values }: Site, name: string, shape: Shape): Written | undefined {
  const item = values.exact.fitWhole(node, shape, []);
  // The stack's props may have given a description already.
  const kind = name === 'description' ? '??=' : '=';
  return item && { statements: [{ kind, target: member(THIS, `templateOptions.${name}`), value: item.value }] };
}

function transforms({ node }: Site): Written | undefined {
  const names = asList(node);
  if (!names.every((name) => typeof name === 'string')) return undefined;
  return { statements: names.map((name, index) => run(invoke(THIS, 'addTransform', scalar(name)), [index])) };
}
