// The logical IDs that change with what a snapshot captures.
import { DataMap } from '../data/data';
import { digest } from '../data/digest';

const HASH_DIGITS = 10;

/** How many digits end the logical IDs that `renewedId` and SAM make, and those of the CDK's own snapshots. */
const HASH_LENGTHS = [HASH_DIGITS, 32];

/** It is part of deployed logical IDs, so it must stay the same for the same template. */
export function hashOf(captured: DataMap): string {
  return digest(captured).slice(0, HASH_DIGITS);
}

export function renewedId(logicalId: string, hash: string): string {
  return logicalId.slice(0, 255 - HASH_DIGITS) + hash;
}

/** Whether `later` is `earlier` with a hash, or with another hash. */
export function isRenewedId(earlier: string, later: string): boolean {
  return HASH_LENGTHS.some((length) => {
    const stem = (id: string): string | undefined =>
      /^[0-9a-f]+$/.test(id.slice(-length)) ? id.slice(0, -length) : undefined;
    return stem(later) !== undefined && [earlier, stem(earlier)].includes(stem(later));
  });
}
