import { Decompress } from 'fzstd';
import xxhash from 'xxhash-wasm';
import { readBytes, type InputFile } from '../input-file.js';
import { UnsupportedVariant } from './variants.js';

// The decoder passes over checksums and does not tell where a frame ends, so frames and blocks (RFC 8878) are walked
// here. That also bounds each result: four bytes can stand for 128 KiB.

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const RUN_LENGTH_BLOCK = 1;
const LONGEST_BLOCK = 2 ** 17;
/** The decoder may misread a reference that reaches further back, which only a checksum then shows. */
const SAFE_WINDOW = 2 ** 26;
/** It moves its whole window along after each block, which with a larger one takes too long. */
const LARGEST_WINDOW = 2 ** 28;

type Take = (length: number) => Buffer;

function windowSize(descriptor: number): number {
  return 2 ** (10 + (descriptor >> 3)) * (1 + (descriptor & 7) / 8);
}

function blockOf(header: Buffer): { isLast: boolean; length: number } {
  const fields = header.readUIntLE(0, 3);
  return { isLast: (fields & 1) === 1, length: ((fields >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : fields >> 3 };
}

/** The most that the frame can hold whose blocks start there. */
function contentBound(file: InputFile, start: number): number {
  let bound = LONGEST_BLOCK;
  for (let at = start; at + 3 <= file.size; bound += LONGEST_BLOCK) {
    const { isLast, length } = blockOf(readBytes(file, at, 3));
    if (isLast) break;
    at += 3 + length;
  }
  return bound;
}

const hashes = await xxhash();

/** The content of a Zstandard file. It throws at the end of a frame that does not match its checksum. */
export function* unpackZstandard(file: InputFile): Generator<Uint8Array> {
  let position = 0;
  const take = (length: number): Buffer => {
    if (position + length > file.size) throw new Error('it stops before its end');
    return readBytes(file, (position += length) - length, length);
  };
  while (position !== file.size) {
    const magic = take(4);
    if (magic.readUInt32LE() === FRAME_MAGIC) yield* unpackFrame(magic, take, () => contentBound(file, position));
    else if (magic.readUInt32LE() >>> 4 === SKIPPABLE_MAGIC) position = take(4).readUInt32LE() + position;
    else throw new Error('it goes on with something other than Zstandard');
  }
}

function* unpackFrame(magic: Buffer, take: Take, boundAhead: () => number): Generator<Uint8Array> {
  const digest = hashes.create64();
  const ready: Uint8Array[] = [];
  const decoder = new Decompress((piece) => {
    digest.update(piece);
    ready.push(piece.slice());
  });
  const [flags] = take(1);
  const isSingleSegment = (flags & 0x20) !== 0;
  const windowBytes = isSingleSegment ? 0 : 1;
  const dictionaryBytes = [0, 1, 2, 4][flags & 3];
  const sizeBytes = [isSingleSegment ? 1 : 0, 2, 4, 8][flags >> 6];
  const [descriptor, dictionary, size] = [take(windowBytes), take(dictionaryBytes), take(sizeBytes)];
  if (dictionary.some(Boolean)) throw new UnsupportedVariant('Zstandard with a dictionary');
  const claimed = isSingleSegment ? size.reduceRight((sum, byte) => 256 * sum + byte, 0) : windowSize(descriptor[0]);
  // `zstd --long` names its full window even for a small file, which needs none longer than itself.
  const needed = claimed > LONGEST_BLOCK ? Math.min(claimed, boundAhead()) : claimed;
  while (!isSingleSegment && descriptor[0] > 0 && windowSize(descriptor[0] - 1) >= needed) descriptor[0]--;
  const tooLong = (): Error =>
    new UnsupportedVariant(`Zstandard with a window of ${Math.round(claimed / 2 ** 20)} MiB (--long or --ultra)`);
  if (needed > (flags & 4 ? LARGEST_WINDOW : SAFE_WINDOW)) throw tooLong();
  let lead = Buffer.concat([magic, Buffer.of(flags), descriptor, dictionary, size]);
  let checksum: Buffer = Buffer.alloc(0);
  for (let isLast = false; !isLast; lead = Buffer.alloc(0)) {
    const header = take(3);
    const block = blockOf(header);
    isLast = block.isLast;
    const content = take(block.length);
    if (isLast && flags & 4) checksum = take(4);
    decoder.push(Buffer.concat([lead, header, content, checksum]), isLast);
    yield* ready.splice(0);
  }
  if (checksum.length > 0 && checksum.readUInt32LE() !== Number(BigInt.asUintN(32, digest.digest())))
    throw needed > SAFE_WINDOW ? tooLong() : new Error('it does not match its checksum');
}
