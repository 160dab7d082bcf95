import { DataMap, isMap, valueAt, withoutKeys } from '../../template/data/data';
import { isDataMap } from '../../template/language/intrinsics';
import { core, imported, scalar } from '../code/build';
import { Item } from '../code/tree';
import { L1Declaration, l1DeclarationOf } from '../shapes/declarations';
import { Struct } from '../shapes/shape';
import { attributeStatements, isTagsPath, override } from './attributes';
import { declared, Site, Written } from './site';
import { Fit } from './values';

const PROPERTIES = ['Properties'];

/** A resource as its L1 if its properties fit that, and else as a `CfnResource`. One with no type is neither. */
export function resourceCode(site: Site): Written | undefined {
  const properties = valueAt(site.node, 'Properties') ?? {};
  const type = valueAt(site.node, 'Type');
  if (typeof type !== 'string' || type === '' || !isMap(properties)) return undefined;
  const l1 = l1DeclarationOf(type);
  const written = (l1 && asL1(site, l1, properties)) ?? asCfnResource(site, type, properties, l1);
  return { ...written, statements: [...written.statements, ...attributeStatements(site)] };
}

function asL1(site: Site, l1: L1Declaration, properties: DataMap): Written | undefined {
  const fit = site.plainness.level === 'typed' ? fitProperties(site, properties, l1.props) : undefined;
  if (fit === undefined) return undefined;
  const { statements, type } = declared(site, imported(l1.module, l1.className), fit.code);
  return { statements: [...statements, ...fit.left.map((path) => override(site, path))], type, l1, plain: fit.left };
}

/** The props for these properties. Those that the proof has ruled out are left for overrides too. */
export function fitProperties(
  { values, plainness }: Site,
  properties: DataMap,
  props: Struct,
): Fit<Item[]> | undefined {
  if (!isDataMap(properties)) return undefined;
  const fitWithout = (names: string[]): Fit<Item[]> | undefined =>
    values.fitStruct(withoutKeys(properties, names), props, PROPERTIES);
  const ruledOut = Object.keys(properties).filter((name) => plainness.isOverridden('Properties', name));
  const first = fitWithout(ruledOut);
  // The CDK sorts tags, so after `Tags.of` an override by index would land on another.
  const inTags = (first?.left ?? []).filter((path) => path.length > 2 && isTagsPath(path.slice(0, 2)));
  const overridden = [...new Set([...ruledOut, ...inTags.map(([, name]) => String(name))])];
  const fit = inTags.length === 0 ? first : fitWithout(overridden);
  return fit && { code: fit.code, left: [...fit.left, ...overridden.map((name) => [...PROPERTIES, name])] };
}

function asCfnResource(site: Site, type: string, properties: DataMap, l1: L1Declaration | undefined): Written {
  const items = site.values.exact.freeEntries(properties, PROPERTIES);
  const props: Item[] = [{ key: 'type', value: scalar(type) }];
  if (items.length > 0)
    props.push({ key: 'properties', value: { kind: 'map', items, isProps: true }, origin: PROPERTIES });
  const written = declared(site, core('CfnResource'), props);
  if (l1 === undefined) return written;
  const comments = [
    `${l1.className} can't hold these properties as they are written. Tags.of doesn't reach a CfnResource.`,
  ];
  return { ...written, statements: written.statements.map((each) => ({ ...each, comments })), plain: [[]] };
}
