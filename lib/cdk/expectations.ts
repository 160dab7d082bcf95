import { isList, isMap, Path } from '../template/data/data';
import { Expectation } from '../template/model/spellings';
import { fieldsOf, resourceFromProperties } from './internals';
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
  const { required, tagField } = profileOf(l1Class);
  if (String(path[0]).toLowerCase() === tagField?.toLowerCase())
    return path.at(-1) === 'PropagateAtLaunch' ? 'native' : 'text';
  const readBack = (value: unknown): unknown => {
    const nested = path.reduceRight<unknown>(
      (inner, step) => (typeof step === 'number' ? [inner] : { [step]: inner }),
      value,
    );
    return onScratch((scope, id) =>
      findProbe(fieldsOf(resourceFromProperties(l1Class, scope, id, { ...required, ...(nested as object) }))),
    );
  };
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

function findProbe(value: unknown): unknown {
  if (!isList(value) && !isMap(value)) return value === PROBE || value === String(PROBE) ? value : undefined;
  return Object.values(value)
    .map(findProbe)
    .find((found) => found !== undefined);
}
