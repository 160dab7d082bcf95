import { Construct } from 'constructs';
import { isDateRefusal, isSafeForFactory } from '../../cdk/internals';
import { L1Class } from '../../cdk/l1-classes';
import { Attempt, attemptFor, profileOf, Trial, tryL1, withRequired } from '../../cdk/l1-trial';
import { TemplateToken } from '../../cdk/template-token';
import { DataMap, isList, isMap, Path, withoutKeys } from '../../template/data/data';
import { isFunctionKey } from '../../template/language/intrinsics';
import { Decoder } from './decoder';

export interface Fitted extends Trial {
  /** The written values that the class refuses, each of which its field holds as a token. */
  readonly misfits: Path[];
  /** The written values whose fields take no token, and so stay empty. */
  readonly omitted: Path[];
  /** The keys that the class requires and that aren't written. */
  readonly missing: Path[];
}

/** Builds the L1 for any properties. Just what the class refuses becomes a token, so the rest stays editable. */
export function fitL1(l1Class: L1Class, scope: Construct, id: string, properties: DataMap, decoder: Decoder): Fitted {
  try {
    return { ...tryL1(l1Class, scope, id, decoder.decodeEntries(properties)), misfits: [], omitted: [], missing: [] };
  } catch {
    scope.node.tryRemoveChild(id);
    const mender = new Mender(decoder);
    const trial = tryL1(l1Class, scope, id, mender.properties(properties, l1Class));
    return { ...trial, misfits: mender.misfits, omitted: mender.omitted, missing: mender.missing };
  }
}

class Mender {
  readonly misfits: Path[] = [];
  readonly omitted: Path[] = [];
  readonly missing: Path[] = [];

  constructor(private readonly decoder: Decoder) {}

  properties(source: DataMap, l1Class: L1Class): DataMap {
    const written = withoutKeys(
      source,
      Object.keys(source).filter((key) => source[key] === null),
    );
    return this.addEntries(profileOf(l1Class).required, written, [], attemptFor(l1Class));
  }

  private fit(value: unknown, path: Path, attempt: Attempt): unknown {
    const whole = this.decoder.decode(value);
    return attempt(whole) === undefined ? whole : this.mend(value, path, attempt);
  }

  /** The most of `value` that fits, given that all of it doesn't. */
  private mend(value: unknown, path: Path, attempt: Attempt): unknown {
    const { decoder } = this;
    if (decoder.isFunction(value)) return decoder.token(value);
    if (typeof value === 'string' && /^(true|false)$/i.test(value) && attempt(value.toLowerCase()) === undefined)
      return value.toLowerCase();
    const [misfitsBefore, missingBefore] = [this.misfits.length, this.missing.length];
    const parts = isList(value)
      ? this.mendList(value, path, attempt)
      : isMap(value)
        ? this.mendMap(value, path, attempt)
        : undefined;
    if (parts !== undefined && attempt(parts) === undefined) return parts;
    [this.misfits.length, this.missing.length] = [misfitsBefore, missingBefore];
    const isDeferred =
      (typeof value === 'string' && value.includes('{{resolve:')) ||
      path.some(isFunctionKey) ||
      (isMap(value) && Object.keys(value).some(isFunctionKey));
    if (!isDeferred) this.misfits.push(path);
    return decoder.token(value);
  }

  private mendList(list: unknown[], path: Path, attempt: Attempt): unknown[] | undefined {
    if (attempt([]) !== undefined) return undefined;
    return list.map((item, index) => this.fit(item, [...path, index], (candidate) => attempt([candidate])));
  }

  private mendMap(map: DataMap, path: Path, attempt: Attempt): DataMap | undefined {
    const keys = Object.keys(map).filter(isSafeForFactory);
    const masked = Object.fromEntries(keys.map((key) => [key, this.decoder.token(map[key])]));
    // The keys go in first, since they decide which alternative of a union this is.
    const start =
      withRequired(masked, attempt) ?? (isDateRefusal(attempt(masked)) ? withRequired({}, attempt) : undefined);
    return start && this.addEntries(start, map, path, attempt);
  }

  private addEntries(start: DataMap, map: DataMap, path: Path, attempt: Attempt): DataMap {
    const result = { ...start };
    for (const key of Object.keys(start)) if (!Object.hasOwn(map, key)) this.missing.push([...path, key]);
    for (const key of Object.keys(map).filter(isSafeForFactory)) {
      const inPlace: Attempt = (candidate) => attempt({ ...result, [key]: candidate });
      const value = this.fit(map[key], [...path, key], inPlace);
      if (value instanceof TemplateToken && inPlace(value) !== undefined) this.omitted.push([...path, key]);
      else result[key] = value;
    }
    return result;
  }
}
