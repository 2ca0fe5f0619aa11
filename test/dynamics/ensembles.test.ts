// Five steps of a water molecule by CONQUEST 1.4, in each way that it can move atoms.
import { expect, it } from 'vitest';
import { packagePath } from '../../src/package.js';
import { checkpointVelocities, filesIn, read } from './files.js';

const run = (name: string) => filesIn(packagePath(`test/fixtures/dynamics/${name}`));

it.each([
  ['free-com', 1e-7],
  ['nvt-fixed', 1e-7],
  ['npt-nhc', 1e-7],
  ['mttk', 1e-7],
  ['npt-svr-xyz', 1e-3],
])('gives the velocities that CONQUEST saved for a restart of %s', async (name, tolerance) => {
  const files = run(name);
  const { trajectory, codes } = await read(files);
  const { velocities } = (await trajectory.frame(5))!;
  const gaps = checkpointVelocities(files['md.checkpoint'], 3).map((value, at) => Math.abs(value - velocities![at]));
  expect(Math.max(...gaps)).toBeLessThan(tolerance);
  expect(codes).not.toContain('INEXACT_VELOCITIES');
});

it.each(['npt-nhc', 'npt-svr-xyz'])('measures the time step of %s while its cell changes', async (name) => {
  const files = run(name);
  const { trajectory } = await read({
    ...files,
    Conquest_input: `AtomMove.RestartRun T\n${String(files.Conquest_input)}`,
  });
  expect(trajectory.clock).toEqual({ stretches: [{ from: 0, timestep: 0.5 }], notes: [] });
});

it('keeps the frames of quenched MD, and gives nothing that needs time', async () => {
  const { trajectory } = await read(run('quench'));
  expect(trajectory).toMatchObject({ isRelaxation: true, timestep: null, ensemble: null, steps: { length: 6 } });
  expect(await trajectory.frame(5)).toMatchObject({ velocities: null, forces: { length: 9 } });
  expect([await trajectory.vacf(), await trajectory.spectrum()]).toEqual([null, null]);
  expect((await trajectory.series('TEMPERATURE'))!.summary).toMatchObject({
    drift: null,
    notes: expect.arrayContaining([expect.stringContaining('no physical time')]),
  });
  await expect(trajectory.msd()).rejects.toThrow('no physical time');
});
