import { join } from 'node:path';

/** Loads a module at the moment it is needed. An `import` would make every app pay for it at start-up. */
export function loadModule(name: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require(name);
}

/** The folder that holds package.json. */
export const PACKAGE_ROOT = join(__dirname, '..');

export function loadFromSchemaFolder(file: string): unknown {
  return loadModule(join(PACKAGE_ROOT, 'schema', file));
}

export function ownPackage(): { name: string; version: string } {
  return loadModule(join(PACKAGE_ROOT, 'package.json')) as { name: string; version: string };
}
