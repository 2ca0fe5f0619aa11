import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { memorySink } from '../../src/domain/arrays/array-source.js';
import { StoredGrid } from '../../src/domain/grid/stored-grid.js';
import { withPlaneStore, type PlaneStore } from '../../src/formats/grid/plane-store.js';
import { readGrids } from '../../src/formats/grid/read.js';
import { writeGrid } from '../../src/formats/grid/write.js';
import { memoryFile } from '../../src/formats/input-file.js';
import { Cell, ChargeGrid } from '../../src/index.js';

afterEach(() => vi.unstubAllEnvs());

/** A grid that takes all the room in memory sends the later ones to disk. */
const onDisk = <T>(work: (store: PlaneStore) => Promise<T>) =>
  withPlaneStore('big.xsf', (store) => {
    store([1000, 1000, 1000], 2);
    return work(store);
  });

async function fileOf(...args: Parameters<typeof writeGrid>) {
  const pieces = [];
  for await (const piece of writeGrid(...args)) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

function numbered(shape: [number, number, number]) {
  const real = Float64Array.from({ length: shape[0] * shape[1] * shape[2] }, (_, at) => at);
  return new ChargeGrid({ name: 'a', shape, cell: Cell.orthorhombic(...shape), real });
}

it('gives any box of a grid on disk, and writes it the same in thin slabs', async () => {
  const side = fc.integer({ min: 2, max: 9 });
  const format = fc.constantFrom('CUBE' as const, 'XSF' as const);
  const property = fc.asyncProperty(fc.tuple(side, side, side), format, format, fc.nat(200), (shape, from, to, seed) =>
    onDisk(async (store) => {
      const grid = numbered(shape);
      const [read] = readGrids(memoryFile(`a.${from}`, await fileOf(grid, from)), undefined, undefined, store);
      const start: any = shape.map((count) => seed % count);
      const box: any = { start, shape: shape.map((count, axis) => 1 + ((seed >> 1) % (count - start[axis]))) };
      expect(await read.real.read(box)).toEqual(await grid.real.read(box));
      expect(String(await fileOf(read.with({ cell: grid.cell }), to, seed))).toBe(String(await fileOf(grid, to)));
      expect(await fileOf(read, 'NPY', seed)).toEqual(await fileOf(grid, 'NPY'));
    }),
  );
  await fc.assert(property, { seed: 16, numRuns: 60 });
});

it('says what to do where no temporary file can be written', async () => {
  const file = memoryFile('a.xsf', await fileOf(numbered([2, 2, 2]), 'XSF'));
  vi.stubEnv('TMPDIR', '/no/such/folder');
  await expect(onDisk(async (store) => readGrids(file, undefined, undefined, store))).rejects.toThrow(
    /big\.xsf.*no such file or folder\. Set TMPDIR/,
  );
});

it('stores a grid whose slabs are too large to read whole', async () => {
  const stored = await StoredGrid.of(numbered([3, 901, 850]), memorySink);
  expect((await stored.values()).findIndex((value, at) => value !== at)).toBe(-1);
  expect(await stored.summary()).toMatchObject({ min: 0, max: 3 * 901 * 850 - 1 });
});
