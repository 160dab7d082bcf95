// SAM reads the `Bucket` and `Key` of a location itself, so it refuses an `Fn::If` in place of the whole map.
import { DataMap, isMap, Path, sameData } from '../../template/data/data';
import { choiceOf, NO_VALUE } from '../../template/language/intrinsics';
import { addressAsMap, SAM_LOCATION } from '../../template/model/packaged-properties';

/** The path of the property whose value, or one of whose branches, is at `path`. */
export function choicePathOf(path: Path): Path {
  return path.at(-2) === 'Fn::If' ? choicePathOf(path.slice(0, -2)) : path;
}

/**
 * `!If [C, {Bucket: a, Key: b}, s3://a/c]` gives `{Bucket: a, Key: !If [C, b, c]}`. It gives `undefined` if a branch
 * is no location.
 */
export function withChoiceInside(value: unknown): DataMap | undefined {
  if (typeof value === 'string') return addressAsMap(value, SAM_LOCATION);
  const choice = choiceOf(value);
  if (choice === undefined) return isMap(value) && value.Bucket !== undefined ? value : undefined;
  const [first, second] = [withChoiceInside(choice[1]), withChoiceInside(choice[2])];
  if (first === undefined || second === undefined) return undefined;
  const chosen = (key: string): unknown =>
    sameData(first[key], second[key])
      ? first[key]
      : { 'Fn::If': [choice[0], first[key] ?? NO_VALUE, second[key] ?? NO_VALUE] };
  return Object.fromEntries(Object.keys({ ...first, ...second }).map((key) => [key, chosen(key)]));
}
