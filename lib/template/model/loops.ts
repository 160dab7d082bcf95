import { DataMap, isList, isMap, isScalar, mapValues, valueAt } from '../data/data';
import { isFragileKey, protectKey } from '../data/keys';
import { MAX_BYTES, MAX_NODES } from '../data/limits';
import { looksLikeToken, TOKEN_TEXT } from '../data/token-text';
import { below, keyOf, Place } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { Call, callOf, isLoopKey, isNoValue } from '../language/intrinsics';
import { itemText, LOOP_PLACEHOLDER, loopOf } from '../language/loop-syntax';
import { Section } from '../language/sections';
import { Entry, isLoop, namedEntry, withNode } from './entry';
import { Evaluator, Unknown } from './evaluator';
import { Template } from './template';

const MAX_RESULTS = 10_000;

type Items = ReadonlyMap<string, string>;

/** Whether plain text at a place is a name, which every tool fills in, or data, which only some do. */
type Role = 'name' | 'data';

interface Result {
  readonly key: string;
  readonly value: unknown;
  readonly items: Items;
  readonly place: Place;
}

class TooLarge extends Error {}

/** The template with each loop expanded whose collection is known. `parameters` has the values of replaced ones. */
export function expandLoops(template: Template, parameters: ReadonlyMap<string, unknown>, report: Report): Template {
  const expander = new Expander(template, parameters, report);
  try {
    return expander.expandSections();
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    report.add('LIMIT_EXCEEDED', keyOf(expander.current), error.message);
    return template;
  }
}

class Expander {
  /** The outermost loop that is being expanded. */
  current: Place;
  private results = 0;
  private steps = 0;
  private characters = 0;

  constructor(
    private readonly template: Template,
    private readonly parameters: ReadonlyMap<string, unknown>,
    private readonly report: Report,
  ) {
    this.current = template.place;
  }

  expandSections(): Template {
    const { template } = this;
    const expanded = new Map<Entry, Entry[]>();
    for (const entry of template.elements.Resources.values())
      expanded.set(entry, [withNode(entry, this.fill(entry.node, new Map(), entry.place, 'data'))]);
    for (const section of ['Conditions', 'Resources', 'Outputs'] as const) {
      const taken = new Set(template.elements[section].keys());
      for (const loop of template.carried.filter(isLoop).filter((entry) => entry.section === section)) {
        this.current = loop.place;
        const entries = this.resultsOf(loop.name, loop.node, new Map(), loop.place)
          ?.filter((result) => this.claimName(result, section, taken))
          .map(({ key, value, items, place }) => namedEntry(section, key, this.element(value, items, place), place));
        if (entries !== undefined) expanded.set(loop, entries);
      }
    }
    return template.withEntries((entry) => expanded.get(entry) ?? entry);
  }

  private claimName({ key, place }: Result, section: Section, taken: Set<string>): boolean {
    if (taken.has(key)) {
      this.collide(key, place);
      return false;
    }
    taken.add(key);
    if ((section === 'Conditions' ? /^[\w&]+$/ : /^[A-Za-z0-9]+$/).test(key)) return true;
    const message = `the loop yields '${key}', which is no logical ID; '&{...}' leaves out all but letters and digits`;
    this.report.add('INVALID_LOOP', keyOf(place), message);
    return false;
  }

  /** The entries that a loop yields, those of inner loops included; `undefined` if any collection is unknown. */
  private resultsOf(key: string, value: unknown, outer: Items, place: Place): Result[] | undefined {
    const loop = loopOf(key, value);
    if (loop === undefined) return undefined;
    const { identifier } = loop;
    const { elements } = this.template;
    if (outer.has(identifier) || elements.Parameters.has(identifier) || elements.Resources.has(identifier)) {
      const message = `the identifier '${identifier}' is already that of an outer loop, a parameter or a resource`;
      this.report.add('INVALID_LOOP', below(place, 0), message);
    }
    const filled = this.fill(loop.collection, outer, below(place, 1), 'name');
    const collection = Evaluator.of(this.template, this.parameters).known(filled);
    if (collection instanceof Unknown || !isList(collection) || !collection.every(isScalar)) {
      const reason = collection instanceof Unknown ? collection.reason : 'its collection is not a list of plain values';
      this.report.add('LOOP_NOT_EXPANDED', keyOf(place), `'${key}' stays as written, because ${reason}`);
      return undefined;
    }
    const results: Result[] = [];
    for (const item of collection) {
      const items = new Map(outer).set(identifier, String(item));
      this.step(0);
      for (const [written, body] of Object.entries(loop.body)) {
        const at = below(place, 2, written);
        const inner = isLoopKey(written)
          ? this.resultsOf(written, body, items, at)
          : [this.result(written, body, items, at)];
        if (inner === undefined) return undefined;
        results.push(...inner);
      }
    }
    return results;
  }

  private result(written: string, value: unknown, items: Items, place: Place): Result {
    if (++this.results > MAX_RESULTS) throw new TooLarge('loops yield more than 10,000 results, which is the limit');
    const key = this.text(written, items, place);
    return { key: key !== written && isFragileKey(key, false) ? protectKey(key) : key, value, items, place };
  }

