import { hash } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { UserError } from '../../domain/errors.js';

// A chunk is "CQCH", the format's version, the codec, two zero bytes, and the content. Its name is the SHA-256 of
// the content before compression, which is also its checksum. Numbers are little-endian.

const CHUNK_FORMAT_VERSION = 1;
const MAGIC = 'CQCH';
const HEADER_LENGTH = 8;
const RAW = 0;
const DEFLATE = 1;

export function chunkName(content: Uint8Array): string {
  return hash('sha256', content, 'hex');
}

/** `spare` is an earlier chunk that is done with. Its memory is used again if it has the right length. */
export function encodeChunk(content: Uint8Array, compress: boolean, spare?: Buffer): Buffer {
  const body = compress ? deflate(content) : content;
  const chunk = spare?.length === HEADER_LENGTH + body.length ? spare : Buffer.allocUnsafe(HEADER_LENGTH + body.length);
  chunk.write(`${MAGIC}\0\0\0\0`, 'latin1');
  chunk[4] = CHUNK_FORMAT_VERSION;
  chunk[5] = compress ? DEFLATE : RAW;
  chunk.set(body, HEADER_LENGTH);
  return chunk;
}

/**
 * For a small chunk, setting up zlib's full tables would take longer than compressing. Its bytes enter a run's revision,
 * by which a moved folder is known again, so these settings have to stay.
 */
function deflate(content: Uint8Array): Buffer {
  const isSmall = content.length <= 1 << 15;
  return deflateRawSync(content, isSmall ? { level: 1, memLevel: 4, windowBits: 12, chunkSize: 4000 } : { level: 1 });
}

/** The content, checked against the chunk's name. */
export function decodeChunk(name: string, chunk: Buffer): Uint8Array {
  if (chunk.length < HEADER_LENGTH || chunk.toString('latin1', 0, 4) !== MAGIC)
    throw damagedChunk(name, 'has no header');
  if (chunk[4] !== CHUNK_FORMAT_VERSION)
    throw damagedChunk(name, `claims format ${chunk[4]}, which this version does not know`);
  let content = chunk.subarray(HEADER_LENGTH);
  try {
    // One buffer holds the whole of a large chunk, which zlib would else give in many and then join.
    if (chunk[5] === DEFLATE)
      content = inflateRawSync(content, chunk.length > 1 << 15 ? { chunkSize: (1 << 20) + 1 } : {});
  } catch {
    throw damagedChunk(name, 'cannot be unpacked');
  }
  if (chunkName(content) !== name) throw damagedChunk(name, 'does not match its checksum');
  return content;
}

export function damagedChunk(name: string, fault: string): UserError {
  return new UserError(
    'DAMAGED_STORE',
    `The stored chunk ${name} ${fault}. Restore it from a backup, or ingest the run again with --force.`,
  );
}
