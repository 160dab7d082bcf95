import { asMap, DataMap, isEmptyMap, isList, isMap, Path, sameData } from '../../template/data/data';
import { Expectation } from '../../template/model/spellings';
import { fieldsOf, isSafeForFactory, resourceFromProperties } from '../internals/elements';
import { findL1, isCustomResource, L1Class } from './l1-classes';
import { profileOf } from './l1-trial';
import { onScratch } from './scratch';

const PROBE = 1234.5678;
const answers = new Map<string, Expectation>();

/** What a property takes, found by giving its class a number and a text there and seeing what the field holds. */
export function propertyExpectation(type: string, path: Path): Expectation {
  // Custom resources receive every scalar as text.
  if (isCustomResource(type)) return 'text';
  const l1Class = findL1(type)?.l1Class;
  if (l1Class === undefined || path.length === 0 || path.some((step) => String(step).includes('__proto__')))
    return 'unknown';
  const key = JSON.stringify([type, ...path.map((step) => (typeof step === 'number' ? 0 : step))]);
  if (!answers.has(key)) answers.set(key, probe(l1Class, path));
  return answers.get(key) ?? 'unknown';
}

function probe(l1Class: L1Class, path: Path): Expectation {
  if (String(path[0]).toLowerCase() === profileOf(l1Class).tagField?.toLowerCase())
    return path.at(-1) === 'PropagateAtLaunch' ? 'native' : 'text';
  const readBack = (value: unknown): unknown =>
    findIn(fieldsFor(l1Class, path, value), (found) => found === PROBE || found === String(PROBE));
  try {
    const fromText = readBack(String(PROBE));
    if (fromText === undefined) return 'unknown';
    if (typeof fromText === 'number') return 'native';
    return typeof readBack(PROBE) === 'string' ? 'text' : 'json';
  } catch (error) {
    // Only a boolean field refuses text outright, and it quotes the text.
    return error instanceof Error && error.message.includes(`'${PROBE}'`) ? 'native' : 'unknown';
  }
}

export type Container = 'list' | 'map' | 'unknown';

/** Whether a property is a list, or a map with keys of the user's choice. A class rebuilds both, each as its kind. */
export function containerExpectation(type: string, path: Path): Container {
  const l1Class = findL1(type)?.l1Class;
  if (l1Class === undefined || !path.map(String).every(isSafeForFactory)) return 'unknown';
  const given: unknown[] = [];
  try {
    const held = findIn(fieldsFor(l1Class, path, given), (found) => isEmptyMap(found) || sameData(found, given));
    if (held === undefined || held === given) return 'unknown';
    return isList(held) ? 'list' : 'map';
  } catch {
    return 'unknown';
  }
}

/** The fields of an L1 that is built with `value` at `path`. */
function fieldsFor(l1Class: L1Class, path: Path, value: unknown): DataMap {
  const nested = path.reduceRight((inner, step) => (typeof step === 'number' ? [inner] : { [step]: inner }), value);
  const properties = { ...profileOf(l1Class).required, ...asMap(nested) };
  return onScratch((scope, id) => fieldsOf(resourceFromProperties(l1Class, scope, id, properties)));
}

function findIn(value: unknown, isWanted: (value: unknown) => boolean): unknown {
  if (isWanted(value)) return value;
  if (!isList(value) && !isMap(value)) return undefined;
  return Object.values(value)
    .map((item) => findIn(item, isWanted))
    .find((found) => found !== undefined);
}
