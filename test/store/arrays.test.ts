import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { MemoryArray } from '../../src/domain/arrays/array-source.js';
import { forEachRow } from '../../src/domain/arrays/rows.js';
import { encodeChunk } from '../../src/store/arrays/chunk-format.js';
import { ChunkReader } from '../../src/store/arrays/chunk-reader.js';
import { ChunkSink } from '../../src/store/arrays/chunk-sink.js';
import { FileChunkStore } from '../../src/store/arrays/file-chunk-store.js';
import { packRecord, unpackRecord } from '../../src/store/arrays/record-codec.js';
import { StoredArray } from '../../src/store/arrays/stored-array.js';
import { scratchFolder } from '../support/scratch.js';

const folder = scratchFolder();
const newReader = () => new ChunkReader(new FileChunkStore(folder));

async function store(values: Float64Array, chunkLength: number) {
  const writer = new ChunkSink(newReader()).open('f64', chunkLength);
  for (let at = 0; at < values.length; at += 7) await writer.append(values.subarray(at, at + 7));
  return (await writer.close()).reference;
}

it('gives back any range bit for bit', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.float64Array({ maxLength: 60, size: 'max' }),
      fc.integer({ min: 5, max: 70 }),
      fc.nat(),
      fc.nat(),
      async (values, chunkLength, a, b) => {
        const [start, end] = [a, b].map((at) => at % (values.length + 1)).sort((x, y) => x - y);
        expect(await new StoredArray(await store(values, chunkLength), newReader()).read(start, end)).toEqual(
          values.slice(start, end),
        );
      },
    ),
    { numRuns: 40 },
  );
});

it('hands on any rows, wherever the chunks cut them', async () => {
  const values = Float64Array.from({ length: 120 }, (_, at) => at);
  const rows = fc.subarray([...Array(12).keys()]).chain((some) => fc.constantFrom(some, some.toReversed()));
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 3, max: 40 }),
      fc.integer({ min: 1, max: 10 }),
      rows,
      async (chunk, width, wanted) => {
        const seen: number[][] = [];
        const array = new StoredArray(await store(values, chunk), newReader());
        await forEachRow(array, width, wanted, (row, at) => seen.push([at, ...row]));
        expect(seen).toEqual(wanted.map((row, at) => [at, ...values.subarray(row * width, (row + 1) * width)]));
      },
    ),
    { numRuns: 30 },
  );
});

it('reads a long range through buffers that it uses again, and still finds damage there', async () => {
  const values = new Float64Array(1_300_000).map((_, at) => at + 0.5);
  const writer = new ChunkSink(newReader()).open('f64', 40_000);
  await writer.append(values);
  const { reference } = await writer.close();
  const array = new StoredArray(reference, newReader());
  const buffers = new Set();
  for await (const piece of array.pieces()) buffers.add(piece.buffer);
  expect(buffers.size).toBeLessThan(reference.chunks.length / 2);
  expect((await array.read(3)).findIndex((value, at) => value !== at + 3.5)).toBe(-1);
  const path = join(folder, reference.chunks[20].slice(0, 2), reference.chunks[20]);
  const sound = readFileSync(path);
  for (const damaged of [sound.subarray(0, -8), Buffer.concat([sound, sound])]) {
    writeFileSync(path, damaged);
    await expect(array.read()).rejects.toThrow(/does not match its checksum/);
  }
});

it('fetches only the chunks that a range touches', async () => {
  const reader = newReader();
  const array = new StoredArray(
    await store(
      Float64Array.from({ length: 100 }, (_, at) => at),
      10,
    ),
    reader,
  );
  expect([...(await array.read(49, 51))]).toEqual([49, 50]);
  expect(reader.fetchCount).toBe(2);
});

it('keeps the arrays of a record, large and small, and text that looks like a reference', async () => {
  const large = Int32Array.from({ length: 600_000 }, (_, at) => at);
  const record = {
    title: '{"$array": 1}',
    none: null,
    parts: [{ large, empty: new Float32Array(0) }],
    small: Uint8Array.of(1, 2),
  };
  const json = await packRecord({ ...record, lazy: new MemoryArray(large) }, new ChunkSink(newReader()));
  const { lazy, parts, ...rest } = await unpackRecord<any>(json, newReader());
  expect(json.length).toBeLessThan(2000);
  expect(rest).toEqual({ title: record.title, none: null, small: record.small });
  expect(parts[0].empty).toEqual(new Float32Array(0));
  expect(Buffer.from(parts[0].large.buffer).equals(Buffer.from(large.buffer))).toBe(true);
  expect([...(await lazy.read(599_998))]).toEqual([599_998, 599_999]);
});

it('reports a damaged or missing chunk, and never serves it', async () => {
  const reference = await store(Float64Array.of(1.5, 2.5, 3.5), 3);
  const path = join(folder, reference.chunks[0].slice(0, 2), reference.chunks[0]);
  const bytes = readFileSync(path);
  bytes[bytes.length - 1] ^= 1;
  writeFileSync(path, bytes);
  await expect(new StoredArray(reference, newReader()).read()).rejects.toThrow(/does not match its checksum/);
  rmSync(path);
  await expect(new StoredArray(reference, newReader()).read()).rejects.toThrow(/is missing/);
});

it('writes format 1', () => {
  expect(encodeChunk(new Uint8Array(Float64Array.of(1).buffer), false).toString('hex')).toBe(
    '4351434801000000000000000000f03f',
  );
});

it('closes an array only when all its chunks are written, and fails if any was not', async () => {
  const reader = newReader();
  const put = reader.store.put.bind(reader.store);
  let [started, written] = [0, 0];
  vi.spyOn(reader.store, 'put').mockImplementation(async (name, chunk) => {
    const turn = ++started;
    await sleep(20);
    if (turn === 42) throw new Error('no room');
    await put(name, chunk);
    written++;
  });
  const write = async (sink: ChunkSink, from: number) => {
    const writer = sink.open('f64', 1);
    await writer.append(Float64Array.from({ length: 40 }, (_, at) => from + at / 64));
    return writer.close();
  };
  await write(new ChunkSink(reader), 7001);
  expect(written).toBe(40);
  const sink = new ChunkSink(reader);
  await expect(write(sink, 7002)).rejects.toThrow('no room');
  await expect(sink.drain()).rejects.toThrow('no room');
  expect(written).toBe(started - 1);
});
