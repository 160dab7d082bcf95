// Takes resources out of a template's file, and leaves a marker as the value of each one's key.
import { readFileSync } from 'node:fs';
import { DRAFT } from '../../include/plan/command-props';
import { Plan, planTemplate } from '../../include/plan/plan';
import { DataMap, groupBy, isList, isMap } from '../../template/data/data';
import { restoreKey } from '../../template/data/keys';
import { Place } from '../../template/diagnostics/place';
import { Report, templateError, throwIfErrors } from '../../template/diagnostics/report';
import { ElementEntry } from '../../template/model/entry';
import { withoutStages } from '../../template/parse/cli-output';
import { EmbeddedSource } from '../../template/parse/embedded-source';
import { decodeText, editBytes } from '../../template/parse/encoding';
import { Outline, outlineOf } from '../../template/parse/outline';
import { Spelling } from '../../template/parse/scalars';
import { TextSource } from '../../template/parse/text-source';
import { Token } from '../../template/parse/token';
import { commentLines } from '../code/print-statements';
import { commentOf } from './comments';
import { Markers, markersFor } from './cut-markers';
import { Span, SpanFinder } from './spans';

export interface Cut {
  /** The bytes of the template's file. */
  readonly before: Buffer;
  readonly after: Buffer;
  /** Those that leave the file, and so must be in the code. */
  readonly comments: readonly { readonly text: string; readonly place: Place }[];
}

/** Throws with each resource that can't be cut. */
export function cutResources(plan: Plan, resources: readonly ElementEntry[], construct: string): Cut {
  const { place } = plan.template;
  if (!(place.source instanceof TextSource) || place.source instanceof EmbeddedSource)
    throw templateError(
      'NOT_CUTTABLE',
      place,
      'this file wraps its template, as get-template does; save the template by itself',
    );
  const bytes = readFileSync(place.source.file);
  if (withoutStages(decodeText(bytes)?.text ?? '') !== place.source.text)
    throw templateError('NOT_CUTTABLE', place, 'the file has changed since it was read; nothing was written');
  const outline = outlineOf(place.source.text);
  const [finder, faults] = [new SpanFinder(outline), new Report()];
  const spans = resources.flatMap((entry) => finder.spanOf(entry, faults) ?? []).sort((a, b) => a.start - b.start);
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
  const comments = spans
    .flatMap(({ tokens }) => tokens.flatMap((token) => commentOf(token) ?? []))
    .map(({ text, offset }) => ({ text, place: { ...place, offset } }));
  return { before: bytes, after: bytesWith(markersFor(plan, resources, construct, planWith)), comments };
}

/** Throws with each comment that would be in neither the file nor the code. */
export function expectCommentsKept({ comments }: Cut, code: string): void {
  // A line of code stands for one comment only, since several may have the same text.
  const unclaimed = groupBy(code.split('\n'), (line) => line.trim());
  const faults = new Report();
  for (const { text, place } of comments.filter((each) => each.text.trim() !== '')) {
    if (unclaimed.get(commentLines([text], '').trim())?.pop() !== undefined) continue;
    faults.add('NOT_CUTTABLE', place, 'the code has no place for this comment; move it above its resource');
  }
  throwIfErrors([faults]);
}

/** For each span, its anchors that an alias outside all of them stands for, with their values. */
function anchorsStillUsed(spans: readonly Span[], { tokens, anchored }: Outline): Map<Span, Map<string, unknown>> {
  const byToken = new Map(spans.flatMap((span) => span.tokens.map((token) => [token, span] as const)));
  const latest = new Map<string, Token>();
  const used = new Map<Span, Map<string, unknown>>();
  for (const token of tokens) {
    if (token.type === 'anchor') latest.set(token.text.slice(1), token);
    const anchor = token.type === 'alias' && !byToken.has(token) ? latest.get(token.text.slice(1)) : undefined;
    const span = anchor && byToken.get(anchor);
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
