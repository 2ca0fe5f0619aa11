import { join } from 'node:path';
import { expect, it } from 'vitest';
import { filesIn, read } from '../dynamics/files.js';
import { SHARED } from '../support/scratch.js';

const filesOf = (name: string, ...without: string[]) => filesIn(join(SHARED, 'corpus/runs', name), ...without);

it('confirms from the motion that a real restart kept its time step', async () => {
  const { trajectory, faults } = await read(filesOf('si-md-nvt'));
  expect(trajectory.clock).toEqual({ stretches: [{ from: 0, timestep: 2 }], notes: [] });
  expect(faults).toEqual([]);
});

it('takes from trajectory.xyz the steps and forces that md.frames has', async () => {
  const { trajectory: full } = await read(filesOf('si-md-npt'));
  const { trajectory } = await read(filesOf('si-md-npt', 'md.frames'));
  expect(trajectory.steps).toEqual(full.steps);
  const forces = [...(await full.frame(80))!.forces!];
  expect([...(await trajectory.frame(80))!.forces!]).toEqual(forces.map((force) => expect.closeTo(force, 8)));
});
