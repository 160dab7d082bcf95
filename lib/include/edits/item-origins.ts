// A list item can have keys that its class doesn't know, and that no field shows. They must follow that item when
// code moves, edits or copies it, and must never pass to another. So such an item carries its place in the source,
// under a symbol that a spread copies too.
import { comparableName } from '../../cdk/casing';
import { isList, isMap, Path, valueAt } from '../../template/data/data';

const ORIGIN = Symbol('origin in the template');

type Item = Record<string | symbol, unknown>;

/** Marks the items of `fields` that lie on the way to any of `hiddenKeys`, which are paths in `rendered`. */
export function markOrigins(fields: unknown, rendered: unknown, hiddenKeys: readonly Path[]): void {
  const holders = new Set(
    hiddenKeys.flatMap((path) => path.map((_, length) => originName(['Properties', ...path.slice(0, length)]))),
  );
  forEachItem(fields, rendered, ['Properties'], (item, _, path) => {
    if (holders.has(originName(path))) item[ORIGIN] = originName(path);
  });
}

/** Rendering drops the marks. This puts them on its result. */
export function copyOrigins(fields: unknown, rendered: unknown): void {
  forEachItem(fields, rendered, [], (item, renderedItem) => {
    if (ORIGIN in item) renderedItem[ORIGIN] = item[ORIGIN];
  });
}

/** The index that a marked item had in the source's list at `path`. */
export function originIn(path: Path, item: unknown): number | undefined {
  const origin: unknown = isMap(item) ? Reflect.get(item, ORIGIN) : undefined;
  const steps = typeof origin === 'string' ? (JSON.parse(origin) as Path) : [];
  return steps.length > 0 && originName(steps.slice(0, -1)) === originName(path) ? Number(steps.at(-1)) : undefined;
}

/** The mark of `value` itself, if it has one. */
export function originOf(value: unknown): unknown[] {
  return isMap(value) && ORIGIN in value ? [value[ORIGIN]] : [];
}

/** All marks below `value`, in order. */
export function originsIn(value: unknown, found: unknown[] = []): unknown[] {
  if (!isList(value) && !isMap(value)) return found;
  found.push(...originOf(value));
  for (const item of Object.values(value)) originsIn(item, found);
  return found;
}

function originName(path: Path): string {
  return JSON.stringify(path);
}

function forEachItem(
  fields: unknown,
  rendered: unknown,
  path: Path,
  visit: (item: Item, rendered: Item, path: Path) => void,
): void {
  if (fields === rendered) return;
  if (isList(fields) && isList(rendered)) {
    fields
      .filter((item) => item !== undefined)
      .forEach((item, index) => {
        if (isMap(item) && isMap(rendered[index])) visit(item, rendered[index], [...path, index]);
        forEachItem(item, rendered[index], [...path, index], visit);
      });
  } else if (isMap(fields) && isMap(rendered)) {
    for (const [field, value] of Object.entries(fields).filter(([, inner]) => typeof inner === 'object')) {
      const key = Object.hasOwn(rendered, field)
        ? field
        : Object.keys(rendered).find((name) => comparableName(name) === comparableName(field));
      if (key !== undefined) forEachItem(value, valueAt(rendered, key), [...path, key], visit);
    }
  }
}
