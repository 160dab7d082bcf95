import { chmodSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Ejection } from '../../eject/eject';
import { exists } from '../../eject/output/files';
import { UsageError } from '../common/usage';

export function expectFree(paths: readonly string[]): void {
  const taken = paths.filter(exists);
  if (taken.length > 0)
    throw new UsageError(
      `${taken.join(', ')} ${taken.length === 1 ? 'exists' : 'exist'} already, and eject never overwrites; nothing was written`,
    );
}

/** Writes the code, and only then cuts the template. If any of that fails, all is as it was. */
export function save({ files, cut }: Ejection, templateFile: string): void {
  const fresh = files.filter(({ isThere }) => !isThere);
  expectFree(fresh.map(({ path }) => path));
  const written: string[] = [];
  const create = (path: string, content: string | Buffer): void => {
    mkdirSync(dirname(path), { recursive: true });
    // An empty file comes first, so that one which is half written is known to be ours.
    writeFileSync(path, '', { flag: 'wx' });
    written.push(path);
    writeFileSync(path, content, { flush: true });
  };
  try {
    for (const { path, text } of fresh) create(path, text);
    if (cut === undefined) return;
    const real = realpathSync(templateFile);
    const draft = `${real}.${process.pid}.cut`;
    create(draft, cut.after);
    chmodSync(draft, statSync(real).mode);
    if (!readFileSync(real).equals(cut.before)) throw new Error(`${templateFile} has changed since it was read`);
    renameSync(draft, real);
  } catch (error) {
    for (const path of written) rmSync(path, { force: true });
    throw new Error(`${(error as Error).message}; nothing was written`, { cause: error });
  }
}
