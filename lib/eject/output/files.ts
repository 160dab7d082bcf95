// Which file each class and helper goes in.
import { lstatSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { realPathOf } from '../../template/checks/disk';
import { valueAt } from '../../template/data/data';
import { Report } from '../../template/diagnostics/report';
import { readText } from '../../template/parse/read';
import { helperSource, isCopyOf, isHelperFile, typeNamesIn } from '../code/helper-files';
import { ClassNameTaken, UniqueNames } from '../code/identifiers';
import { localModulesOf, PrintedModule, printModule } from '../code/print-module';
import { ClassCode } from '../code/tree';
import { Translation } from './class-writer';

export interface CodeFile {
  readonly path: string;
  readonly text: string;
  /** Whether an earlier run wrote this helper. */
  readonly isThere: boolean;
  /** Set for a file with classes. */
  readonly owners?: PrintedModule['owners'];
}

/** The files for these classes, of which the first goes to `out`. Without that, one module has them all. */
export function filesFor(translations: readonly Translation[], out: string | undefined): [CodeFile, ...CodeFile[]] {
  const classes = translations.map(({ code }) => code);
  if (out === undefined) return [oneModuleFor(classes)];
  const [folder, stem] = [dirname(out), basename(out, '.ts')];
  // A file system may ignore case.
  const stems = new UniqueNames([stem.toLowerCase()]);
  const children = translations
    .slice(1)
    .map(({ unit }) => [unit.module, stems.take(kebabCase(`${stem}-${unit.nesting.join('-')}`))] as const);
  const helpers = localModulesOf(classes)
    .filter(isHelperFile)
    .map((module) => [module, helperFile(module, folder, stems)] as const);
  const files = new Map([
    ...children,
    ...helpers.map(([module, { path }]) => [module, basename(path, '.ts')] as const),
  ]);
  const options = { isEsModule: isInEsPackage(realPathOf(folder)), files };
  const modules = translations.map(({ unit, code }) => ({
    path: join(folder, `${files.get(unit.module) ?? stem}.ts`),
    isThere: false,
    ...printModule([code], options),
  }));
  return [...modules, ...helpers.map(([, file]) => file)] as [CodeFile, ...CodeFile[]];
}

function oneModuleFor(classes: readonly ClassCode[]): CodeFile {
  const taken = typeNamesIn(localModulesOf(classes).filter(isHelperFile));
  const clash = classes.find(({ name }) => taken.includes(name));
  if (clash !== undefined) throw new ClassNameTaken(clash.name);
  const printed = printModule(classes, { isEsModule: false, files: new Map() });
  return { path: resolve('ejected.ts'), isThere: false, ...printed };
}

/** A copy that is there already, or else the first name that is free. */
function helperFile(module: string, folder: string, stems: UniqueNames): CodeFile {
  const path = join(folder, `${stems.take(module)}.ts`);
  if (!exists(path)) return { path, text: helperSource(module), isThere: false };
  const text = textAt(path);
  return isCopyOf(module, text) ? { path, text, isThere: true } : helperFile(module, folder, stems);
}

/** A link that leads nowhere counts too. */
export function exists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

function textAt(path: string): string {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, 'utf8') : '';
}

/** As for Node, the nearest package.json decides. */
export function isInEsPackage(folder: string): boolean {
  const manifest = join(folder, 'package.json');
  if (!exists(manifest)) return dirname(folder) !== folder && isInEsPackage(dirname(folder));
  return valueAt(readText(textAt(manifest), manifest, new Report())?.root, 'type') === 'module';
}

function kebabCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|[^A-Za-z\d.]+/g, '-').toLowerCase();
}
