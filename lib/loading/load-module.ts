import { join } from 'node:path';

/** Loads a module at the moment it is needed. An `import` would make every app pay for it at start-up. */
export function loadModule(name: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require(name);
}

/** The folder that holds package.json. */
export const PACKAGE_ROOT = join(__dirname, '../..');

const schemaFiles = new Map<string, unknown>();

export function loadFromSchemaFolder(file: string): unknown {
  if (!schemaFiles.has(file)) schemaFiles.set(file, loadModule(join(PACKAGE_ROOT, 'schema', file)));
  return schemaFiles.get(file);
}

export function ownPackage(): { name: string; version: string } {
  return loadModule(join(PACKAGE_ROOT, 'package.json')) as { name: string; version: string };
}
