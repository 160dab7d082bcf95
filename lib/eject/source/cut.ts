// Takes resources out of a template's file, and leaves a marker as the value of each one's key.
import { DRAFT } from '../../include/plan/command-props';
import { Plan, planTemplate } from '../../include/plan/plan';
import { DataMap, isList, isMap, sameData } from '../../template/data/data';
import { restoreKey } from '../../template/data/keys';
import { keyOf } from '../../template/diagnostics/place';
import { Report, templateError, throwIfErrors } from '../../template/diagnostics/report';
import { ElementEntry } from '../../template/model/entry';
import { EmbeddedSource } from '../../template/parse/embedded-source';
import { editBytes } from '../../template/parse/encoding';
import { Outline, outlineOf } from '../../template/parse/outline';
import { Spelling } from '../../template/parse/scalars';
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
  throwIfErrors([faults]);
  const anchors = anchorsStillUsed(spans, outline);
  const bytesWith = (markers: Markers): Buffer =>
    editBytes(
      bytes,
      spans.map((span) => ({
        ...span,
        text: ` ${markerText(markers.get(span.entry), anchors.get(span), span.isJson)}`,
      })),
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

/** For each span, its anchors that an alias outside all of them stands for, with their values. */
function anchorsStillUsed(spans: readonly Span[], { tokens, anchored }: Outline): Map<Span, Map<string, unknown>> {
  const spanAt = ({ offset }: Token): Span | undefined =>
    spans.find(({ start, end }) => start <= offset && offset < end);
  const latest = new Map<string, Token>();
  const used = new Map<Span, Map<string, unknown>>();
  for (const token of tokens) {
    if (token.type === 'anchor') latest.set(token.text.slice(1), token);
    const anchor = token.type === 'alias' && spanAt(token) === undefined ? latest.get(token.text.slice(1)) : undefined;
    const span = anchor && spanAt(anchor);
    if (anchor && span)
      used.set(span, (used.get(span) ?? new Map<string, unknown>()).set(anchor.text, anchored.get(anchor)));
  }
  return used;
}

/** It is one line, and so suits any line ends. */
function markerText(marker: DataMap = {}, anchors: ReadonlyMap<string, unknown> = new Map(), isJson: boolean): string {
  const entries = Object.entries(marker).map(([key, value]) => `${isJson ? `"${key}"` : key}: ${flowText(value)}`);
  const kept = [...anchors].map(([anchor, value]) => `${anchor} ${flowText(value)}`);
  return `{ ${[...entries, ...(kept.length > 0 ? [`Anchors: [${kept.join(', ')}]`] : [])].join(', ')} }`;
}

/** In ASCII, which suits any encoding. A scalar such as `8.0` stays as it was typed, since its place gives it its type. */
function flowText(value: unknown): string {
  if (value instanceof Spelling) return value.text;
  if (isList(value)) return `[${value.map(flowText).join(', ')}]`;
  if (isMap(value))
    return `{${Object.entries(value)
      .map(([key, item]) => `${flowText(restoreKey(key))}: ${flowText(item)}`)
      .join(', ')}}`;
  return JSON.stringify(value).replace(/[^ -~]/gu, (character) => {
    const code = (character.codePointAt(0) ?? 0).toString(16);
    return code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`;
  });
}
