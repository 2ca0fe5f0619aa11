import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkpointVelocities, filesIn, read } from '../dynamics/files.js';
import { testDatabase } from '../support/database.js';
import { SHARED } from '../support/scratch.js';

const path = (name: string) => join(SHARED, 'corpus', name);
/** 1 u in Ha·fs²/bohr². */
const DALTON = 1822.888486 / 41.34137334 ** 2;

it.each([
  'faults/half-step/one-step',
  'faults/half-step/changed-step',
  'faults/heat-flux-order/partitions-2',
  'methods/md-nve',
  'methods/pol-md',
  'methods/xlbomd',
  'runs/si-md-nvt',
  'runs/si-md-npt',
  'runs/v1.0/si-md',
])('gives %s the kinetic energy of md.stats, and the velocities of md.checkpoint', async (name) => {
  const files = filesIn(path(name));
  const { trajectory } = await read(files);
  // CONQUEST stops the centre of mass after each step, and without a thermostat conquestdb gives the middle of that jump.
  const motionAt = async (step: number) => {
    const { velocities, species, speciesIndices } = (await trajectory.frame(step))!;
    const masses = Array.from(velocities!, (_, at) => species[speciesIndices[Math.floor(at / 3)]].mass!);
    const along = (axis: number, value: (at: number) => number) =>
      masses.reduce((sum, mass, at) => (at % 3 === axis ? sum + mass * value(at) : sum), 0);
    const centre = [0, 1, 2].map((axis) => along(axis, (at) => velocities![at]) / along(axis, () => 1));
    const isStopped = step > 0 && trajectory.ensemble === 'nve';
    return { masses, velocities: Array.from(velocities!, (v, at) => (isStopped ? v - centre[at % 3] : v)) };
  };
  for (const step of trajectory.steps) {
    const { masses, velocities } = await motionAt(step);
    const twice = velocities.reduce((sum, v, at) => sum + masses[at] * v * v, 0);
    const { mean } = (await trajectory.series('KINETIC', { from: step, to: step }))!;
    expect((DALTON * twice) / 2 / mean).toBeCloseTo(1, 6);
  }
  const saved = checkpointVelocities(files['md.checkpoint'], trajectory.atomCount!);
  expect((await motionAt(trajectory.stats!.steps.at(-1)!)).velocities).toEqual(saved.map((v) => expect.closeTo(v, 7)));
  expect(trajectory.notes.filter((note) => note.includes('velocities'))).toEqual([]);
});

it('gives the slope of the path at each step of a run with no thermostat', async () => {
  const { trajectory } = await read(filesIn(path('faults/half-step/one-step')));
  for (let step = 1; step < 16; step++) {
    const [before, now, next] = await Promise.all([-1, 0, 1].map(async (by) => (await trajectory.frame(step + by))!));
    const slopes = Array.from(next.positions, (x, at) => (x - before.positions[at]) / (2 * 0.5));
    expect([...now.velocities!]).toEqual(slopes.map((slope) => expect.closeTo(slope, 7)));
  }
});

it('finds the one change of time step, and invents none', async () => {
  const stretchesOf = async (name: string) => {
    const files = filesIn(path(`faults/half-step/${name}`), 'input.log');
    const { trajectory } = await read({
      ...files,
      Conquest_input: `AtomMove.RestartRun T\n${String(files.Conquest_input)}`,
    });
    return trajectory.clock.stretches.map(Object.values);
  };
  expect(await stretchesOf('one-step')).toEqual([[0, 0.5]]);
  expect(await stretchesOf('changed-step')).toEqual([
    [0, 0.5],
    [16, 0.25],
  ]);
});

it.each(['faults/fire-short', 'methods/relax-fire'])('keeps the frames of %s, with no times', async (name) => {
  for (const without of [[], ['md.frames'], ['Conquest_input', 'input.log']]) {
    const { trajectory, codes } = await read(filesIn(path(name), ...without));
    expect(trajectory).toMatchObject({ isRelaxation: true, timestep: null, hasVelocities: false });
    expect(trajectory.steps).toEqual(trajectory.stats!.steps);
    expect(codes).not.toContain('STALE_FILE');
  }
});

describe('the heat flux', async () => {
  const database = await testDatabase([path('faults/heat-flux-order')]);
  const FLUX = `heatFlux(maxLag: 4) { partitions notes
    figure { csv: export(format: CSV) { text } svg: export(format: SVG) { text notes } } }`;
  const warnings = ({ notes, figure: { csv, svg } }: any) =>
    [notes, csv.text, svg.text, svg.notes].map((text) => String(text).includes('partition'));

  it.each([
    ['partitions-1', 'ONE', false],
    ['partitions-2', 'SEVERAL', true],
  ])('of %s is on %s', async (name, partitions, warns) => {
    const { trajectory } = await database.select(`heat-flux-order/${name}`, `trajectory { ${FLUX} }`);
    expect([trajectory.heatFlux.partitions, ...warnings(trajectory.heatFlux)]).toEqual([
      partitions,
      warns,
      warns,
      warns,
      warns,
    ]);
  });

  it('gives 0.62 and 0.05 W/(m·K) for the one trajectory, without the false flux of step 0', async () => {
    const { compare } = await database.query(
      '{ compare(where: { kinds: [MD] }) { runs { trajectory { heatFlux(maxLag: 6) { conductivity } } } } }',
    );
    const values = compare.runs.map((run: any) => run.trajectory.heatFlux.conductivity);
    expect(values.sort((a: number, b: number) => b - a)).toEqual([expect.closeTo(0.62, 2), expect.closeTo(0.05, 2)]);
  });

  it('of a mean names the run that spoils it', async () => {
    const { compare } = await database.query(`{ compare(where: { kinds: [MD] }) { ${FLUX} } }`);
    expect(warnings(compare.heatFlux)).toEqual([true, true, true, true]);
    expect(compare.heatFlux.notes.at(-1)).toMatch(/: heat-flux-order\/partitions-2\.$/);
  });

  it.each([
    ['partitions-2', ['make_prt.dat'], 'SEVERAL'],
    ['partitions-2', ['Conquest_input', 'input.log'], 'SEVERAL'],
    ['partitions-1', ['make_prt.dat'], 'ONE'],
    ['partitions-1', ['make_prt.dat', 'Conquest_input', 'input.log'], 'UNKNOWN'],
  ])('of %s without %j is on %s', async (name, without, partitions) => {
    const { trajectory } = await read(filesIn(path(`faults/heat-flux-order/${name}`), ...without));
    expect(trajectory.partitions).toBe(partitions);
  });
});
