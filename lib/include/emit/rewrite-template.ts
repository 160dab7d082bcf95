import { DataMap, isMap, mapValues } from '../../template/data/data';
import { isSection } from '../../template/language/sections';
import { NameVisitor } from '../../template/names/name-use';
import { rewriteEntry } from '../../template/names/names';

/** Visits the names in a whole template, and returns it with the visitor's changes. */
export function rewriteTemplate(template: DataMap, visit: NameVisitor): DataMap {
  return mapValues(template, (body, section) =>
    isSection(section) && isMap(body)
      ? mapValues(body, (node, name) => rewriteEntry({ section, name, node }, visit))
      : rewriteEntry({ section, node: body }, visit),
  );
}
