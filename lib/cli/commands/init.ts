import { cpSync, existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { planTree, PlanTree } from '../../include/plan/plan-tree';
import { diagnose } from '../../template/diagnostics/report';
import { isLocal, locationOf, PathProperty } from '../../template/model/local-paths';
import { appFiles } from '../generate/app-files';
import { packSelf } from '../generate/pack-self';
import { classNameFor } from '../generate/typed-construct';
import { printDiagnostics, printLine } from './terminal';
import { Call, existingPath, ExitCode, UsageError } from './usage';

const TEMPLATE_FOLDER = 'template';

export function run(call: Call): ExitCode {
  const templateFile = existingPath(call.operands[0]);
  const folder = call.operands[1] ?? '.';
  const className = classNameFor(templateFile);
  const stackName = call.value('stack-name') ?? className.slice(0, 128);
  if (!/^[A-Za-z][A-Za-z0-9-]{0,127}$/.test(stackName))
    throw new UsageError(
      `'${stackName}' is no stack name: one starts with a letter and has up to 128 letters, digits and hyphens`,
    );
  const plan = planTree({ templateFile });
  const { present, missing } = localPathsOf(templateFile, plan);
  const sources = [resolve(templateFile), ...present];
  const folders = sources.map((source) => (statSync(source).isDirectory() ? source : dirname(source)));
  const root = folders.reduce(commonFolder);
  const inApp = (source: string): string => join(TEMPLATE_FOLDER, relative(root, source));
  const isPackaged = missing.length === 0 && plan.pathProperties.some(isLocal);
  const changing = isPackaged
    ? plan.pathProperties.filter((property) => isLocal(property) || locationOf(property) !== undefined)
    : [];
  const tarball = packSelf();
  const files = appFiles({
    plan,
    className,
    stackName,
    templatePath: inApp(resolve(templateFile)),
    tarballPath: `vendor/${tarball.name}`,
    packaged: changing,
  });
  files.set(`vendor/${tarball.name}`, tarball.bytes);

  const taken = [...files.keys(), TEMPLATE_FOLDER].filter(
    (file) => lstatSync(join(folder, file), { throwIfNoEntry: false }) !== undefined,
  );
  if (taken.length > 0)
    throw new UsageError(`${folder} has ${taken.join(', ')} already, and init never overwrites; nothing was written`);
  // What to copy is settled first, since the new folder may be inside one that the template points at.
  const copies = new Set(sources.flatMap((source) => filesIn(source, resolve(folder))));
  for (const source of folders) mkdirSync(join(folder, inApp(source)), { recursive: true });
  for (const source of copies) cpSync(source, join(folder, inApp(source)), { dereference: true, force: false });
  for (const [file, content] of files) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), content, { flag: 'wx' });
  }
  const advice =
    "so the app leaves local paths as written; once it exists, set 'packageLocalFiles: true' in lib/stack.ts";
  printDiagnostics(
    missing.map(({ place, value }) =>
      diagnose('MISSING_PATH', place, `'${value}' does not exist, ${advice}`, 'warning'),
    ),
    process.stderr,
  );
  printLine(
    `Wrote a CDK app for the stack ${stackName} to ${folder}. In that folder, run:\n\n  npm install\n  npm test\n  npx cdk diff`,
  );
  return 0;
}

/** The relative paths that a template and its local children point at. An absolute one works from anywhere. */
function localPathsOf(templateFile: string, plan: PlanTree): { present: string[]; missing: PathProperty[] } {
  const present = new Set<string>();
  const missing: PathProperty[] = [];
  const templates = new Set([templateFile]);
  for (const file of templates) {
    const { pathProperties } = file === templateFile ? plan : planTree({ templateFile: file });
    for (const property of pathProperties.filter(isLocal)) {
      const path = resolve(property.place.source.directory, property.value);
      if (!existsSync(path)) missing.push(property);
      if (!existsSync(path) || isAbsolute(property.value)) continue;
      present.add(path);
      if (property.upload === 'template') templates.add(path);
    }
  }
  return { present: [...present], missing };
}

function commonFolder(first: string, second: string): string {
  return relative(first, second).split(sep)[0] === '..' ? commonFolder(dirname(first), second) : first;
}

function filesIn(path: string, app: string, ancestors: readonly string[] = []): string[] {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  const real = realpathSync(path);
  if (
    ancestors.includes(real) ||
    (ancestors.length > 0 && (path === app || ['.git', 'cdk.out'].includes(basename(path))))
  )
    return [];
  return readdirSync(path).flatMap((name) => filesIn(join(path, name), app, [...ancestors, real]));
}