  private element(node: unknown, items: Items, place: Place): unknown {
    if (!isMap(node) || callOf(node) !== undefined) return this.fill(node, items, place, 'data');
    const filled = mapValues(node, (value, key) =>
      this.fill(value, items, below(place, key), key === 'Condition' || key === 'DependsOn' ? 'name' : 'data'),
    );
    if (isNoValue(filled.Condition)) delete filled.Condition;
    return filled;
  }

  /**
   * `value` with the items put in and its own loops expanded. With the item `a` for `Id`,
   * `{ 'Key${Id}': { Ref: 'Id' }, Queue: { Ref: 'Queue${Id}' } }` becomes `{ Keya: 'a', Queue: { Ref: 'Queuea' } }`.
   */
  private fill(value: unknown, items: Items, place: Place, role: Role): unknown {
    const isInLoop = items.size > 0;
    if (isInLoop) this.step(typeof value === 'string' ? value.length : 0);
    if (typeof value === 'string') return this.fillText(value, items, place, role);
    if (isList(value)) return value.map((item, index) => this.fill(item, items, below(place, index), role));
    if (!isMap(value)) return value;
    const call = isInLoop ? callOf(value) : undefined;
    return call === undefined || isLoopKey(call.name)
      ? this.fillMap(value, items, place, role)
      : this.fillCall(call, items, below(place, call.name), role);
  }

  private fillText(written: string, items: Items, place: Place, role: Role): string {
    const text = this.text(written, items, place);
    if (text !== written && role === 'data') {
      const message =
        "a loop placeholder in plain text is filled in, as AWS documents, but some of AWS's tools leave it; write it in an Fn::Sub to be sure";
      this.report.add('LOOP_PLACEHOLDER', place, message);
    }
    return text;
  }

  /** A loop gives way to its results; any other key has its placeholders filled in. */
  private fillMap(map: DataMap, items: Items, place: Place, role: Role): DataMap {
    const filled: DataMap = {};
    const add = (result: Result, as: Role): void => {
      if (Object.hasOwn(filled, result.key)) this.collide(result.key, result.place);
      filled[result.key] = this.fill(result.value, result.items, result.place, as);
    };
    for (const [key, value] of Object.entries(map)) {
      const at = below(place, key);
      const asWritten = (): Result => ({ key: this.text(key, items, at), value, items, place: at });
      if (!isLoopKey(key)) {
        add(asWritten(), key === 'Condition' && typeof value === 'string' ? 'name' : role);
        continue;
      }
      const isOutermost = items.size === 0;
      if (isOutermost) this.current = at;
      const results = this.resultsOf(key, value, items, at);
      if (results !== undefined) for (const result of results) add(result, role);
      else if (isOutermost) filled[key] = value;
      // A loop that stays still takes the items of those around it.
      else add(asWritten(), 'name');
    }
    return filled;
  }

  private fillCall({ name, argument }: Call, items: Items, place: Place, role: Role): unknown {
    if (name === 'Ref' && typeof argument === 'string' && items.has(argument)) return items.get(argument);
    const [first, ...rest] = isList(argument) ? argument : [argument];
    const others = (as: Role): unknown[] =>
      rest.map((item, index) => this.fill(item, items, below(place, index + 1), as));
    if (name === 'Fn::Sub' && typeof first === 'string') {
      const own = new Map([...items].filter(([identifier]) => valueAt(rest[0], identifier) === undefined));
      const plain = this.text(first, own, place);
      const escaped = this.text(
        first,
        new Map([...own].map(([identifier, item]) => [identifier, item.replaceAll('${', '${!')])),
        place,
      );
      const isOnlyText = !first
        .replace(LOOP_PLACEHOLDER, (raw, _, identifier: string) => (own.has(identifier) ? '' : raw))
        .includes('${');
      if (isOnlyText) return plain;
      return { [name]: isList(argument) ? [escaped, ...others(role)] : escaped };
    }
    if (name === 'Fn::If' && isList(argument))
      return { [name]: [this.fill(first, items, below(place, 0), 'name'), ...others(role)] };
    return { [name]: this.fill(argument, items, place, /^(Ref|Fn::GetAtt|Fn::FindInMap)$/.test(name) ? 'name' : role) };
  }

  private text(text: string, items: Items, place: Place): string {
    if (items.size === 0) return text;
    const filled = text.replace(LOOP_PLACEHOLDER, (raw, sigil: string, identifier: string) => {
      const item = items.get(identifier);
      if (item !== undefined) this.step(item.length);
      return item === undefined ? raw : itemText(sigil, item);
    });
    if (filled !== text && looksLikeToken(filled) && !looksLikeToken(text))
      this.report.add('TOKEN_TEXT', place, TOKEN_TEXT);
    return filled;
  }

  private step(characters: number): void {
    if (++this.steps > MAX_NODES) throw new TooLarge('loops expand to more than 1,000,000 nodes, which is the limit');
    if ((this.characters += characters) > MAX_BYTES)
      throw new TooLarge('loops expand to more than 10 MB, which is the limit');
  }

  private collide(key: string, place: Place): void {
    this.report.add('INVALID_LOOP', keyOf(place), `a loop yields the key '${key}', which is there already`);
  }
}
