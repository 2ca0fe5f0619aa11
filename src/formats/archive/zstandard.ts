import { Decompress } from 'fzstd';
import xxhash from 'xxhash-wasm';
import { readBytes, type InputFile } from '../input-file.js';

// The decoder passes over checksums and does not tell where a frame ends, so frames and blocks (RFC 8878) are walked
// here. That also bounds each result: four bytes can stand for 128 KiB.

const FRAME_MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const RUN_LENGTH_BLOCK = 1;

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
    if (magic.readUInt32LE() === FRAME_MAGIC) yield* unpackFrame(magic, take);
    else if (magic.readUInt32LE() >>> 4 === SKIPPABLE_MAGIC) position = take(4).readUInt32LE() + position;
    else throw new Error('it goes on with something other than Zstandard');
  }
}

function* unpackFrame(magic: Buffer, take: (length: number) => Buffer): Generator<Uint8Array> {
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
  let lead = Buffer.concat([magic, Buffer.of(flags), take(windowBytes + dictionaryBytes + sizeBytes)]);
  let checksum: Buffer = Buffer.alloc(0);
  for (let isLast = false; !isLast; lead = Buffer.alloc(0)) {
    const header = take(3);
    const fields = header.readUIntLE(0, 3);
    isLast = (fields & 1) === 1;
    const content = take(((fields >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : fields >> 3);
    if (isLast && flags & 4) checksum = take(4);
    decoder.push(Buffer.concat([lead, header, content, checksum]), isLast);
    yield* ready.splice(0);
  }
  if (checksum.length > 0 && checksum.readUInt32LE() !== Number(BigInt.asUintN(32, digest.digest())))
    throw new Error('it does not match its checksum');
}
