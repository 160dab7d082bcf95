// Takes resources out of a template's file, and leaves a marker as the value of each one's key.
import { DRAFT } from '../../include/plan/command-props';
import { Plan, planTemplate } from '../../include/plan/plan';
import { asMap, isList, sameData } from '../../template/data/data';
import { keyOf } from '../../template/diagnostics/place';
import { Report, templateError, throwIfErrors } from '../../template/diagnostics/report';
import { ElementEntry } from '../../template/model/entry';
import { EmbeddedSource } from '../../template/parse/embedded-source';
import { editBytes } from '../../template/parse/encoding';
import { Outline, outlineOf } from '../../template/parse/outline';
import { TextSource } from '../../template/parse/text-source';
import { Token } from '../../template/parse/token';
import { Markers, markersFor } from './cut-markers';

/** The bytes of the plan's file after the cut. Throws with each resource that can't be cut. */
export function cutResources(plan: Plan, bytes: Buffer, resources: readonly ElementEntry[], construct: string): Buffer {
  const { place } = plan.template;
  if (!(place.source instanceof TextSource) || place.source instanceof EmbeddedSource)
    throw templateError(
      'NOT_CUTTABLE',
      place,
      'this file wraps its template, as get-template does; save the template by itself',
    );
  const outline = outlineOf(place.source.text);
  const faults = new Report();
  const spans = resources.flatMap((entry) => spanOf(entry, outline, faults) ?? []).sort((a, b) => a.start - b.start);
  checkAnchors(spans, outline, faults);
  throwIfErrors([faults]);
  const bytesWith = (markers: Markers): Buffer =>
    editBytes(
      bytes,
      spans.map((span) => ({ ...span, text: ` ${markerText(markers.get(span.entry), span.isJson)}` })),
    );
  const planWith = (markers: Markers): Plan => {
    const report = new Report();
    const cut = planTemplate({ ...plan.props, [DRAFT]: bytesWith(markers) }, report);
    if (cut === undefined) throwIfErrors([report]);
    return cut as Plan;
  };
  return bytesWith(markersFor(plan, resources, construct, planWith));
}

/** What follows the colon of a resource's key, up to the end of its value. */
interface Span {
  readonly entry: ElementEntry;
  readonly start: number;
  readonly end: number;
  readonly isJson: boolean;
}

function spanOf(entry: ElementEntry, { tokens, starts }: Outline, faults: Report): Span | undefined {
  const refuse = (reason: string): undefined =>
    faults.refuse('NOT_CUTTABLE', keyOf(entry.place), `'${entry.name}' can't be cut, because ${reason}`);
  if (entry.place.path.length !== 2) return refuse('a loop makes it; write it out in the file first');
  const offset = starts.find(({ path }) => sameData(path, entry.place.path))?.offset;
  if (starts.filter((start) => start.offset === offset && start.path.at(-1) === entry.place.path[1]).length > 1)
    return refuse('an alias repeats it; write it out in the file first');
  const at = tokens.findIndex((token) => token.offset === offset);
  const [key, colon] = [tokens[at], tokens[at + 1]];
  if (key === undefined || colon?.type !== ':' || colon.startsLine) return refuse("its key is not followed by ':'");
  const isInFlow = tokens.slice(0, at).reduce((depth, token) => depth + depthChangeOf(token), 0) > 0;
  const rest = tokens.slice(at + 2);
  const last = (isInFlow ? valueInFlow(rest) : valueInBlock(rest, indentationOf(tokens, at))).at(-1) ?? colon;
  const end = last.offset + last.text.replace(/\n[\n ]*$/, '').length;
  return { entry, start: colon.offset + 1, end, isJson: isInFlow && key.text.startsWith('"') };
}

function depthChangeOf({ type }: Token): number {
  return type === '{' || type === '[' ? 1 : type === '}' || type === ']' ? -1 : 0;
}

/** An anchor or a tag may stand before the key. */
function indentationOf(tokens: readonly Token[], at: number): number {
  const token = tokens[at];
  return token === undefined || token.startsLine ? (token?.column ?? 0) : indentationOf(tokens, at - 1);
}

/** The tokens up to the first that `ends` outside any brackets, without the comments on lines of their own below. */
function valueUpTo(tokens: readonly Token[], ends: (token: Token) => boolean): Token[] {
  const value: Token[] = [];
  let depth = 0;
  for (const token of tokens) {
    if (depth === 0 && token.type !== 'comment' && ends(token)) break;
    depth += depthChangeOf(token);
    value.push(token);
  }
  while (value.at(-1)?.type === 'comment' && value.at(-1)?.startsLine) value.pop();
  return value;
}

function valueInFlow(tokens: readonly Token[]): Token[] {
  return valueUpTo(tokens, ({ type }) => type === ',' || type === '}');
}

function valueInBlock(tokens: readonly Token[], indentation: number): Token[] {
  return valueUpTo(tokens, ({ startsLine, column }) => startsLine && column <= indentation);
}

/** An alias stands for the last anchor of its name, so with that one gone it would fail or stand for an earlier one. */
function checkAnchors(spans: readonly Span[], { tokens }: Outline, faults: Report): void {
  const holders = new Map<string, Span | undefined>();
  for (const { type, text, offset } of tokens.filter((token) => token.type === 'anchor' || token.type === 'alias')) {
    const [name, span] = [text.slice(1), spans.find(({ start, end }) => start <= offset && offset < end)];
    if (type === 'anchor') holders.set(name, span);
    const holder = type === 'alias' && span === undefined ? holders.get(name) : undefined;
    if (holder === undefined) continue;
    const message = `'${holder.entry.name}' can't be cut, because this still uses its anchor '${name}'; move the anchor here, or eject both`;
    faults.add('NOT_CUTTABLE', { source: holder.entry.place.source, path: [], offset }, message);
  }
}

/** One line of ASCII, which suits any encoding and any line ends. */
function markerText(marker: unknown, isJson: boolean): string {
  const textOf = (value: unknown): string =>
    isList(value) ? `[${value.map(textOf).join(', ')}]` : JSON.stringify(value);
  const entries = Object.entries(asMap(marker)).map(([key, value]) => `${isJson ? `"${key}"` : key}: ${textOf(value)}`);
  return `{ ${entries.join(', ')} }`.replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
