import { Code } from '../diagnostics/codes';
import { formatPlace } from '../diagnostics/format';
import { didYouMean } from '../diagnostics/nearest';
import { keyOf } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { PSEUDO_PARAMETERS } from '../language/intrinsics';
import { isSection, nounOf, SECTIONS } from '../language/sections';
import { Entry, isResource, placeOf } from '../model/entry';
import { Scope, sectionsOf } from '../model/scope';
import { Template } from '../model/template';
import { Transforms } from '../model/transforms';
import { isTextSite, NameKind, NameUse } from '../names/name-use';

const CODES: Record<NameKind, Code> = {
  value: 'UNKNOWN_REF',
  parameter: 'UNKNOWN_REF',
  resource: 'UNKNOWN_REF',
  condition: 'UNKNOWN_CONDITION',
  mapping: 'UNKNOWN_MAPPING',
};

/** Suggestions cost a pass over all names each, so a flood of faults goes without. */
const MAX_SUGGESTIONS = 200;

export interface Checked {
  readonly template: Template;
  readonly transforms: Transforms;
  readonly scope: Scope;
  /** Resources whose names need not be the template's. */
  readonly dehydrated: ReadonlySet<string>;
}

/** Reports every name that nothing can supply. */
export function checkReferences({ template, transforms, scope, dehydrated }: Checked, report: Report): void {
  for (const [name, parameter] of template.elements.Parameters) {
    const resource = template.elements.Resources.get(name);
    if (resource !== undefined) {
      const message = `'${name}' is also the parameter at ${formatPlace(keyOf(parameter.place))}, and the two share one namespace`;
      report.add('DUPLICATE_NAME', keyOf(resource.place), message);
    }
  }
  let suggestions = 0;
  for (const { entry, use } of evaluatedUses(template)) {
    const target = scope.find(use.kind, use.name);
    if (target?.origin === 'declared' && use.dotted !== undefined)
      checkDottedRef(entry, use, scope.dottedReferences(target.entry), report);
    if (target !== undefined || transforms.isRewritten(entry.section)) continue;
    const hint = ++suggestions > MAX_SUGGESTIONS ? '' : hintFor(use, template, scope);
    const isNewPseudoParameter = /^AWS::\w+$/.test(use.name) && !hint.includes('did you mean');
    const tolerated = isNewPseudoParameter || (isResource(entry) && dehydrated.has(entry.name));
    const { code, message } = unknownName(use);
    report.add(code, placeOf(entry, use), message + hint, tolerated ? 'warning' : 'error');
  }
}

export interface EntryUse {
  readonly entry: Entry;
  readonly use: NameUse;
}

/** The uses of names that something has to declare. */
export function evaluatedUses(template: Template): EntryUse[] {
  const isDue = ({ pattern, site, kind, name }: NameUse): boolean =>
    pattern === undefined && !isTextSite(site) && !(kind === 'value' && PSEUDO_PARAMETERS.includes(name));
  // CloudFormation evaluates nothing in Metadata or in a section that it doesn't know.
  return template.entries
    .filter(({ section }) => isSection(section) || section === 'Globals')
    .flatMap((entry) => entry.uses.filter(isDue).map((use) => ({ entry, use })));
}

export function unknownName({ kind, name }: NameUse): { code: Code; message: string } {
  const wanted = sectionsOf(kind).map(nounOf).reverse().join(' or ');
  return { code: CODES[kind], message: `no ${wanted} is named '${name}'` };
}

function checkDottedRef(entry: Entry, use: NameUse, allowed: readonly string[] | undefined, report: Report): void {
  const { name, dotted = '', site } = use;
  if (allowed === undefined || allowed.includes(dotted)) return;
  const remedy = site === 'Ref' ? "; use 'Fn::GetAtt' for an attribute" : '; the attribute is the second item';
  const hint = didYouMean(dotted, allowed) || remedy;
  report.add('UNKNOWN_REF', placeOf(entry, use), `no parameter or resource is named '${name}.${dotted}'${hint}`);
}

function hintFor({ name, kind, site, text = '' }: NameUse, template: Template, scope: Scope): string {
  const external = scope.externals.get(name);
  if (external !== undefined) return `; 'externalElements' gives a ${nounOf(external)} for it`;
  const elsewhere = SECTIONS.find((section) => section !== 'Outputs' && template.elements[section].has(name));
  if (elsewhere !== undefined) return `; that is a ${nounOf(elsewhere)}`;
  const candidates = [...scope.knownNames(kind), ...(kind === 'value' ? PSEUDO_PARAMETERS : [])];
  return (
    didYouMean(name, candidates) ||
    (site === 'Fn::Sub' && !name.startsWith('AWS::') ? `; write '\${!${text.slice(2)}' if it is literal text` : '')
  );
}
