import { Place } from '../diagnostics/place';
import { isInChoice } from '../language/intrinsics';
import { typeOf } from '../model/attributes';
import { candidatesFor, certainNames } from '../model/computed-names';
import { ElementEntry, placeOf } from '../model/entry';
import { LANGUAGE_EXTENSIONS } from '../model/transforms';
import { isTextSite, NameUse } from '../names/name-use';
import { SAM_TYPES } from '../sam/table';
import { Checked } from './references';

/** That CloudFormation creates `to` before `from`, and the place in the template that makes it so. */
export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly entry: ElementEntry;
  readonly place: Place;
}

/** The references of a resource or condition to others that the template declares. */
export function declaredEdges(entry: ElementEntry, checked: Checked): Edge[] {
  return bindingUses(entry, checked).flatMap((use) => {
    const target = checked.scope.find(use.kind, use.name);
    return target?.origin === 'declared' && target.entry.section === entry.section ? edgeOf(entry, use) : [];
  });
}

export function edgeOf(entry: ElementEntry, use: NameUse, from = entry.name, to = use.name): Edge {
  return { from, to, entry, place: placeOf(entry, use) };
}

/** The names that an element still refers to, for certain, once the transforms have run. */
export function bindingUses(entry: ElementEntry, checked: Checked): NameUse[] {
  const moved = SAM_TYPES.get(typeOf(entry))?.moved;
  return certainUses(entry, checked).filter(
    ({ path: [attribute, property] }) =>
      attribute !== 'Connectors' && !(attribute === 'Properties' && moved?.test(String(property))),
  );
}

/** A module is several resources, and a macro or the language extensions may drop a reference. */
export function certainUses(entry: ElementEntry, { template, transforms, scope, dehydrated }: Checked): NameUse[] {
  if ((entry.section === 'Resources' && dehydrated.has(entry.name)) || typeOf(entry).endsWith('::MODULE')) return [];
  const mayGo = ({ path }: NameUse): boolean =>
    path.includes('Fn::Transform') || (isInChoice(path) && transforms.declared.has(LANGUAGE_EXTENSIONS));
  const named = (use: NameUse): NameUse | NameUse[] =>
    use.computed === undefined
      ? use
      : certainNames(candidatesFor(use, template, scope)).map((name) => ({ ...use, name }));
  return entry.uses.filter((use) => !isTextSite(use.site) && !mayGo(use)).flatMap(named);
}
