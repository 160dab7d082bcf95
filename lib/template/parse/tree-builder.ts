import { asList, DataMap, isList, isMap } from '../data/data';
import { isFragileKey, protectKey } from '../data/keys';
import { MAX_BYTES, MAX_DEPTH, MAX_NODES, TOO_DEEP, TOO_MANY_BYTES, TOO_MANY_NODES } from '../data/limits';
import { looksLikeToken, TOKEN_TEXT } from '../data/token-text';
import { SEVERITIES } from '../diagnostics/codes';
import { Fault, syntaxFault } from './fault';
import { readPlainScalar, Spelling } from './scalars';
import { Token } from './token';

export interface NodeProperties {
  readonly tag?: Token;
  readonly anchor?: Token;
}

export interface MapInProgress {
  readonly own: DataMap;
  merged?: DataMap[];
}

export interface Offsets {
  readonly key: number;
  readonly value: number;
}

/** Where each entry of each map and list is written. */
export type OffsetTable = Map<unknown, Map<string | number, Offsets>>;

const OPEN = Symbol('an anchor whose value is still being read');
const MAX_FAULTS = 1000;

/** Turns what the composer reads into data: typing, short forms, anchors, merges and the limits. */
export class TreeBuilder {
  readonly path: (string | number)[] = [];
  /** Faults that reading goes on after. */
  readonly faults: Fault[] = [];
  hasSpellings = false;
  hasProtectedKeys = false;
  private readonly anchors = new Map<string, unknown>();
  /** `get-template --output yaml` prints each map of a JSON template as an `!!omap`, which no template may hold. */
  private isCliOutput = false;
  private nodes = 0;
  private copiedCharacters = 0;

  /** Offsets, tokens and the value of each anchor are recorded only if there is a place for them. */
  constructor(
    private readonly offsets?: OffsetTable,
    readonly tokens?: Token[],
    private readonly anchored?: Map<Token, unknown>,
  ) {}

  /** Steps into an entry. Adding the entry's value steps out again. */
  enter(step: string | number): void {
    this.path.push(step);
  }

  openList(properties: NodeProperties, offset: number): unknown[] {
    this.open(properties, offset);
    return [];
  }

  openMap(properties: NodeProperties, offset: number): MapInProgress {
    this.open(properties, offset);
    return { own: {} };
  }

  addItem(list: unknown[], value: unknown, offset: number): void {
    this.record(list, list.length, offset, offset);
    list.push(value);
    this.path.pop();
  }

  addEntry({ own }: MapInProgress, value: unknown, keyOffset: number, valueOffset: number): void {
    const written = String(this.path.at(-1));
    const ordered = written.charCodeAt(0) <= 57 && this.path.includes('Fn::ToJsonString');
    const key = isFragileKey(written, ordered) ? protectKey(written) : written;
    if (key !== written) this.hasProtectedKeys = true;
    this.count(keyOffset);
    if (looksLikeToken(written)) this.report(new Fault('TOKEN_TEXT', TOKEN_TEXT, keyOffset));
    if (Object.hasOwn(own, key)) {
      this.report(
        new Fault('DUPLICATE_KEY', `'${written}' is written more than once, and only the last one counts`, keyOffset),
      );
    }
    own[key] = value;
    this.record(own, key, keyOffset, valueOffset);
    this.path.pop();
  }

  addMerge(map: MapInProgress, value: unknown, offset: number): void {
    const sources = asList(value);
    if (value === null || !sources.every(isMap)) throw syntaxFault("'<<' takes a map or a list of maps", offset);
    map.merged = [...(map.merged ?? []), ...sources];
    this.path.pop();
  }

  closeMap({ own, merged }: MapInProgress, properties: NodeProperties): unknown {
    if (merged === undefined) return this.close(own, properties);
    const map: DataMap = {};
    for (const source of [...merged, own]) {
      for (const key of Object.keys(source)) {
        if (source !== own && Object.hasOwn(map, key)) continue;
        map[key] = source[key];
        const offsets = this.offsets?.get(source)?.get(key);
        if (offsets) this.record(map, key, offsets.key, offsets.value);
      }
    }
    return this.close(map, properties);
  }

