import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isList, isMap, isScalar, Path } from '../data/data';
import { isFragileKey, protectKey } from '../data/keys';
import { MAX_BYTES, MAX_DEPTH, MAX_NODES, TOO_DEEP, TOO_MANY_BYTES, TOO_MANY_NODES } from '../data/limits';
import { Place, Source, sourceWithoutText } from '../diagnostics/place';
import { Report } from '../diagnostics/report';
import { withCause } from './causes';
import { refuseFlattened, withoutStages } from './cli-output';
import { composeDocument } from './composer';
import { decodeText, normalizeText } from './encoding';
import { Fault } from './fault';
import { TextSource } from './text-source';
import { TreeBuilder } from './tree-builder';

/** The data in a file or text. */
export interface Document {
  readonly source: Source;
  readonly root: unknown;
  /** Whether `root` holds any `Spelling`. */
  readonly hasSpellings: boolean;
  /** Whether `root` holds any key that `restoreKeys` has to put right. */
  readonly hasProtectedKeys: boolean;
}

/** Each reader returns `undefined` after it has reported why. */
export function readFile(file: string, report: Report): Document | undefined {
  const nowhere = startOf(file);
  let bytes: Buffer;
  try {
    const stats = statSync(file);
    if (stats.isDirectory()) return report.refuse('UNREADABLE_FILE', nowhere, 'this is a folder, not a file');
    if (stats.size > MAX_BYTES) return report.refuse('LIMIT_EXCEEDED', nowhere, TOO_MANY_BYTES);
    bytes = readFileSync(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const missing = code === 'ENOENT' || code === 'ENOTDIR';
    const text = missing
      ? `the file does not exist (looked for ${resolve(file)})`
      : `the file cannot be read: ${message}`;
    return report.refuse('UNREADABLE_FILE', nowhere, text);
  }
  return readBytes(bytes, file, report);
}

function startOf(file: string): Place {
  return { source: sourceWithoutText(file, dirname(resolve(file))), path: [] };
}

export function readBytes(bytes: Buffer, file: string, report: Report): Document | undefined {
  const nowhere = startOf(file);
  const decoded = decodeText(bytes);
  if (decoded === undefined)
    return report.refuse('UNREADABLE_FILE', nowhere, 'the file is not text in UTF-8, UTF-16 or Windows-1252');
  const source = new TextSource(file, nowhere.source.directory, withoutStages(decoded.text));
  if (decoded.guessedAt !== undefined) {
    const message =
      'the file is not UTF-8, so it was read as Windows-1252; check this character and save the file as UTF-8';
    report.add('LEGACY_ENCODING', { source, path: [], offset: decoded.guessedAt }, message);
  }
  return parse(source, report);
}

export function readText(text: string, name: string, report: Report): Document | undefined {
  const source = new TextSource(name, process.cwd(), withoutStages(normalizeText(text)));
  if (Buffer.byteLength(text) > MAX_BYTES)
    return report.refuse('LIMIT_EXCEEDED', { source, path: [], offset: 0 }, TOO_MANY_BYTES);
  return parse(source, report);
}

export function parse(source: TextSource, report: Report): Document | undefined {
  const tree = new TreeBuilder();
  let root: unknown;
  let fatal: Fault[] = [];
  try {
    refuseFlattened(source.text);
    root = composeDocument(source.text, tree);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const fault = error.code === 'SYNTAX_ERROR' ? withCause(error, source.text) : error;
    fault.path = fault.code === 'LIMIT_EXCEEDED' ? tree.path.slice(0, 6) : tree.path;
    fatal = [fault];
  }
  for (const { code, message, offset, path } of [...tree.faults, ...fatal])
    report.add(code, { source, path, offset }, message);
  if (fatal.length > 0) return undefined;
  if (root === undefined) return report.refuse('EMPTY_FILE', { source, path: [], offset: 0 }, 'the file is empty');
  return { source, root, hasSpellings: tree.hasSpellings, hasProtectedKeys: tree.hasProtectedKeys };
}

/** Copies an object from code. `adopt` returns a stand-in for a value that is not data, such as a CDK token. */
export function readObject(
  object: unknown,
  name: string,
  adopt: (value: unknown) => unknown,
  report: Report,
): Document | undefined {
  const source = sourceWithoutText(name, process.cwd());
  let nodes = 0;
  let hasProtectedKeys = false;
  const copy = (value: unknown, path: Path): unknown => {
    if (++nodes > MAX_NODES) throw new Fault('LIMIT_EXCEEDED', TOO_MANY_NODES, 0);
    const adopted = adopt(value);
    if (adopted !== undefined) return adopted;
    if (value === null || (isScalar(value) && (typeof value !== 'number' || Number.isFinite(value)))) return value;
    if (!isList(value) && !isMap(value)) {
      throw new Fault(
        'UNSUPPORTED_VALUE',
        'a template can hold only maps, lists, text, finite numbers, booleans, null and CDK tokens',
        0,
        path,
      );
    }
    if (path.length >= MAX_DEPTH)
      throw new Fault('LIMIT_EXCEEDED', `${TOO_DEEP}; does the object contain itself?`, 0, path.slice(0, 6));
    if (isList(value))
      return value.filter((item) => item !== undefined).map((item, index) => copy(item, [...path, index]));
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    hasProtectedKeys ||= entries.some(([key]) => isFragileKey(key, false));
    return Object.fromEntries(
      entries.map(([key, item]) => [isFragileKey(key, false) ? protectKey(key) : key, copy(item, [...path, key])]),
    );
  };
  try {
    const root = copy(object, []);
    return { source, root, hasSpellings: false, hasProtectedKeys };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return report.refuse(error.code, { source, path: error.path }, error.message);
  }
}
