import { Construct } from 'constructs';
import { isFunctionKey } from '../model/intrinsics';
import { DataMap, isList, isMap, mapValues, Path } from '../parse/data';
import { Decoder } from './decoder';
import { L1Class } from './l1-classes';
import { Attempt, attemptFor, profileOf, Trial, tryL1, withRequired } from './l1-trial';

export interface Fitted extends Trial {
  /** The written values that the class refuses, each of which its field holds as a token. */
  readonly misfits: Path[];
}

/** Builds the L1 for any properties. Just what the class refuses becomes a token, so the rest stays editable. */
export function fitL1(l1Class: L1Class, scope: Construct, id: string, properties: DataMap, decoder: Decoder): Fitted {
  try {
    return { ...tryL1(l1Class, scope, id, decoder.decodeEntries(properties)), misfits: [] };
  } catch {
    scope.node.tryRemoveChild(id);
    const mender = new Mender(decoder);
    return { ...tryL1(l1Class, scope, id, mender.properties(properties, l1Class)), misfits: mender.misfits };
  }
}

class Mender {
  readonly misfits: Path[] = [];

  constructor(private readonly decoder: Decoder) {}

  properties(source: DataMap, l1Class: L1Class): DataMap {
    const attempt = attemptFor(l1Class);
    const { required } = profileOf(l1Class);
    const result = { ...required };
    for (const key of Object.keys(this.decoder.decodeEntries(source))) {
      const value = source[key];
      if (value === null) continue;
      const alone: Attempt = (candidate) => attempt({ ...required, [key]: candidate });
      const whole = this.decoder.decode(value);
      const mended = alone(whole) === undefined ? whole : this.mend(value, [key], alone);
      // A date field takes no token, so it stays empty.
      if (mended === whole || alone(mended) === undefined) result[key] = mended;
    }
    return result;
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
    const reported = this.misfits.length;
    const parts = isList(value)
      ? this.mendList(value, path, attempt)
      : isMap(value)
        ? this.mendMap(value, path, attempt)
        : undefined;
    if (parts !== undefined && attempt(parts) === undefined) return parts;
    this.misfits.length = reported;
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
    const masked = mapValues(this.decoder.decodeEntries(map), (_, key) => this.decoder.token(map[key]));
    const result = withRequired(masked, attempt);
    if (result === undefined) return undefined;
    for (const key of Object.keys(masked)) {
      result[key] = this.fit(map[key], [...path, key], (candidate) => attempt({ ...result, [key]: candidate }));
    }
    return result;
  }
}
