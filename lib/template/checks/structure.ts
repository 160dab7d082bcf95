import { loadFromSchemaFolder } from '../../loading/load-module';
import { asMap, DataMap, valueAt } from '../data/data';
import { describe } from '../diagnostics/format';
import { didYouMean } from '../diagnostics/nearest';
import { below, keyOf, Place } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { isFunctionKey, isLoopKey } from '../language/intrinsics';
import { MARKER_KEYS } from '../language/markers';
import { nounOf, SECTIONS } from '../language/sections';
import { markerOf, typeOf } from '../model/attributes';
import { schemaFindings } from '../model/schema-findings';
import { Template } from '../model/template';
import { LANGUAGE_EXTENSIONS, SAM, Transforms } from '../model/transforms';
import { isSamType } from '../sam/schema';

function inSchema(...path: string[]): unknown {
  return valueAt(loadFromSchemaFolder('template.schema.json'), ...path);
}

export function knownFunctions(): string[] {
  return Object.keys(asMap(inSchema('definitions', 'function', 'properties')));
}

/** Checks one file against the template schema. */
export function checkStructure(root: DataMap, file: Place, transforms: Transforms, report: Report): void {
  for (const { path, keyword, message } of schemaFindings('template', root)) {
    const section = String(path[0]);
    if (transforms.isRewritten(section)) continue;
    // A finding is about a function if it is at the function or at one of its arguments.
    const at = [path.length - 1, path.length - 2].find((index) => index > 0 && isFunctionKey(path[index]));
    if (at === undefined) {
      report.add('INVALID_STRUCTURE', { ...below(file, ...path), atKey: keyword === 'required' }, message);
      continue;
    }
    const name = String(path[at]);
    const usage = isLoopKey(name)
      ? inSchema('definitions', 'loop', 'description')
      : inSchema('definitions', 'function', 'properties', name, 'description');
    const ofWhole = at === path.length - 1 && (keyword !== 'required' || name === 'Fn::Sub');
    const detail = ofWhole ? `, but has ${describe(valueAt(root, ...path))}` : `; ${message}`;
    // Some tools mend a lone text in a list, and what it means is clear.
    const isLoneText = name === 'Fn::Sub' && keyword === 'minItems' && valueAt(root, ...path, 0) !== undefined;
    const text = `${name} takes ${String(usage)}${detail}${isLoneText ? '; write the text without the list' : ''}`;
    report.add('INVALID_FUNCTION', below(file, ...path), text, isLoneText ? 'warning' : 'error');
  }
}

/** Warns about what the schema doesn't list. It is all carried through, since the service may know it. */
export function checkVocabulary(template: Template, transforms: Transforms, report: Report): void {
  const sections = Object.keys(asMap(inSchema('properties')));
  for (const { kind, section, place } of template.carried) {
    if (
      kind !== 'section' ||
      sections.includes(section) ||
      section === 'Fn::Transform' ||
      transforms.isRewritten(section)
    )
      continue;
    const message = `'${section}' is not a template section, and is carried as written${didYouMean(section, sections)}`;
    report.add('UNKNOWN_SECTION', keyOf(place), message);
  }
  for (const section of SECTIONS.filter((name) => !transforms.isRewritten(name))) {
    const noun = nounOf(section);
    const attributes =
      section === 'Mappings' || section === 'Conditions'
        ? undefined
        : asMap(inSchema('definitions', noun, 'properties'));
    for (const entry of template.elements[section].values()) {
      const { name, node, place } = entry;
      if (section !== 'Conditions' && /[^A-Za-z0-9]/.test(name)) {
        const message = `CloudFormation allows only letters and digits in the name of the ${noun} '${name}'`;
        report.add('INVALID_NAME', keyOf(place), message);
      }
      if (markerOf(entry) !== undefined) continue;
      for (const key of attributes === undefined ? [] : Object.keys(asMap(node))) {
        if (valueAt(attributes, key) !== undefined || key.startsWith('Fn::')) continue;
        const hint =
          didYouMean(key, Object.keys(asMap(attributes))) ||
          (section === 'Resources' ? "; does it belong under 'Properties'?" : '');
        const message = `'${key}' is not an attribute of the ${noun} '${name}', and is carried as written${hint}`;
        report.add('UNKNOWN_ATTRIBUTE', keyOf(place, key), message);
      }
    }
  }
  checkFunctionNames(transforms, report);
  const samResource = [...template.elements.Resources.values()].find((entry) => isSamType(typeOf(entry)));
  if (samResource !== undefined)
    requireTransform(SAM, typeOf(samResource), below(samResource.place, 'Type'), transforms, report);
}

/** The construct of a cut resource gives all of it, so anything beside the marker would be lost. */
export function checkMarkers(template: Template, report: Report): void {
  for (const entry of template.elements.Resources.values()) {
    const marker = markerOf(entry);
    if (marker === undefined) continue;
    for (const key of Object.keys(asMap(entry.node)).filter((each) => !MARKER_KEYS.includes(each))) {
      const message = `'${entry.name}' was cut out of this file, so it can have no '${key}' here; set that in ${marker.construct}`;
      report.add('INVALID_STRUCTURE', keyOf(entry.place, key), message);
    }
  }
}

function checkFunctionNames(transforms: Transforms, report: Report): void {
  for (const [name, places] of transforms.functions) {
    for (const place of places.filter(({ path }) => !transforms.isRewritten(String(path[0])))) {
      if (isLoopKey(name)) continue;
      const hint =
        didYouMean(name.replace(/^Fn::(ref)$/i, '$1'), knownFunctions()) ||
        (name === 'Fn::Ref' ? "; did you mean 'Ref'?" : '');
      const message = `'${name}' is not a known function, and is carried as written${hint}`;
      report.add('UNKNOWN_FUNCTION', keyOf(place), message);
    }
  }
}

/** Warns if a loop that stays in the template has no transform to run it. */
export function checkLoopTransform(transforms: Transforms, report: Report): void {
  const [place] = [...transforms.functions].find(([name]) => isLoopKey(name))?.[1] ?? [];
  if (place !== undefined) requireTransform(LANGUAGE_EXTENSIONS, 'Fn::ForEach', keyOf(place), transforms, report);
}

function requireTransform(name: string, user: string, place: Place, transforms: Transforms, report: Report): void {
  if (transforms.declared.has(name) || transforms.mayDeclare('Transform')) return;
  report.add('MISSING_TRANSFORM', place, `${user} needs 'Transform: ${name}', which the template lacks`);
}
