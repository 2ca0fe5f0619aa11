import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromEarlierRecord } from '../../src/domain/dynamics/earlier-records.js';
import { Trajectory } from '../../src/domain/dynamics/trajectory.js';
import { Parameters } from '../../src/domain/run/parameters.js';
import { read } from './files.js';
import { integrate } from './integrator.js';

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 7));
const seed = fc.integer({ min: 1, max: 1e6 });
const velocitiesOf = async (trajectory: Trajectory, step: number) => [...(await trajectory.frame(step))!.velocities!];
const after = (record: object) => ({ previous: async () => record as any });

describe('velocities', () => {
  it('are those of their step, in frames and in the VACF, whatever the thermostat, fixed atoms and output', async () => {
    const plans = fc.record({
      seed,
      every: fc.constantFrom(1, 2, 7),
      thermostat: fc.constantFrom(0, 0.1),
      hasFixedAtom: fc.boolean(),
    });
    await fc.assert(
      fc.asyncProperty(plans, async (plan) => {
        const { files, truth } = integrate({ ...plan, starts: [[0.5, 28]] });
        const { trajectory } = await read(files);
        for (const [step, wanted] of truth) expect(await velocitiesOf(trajectory, step)).toEqual(near(wanted));
        const products = [...truth.values()].map((each) =>
          each.reduce((sum, v, at) => sum + (v * truth.get(0)![at]) / 4, 0),
        );
        const { values, notes } = (await trajectory.vacf({ origins: 'FIRST' }))!;
        expect([[...values], notes]).toEqual([near(products), []]);
      }),
      { numRuns: 30 },
    );
  });

  it('take the time step of their own start, also where an earlier ingest saw only the first', async () => {
    const { trajectory: earlier } = await read(integrate({ seed: 1, starts: [[0.5, 9]] }).files);
    const { files, truth } = integrate({
      seed: 1,
      starts: [
        [0.5, 9],
        [0.51, 1],
        [0.2, 2],
      ],
    });
    const { trajectory } = await read(files, after(earlier.toRecord()));
    expect(trajectory.clock.stretches.map(Object.values)).toEqual([
      [0, 0.5],
      [9, 0.51],
      [10, 0.2],
    ]);
    for (const [step, wanted] of truth) expect(await velocitiesOf(trajectory, step)).toEqual(near(wanted));
  });

  it('are said to be half a step old where the time step is not known', async () => {
    const { 'md.frames': frames } = integrate({ seed: 1, starts: [[0.5, 4]] }).files;
    const { trajectory } = await read({ 'md.frames': frames });
    expect((await trajectory.vacf())!.notes).toEqual([expect.stringContaining('half a step old')]);
  });

  it('are warned of where they miss the kinetic energy of md.stats', async () => {
    const { files } = integrate({ seed: 1, starts: [[0.5, 8]] });
    const { codes } = await read({ ...files, Conquest_input: files.Conquest_input.replace('28.0855', '30') });
    expect(codes).toEqual(['INEXACT_VELOCITIES']);
  });

  it('stay as written, with a note, in a record of the first release, and are corrected once at the next ingest', async () => {
    const { files, truth } = integrate({ seed: 1, starts: [[0.5, 4]] });
    const { velocities: _, partitions: _p, isRelaxation: _r, ...record } = (await read(files)).trajectory.toRecord();
    const stored = new Trajectory(fromEarlierRecord(record, new Parameters(), 4));
    const [before, now] = [(await stored.frame(3))!, (await stored.frame(4))!];
    expect(now.velocities![7]).toBeCloseTo((now.positions[7] - before.positions[7]) / 0.5, 7);
    expect([stored.notes, stored.partitions]).toEqual([[expect.stringContaining('half a step old')], 'SEVERAL']);
    expect(await velocitiesOf((await read(files, after(record))).trajectory, 4)).toEqual(near(truth.get(4)!));
  });
});

describe('the time steps of a restarted run', () => {
  const plans = fc.record({
    seed,
    every: fc.constantFrom(1, 2, 3, 4, 5, 10, 20),
    omega: fc.constantFrom(0.1, 0.3, 0.7),
    thermostat: fc.constantFrom(0, 0.02, 0.1),
    hasFixedAtom: fc.boolean(),
  });

  it('are never invented', async () => {
    await fc.assert(
      fc.asyncProperty(plans, fc.constantFrom(0.25, 0.5, 1), async (plan, timestep) => {
        const start = [timestep, 20 * plan.every] as const;
        const { clock } = (await read(integrate({ ...plan, starts: [start, start] }).files)).trajectory;
        expect(clock.stretches).toEqual([{ from: 0, timestep }]);
      }),
      { numRuns: Number(process.env.FUZZ_RUNS ?? 60) },
    );
  });

  it('are found, or said to be unknown, where they changed', async () => {
    await fc.assert(
      fc.asyncProperty(plans, fc.constantFrom(0.25, 1), async (plan, first) => {
        const count = 20 * plan.every;
        const { clock } = (
          await read(
            integrate({
              ...plan,
              starts: [
                [first, count],
                [0.5, count],
              ],
            }).files,
          )
        ).trajectory;
        const found = [
          { from: 0, timestep: expect.closeTo(first, plan.every > 1 ? 1 : 9) },
          { from: count, timestep: 0.5 },
        ];
        const isUnknown = plan.every > 1 && clock.notes.some((note) => note.includes('is assumed for all'));
        expect(clock.stretches).toEqual(isUnknown ? [{ from: 0, timestep: 0.5 }] : found);
      }),
      { numRuns: Number(process.env.FUZZ_RUNS ?? 60) },
    );
  });

  it('are found from every second frame of a fast vibration', async () => {
    const { files } = integrate({
      seed: 3,
      every: 2,
      starts: [
        [0.5, 40],
        [0.25, 40],
      ],
    });
    expect((await read(files)).trajectory.clock.stretches.map(Object.values)).toEqual([
      [0, 0.5],
      [40, 0.25],
    ]);
  });
});
