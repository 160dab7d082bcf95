import { Construct } from 'constructs';
import { L1Class } from '../../cdk/classes/l1-classes';
import { Attempt, attemptFor, profileOf, Trial, tryL1, withRequired } from '../../cdk/classes/l1-trial';
import { isDateRefusal, isSafeForFactory } from '../../cdk/internals/elements';
import { TemplateToken } from '../../cdk/tokens/template-token';
import { asMap, asText, DataMap, isList, isMap, Path } from '../../template/data/data';
import { isFunctionKey } from '../../template/language/intrinsics';
import { Decoder } from './decoder';

/** A place where the properties depart from their class. */
export interface Departure {
  /**
   * `refused`: the class doesn't take the written value, so the field holds it as a token.
   * `omitted`: the field takes no token either, and stays empty.
   * `missing`: the class requires a key that isn't written.
   */
  readonly kind: 'refused' | 'omitted' | 'missing';
  readonly path: Path;
}

export interface Fitted extends Trial {
  readonly departures: readonly Departure[];
}

/** A value that the class takes in place of a written one. */
interface Fit<T = unknown> {
  readonly value: T;
  readonly departures: readonly Departure[];
}

/** Where a value goes, and how to try one there. */
interface Slot {
  readonly path: Path;
  readonly attempt: Attempt;
  readonly decoder: Decoder;
}

/**
 * Builds the L1 for any properties. Just what the class refuses becomes a token, so the rest stays editable: of
 * `Rules: [{ Id: a, Days: soon }]`, only `soon`.
 */
export function fitL1(l1Class: L1Class, scope: Construct, id: string, properties: DataMap, decoder: Decoder): Fitted {
  try {
    return { ...tryL1(l1Class, scope, id, decoder.decodeEntries(properties)), departures: [] };
  } catch {
    scope.node.tryRemoveChild(id);
    const written = Object.fromEntries(Object.entries(properties).filter(([, value]) => value !== null));
    const slot = { path: [], attempt: attemptFor(l1Class), decoder };
    const { value, departures } = fitEntries(written, profileOf(l1Class).required, slot);
    return { ...tryL1(l1Class, scope, id, value), departures };
  }
}

export function pathsOf({ departures }: Fitted, kind: Departure['kind']): Path[] {
  return departures.filter((each) => each.kind === kind).map(({ path }) => path);
}

/** The first of these that fits: the whole value, `true` for `True`, the value part by part, and a token for it. */
function fit(written: unknown, slot: Slot): Fit {
  const { path, attempt, decoder } = slot;
  const whole = decoder.decode(written);
  if (attempt(whole) === 'fits') return { value: whole, departures: [] };
  if (decoder.isFunction(written)) return { value: decoder.token(written), departures: [] };
  const word = typeof written === 'string' ? written.toLowerCase() : '';
  if (/^(true|false)$/.test(word) && attempt(word) === 'fits') return { value: word, departures: [] };
  const parts = isList(written) ? fitItems(written, slot) : isMap(written) ? fitMap(written, slot) : 'no parts';
  if (parts !== 'no parts' && attempt(parts.value) === 'fits') return parts;
  return {
    value: decoder.token(written),
    departures: isSettledLater(written, path) ? [] : [{ kind: 'refused', path }],
  };
}

/** A dynamic reference, a loop or a macro may yet come to something that fits. */
function isSettledLater(written: unknown, path: Path): boolean {
  return asText(written).includes('{{resolve:') || [...path, ...Object.keys(asMap(written))].some(isFunctionKey);
}

function fitItems(list: unknown[], { path, attempt, decoder }: Slot): Fit | 'no parts' {
  if (attempt([]) !== 'fits') return 'no parts';
  const asItem: Attempt = (candidate) => attempt([candidate]);
  const items = list.map((item, index) => fit(item, { path: [...path, index], attempt: asItem, decoder }));
  return { value: items.map(({ value }) => value), departures: items.flatMap(({ departures }) => departures) };
}

/** It starts from a token under each key, since the keys decide which alternative of a union this is. */
function fitMap(map: DataMap, slot: Slot): Fit | 'no parts' {
  const { attempt, decoder } = slot;
  const keys = Object.keys(map).filter(isSafeForFactory);
  const tokens = Object.fromEntries(keys.map((key) => [key, decoder.token(map[key])]));
  const start =
    withRequired(tokens, attempt) ?? (isDateRefusal(attempt(tokens)) ? withRequired({}, attempt) : undefined);
  return start === undefined ? 'no parts' : fitEntries(map, start, slot);
}

/** Puts the written entries one by one into `start`, which fits already. */
function fitEntries(map: DataMap, start: DataMap, { path, attempt, decoder }: Slot): Fit<DataMap> {
  const result = { ...start };
  const unwritten = Object.keys(start).filter((key) => !Object.hasOwn(map, key));
  const departures = unwritten.map((key): Departure => ({ kind: 'missing', path: [...path, key] }));
  for (const key of Object.keys(map).filter(isSafeForFactory)) {
    const inPlace: Attempt = (candidate) => attempt({ ...result, [key]: candidate });
    const { value, departures: inner } = fit(map[key], { path: [...path, key], attempt: inPlace, decoder });
    departures.push(...inner);
    if (value instanceof TemplateToken && inPlace(value) !== 'fits')
      departures.push({ kind: 'omitted', path: [...path, key] });
    else result[key] = value;
  }
  return { value: result, departures };
}
