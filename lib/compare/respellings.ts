// The closed list of ways in which two templates may differ and still deploy alike. docs/eject.md has it too.
import { containerExpectation, propertyExpectation } from '../cdk/classes/expectations';
import { isCustomResource } from '../cdk/classes/l1-classes';
import {
  asList,
  asText,
  DataMap,
  isEmptyMap,
  isList,
  isMap,
  isScalar,
  Path,
  sameData,
  Scalar,
  valueAt,
} from '../template/data/data';
import { isFunctionKey, withoutChoices } from '../template/language/intrinsics';
import { isSection, isTagsProperty, typeIn } from '../template/language/sections';
import { Expectation } from '../template/model/spellings';
import { SAM, transformName } from '../template/model/transforms';
import { isSamType } from '../template/sam/schema';
import { hashesAttribute } from '../template/sam/table';
import { mayReplaceAt } from '../template/updates/resource-schemas';
import { Difference, differences, dotted } from './differences';
import { L2RespellingKind, l2RespellingOf } from './l2-respellings';

export type RespellingKind =
  'scalar' | 'dependencies' | 'tag order' | 'empty' | 'transform' | 'attribute' | L2RespellingKind;

export interface Respelling {
  readonly kind: RespellingKind;
  /** In the source. */
  readonly path: Path;
}

export interface Comparison {
  readonly respellings: Respelling[];
  /** What is no respelling. */
  readonly differences: Difference[];
}

export interface CompareOptions {
  /** The resources that are L2s, by their logical IDs. */
  readonly l2s?: ReadonlyMap<string, unknown>;
  /** As for `differences`. */
  readonly looksInside?: (path: Path) => boolean;
}

/** Compares a template with its source. */
export function compareAllowingRespellings(
  source: DataMap,
  template: DataMap,
  { l2s = new Map(), looksInside }: CompareOptions = {},
): Comparison {
  const alignment = new Alignment(source, l2s);
  const aligned = alignment.align(source, template, []);
  return {
    respellings: alignment.respellings,
    differences: [...differences(aligned, template, looksInside), ...alignment.unseen],
  };
}

/** Gives a source the spellings of another template, wherever that is allowed. */
class Alignment {
  readonly respellings: Respelling[] = [];
  /** What counts here although the two values are equal as data, or to `differences`. */
  readonly unseen: Difference[] = [];

  constructor(
    private readonly source: DataMap,
    private readonly l2s: ReadonlyMap<string, unknown>,
  ) {}

