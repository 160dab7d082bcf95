import { valueAt } from '../data/data';
import { keyOf, Place } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { forEachFunctionKey } from '../language/intrinsics';
import { nounOf } from '../language/sections';
import { ElementEntry, placeOf } from '../model/entry';
import { Scope } from '../model/scope';
import { NameUse } from '../names/name-use';
import { Checked } from './references';

/** A value that is not known yet where it stands. */
export interface Misplaced {
  readonly entry: ElementEntry;
  readonly place: Place;
  readonly message: string;
}

const IMPORTS = ['Fn::ImportValue', 'Fn::GetStackOutput'];

/** CloudFormation settles conditions, rules and export names before it creates a resource or reads an import. */
export function findMisplaced({ template, transforms, scope }: Checked): Misplaced[] {
  const sections = (['Conditions', 'Rules', 'Outputs'] as const).filter((section) => !transforms.isRewritten(section));
  return sections.flatMap((section) =>
    [...template.elements[section].values()].flatMap((entry) => misplacedIn(entry, scope)),
  );
}

/** These are warnings, since a template that the service refuses still synthesizes to what it was. */
export function checkPlacement(checked: Checked, report: Report): void {
  for (const { place, message } of findMisplaced(checked)) report.add('MISPLACED_VALUE', place, message);
}

function misplacedIn(entry: ElementEntry, scope: Scope): Misplaced[] {
  const isOutput = entry.section === 'Outputs';
  const start = isOutput ? ['Export'] : [];
  const found: Misplaced[] = [];
  const add = (place: Place, what: string): void => {
    const holder = `the ${isOutput ? 'export name of' : nounOf(entry.section)} '${entry.name}'`;
    found.push({
      entry,
      place,
      message: `${holder} uses ${what}, which CloudFormation doesn't allow there; use a parameter or plain text`,
    });
  };
  for (const use of entry.uses) {
    if ((!isOutput || use.path[0] === 'Export') && namesResource(use, scope))
      add(placeOf(entry, use), `the resource '${use.name}'`);
  }
  forEachFunctionKey(valueAt(entry.node, ...start), (key, _, path) => {
    if (IMPORTS.includes(key)) add(keyOf(entry.place, ...start, ...path, key), `a value from another stack (${key})`);
  });
  return found;
}

function namesResource({ kind, name, pattern }: NameUse, scope: Scope): boolean {
  const target = pattern === undefined ? scope.find(kind, name) : undefined;
  if (target === undefined || target.origin === 'generated') return false;
  return (target.origin === 'external' ? target : target.entry).section === 'Resources';
}
