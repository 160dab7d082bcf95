import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

const END_SIGNATURE = Buffer.from('PK\x05\x06', 'latin1');
const END_RECORD_BYTES = 22;
const MAX_COMMENT_BYTES = 0xffff;

/** A zip is known by the record that ends it. Anything may come first, such as the script that launches a jar. */
export function isZip(file: string): boolean {
  const tail = lastBytes(file, END_RECORD_BYTES + MAX_COMMENT_BYTES);
  if (tail.length < END_RECORD_BYTES) return false;
  const start = tail.lastIndexOf(END_SIGNATURE, tail.length - END_RECORD_BYTES);
  // The record ends with the length of a comment, for which a chance match seldom has room.
  const end = start + END_RECORD_BYTES;
  return start >= 0 && end + tail.readUInt16LE(end - 2) <= tail.length;
}

function lastBytes(file: string, count: number): Buffer {
  const handle = openSync(file, 'r');
  try {
    const { size } = fstatSync(handle);
    const bytes = Buffer.alloc(Math.min(size, count));
    readSync(handle, bytes, 0, bytes.length, size - bytes.length);
    return bytes;
  } finally {
    closeSync(handle);
  }
}
