import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Trajectory } from '../../src/domain/dynamics/trajectory.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { testDatabase } from '../support/database.js';
import { scratchFolder, writeFiles } from '../support/scratch.js';
import { frameText, mdRun, NVE_HEADER, oscillator, range, read, statsRow } from './files.js';

const frame = (step: number) => oscillator(step, step, 0.05);
const crowd = (step: number) => ({ step, positions: range(200).map((atom) => [atom / 20, step / 100, 1]) });
const after = (earlier?: Trajectory) => ({ previous: async () => (earlier?.toRecord() ?? null) as any });

async function contents({ trajectory, faults }: Awaited<ReturnType<typeof read>>) {
  const frames = await Promise.all([...trajectory.steps].map((step) => trajectory.frame(step)));
  return {
    faults,
    frames,
    steps: trajectory.steps,
    clock: trajectory.clock,
    series: await trajectory.series('POTENTIAL'),
  };
}

class CountingFolder extends MemoryFolder {
  bytesRead = 0;

  override file(name: string) {
    const file = super.file(name);
    const counted = (target: Uint8Array, position: number) => {
      const count = file!.read(target, position);
      this.bytesRead += count;
      return count;
    };
    return file && name === 'md.frames' ? { ...file, read: counted } : file;
  }
}

it('gives what a fresh ingest gives, wherever the earlier ones stopped', async () => {
  const steps = [0, 1, 2, 3, 4, 3, 4, 5, 6];
  const files = mdRun(steps.map(frame), 'AtomMove.Timestep 1\nAtomMove.RestartRun T');
  const frames = files['md.frames'].replace('end forces', 'end farces');
  const stats = NVE_HEADER + steps.map((step) => statsRow(step)).join('');
  const upTo = (share: number) => ({
    ...files,
    'md.frames': frames.slice(0, share * frames.length),
    'md.stats': stats.slice(0, share * stats.length),
  });
  const fresh = await contents(await read(upTo(1)));
  expect(fresh.faults.map(({ code }) => code)).toContain('MALFORMED_FILE');
  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(10_000), { minLength: 1, maxLength: 3 }), async (stops) => {
      let earlier: Trajectory | undefined;
      for (const stop of stops.sort((a, b) => a - b))
        earlier = (await read(upTo(stop / 10_000), after(earlier))).trajectory;
      expect(await contents(await read(upTo(1), after(earlier)))).toEqual(fresh);
    }),
    { numRuns: 40 },
  );
});

it('reads only the new bytes and a fixed sample of the old, and keeps the stored arrays', async () => {
  const files = mdRun(range(150).map(crowd));
  const { trajectory: earlier } = await read(files);
  const added = frameText(crowd(150));
  const folder = new CountingFolder({ ...files, 'md.frames': files['md.frames'] + added });
  const { trajectory } = await read(folder, after(earlier));
  expect(files['md.frames'].length).toBeGreaterThan(6e6);
  expect(folder.bytesRead).toBeLessThan(added.length + 2 * 64 * 4096 + 100);
  expect(trajectory.frames!.record.table.segments[0]).toBe(earlier.frames!.record.table.segments[0]);
  const { values } = await trajectory.msd();
  expect(values).toHaveLength(151);
  expect(values[150]).toBeCloseTo(1.5 ** 2, 9);
});

it('notices a file that was written anew, whether longer or shorter', async () => {
  const { trajectory: earlier } = await read(mdRun(range(5).map(frame)));
  for (const count of [3, 5, 8]) {
    const other = mdRun(range(count).map((step) => (step === 1 ? oscillator(step, 7, 0.2) : frame(step))));
    expect(await contents(await read(other, after(earlier)))).toEqual(await contents(await read(other)));
  }
});

it('remembers the time step of a start that it has seen, where no frame can show it', async () => {
  const run = (count: number, settings: string) => ({
    ...mdRun([frame(0)], settings),
    'md.stats':
      NVE_HEADER +
      range(count)
        .map((step) => statsRow(step))
        .join(''),
  });
  const { trajectory: earlier } = await read(run(3, 'AtomMove.Timestep 2'));
  const { trajectory } = await read(run(5, 'AtomMove.Timestep 0.5\nAtomMove.RestartRun T'), after(earlier));
  expect([...(await trajectory.series('POTENTIAL'))!.times!]).toEqual([0, 2, 4, 4.5, 5]);
});

it('goes on from what a store holds, and fetches one frame without the others', async () => {
  const folder = writeFiles(join(scratchFolder(), 'md'), mdRun(range(180).map(crowd)));
  const database = await testDatabase([folder]);
  appendFileSync(join(folder, 'md.frames'), frameText(crowd(180)));
  await database.ingest([folder]);
  const before = database.store.chunks.fetchCount;
  const { trajectory } = await database.select(
    'md',
    'trajectory { frameCount frame(step: 7) { atom(number: 200) { position(unit: BOHR) } } }',
  );
  expect(trajectory).toEqual({ frameCount: 181, frame: { atom: { position: [9.95, 0.07, 1] } } });
  // At most one chunk for each of 4 blocks of atoms and 3 vectors.
  expect(database.store.chunks.fetchCount - before).toBeLessThanOrEqual(12);
});
