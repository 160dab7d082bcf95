import { asMap, asText, isList, isScalar, Scalar } from '../data/data';
import { describe } from '../diagnostics/format';
import { didYouMean } from '../diagnostics/nearest';
import { keyOf } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { CodeValue } from '../language/code-value';
import { NameUse, Rewrite } from '../names/name-use';
import { rewriteEntry } from '../names/names';
import { isNoEcho, typeOf } from './attributes';
import { ElementEntry, Entry, placeOf, withNode } from './entry';
import { Template } from './template';

export function isListType(type: string): boolean {
  return type.includes('List<') || type.includes('CommaDelimitedList');
}

export function isNumeric(value: unknown): boolean {
  return typeof value === 'number'
    ? Number.isFinite(value)
    : typeof value === 'string' && /^[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?$/.test(value);
}

/** What stands in for each parameter that `given` names. Tokens and functions in it are already `CodeValue`s. */
export function checkParameterValues(
  template: Template,
  given: ReadonlyMap<string, unknown>,
  report: Report,
): Map<string, unknown> {
  const declared = template.elements.Parameters;
  const values = new Map<string, unknown>();
  for (const [name, supplied] of given) {
    const entry = declared.get(name);
    if (entry === undefined) {
      const message = `'parameters' names '${name}', which is not a parameter of the template${didYouMean(name, declared.keys())}`;
      report.add('UNKNOWN_PARAMETER', keyOf(template.place, 'Parameters'), message);
      continue;
    }
    const value = isListType(typeOf(entry)) ? asListValue(supplied) : supplied;
    values.set(name, value);
    const problem = whyUnusable(entry, value);
    if (problem !== undefined) {
      report.add('INVALID_PARAMETER_VALUE', keyOf(entry.place), problem);
      continue;
    }
    checkConstraints(entry, value, report);
    if (isNoEcho(entry) && literalsIn(value).some((literal) => literal !== '')) {
      const message = `the parameter '${name}' is NoEcho, but the value that replaces it is written into the template for anyone to read; pass a dynamic reference`;
      report.add('NO_ECHO', keyOf(entry.place), message);
    }
  }
  return values;
}

export function asListValue(value: unknown): unknown {
  if (isScalar(value))
    return String(value)
      .split(',')
      .map((item) => item.trim());
  return value instanceof CodeValue && value.shape === 'text' ? { 'Fn::Split': [',', value] } : value;
}

/** The parts of a value that are known before deployment. */
function literalsIn(value: unknown): Scalar[] {
  return (isList(value) ? value : [value]).filter(isScalar).filter((item) => !String(item).includes('{{resolve:'));
}

export function whyUnusable(entry: ElementEntry, value: unknown): string | undefined {
  const type = typeOf(entry);
  const refusal = (what: string): string =>
    `the parameter '${entry.name}' is of type ${type}, so its value cannot be ${what}`;
  if (!isListType(type) && (isList(value) || (value instanceof CodeValue && value.shape === 'list')))
    return refusal('a list');
  for (const item of isList(value) ? value : [value]) {
    const isSplit = item === value && Object.hasOwn(asMap(item), 'Fn::Split');
    if (
      !isSplit &&
      !(item instanceof CodeValue) &&
      !(isScalar(item) && (typeof item !== 'number' || Number.isFinite(item)))
    )
      return refusal(describe(item));
  }
  const nonNumber =
    type === 'Number' || type === 'List<Number>' ? literalsIn(value).find((item) => !isNumeric(item)) : undefined;
  return nonNumber === undefined
    ? undefined
    : refusal(`${isNoEcho(entry) ? 'the one given' : describe(nonNumber)}, which is not a number`);
}

export function checkConstraints(entry: ElementEntry, value: unknown, report: Report): void {
  const declaration = asMap(entry.node);
  // The constraints of these types are about the key in the Parameter Store, not about the value.
  if (typeOf(entry).startsWith('AWS::SSM::Parameter::Value')) return;
  for (const literal of literalsIn(value)) {
    const text = String(literal);
    const breaks: Record<string, (limit: unknown) => boolean> = {
      AllowedValues: (allowed) =>
        isList(allowed) &&
        !allowed.some(
          (item) =>
            asText(item) === text || (typeOf(entry).includes('Number') && Number(asText(item)) === Number(text)),
        ),
      AllowedPattern: (pattern) => !matchesJavaPattern(String(pattern), text),
      MinLength: (limit) => !isList(value) && text.length < Number(limit),
      MaxLength: (limit) => !isList(value) && text.length > Number(limit),
      MinValue: (limit) => Number(text) < Number(limit),
      MaxValue: (limit) => Number(text) > Number(limit),
    };
    for (const [constraint, isBroken] of Object.entries(breaks)) {
      const limit = declaration[constraint];
      if (!(constraint === 'AllowedValues' || isScalar(limit)) || !isBroken(limit)) continue;
      const shown = isNoEcho(entry) ? 'the value' : `the value ${describe(literal)}`;
      const message = `${shown} for the parameter '${entry.name}' breaks its ${constraint}: ${JSON.stringify(limit)}`;
      report.add('PARAMETER_CONSTRAINT', keyOf(entry.place, constraint), message);
    }
  }
}

/** A pattern that JavaScript would read differently from Java counts as met. */
function matchesJavaPattern(pattern: string, text: string): boolean {
  if (/\\[pPAZzQhH]|&&/.test(pattern)) return true;
  try {
    return new RegExp(`^(?:${pattern})$`).test(text);
  } catch {
    return true;
  }
}

/** The template with each value in place of its parameter, and without those declarations. */
export function replaceParameters(template: Template, values: ReadonlyMap<string, unknown>, report: Report): Template {
  if (values.size === 0) return template;
  const stillNeeded = new Set<string>();
  const replace = (entry: Entry, use: NameUse): Rewrite => {
    const computed = use.kind === 'value' ? [...values.keys()].find((name) => use.pattern?.test(name)) : undefined;
    if (computed !== undefined) {
      const message = `this name may come to '${computed}' at deployment, but 'parameters' removes that parameter; see 'expandLoops'`;
      report.add('UNKNOWN_REF', placeOf(entry, use), message, 'warning');
    }
    if (use.pattern !== undefined || !values.has(use.name)) return undefined;
    if (use.site === 'interface') return 'drop';
    const value = values.get(use.name);
    if (use.site !== 'Fn::ValueOf') return use.kind === 'value' ? { value } : undefined;
    if (value instanceof CodeValue && value.parameterId !== undefined) return { name: value.parameterId };
    const message = `Fn::ValueOf needs '${use.name}' to be a parameter, so only a CfnParameter can replace it`;
    report.add('INVALID_PARAMETER_VALUE', placeOf(entry, use), message);
    stillNeeded.add(use.name);
    return undefined;
  };
  const isReplaced = (entry: Entry): boolean =>
    entry.kind === 'element' &&
    entry.section === 'Parameters' &&
    values.has(entry.name) &&
    !stillNeeded.has(entry.name);
  return template
    .withEntries((entry) =>
      withNode(
        entry,
        rewriteEntry(entry, (use) => replace(entry, use)),
      ),
    )
    .withEntries((entry) => (isReplaced(entry) ? [] : entry));
}
