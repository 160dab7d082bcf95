// Resources that only a deployment can tell. They are safe only while all that they come from stays as it is.
import { sameData, valueAt } from '../template/data/data';
import { keyOf, Place } from '../template/diagnostics/place';
import { isLoopKey } from '../template/language/intrinsics';
import { GeneratorEntry } from '../template/model/entry';
import { INCLUDE, Unseen } from '../template/model/transforms';
import { idOf } from '../template/updates/truth';
import { Finding } from './stack-pair';
import { StackVersion } from './stack-version';

export function lossesInGenerators(before: StackVersion, after: StackVersion): Finding[] {
  const evaluated = ({ values }: StackVersion, { node, uses }: GeneratorEntry): unknown => [
    values.evaluate(node),
    uses.filter(({ site }) => site === 'Condition').map(({ name }) => idOf(values.condition(name))),
  ];
  return before.generators.flatMap((entry) => {
    const now = after.generators.find(({ name }) => name === entry.name);
    if (now !== undefined && sameData(evaluated(before, entry), evaluated(after, now))) return [];
    const unknown = isLoopKey(entry.name) ? 'its collection' : 'its result';
    const message = `the resources of ${before.nameOf(entry)} may be deleted or replaced: it changes, and ${unknown} is not known`;
    return finding(before, keyOf(entry.place), message);
  });
}

/** A macro may make anything of what it is given. A snippet only adds, but may refer to any name. */
export function lossesByMacros(before: StackVersion, after: StackVersion, isAnyReplaced: boolean): Finding[] {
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

/** What the parameters, conditions and mappings of `before` come to in a version. */
function namesOf(before: StackVersion, { values, template }: StackVersion): unknown {
  const { Parameters: parameters, Conditions: conditions, Mappings: mappings } = before.template.elements;
  return [
    [...parameters.keys()].map((name) => values.evaluate({ Ref: name })),
    [...conditions.keys()].map((name) => idOf(values.condition(name))),
    [...mappings.keys()].map((name) => values.evaluate(template.elements.Mappings.get(name)?.node)),
  ];
}

function finding({ nesting }: StackVersion, place: Place, message: string): Finding {
  return { place, nesting, path: place.path, message };
}
