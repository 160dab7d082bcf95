import { valueAt } from '../data/data';
import { keyOf, Place } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { markerOf } from '../model/attributes';
import { candidatesFor, certainNames } from '../model/computed-names';
import { ElementEntry, isLoop, placeOf, qualifiedName } from '../model/entry';
import { sectionsOf } from '../model/scope';
import { INCLUDE, Unseen } from '../model/transforms';
import { NameUse } from '../names/name-use';
import { Checked } from './references';

/** The elements that can't be renamed safely. Each cause gets one warning. */
export function findKeptIds({ template, transforms, scope }: Checked, report: Report): Set<ElementEntry> {
  const kept = new Set<ElementEntry>();
  const keep = (entries: readonly ElementEntry[], place: Place, reason: string): void => {
    const added = entries.filter((entry) => !kept.has(entry));
    if (added.length === 0) return;
    for (const entry of added) kept.add(entry);
    const names =
      added
        .slice(0, 10)
        .map(({ name }) => `'${name}'`)
        .join(', ') + (added.length > 10 ? ` and ${added.length - 10} more` : '');
    const message = `${names} ${added.length === 1 ? 'keeps its logical ID' : 'keep their logical IDs'}, because ${reason}`;
    report.add('ID_KEPT', place, message);
  };
  const nameable = (['Parameters', 'Resources', 'Conditions', 'Mappings'] as const).flatMap((section) => [
    ...template.elements[section].values(),
  ]);
  for (const unseen of transforms.unseen) {
    const what = unseen.name === INCLUDE ? 'the included snippet' : `the macro '${unseen.name}'`;
    keep(
      nameable.filter((entry) => mayBeNamedBy(unseen, entry)),
      unseen.place,
      `${what} may use the names`,
    );
  }
  for (const entry of template.elements.Resources.values()) {
    const listed = markerOf(entry)?.keepsIds;
    if (listed === undefined) continue;
    keep(
      nameable.filter((each) => listed.includes(qualifiedName(each))),
      keyOf(entry.place, 'KeepsIds'),
      `the code of '${entry.name}' relies on that`,
    );
  }
  for (const entry of template.entries) {
    if (isLoop(entry)) {
      const message =
        "the results of this loop keep their logical IDs, because CloudFormation names them; 'expandLoops' lets them be renamed";
      report.add('ID_KEPT', keyOf(entry.place), message);
    }
    for (const use of entry.uses) {
      if (use.pattern !== undefined) {
        const candidates = sectionsOf(use.kind).flatMap((section) => [...template.elements[section].values()]);
        const owners = certainNames(candidatesFor(use, template, scope)).flatMap((name) => {
          const target = scope.find(use.kind, name);
          return target?.origin === 'derived' ? target.entry : [];
        });
        // The pattern is wider than the candidates, but deployed stacks have the IDs that it keeps.
        keep(
          candidates.filter((candidate) => mayComeTo(use, candidate) || owners.includes(candidate)),
          placeOf(entry, use),
          'this name is worked out only at deployment',
        );
        continue;
      }
      const target = scope.find(use.kind, use.name);
      if (target?.origin === 'derived' && target.hashed)
        keep([target.entry], placeOf(entry, use), `the hash in '${use.name}' may change with the ID`);
    }
  }
  return kept;
}

function mayBeNamedBy({ section, element, place }: Unseen, entry: ElementEntry): boolean {
  if (section === 'Mappings') return element === undefined && entry.section === 'Mappings';
  if (section === 'Conditions' || section === 'Rules') return entry.section !== 'Resources';
  // A resource can't refer to itself, other than from a boot script.
  const isHolder = entry.section === section && entry.name === element;
  return !isHolder || isBootTarget(entry) || place.path.includes('Metadata') || place.path.includes('UserData');
}

function mayComeTo({ site, pattern }: NameUse, entry: ElementEntry): boolean {
  return site === 'script' ? isBootTarget(entry) : (pattern?.test(entry.name) ?? false);
}

/** Whether a script could have reason to name the resource: to read its metadata or to signal it. */
function isBootTarget({ node }: ElementEntry): boolean {
  return [['CreationPolicy'], ['UpdatePolicy'], ['Metadata', 'AWS::CloudFormation::Init']].some(
    (path) => valueAt(node, ...path) !== undefined,
  );
}
