// What the two properties of edits share. A step holds only numbers, which pick among what a resource has by then.
import { Token } from 'aws-cdk-lib';
import * as fc from 'fast-check';

export const runs = (usual: number) => ({
  seed: Number(process.env.FUZZ_SEED ?? 20261218),
  numRuns: Number(process.env.FUZZ_RUNS ?? usual),
});

export interface Step {
  readonly kind: string;
  readonly picks: number[];
}

export const stepsOf = (kinds: string[]) =>
  fc.array(
    fc.record({ kind: fc.constantFrom(...kinds), picks: fc.array(fc.nat(9999), { minLength: 6, maxLength: 6 }) }),
    {
      minLength: 1,
      maxLength: 12,
      size: 'max',
    },
  );

export type Pick = <T>(options: readonly T[]) => T;

/** Gives the same choices each time that a step is played. */
export function pickerFor({ picks }: Step): Pick {
  let next = 0;
  return (options) => options[picks[next++ % picks.length] % options.length];
}

export const isList = (value: any) => Array.isArray(value) && !Token.isUnresolved(value);

export const isMap = (value: any) =>
  Object.prototype.toString.call(value) === '[object Object]' &&
  !Token.isUnresolved(value) &&
  !('Fn::Carried' in value);

export const spread = (value: any) => (isList(value) ? [...value] : isMap(value) ? { ...value } : value);

/** `structuredClone` would strip a lazy value of its class, on any L1, and under jest gives a date of another realm. */
export const canClone = (value: any): boolean =>
  typeof value !== 'object' ||
  value === null ||
  'Fn::Carried' in value ||
  ((Array.isArray(value) || isMap(value)) && Object.values(value).every(canClone));

/** A value without its spellings: CloudFormation takes each scalar as text. */
export function meaningOf(value: any): any {
  if (Array.isArray(value)) return value.map(meaningOf);
  if (typeof value !== 'object') return /^(true|false)$/i.test(value) ? String(value).toLowerCase() : String(value);
  if (value === null) return null;
  if (typeof value['Fn::GetAtt'] === 'string') return { 'Fn::GetAtt': value['Fn::GetAtt'].split(/\.(.*)/s, 2) };
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, meaningOf(item)]));
}
