// SAM reads the `Bucket` and `Key` of a location itself, so it refuses an `Fn::If` in place of the whole map.
import { DataMap, isMap, sameData } from '../../template/data/data';
import { choiceOf, choose, NO_VALUE } from '../../template/language/intrinsics';
import { SAM_LOCATION } from '../../template/language/uploads';
import { addressAsMap } from '../../template/model/packaged-properties';

/**
 * `!If [C, {Bucket: a, Key: b}, s3://a/c]` gives `{Bucket: a, Key: !If [C, b, c]}`. It gives `undefined` if a branch
 * is no location.
 */
export function withChoiceInside(value: unknown): DataMap | undefined {
  if (typeof value === 'string') return addressAsMap(value, SAM_LOCATION);
  const parts = choiceOf(value);
  if (parts === undefined) return isMap(value) && value.Bucket !== undefined ? value : undefined;
  const [first, second] = [withChoiceInside(parts[1]), withChoiceInside(parts[2])];
  if (first === undefined || second === undefined) return undefined;
  const chosen = (key: string): unknown =>
    sameData(first[key], second[key]) ? first[key] : choose(parts[0], first[key] ?? NO_VALUE, second[key] ?? NO_VALUE);
  return Object.fromEntries(Object.keys({ ...first, ...second }).map((key) => [key, chosen(key)]));
}
