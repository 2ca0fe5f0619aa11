import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, it, vi } from 'vitest';
import { useThreads } from '../../src/parallel/use-threads.js';
import { HelperThread } from '../../src/parallel/helper-thread.js';
import { rdfOfFrames } from '../../src/domain/dynamics/rdf.js';
import { realFft3d, withRealFft3d } from '../../src/domain/math/fft/index.js';
import { FFT_COLUMNS } from '../../src/domain/math/fft/parallel.js';
import { bandDensities } from '../../src/domain/states/densities.js';
import { Wavefunctions } from '../../src/domain/states/wavefunctions.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { readRun } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { conquestdb } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';
import { stateRun } from '../support/states.js';
import { range, seeded } from '../dynamics/files.js';

const { uniform } = seeded(7);
const frames = range(40).map((at) =>
  Structure.of(
    range(60).map((atom): any => [atom % 3 ? 'O' : 'Si', range(3).map(() => 12 * uniform())]),
    Cell.orthorhombic(12 + at / 7, 11, 13),
  ),
);
const OPTIONS = { cutoff: 9, bins: 30, pair: ['Si', 'O'] };
const rdf = (pause = 0, all = frames) => rdfOfFrames(all.length, (at) => sleep(pause, all[at]), OPTIONS);
const alone = await rdf();

/** Works slowly until a helper has started and taken a part. */
async function withHelpers() {
  useThreads(3);
  const given = vi.spyOn(HelperThread.prototype, 'do');
  while (given.mock.calls.length === 0) expect(await rdf(5)).toEqual(alone);
  return given.mockClear();
}

afterEach(() => useThreads(1));

it('gives the very same RDF and band densities as one thread does', async () => {
  const [states] = (await readRun(new MemoryFolder(stateRun({ spins: [0, 1] })))).datasetsOf(Wavefunctions);
  const densities = () => Promise.all(bandDensities(states, [2, 5], { spin: 'TOTAL' }).map((grid) => grid.values()));
  const expected = await densities();
  const given = await withHelpers();
  expect(await densities()).toEqual(expected);
  expect(given).toHaveBeenCalled();
  expect(await Promise.all([rdf(), densities(), rdf()])).toEqual([alone, expected, alone]);
});

it('gives the very same FFTs as one thread does, in memory that earlier ones have used', async () => {
  const given = await withHelpers();
  const transform = async (shape: any, padded: any, columns?: number) => {
    const values = Float64Array.from({ length: shape[0] * shape[1] * shape[2] }, () => uniform());
    const expected = realFft3d(values, shape, padded, columns);
    const isSame = (result: Float64Array) =>
      result.length === expected.length && result.every((value, at) => value === expected[at]);
    expect(await withRealFft3d([{ indices: range(shape[0]), values }], { shape, padded, columns }, isSame)).toBe(true);
    expect(isSame(realFft3d(values, shape, padded, columns, new Float64Array(expected.length).fill(7)))).toBe(true);
  };
  await transform([70, 81, 90], [70, 81, 90]);
  expect(given.mock.calls.map(([part]) => typeof part)).toEqual(expect.arrayContaining(['object', 'number']));
  await Promise.all([transform([31, 37, 41], [62, 74, 82]), transform([45, 50, 48], [90, 50, 48], 5)]);
});

it('never does a part of an FFT twice, since it works in place', () => {
  const work = FFT_COLUMNS.prepare({ result: new Float64Array(8), length: 2, width: 2, started: new Uint8Array(1) });
  work(0);
  expect(() => work(0)).toThrow(/middle of an FFT/);
});

it('does again the parts of a helper that dies', async () => {
  const given = await withHelpers();
  const running = rdf(1);
  await vi.waitUntil(() => given.mock.calls.length > 0, { interval: 1 });
  for (const helper of given.mock.contexts as HelperThread[]) helper.end();
  expect(await running).toEqual(alone);
});

it('tells of a fault in a part as one thread would, and goes on afterwards', async () => {
  const given = await withHelpers();
  const tiny = frames[0].with({ cell: Cell.orthorhombic(1e-3, 1e-3, 1e-3) });
  await expect(rdf(0, [frames[0], tiny, ...frames])).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  expect(given).toHaveBeenCalled();
  expect(await rdf(1)).toEqual(alone);
});

it('refuses a count that is none', () => {
  expect(() => useThreads(0)).toThrow(/whole number/);
  const env = { ...process.env, CONQUESTDB_THREADS: 'many' };
  expect(conquestdb(['list', '--db', scratchFolder()], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('CONQUESTDB_THREADS'),
  });
});
