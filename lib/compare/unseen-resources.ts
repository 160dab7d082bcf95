// Resources that only a deployment can tell. They are safe only while all that they come from stays as it is.
import { sameData, valueAt } from '../template/data/data';
import { keyOf, Place } from '../template/diagnostics/place';
import { isLoopKey } from '../template/language/intrinsics';
import { GeneratorEntry } from '../template/model/entry';
import { INCLUDE, Unseen } from '../template/model/transforms';
import { Side } from './side';
import { Finding } from './stack-pair';

export function lossesInGenerators(before: Side, after: Side): Finding[] {
  const meaningOf = ({ meanings }: Side, { node, uses }: GeneratorEntry): unknown => [
    meanings.of(node),
    uses.filter(({ site }) => site === 'Condition').map(({ name }) => meanings.condition(name)),
  ];
  return before.generators.flatMap((entry) => {
    const now = after.generators.find(({ name }) => name === entry.name);
    if (now !== undefined && sameData(meaningOf(before, entry), meaningOf(after, now))) return [];
    const unknown = isLoopKey(entry.name) ? 'its collection' : 'its result';
    const message = `the resources of ${before.nameOf(entry)} may be deleted or replaced: it changes, and ${unknown} is not known`;
    return finding(before, keyOf(entry.place), message);
  });
}

/** A macro may make anything of what it is given. A snippet only adds, but may refer to any name. */
export function lossesByMacros(before: Side, after: Side, isAnyReplaced: boolean): Finding[] {
  const macros = [before, after]
    .flatMap(({ transforms }) => transforms.unseen)
    .filter(({ section }) => section === undefined || section === 'Resources');
  if (macros.length === 0) return [];
  const isAnyNameShifted = isAnyReplaced || !sameData(namesOf(before, before), namesOf(before, after));
  const isGivenOther = ({ name, place }: Unseen): boolean => {
    const given = name === INCLUDE ? place.path : place.path.slice(0, -1);
    const [old, now] = [before, after].map(({ files }) => valueAt(files[0]?.root, ...given));
    return !sameData(old, now);
  };
  const cause = 'what it is given or can refer to changes, and its result is not known';
  return macros
    .filter((macro) => isAnyNameShifted || isGivenOther(macro))
    .map(({ name, place }) => finding(before, place, `the macro ${name} may delete or replace resources: ${cause}`));
}

/** What the parameters, conditions and mappings of `before` mean on a side. */
function namesOf(before: Side, { meanings, template }: Side): unknown {
  const { Parameters: parameters, Conditions: conditions, Mappings: mappings } = before.template.elements;
  return [
    [...parameters.keys()].map((name) => meanings.of({ Ref: name })),
    [...conditions.keys()].map((name) => meanings.condition(name)),
    [...mappings.keys()].map((name) => meanings.of(template.elements.Mappings.get(name)?.node)),
  ];
}

function finding({ nesting }: Side, place: Place, message: string): Finding {
  return { place, nesting, path: place.path, message };
}
