// A written map can have keys that no field shows, most often because the L1 class doesn't know them. They travel
// inside the field's map, as a text token under a reserved key, so they go wherever code moves or copies that map:
//   { Id: 'logs', Novel: 1 }  is held as  { id: 'logs', '$unknownKeys(Novel)': '${Token[TOKEN.7]}' }
import { IResolvable, IResolveContext } from 'aws-cdk-lib';
import { IConstruct } from 'constructs';
import { renderedKey } from '../../cdk/classes/casing';
import {
  DataMap,
  isEmptyMap,
  isList,
  isMap,
  mapValues,
  Path,
  sameData,
  valueAt,
  withoutKeys,
} from '../../template/data/data';

const PREFIX = '$unknownKeys';

/** The name lists the keys, so that a spread of two maps keeps those of both. */
export function reservedKeyFor(keys: readonly string[]): string {
  return `${PREFIX}(${keys.join(', ')})`;
}

export function reservedKeysOf(value: unknown): string[] {
  return isMap(value) ? Object.keys(value).filter((key) => key.startsWith(PREFIX)) : [];
}

export function hasReservedKey(value: unknown): boolean {
  return reservedKeysOf(value).length > 0;
}

export function sharesReservedKey(left: unknown, right: unknown): boolean {
  return reservedKeysOf(left).some((key) => sameData(valueAt(left, key), valueAt(right, key)));
}

export function withoutReservedKeys(value: unknown): unknown {
  if (isList(value)) return value.map(withoutReservedKeys);
  return isMap(value) ? mapValues(withoutKeys(value, reservedKeysOf(value)), withoutReservedKeys) : value;
}

/** What the reserved key holds. An included resource masks it, so it is resolved only where the keys get lost. */
export class UnknownKeys implements IResolvable {
  readonly creationStack = [];

  constructor(
    readonly values: Readonly<Record<string, unknown>>,
    private readonly onLoss: (user: IConstruct) => void,
  ) {}

  resolve({ preparing, scope }: IResolveContext): undefined {
    if (preparing && !isEmptyMap(this.values)) this.onLoss(scope);
    return undefined;
  }
}

/** A class leaves the reserved keys out of its rendering. This puts them on it, in place. */
export function copyReservedKeys(fields: unknown, rendered: unknown): void {
  forEachMap(fields, rendered, (map, renderedMap) => {
    for (const key of reservedKeysOf(map)) renderedMap[key] = map[key];
  });
}

/** Visits each map of `fields` with the map that its class rendered it as, and the path of that one. */
export function forEachMap(
  fields: unknown,
  rendered: unknown,
  visit: (map: DataMap, rendered: DataMap, path: Path) => void,
  path: Path = [],
): void {
  // Free-form JSON is rendered as it is.
  if (fields === rendered) return;
  if (isList(fields) && isList(rendered)) {
    fields.forEach((item, index) => forEachMap(item, rendered[index], visit, [...path, index]));
  } else if (isMap(fields) && isMap(rendered)) {
    for (const [field, value] of Object.entries(fields).filter(([, inner]) => typeof inner === 'object')) {
      const key = renderedKey(field, rendered);
      if (key !== undefined) forEachMap(value, rendered[key], visit, [...path, key]);
    }
    visit(fields, rendered, path);
  }
}
