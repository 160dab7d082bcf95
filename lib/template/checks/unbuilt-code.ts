// What shows, in a folder of Lambda code, that it has yet to be built. Only plain signs count, so a miss proves nothing.
import { join } from 'node:path';
import { asMap, valueAt } from '../data/data';
import { isFileAt, isFolderAt, namesIn, textAt, unlessItFails } from './disk';

export interface Code {
  readonly folder: string;
  /** Empty where it is not known. */
  readonly runtime: string;
  /** Empty for a layer, or where it is not known. */
  readonly handler: string;
  /** The local folders of the function's layers. */
  readonly layerFolders: readonly string[];
  /** Whether it has a layer whose content can't be seen. */
  readonly hasOtherLayers: boolean;
}

/** Either a file that shows source where Lambda needs a compiler's output, or packages that are not installed. */
export type Lack =
  | { readonly kind: 'compiling'; readonly file: string }
  | { readonly kind: 'packages'; readonly file: string; readonly names: readonly string[] };

const BY_RUNTIME: readonly (readonly [RegExp, (code: Code) => Lack | undefined])[] = [
  [/^nodejs/, (code) => typescriptHandler(code) ?? nodePackages(code)],
  [/^python/, pythonPackages],
  [/^ruby/, rubyGems],
  [/^java/, javaSource],
  [/^dotnet/, dotnetSource],
  [/^go/, goSource],
  [/^provided/, sourceOfBootstrap],
];

export function lackIn(code: Code): Lack | undefined {
  // Any runtime may be meant, and so a layer that brings one.
  if (code.runtime === '') return BY_RUNTIME.flatMap(([, find]) => find({ ...code, hasOtherLayers: true }) ?? [])[0];
  return BY_RUNTIME.find(([pattern]) => pattern.test(code.runtime))?.[1](code);
}

function sourceAmong({ folder }: Code, pattern: RegExp): Lack | undefined {
  const file = namesIn(folder).find((name) => pattern.test(name));
  return file === undefined ? undefined : { kind: 'compiling', file };
}

function missing(file: string, names: readonly string[]): Lack | undefined {
  return names.length === 0 ? undefined : { kind: 'packages', file, names };
}

function javaSource(code: Code): Lack | undefined {
  const handlerClass = `${code.handler.replace(/::.*/, '').replaceAll('.', '/')}.class`;
  const isBuilt =
    isFileAt(join(code.folder, handlerClass)) ||
    namesIn(join(code.folder, 'lib')).some((name) => name.endsWith('.jar'));
  return isBuilt ? undefined : sourceAmong(code, /^(pom\.xml|build\.gradle(\.kts)?)$|\.java$/);
}

function dotnetSource(code: Code): Lack | undefined {
  const isBuilt = namesIn(code.folder).some((name) => name.endsWith('.dll') || name === 'bootstrap');
  return isBuilt ? undefined : sourceAmong(code, /\.(csproj|fsproj|sln)$/);
}

function goSource(code: Code): Lack | undefined {
  return isFileAt(join(code.folder, code.handler)) ? undefined : sourceAmong(code, /^go\.mod$|\.go$/);
}

function sourceOfBootstrap(code: Code): Lack | undefined {
  if ([code.folder, ...code.layerFolders].some((folder) => isFileAt(join(folder, 'bootstrap')))) return undefined;
  const compiled = sourceAmong(code, /^(go\.mod|Cargo\.toml|Package\.swift|pom\.xml)$|\.(go|csproj|fsproj)$/);
  // A script whose interpreter comes in a layer may have a Makefile for other jobs.
  return compiled ?? (code.hasOtherLayers ? undefined : sourceAmong(code, /^Makefile$/));
}

/** `src/app.handler` gives `src/app.js`, if that is there and `js` is among the extensions. */
function handlerFile({ folder, handler }: Code, extensions: readonly string[]): string | undefined {
  const dot = handler.indexOf('.', handler.lastIndexOf('/') + 1);
  const module = dot < 0 ? handler : handler.slice(0, dot);
  const files = handler === '' ? [] : extensions.map((extension) => `${module}.${extension}`);
  return files.find((file) => isFileAt(join(folder, file)));
}