  close(value: unknown, { tag, anchor }: NodeProperties, offset = tag?.offset ?? 0): unknown {
    if (tag?.text === '!!omap' && this.isCliOutput && isList(value) && value.every(isMap))
      return this.closeMap({ own: {}, merged: value }, { anchor });
    let result = value;
    const name = shortFormOf(tag);
    if (tag !== undefined && name !== undefined) {
      const dot = name === 'Fn::GetAtt' && typeof value === 'string' ? value.indexOf('.') : -1;
      result = { [name]: dot > 0 ? [String(value).slice(0, dot), String(value).slice(dot + 1)] : value };
      this.count(tag.offset);
      this.record(result, name, tag.offset, offset);
      if (typeof value === 'object' && value !== null) this.path.pop();
    } else if (tag !== undefined && !/^!(!(str|int|float|bool|null|map|seq))?$/.test(tag.text)) {
      this.report(
        new Fault('UNSUPPORTED_VALUE', `CloudFormation doesn't accept the YAML tag '${tag.text}'`, tag.offset),
      );
    }
    if (anchor) this.anchors.set(anchor.text.slice(1), result);
    if (anchor) this.anchored?.set(anchor, result);
    return result;
  }

  scalar(text: string, plain: boolean, properties: NodeProperties, offset: number): unknown {
    this.count(offset);
    if (looksLikeToken(text)) this.report(new Fault('TOKEN_TEXT', TOKEN_TEXT, offset));
    const { tag } = properties;
    const typed = tag === undefined ? plain : /^!!(int|float|bool|null)$/.test(tag.text);
    const value = typed ? readPlainScalar(text) : text;
    if (value instanceof Spelling) {
      this.hasSpellings = true;
      if (value.kind === 'infinite') {
        this.report(new Fault('UNSUPPORTED_VALUE', `${text} is not a finite number; quote it if it is text`, offset));
      }
    }
    return tag || properties.anchor ? this.close(value, properties, offset) : value;
  }

  alias({ text, offset }: Token): unknown {
    const value = this.anchors.get(text.slice(1));
    if (value === undefined)
      throw new Fault(
        'BAD_ALIAS',
        `no anchor before this is named '${text.slice(1)}'; quote text that starts with '*'`,
        offset,
      );
    if (value === OPEN)
      throw new Fault('BAD_ALIAS', `the alias '${text}' is inside the value that it stands for`, offset);
    return this.copy(value, this.path.length, offset);
  }

  /** Notes a fault that reading goes on after. */
  report(fault: Fault): void {
    // A flood of warnings must not crowd out an error.
    const room = SEVERITIES[fault.code] === 'warning' ? MAX_FAULTS : 2 * MAX_FAULTS;
    if (this.faults.length >= room) return;
    fault.path = [...this.path];
    this.faults.push(fault);
  }

  private open({ tag, anchor }: NodeProperties, offset: number): void {
    const name = shortFormOf(tag);
    if (tag?.text === '!!omap' && (this.path.length === 0 || this.path.at(-1) === 'TemplateBody'))
      this.isCliOutput = true;
    if (name !== undefined) this.path.push(name);
    if (this.path.length >= MAX_DEPTH) throw new Fault('LIMIT_EXCEEDED', TOO_DEEP, offset);
    this.count(offset);
    if (anchor) this.anchors.set(anchor.text.slice(1), OPEN);
  }

  private copy(value: unknown, depth: number, offset: number): unknown {
    this.count(offset);
    if (typeof value === 'string' && (this.copiedCharacters += value.length) > MAX_BYTES) {
      throw new Fault('LIMIT_EXCEEDED', `${TOO_MANY_BYTES} once its aliases are expanded`, offset);
    }
    if (!isList(value) && !isMap(value)) return value;
    if (depth >= MAX_DEPTH) throw new Fault('LIMIT_EXCEEDED', TOO_DEEP, offset);
    const inner = (item: unknown): unknown => this.copy(item, depth + 1, offset);
    const result = isList(value)
      ? value.map(inner)
      : Object.fromEntries(Object.entries(value).map(([key, item]) => [inner(key), inner(item)] as [string, unknown]));
    const offsets = this.offsets?.get(value);
    if (offsets) this.offsets?.set(result, offsets);
    return result;
  }

  private count(offset: number): void {
    if (++this.nodes > MAX_NODES) throw new Fault('LIMIT_EXCEEDED', TOO_MANY_NODES, offset);
  }

  private record(container: unknown, step: string | number, key: number, value: number): void {
    if (this.offsets === undefined) return;
    const entries = this.offsets.get(container) ?? new Map<string | number, Offsets>();
    this.offsets.set(container, entries.set(step, { key, value }));
  }
}

/** The key that a tag such as `!Sub` is short for. */
function shortFormOf(tag: Token | undefined): string | undefined {
  if (tag === undefined || !/^![^!<]/.test(tag.text)) return undefined;
  const name = tag.text.slice(1);
  return name === 'Ref' || name === 'Condition' ? name : `Fn::${name}`;
}
