import { describe, expect, test } from 'vitest';
import type { StoredGrid } from '../../src/domain/grid/stored-grid.js';
import { readRun } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { fileOf, gridOf, SKEWED, wave } from '../support/grids.js';
import { smallRun } from '../support/scratch.js';

async function read(files: Record<string, string | undefined>) {
  const present = Object.entries(files).filter(([, text]) => text !== undefined) as [string, string][];
  const run = await readRun(new MemoryFolder(Object.fromEntries(present)));
  return {
    grids: run.datasets.filter(({ kind }) => kind === 'grid') as StoredGrid[],
    density: run.datasets.find(({ kind }) => kind === 'density')?.toRecord(),
    said: run.diagnostics.map(({ code, file, message }) => `${code} ${file}: ${message}`).join('\n'),
  };
}

describe('raw densities', () => {
  // 2×1×3 blocks of 2×3×1 points. The value at (i, j, k) has those three digits.
  const block = (number: number) =>
    Array.from(
      { length: 6 },
      (_, at) => `${100 * (2 * Math.floor((number - 1) / 3) + (at % 2)) + 10 * (at >> 1) + ((number - 1) % 3)}\n`,
    ).join('');
  const files = {
    ...smallRun({ settings: 'Grid.InBlockX 2\nGrid.InBlockY 3\nGrid.InBlockZ 1' }),
    'hilbert_make_blk.dat': '2 1 3\n3\n1 3 1\n1 5\n2 1\n3 3\n2 1 4\n1 6\n3 2 5\n1 4\n2 2\n',
    'chden.001': [5, 1, 3].map(block).join(''),
    'chden.002': block(6),
    'chden.003': [4, 2].map(block).join(''),
  };

  test('are put together from uneven shares of uneven blocks', async () => {
    const { grids, density } = await read(files);
    const digits = Float64Array.from(
      { length: 36 },
      (_, at) => 100 * Math.floor(at / 9) + 10 * (Math.floor(at / 3) % 3) + (at % 3),
    );
    expect(grids[0].shape).toEqual([4, 3, 3]);
    expect(await grids[0].values()).toEqual(digits);
    expect(density).toMatchObject({ total: 'chden', electrons: expect.closeTo(161_000, 6) });
  });

  test.each([
    [{ 'chden.002': undefined }, 'MISSING_FILE chden.002: chden.002 is missing'],
    [{ 'chden.002': '1\n2\n' }, 'or 6 values, but the file ends after 2'],
    [{ 'chden.002': block(6) + block(6) }, 'or 6 values, but more follow'],
    [{ 'chden.002': block(6).slice(0, -2) }, 'ends inside its last value'],
    [{ 'hilbert_make_blk.dat': undefined }, 'hilbert_make_blk.dat (or raster_make_blk.dat) is missing'],
    [{ 'hilbert_make_blk.dat': files['hilbert_make_blk.dat'].replace('1 6', '1 5') }, 'block 5 is listed twice'],
    [{ 'coords.dat': undefined }, 'which give the cell, are missing'],
  ])('are refused by cause: %#', async (change, cause) => {
    const { grids, said } = await read({ ...files, ...change });
    expect(grids).toEqual([]);
    expect(said).toContain(cause);
  });

  test('leave out the files of an earlier, larger job', async () => {
    const { grids, said } = await read({ ...files, 'chden.004': block(1) });
    expect(grids).toHaveLength(1);
    expect(said).toContain('STALE_FILE chden.004');
  });
});

describe("PostProcessCQ's cubes", () => {
  const cube = ({ planes = 4, step = 2.5, sampling = 'symmetric', x = 5 } = {}) =>
    `Conquest charge\nSampling points ${sampling}\n2 0.0 0.0 0.0 1\n1 10.0 0.0 0.0\n1 0.0 10.0 0.0\n${planes} 0.0 0.0 ${step}\n` +
    `14 14.0 0.0 0.0 0.0\n14 14.0 ${x} 0.0 0.0\n${' 0.80000E-02'.repeat(planes)}\n`;

  test('are the density under the name that the input gives', async () => {
    const { density, said } = await read({ ...smallRun({ settings: 'Process.ChargeStub rho' }), 'rho.cube': cube() });
    expect(density).toMatchObject({ total: 'rho', electrons: expect.closeTo(8, 9) });
    expect(said).not.toContain('GRID');
  });

  test('are no density with the last plane lost', async () => {
    const { grids, density, said } = await read({ ...smallRun(), 'chden.cube': cube({ planes: 3 }) });
    expect([grids.length, density]).toEqual([1, undefined]);
    expect(said).toMatch(/GRID_CELL_MISMATCH chden.cube: .* one plane short/);
    expect(grids[0].cell.periodic).toEqual([true, true, false]);
  });

  test('have an unscaled step mended, but not a range that is cut to half', async () => {
    const sampled = await read({
      ...smallRun(),
      'chden.cube': cube({ planes: 2, sampling: 'asymmetric in directions Z' }),
    });
    expect(sampled.density).toMatchObject({ electrons: expect.closeTo(8, 9) });
    expect(sampled.said).toContain('multiplied by 1, 1, 2');
    expect((await read({ ...smallRun(), 'chden.cube': cube({ planes: 2 }) })).density).toBeUndefined();
  });

  test('tell of other atoms, and of a missing spin', async () => {
    const { density, said } = await read({ ...smallRun(), 'chden_up.cube': cube({ x: 4 }) });
    expect(density).toMatchObject({ up: 'chden_up', down: null, electrons: null });
    expect(said).toMatch(/GRID_ATOMS_DIFFER[^]*MISSING_SPIN/);
  });

  test('cost only themselves when they are bad', async () => {
    const { grids, said } = await read({ ...smallRun(), 'chden.cube': cube(), 'STM.cube': cube().slice(0, -13) });
    expect(grids.map(({ name }) => name)).toEqual(['chden']);
    expect(said).toContain('TRUNCATED_FILE STM.cube');
  });
});

test('a cube whose faces do not join is pointed out', async () => {
  const saidOf = async (field) =>
    (await read({ ...smallRun(), 'a.cube': String(await fileOf(gridOf(field, { shape: [34, 12, 12] }), 'CUBE')) }))
      .said;
  const cropped = (position) => SKEWED.toFractional(position)[0] - SKEWED.toFractional(position)[2];
  expect(await saidOf(cropped)).toMatch(/GRID_NOT_PERIODIC a.cube: .* along a, c\./);
  expect(await saidOf(wave)).not.toContain('GRID');
});