const JAVASCRIPT = ['js', 'mjs', 'cjs'];
const BUNDLERS = ['esbuild', 'webpack', 'rollup', 'rolldown', 'parcel', 'tsup', '@vercel/ncc'];

function typescriptHandler(code: Code): Lack | undefined {
  const file = handlerFile(code, JAVASCRIPT) === undefined ? handlerFile(code, ['ts', 'mts', 'cts']) : undefined;
  return file === undefined ? undefined : { kind: 'compiling', file };
}

function nodePackages(code: Code): Lack | undefined {
  const manifest = unlessItFails((): unknown => JSON.parse(textAt(join(code.folder, 'package.json'))));
  const listed = (section: string): string[] => Object.keys(asMap(valueAt(manifest, section)));
  const handler = handlerFile(code, JAVASCRIPT);
  const hasBundler = [...listed('dependencies'), ...listed('devDependencies')].some((name) => BUNDLERS.includes(name));
  if (hasBundler && /^(\.\/)?(dist|build|out)\//.test(handler ?? '')) return undefined;
  const inRuntime = /^nodejs1[0-6]\./.test(code.runtime) ? /^aws-sdk$/ : /^@aws-sdk\//;
  const homes = [code.folder, ...code.layerFolders.flatMap((layer) => withSubfolders(join(layer, 'nodejs')))];
  const isThere = (name: string): boolean =>
    inRuntime.test(name) ||
    name.startsWith('@types/') ||
    homes.some((home) => isFolderAt(join(home, 'node_modules', name)));
  return missing(
    'package.json',
    listed('dependencies').filter((name) => !isThere(name)),
  );
}

/** The SDK with what it needs itself. */
const IN_PYTHON_RUNTIME = ['boto3', 'botocore', 'jmespath', 'python_dateutil', 's3transfer', 'six', 'urllib3'];

function pythonPackages(code: Code): Lack | undefined {
  const listed = requirementsIn(join(code.folder, 'requirements.txt')).filter(
    (name) => !IN_PYTHON_RUNTIME.includes(asModule(name)),
  );
  if (listed.length === 0) return undefined;
  const inLayers = code.layerFolders.flatMap((layer) => [
    join(layer, 'python'),
    ...withSubfolders(join(layer, 'python/lib')).map((version) => join(version, 'site-packages')),
  ]);
  // Code may put a folder of its own on the search path.
  const names = [...withSubfolders(code.folder), ...inLayers].flatMap(namesIn);
  const records = names.flatMap((name) => /^([^-]+)(?:-.*)?\.(dist|egg)-info$/.exec(name)?.[1] ?? []);
  const present = new Set([...records, ...names.map((name) => name.replace(/\.py$/, ''))].map(asModule));
  const absent = listed.filter((name) => !present.has(asModule(name)));
  // Without pip's records, a package whose module has another name can't be found, so one that is found vouches for all.
  return records.length === 0 && absent.length < listed.length ? undefined : missing('requirements.txt', absent);
}

/** Flags, addresses and lines with a condition are passed over. */
function requirementsIn(file: string): string[] {
  const lines = textAt(file)
    .replace(/(^|\s)#.*/gm, '')
    .split('\n');
  return lines.flatMap((line) => /^\s*([a-z\d][\w.-]*)\s*($|[[=<>~!@\\][^;]*$)/i.exec(line)?.[1] ?? []);
}

function asModule(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, '_');
}

function rubyGems({ folder, layerFolders }: Code): Lack | undefined {
  const homes = [join(folder, 'vendor'), ...layerFolders.map((layer) => join(layer, 'ruby'))];
  if (homes.some((home) => isFolderAt(home))) return undefined;
  // An indented gem is in a group, such as that for tests.
  const gems = [...textAt(join(folder, 'Gemfile')).matchAll(/^gem[ (]+['"]([\w.-]+)['"](?!.*\bgroup)/gm)];
  return missing(
    'Gemfile',
    gems.flatMap(([, name = '']) => (/^(aws-sdk|json$)/.test(name) ? [] : name)),
  );
}

function withSubfolders(folder: string): string[] {
  return [folder, ...namesIn(folder).map((name) => join(folder, name))].filter((path) => isFolderAt(path));
}
