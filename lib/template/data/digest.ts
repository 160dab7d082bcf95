import { createHash } from 'node:crypto';
import { isMap } from './data';

/** A hash in hexadecimal digits, which is the same for values that are `sameData`. */
export function digest(value: unknown): string {
  const sorted = (_: string, item: unknown): unknown =>
    isMap(item) ? Object.fromEntries(Object.entries(item).sort(([left], [right]) => (left < right ? -1 : 1))) : item;
  return createHash('sha256')
    .update(JSON.stringify([value], sorted))
    .digest('hex');
}
