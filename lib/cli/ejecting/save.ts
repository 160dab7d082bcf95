import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { Ejection } from '../../eject/eject';
import { exists } from '../../eject/output/files';
import { Cut } from '../../eject/source/cut';
import { UsageError } from '../common/usage';

export function expectFree(paths: readonly string[]): void {
  const taken = paths.filter(exists);
  if (taken.length > 0)
    throw new UsageError(
      `${taken.join(', ')} ${taken.length === 1 ? 'exists' : 'exist'} already, and eject never overwrites; nothing was written`,
    );
}

/** The administrator may write to any file, so its mode counts too. */
export function expectWritable(templateFile: string): void {
  if (!succeeds(() => fs.accessSync(templateFile, fs.constants.W_OK)) || (fs.statSync(templateFile).mode & 0o222) === 0)
    throw new UsageError(`${templateFile} is read-only, so it can't be cut; nothing was written`);
}

/** Writes the code, and only then cuts the template. If any of that fails, all is as it was. */
export function save({ files, cut }: Ejection, templateFile: string): void {
  const fresh = files.filter(({ isThere }) => !isThere);
  expectFree(fresh.map(({ path }) => path));
  const written: string[] = [];
  const create = (path: string, content: string | Buffer, mode?: number): void => {
    fs.mkdirSync(dirname(path), { recursive: true });
    // An empty file comes first, so that one which is half written is known to be ours.
    fs.writeFileSync(path, '', { flag: 'wx', mode });
    written.push(path);
    fs.writeFileSync(path, content, { flush: true });
  };
  const backup = `${templateFile}.${process.pid}.uncut`;
  try {
    for (const { path, text } of fresh) create(path, text);
    if (cut === undefined) return;
    // It stays only if the process dies while the template is half written.
    create(backup, cut.before, 0o600);
    overwrite(templateFile, cut);
  } catch (error) {
    const isDamaged = error instanceof Damaged;
    for (const path of written) if (!isDamaged || path !== backup) fs.rmSync(path, { force: true });
    const outcome = isDamaged ? `${templateFile} is half written, so copy ${backup} over it` : 'nothing was written';
    throw new Error(`${(error as Error).message}; ${outcome}`, { cause: error });
  }
  fs.rmSync(backup);
}

/** A write has failed, and so has putting the old bytes back. */
class Damaged extends Error {}

/** In place, so that the file keeps its owner, its mode, its links and all else that a new one would lack. */
function overwrite(file: string, { before, after }: Cut): void {
  const descriptor = fs.openSync(file, 'r+');
  const put = (bytes: Buffer): void => {
    for (let at = 0; at < bytes.length;) at += fs.writeSync(descriptor, bytes, at, bytes.length - at, at);
    fs.ftruncateSync(descriptor, bytes.length);
    fs.fsyncSync(descriptor);
  };
  try {
    if (!fs.readFileSync(descriptor).equals(before)) throw new Error(`${file} has changed since it was read`);
    try {
      put(after);
    } catch (error) {
      throw succeeds(() => put(before)) ? error : new Damaged((error as Error).message);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
