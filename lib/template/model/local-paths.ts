import { isAbsolute, relative, resolve } from 'node:path';
import { asList, asMap, asText, findAt, isScalar, Path, valueAt } from '../data/data';
import { looksLikeToken } from '../data/token-text';
import { below, Place } from '../diagnostics/place';
import { branchPathsTo, callOf, forEachFunctionKey } from '../language/intrinsics';
import { Form, PackagedProperty, SAM_LOCATION, Upload } from '../language/uploads';
import { SAM_PREFIX } from '../sam/schema';
import { Entry, nameOf } from './entry';
import { asPattern, Evaluator, parameterDefaults } from './evaluator';
import { addressAsMap, PACKAGED_METADATA, PACKAGED_PROPERTIES, SNIPPET_LOCATION } from './packaged-properties';
import { Template } from './template';
import { INCLUDE, transformName } from './transforms';
import { resourcesIn } from './written-resources';

export interface PathProperty {
  readonly entry: Entry;
  /** From the root of the entry. It runs through each `Fn::If` to one branch. */
  readonly path: Path;
  readonly place: Place;
  readonly value: string;
  /** `computed` is the result of a function whose parts are known. `guessed` is what another one looks like. */
  readonly origin: 'written' | 'computed' | 'guessed';
  readonly upload: Upload;
  readonly form: Form;
}

/** Rows to look for in a part of an entry. */
interface Site {
  readonly at: Path;
  readonly rows: readonly PackagedProperty[];
}

/** Every property that packaging looks at and that comes to text, local or not. */
export function findPathProperties(template: Template, hasSnippets: boolean): PathProperty[] {
  const found: PathProperty[] = [];
  for (const entry of template.entries) {
    for (const { at, rows } of [...sitesIn(entry), ...(hasSnippets ? snippetSitesIn(entry) : [])]) {
      for (const [property, upload, form] of rows) {
        for (const path of branchPathsTo(valueAt(entry.node, ...at), property.split('.'), at)) {
          const text = textOf(valueAt(entry.node, ...path), upload, template);
          if (text !== undefined)
            found.push({ entry, path, place: below(entry.place, ...path), ...text, upload, form });
        }
      }
    }
  }
  return found;
}

function sitesIn(entry: Entry): Site[] {
  const rowsOf = (type: string): readonly PackagedProperty[] => PACKAGED_PROPERTIES.get(type) ?? [];
  if (entry.section === 'Metadata') return [{ at: [], rows: PACKAGED_METADATA }];
  if (entry.section === 'Globals')
    return Object.keys(asMap(entry.node)).map((kind) => ({ at: [kind], rows: rowsOf(SAM_PREFIX + kind) }));
  return resourcesIn(entry).map(({ at, type }) => ({ at: [...at, 'Properties'], rows: rowsOf(type) }));
}

function snippetSitesIn(entry: Entry): Site[] {
  const sites: Site[] = [];
  const add = (argument: unknown, at: Path): void => {
    asList(argument).forEach((transform, index) => {
      if (transformName(transform) === INCLUDE)
        sites.push({ at: transform === argument ? at : [...at, index], rows: [SNIPPET_LOCATION] });
    });
  };
  if ((nameOf(entry) ?? entry.section) === 'Fn::Transform' || entry.section === 'Transform') add(entry.node, []);
  forEachFunctionKey(entry.node, (key, argument, path) => {
    if (key === 'Fn::Transform') add(argument, [...path, key]);
  });
  return sites;
}

/** How a relative path starts, and no address does. */
const RELATIVE = /^(\.\.?|[\w-]+)[/\\]|^\.\.?$/;
/** A file's name, or text before a placeholder that can't become a scheme. A registry's host may look like either. */
const FILE_NAME = /^[\w.-]+\.(zip|jar|ya?ml|json|template)$|^(?!s3\$|https?\$)[\w./-]+\$\{/;

function textOf(
  value: unknown,
  upload: Upload,
  template: Template,
): Pick<PathProperty, 'value' | 'origin'> | undefined {
  if (typeof value === 'string') return { value, origin: 'written' };
  const call = callOf(value);
  if (call === undefined) return undefined;
  const known = Evaluator.of(template).known(value);
  if (typeof known === 'string') return { value: known, origin: 'computed' };
  const [mapping, ...keys] = call.name === 'Fn::FindInMap' ? asList(call.argument).slice(0, 3) : [];
  const cells = findAt(
    template.elements.Mappings.get(asText(mapping))?.node,
    keys.map((key) => (isScalar(key) ? String(key) : '*')),
  );
  const looksLocal = (text: unknown): text is string =>
    typeof text === 'string' && (RELATIVE.test(text) || (upload !== 'image' && FILE_NAME.test(text)));
  const guess = [
    asPattern(value),
    Evaluator.of(template, parameterDefaults(template)).known(value),
    ...cells.map((cell) => cell.value),
  ].find(looksLocal);
  return guess === undefined ? undefined : { value: guess, origin: 'guessed' };
}

export function isLocal({ value, upload }: PathProperty): boolean {
  if (value === '' || /^[a-z][a-z\d+]*:\/\/|\{\{resolve:/i.test(value) || looksLikeToken(value)) return false;
  // An image is remote if its name starts with a registry's host.
  return upload !== 'image' || !/^[\w-]+(\.[\w-]+)+(:\d+)?\//.test(value);
}

/** The file that a local path names, for reading and for messages. It is relative if the template's own name is. */
export function fileNamedBy({ place: { source }, value }: PathProperty): string {
  const absolutePath = resolve(source.directory, value);
  return isAbsolute(source.file) ? absolutePath : relative('.', absolutePath);
}

/** The map that packaging makes of an `s3://` address, for a property that takes no address. */
export function locationOf({ value, form }: PathProperty): Record<string, string> | undefined {
  return typeof form === 'string' || form === SAM_LOCATION ? undefined : addressAsMap(value, form);
}
