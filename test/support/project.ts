import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, ROOT, runNode } from './harness';

/** A folder in which this package, as built, and its development dependencies are installed. */
export function projectWith(files: Record<string, string> = {}) {
  const folder = folderWith(files);
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync(join(ROOT, 'node_modules')))
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  symlinkSync(ROOT, join(folder, 'node_modules/cdk-cfn-include'));
  return folder;
}

/** Compiles all TypeScript in a project under `strict`, beside its source. */
export function compile(folder: string, more: object = {}) {
  const compilerOptions = {
    strict: true,
    noImplicitOverride: true,
    target: 'es2022',
    module: 'node16',
    skipLibCheck: true,
    types: ['node'],
    ...more,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const { stdout } = runNode([join(ROOT, 'node_modules/typescript/bin/tsc'), '--pretty', 'false'], folder);
  return stdout.split('\n').filter((line) => /^\S/.test(line));
}

export const compileErrors = (files: Record<string, string>) => compile(projectWith(files));

/** Runs the real CLI, which must neither look for credentials nor call out. */
export function cdkCli(args: string[], folder: string) {
  const env = {
    AWS_EC2_METADATA_DISABLED: 'true',
    CDK_DISABLE_CLI_TELEMETRY: 'true',
    CDK_DISABLE_VERSION_CHECK: 'true',
    CDK_VALIDATION: undefined,
    CDK_HOME: folder,
    HOME: folder,
  };
  const credentials = Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => name.startsWith('AWS_'))
      .map((name) => [name, undefined]),
  );
  return runNode([join(ROOT, 'node_modules/aws-cdk/bin/cdk'), ...args, '--no-notices', '--no-lookups'], folder, {
    ...credentials,
    ...env,
  });
}
