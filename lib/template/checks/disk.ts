// Looks at local code. What can't be read counts as not there, since packaging reports that with its cause.
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** `undefined` if nothing is there. */
export function isFolderAt(path: string): boolean | undefined {
  return unlessItFails(() => statSync(path).isDirectory());
}

export function isFileAt(path: string): boolean {
  return isFolderAt(path) === false;
}

export function namesIn(folder: string): string[] {
  return unlessItFails(() => readdirSync(folder).sort()) ?? [];
}

/** Empty if there is no such file. */
export function textAt(file: string): string {
  return unlessItFails(() => readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) ?? '';
}

/** With all links followed, as Node gives a module its folder. The end of the path need not be there yet. */
export function realPathOf(path: string): string {
  const whole = resolve(path);
  if (dirname(whole) === whole) return whole;
  return unlessItFails(() => realpathSync(whole)) ?? join(realPathOf(dirname(whole)), basename(whole));
}

export function unlessItFails<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