  align(before: unknown, after: unknown, path: Path): unknown {
    const kind = this.respellingOf(before, after, path);
    if (kind !== undefined) {
      this.respellings.push({ kind, path });
      return after;
    }
    if (isOtherAttributeForm(before, after, path) || isOtherJsonText(before, after, path))
      this.unseen.push({ path, before, after });
    if (isList(before) && isList(after)) return this.alignItems(before, after, path);
    if (!isMap(before) || !isMap(after)) return before;
    const keys = [...new Set([...Object.keys(before), ...Object.keys(after)])];
    const entries = keys.map((key) => [key, this.align(valueAt(before, key), valueAt(after, key), [...path, key])]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  private alignItems(before: unknown[], after: unknown[], path: Path): unknown[] {
    const order = this.otherTagOrder(before, after, path);
    if (order !== undefined) this.respellings.push({ kind: 'tag order', path });
    return (order ?? [...before.keys()]).map((index, at) => this.align(before[index], after[at], [...path, index]));
  }

  private respellingOf(before: unknown, after: unknown, path: Path): RespellingKind | undefined {
    if (before === after || this.isTakenAsWritten(path)) return undefined;
    const [section, name, attribute] = path;
    const isOfL2 = section === 'Resources' && this.l2s.has(String(name));
    const ofL2 = isOfL2 ? l2RespellingOf({ path, before, after }, this.source) : undefined;
    if (ofL2 !== undefined) return ofL2;
    const isAttribute = path.length === 3 && section === 'Resources';
    if ((path.length === 1 || isAttribute) && saysNothing(before) && saysNothing(after))
      return sameData(before, after) ? undefined : 'empty';
    if (path.length === 3 && section === 'Parameters' && attribute === 'NoEcho' && isOffAndLeftOut(before, after))
      return 'empty';
    if (isScalar(before) && isScalar(after)) return this.isOtherScalar(before, after, path) ? 'scalar' : undefined;
    if (isOtherAttributeForm(before, after, path)) return 'attribute';
    if (path.length === 1 && section === 'Transform' && isList(before) !== isList(after))
      return sameData(asList(before), asList(after)) ? 'transform' : undefined;
    return isAttribute && attribute === 'DependsOn' && areOtherDependencies(before, after) ? 'dependencies' : undefined;
  }

  /** Whether something other than CloudFormation reads the place, and so may tell two spellings apart. */
  private isTakenAsWritten(path: Path): boolean {
    const [section, name, attribute] = path.map(String);
    if (section === undefined || name === undefined) return false;
    if (!isSection(section) || isFunctionKey(name)) return true;
    if (section !== 'Resources' || attribute === undefined) return false;
    const resource = valueAt(this.source, section, name);
    const type = typeIn(resource);
    if (hashesAttribute(resource, attribute)) return true;
    const isFreeForm = attribute === 'Metadata' || attribute === 'Connectors';
    return path.length > 3 && (isFreeForm || isSamType(type) || isCustomResource(type));
  }

  /** `'5'` and `5` in any place that has a type, and `'True'` and `true` in one that takes a boolean. */
  private isOtherScalar(before: Scalar, after: Scalar, path: Path): boolean {
    if (typeof before === typeof after) return false;
    const [left, right] = [String(before), String(after)];
    if (left === right) return ['text', 'native'].includes(this.expectationAt(path));
    const isOtherCase = /^(true|false)$/i.test(left) && left.toLowerCase() === right.toLowerCase();
    return isOtherCase && this.expectationAt(path) === 'native' && !this.mayReplace(path);
  }

  /** CloudFormation compares scalars as text and lists in order, so at such a path even a harmless change counts. */
  private mayReplace(path: Path): boolean {
    const [section, name = '', attribute, ...inner] = withoutChoices(path);
    if (section !== 'Resources' || attribute !== 'Properties') return false;
    return mayReplaceAt(typeIn(valueAt(this.source, section, name)), inner);
  }

  private expectationAt(written: Path): Expectation {
    const [call, index] = written.slice(-2);
    if (TYPED_ARGUMENTS.get(String(call))?.includes(Number(index))) return 'text';
    const [section, name = '', attribute, ...inner] = withoutChoices(written);
    if (inner.some(isFunctionKey)) return 'unknown';
    if (section === 'Outputs') return 'text';
    if (section === 'Parameters') return this.parameterExpectation(attribute);
    if (section !== 'Resources') return 'unknown';
    if (attribute === 'CreationPolicy' || attribute === 'UpdatePolicy') return 'native';
    if (attribute !== 'Properties') return 'unknown';
    const type = typeIn(valueAt(this.source, section, name));
    return isInTagList(type, inner) ? 'text' : propertyExpectation(type, inner);
  }

  private parameterExpectation(attribute: unknown): Expectation {
    // SAM puts a default in place of its parameter before it hashes.
    const isHashed = attribute === 'Default' && asList(this.source.Transform).map(transformName).includes(SAM);
    return isHashed ? 'unknown' : attribute === 'NoEcho' ? 'native' : 'text';
  }

  /** For each tag of `after`, its index in `before`, if the two lists have the same keys in another order. */
  private otherTagOrder(before: unknown[], after: unknown[], path: Path): number[] | undefined {
    const [section, , attribute, property = ''] = path.map(String);
    const isTagList = path.length === 4 && section === 'Resources' && attribute === 'Properties';
    if (!isTagList || !isTagsProperty(property) || this.isTakenAsWritten(path)) return undefined;
    const [written, keys] = [before.map(tagKeyOf), after.map(tagKeyOf)];
    const indices = new Map(written.map((key, index) => [key, index]));
    const order = keys.map((key) => (key === undefined ? -1 : (indices.get(key) ?? -1)));
    const isPermutation =
      !order.includes(-1) && new Set(order).size === before.length && after.length === before.length;
    return isPermutation && order.some((index, at) => index !== at) && !this.mayReplace(path) ? order : undefined;
  }
}

/** The arguments that a function takes as a number or as a key, however they are quoted. */
const TYPED_ARGUMENTS = new Map([
  ['Fn::Select', [0]],
  ['Fn::Cidr', [1, 2]],
  ['Fn::FindInMap', [1, 2]],
]);

/** Whether a section or an attribute says nothing, and so may be left out. */
export function saysNothing(value: unknown): boolean {
  return value === undefined || value === null || isEmptyMap(value) || sameData(value, []);
}

function isOffAndLeftOut(...spellings: unknown[]): boolean {
  return spellings.includes(undefined) && spellings.some((spelling) => /^false$/i.test(asText(spelling)));
}

function areOtherDependencies(before: unknown, after: unknown): boolean {
  const names = (value: unknown): unknown[] => [...new Set(asList(value))].sort();
  return !sameData(before, after) && sameData(names(before), names(after));
}

function isOtherAttributeForm(before: unknown, after: unknown, path: Path): boolean {
  return path.at(-1) === 'Fn::GetAtt' && !sameData(before, after) && sameData(dotted(before), dotted(after));
}

/** Under `Fn::ToJsonString`, the order of keys is part of the text that is deployed. */
function isOtherJsonText(before: unknown, after: unknown, path: Path): boolean {
  if (!isMap(before) || !isMap(after) || !path.includes('Fn::ToJsonString')) return false;
  const [written, keys] = [Object.keys(before), Object.keys(after)];
  return !sameData(written, keys) && sameData([...written].sort(), [...keys].sort());
}

/** A class passes the keys and values of deeper tags on as it does free-form JSON, although they are text. */
function isInTagList(type: string, path: Path): boolean {
  const [list, , key] = path.slice(-3).map(String);
  return (
    isTagsProperty(list ?? '') &&
    (key === 'Key' || key === 'Value') &&
    containerExpectation(type, path.slice(0, -2)) === 'list'
  );
}

function tagKeyOf(tag: unknown): string | undefined {
  const key = valueAt(tag, 'Key');
  return key === undefined ? undefined : JSON.stringify(isScalar(key) ? String(key) : key);
}
