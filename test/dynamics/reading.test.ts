import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../support/scratch.js';
import { fluxRow, frameText, mdRun, NVE_HEADER, oscillator, range, read, statsRow } from './files.js';

const frame = (step: number) => oscillator(step, step, 0.05);
const example = (name: string, ...without: string[]) =>
  Object.fromEntries(
    readdirSync(join(EXAMPLES, name))
      .filter((file) => !without.includes(file))
      .map((file) => [file, readFileSync(join(EXAMPLES, name, file), 'utf8')]),
  );
const temperatures = async (text: string) => {
  const { trajectory, codes } = await read({ 'md.stats': text });
  const series = await trajectory?.series('TEMPERATURE');
  const known = { steps: [...(series?.steps ?? [])], values: [...(series?.values ?? [])] };
  return { ...known, trajectory, codes: codes.filter((code) => code !== 'NO_TIMESTEP') };
};

describe('md.stats', () => {
  it('lets a restart replace the steps that it goes back to', async () => {
    const rows = [0, 1, 2, 3].map((step) => statsRow(step)).join('') + statsRow(2, 111);
    const codes = ['REPEATED_STEPS'];
    expect(await temperatures(NVE_HEADER + rows)).toMatchObject({ steps: [0, 1, 2], values: [300, 300, 111], codes });
  });

  it('knows the ensemble of rows with no header, and of a restart in another ensemble', async () => {
    const { trajectory, values } = await temperatures(statsRow(0, 10) + statsRow(1, 20, [-33, 0.01, 0.25, -32]));
    expect(values).toEqual([10, 20]);
    expect(trajectory.ensemble).toBe('nvt');
    expect(await trajectory.series('THERMOSTAT')).toMatchObject({
      steps: Int32Array.of(1),
      values: Float64Array.of(0.25),
    });
    expect([...(await trajectory.series('CONSERVED'))!.values]).toEqual([-32.99, -32]);
  });

  it('leaves out a row that has lost a number, though it passes for one of another ensemble', async () => {
    const rows = example('si-md-npt')['md.stats'].split('\n');
    const text = rows.with(3, rows[3].slice(0, 10) + rows[3].slice(28)).join('\n');
    const { faults, trajectory } = await read({ 'md.stats': text });
    expect(faults.filter(({ file }) => file)).toMatchObject([{ code: 'MALFORMED_FILE', line: 4 }]);
    expect((await trajectory.series('POTENTIAL'))!.steps.slice(0, 3)).toEqual(Int32Array.of(0, 1, 3));
  });

  it('leaves out an overflowed value without shifting the next', async () => {
    const text = NVE_HEADER + statsRow(0) + statsRow(1).replace('    300.0000', '*'.repeat(12));
    const { steps, trajectory, codes } = await temperatures(text);
    expect([steps, codes]).toEqual([[0], ['LOST_VALUE']]);
    expect(new Set((await trajectory.series('PRESSURE'))!.values).size).toBe(1);
  });

  it('keeps only whole rows, wherever an NPT file is cut', async () => {
    const text = example('si-md-npt')['md.stats'];
    const width = text.indexOf('\n') + 1;
    for (let cut = 11; cut < width - 1; cut++) {
      const { steps, codes } = await temperatures(text.slice(0, 3 * width + cut));
      expect([steps, codes], `cut at ${cut}`).toEqual([[0, 1], ['TRUNCATED_FILE']]);
    }
    expect((await temperatures(text.slice(0, 4 * width - 1))).steps).toEqual([0, 1, 2]);
  });

  it('finds the row that a restart appended to a cut one', async () => {
    const text = NVE_HEADER + statsRow(0) + statsRow(1).slice(0, 40) + statsRow(1, 222);
    expect(await temperatures(text)).toMatchObject({ values: [300, 222], codes: ['TRUNCATED_FILE'] });
  });
});

describe('md.frames', () => {
  it('keeps the whole frames wherever the file is cut, and goes on where a restart appended', async () => {
    const files = mdRun([frame(0), frame(1)]);
    const third = frameText(frame(2));
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: third.length - 2 }), async (cut) => {
        const text = files['md.frames'] + third.slice(0, cut);
        const killed = await read({ ...files, 'md.frames': text });
        expect([[...killed.trajectory.steps], killed.codes]).toEqual([[0, 1], ['TRUNCATED_FILE']]);
        const restarted = await read({ ...files, 'md.frames': text + third + frameText(frame(3)) });
        expect([...restarted.trajectory.steps]).toEqual([0, 1, 2, 3]);
      }),
      { numRuns: 50 },
    );
  });

  it('passes over a damaged frame, and names its line', async () => {
    const files = mdRun(range(3).map(frame));
    const lines = files['md.frames'].split('\n');
    lines[36] = '    1    1    NaN  0.1  0.1';
    const { trajectory, faults } = await read({ ...files, 'md.frames': lines.join('\n') });
    expect([...trajectory.steps]).toEqual([0, 2]);
    expect(faults).toMatchObject([
      { severity: 'ERROR', line: 37, message: expect.stringContaining('position is lost') },
    ]);
  });

  it('reads overflowed atom numbers, and refuses a VACF over a lost velocity', async () => {
    const files = mdRun(range(3).map(frame));
    const text = files['md.frames']
      .replaceAll('\n    2    1', '\n*****    1')
      .replace(/(velocities\n.{10}).{20}/, '$1  NaN');
    const { trajectory, codes } = await read({ ...files, 'md.frames': text });
    expect(codes).toEqual(['LOST_VALUE']);
    await expect(trajectory.vacf()).rejects.toThrow('atom 1 is lost at step 0');
    expect((await trajectory.vacf({ window: { from: 1 } }))!.values).toHaveLength(2);
  });

  it('gives the stress over the volume, with null for what was not computed', async () => {
    const { trajectory } = await read(mdRun([frame(0)]));
    expect((await trajectory.frame(0))!.stress![0]).toEqual([0.5 / 1000, null, null]);
    expect(await trajectory.stress([1, 2])).toBeNull();
  });

  it('stands alone, with steps but no times', async () => {
    const { trajectory, codes } = await read({ 'md.frames': mdRun(range(3).map(frame))['md.frames'] });
    expect([trajectory.timestep, trajectory.atomCount, codes]).toEqual([null, 2, ['NO_TIMESTEP']]);
    expect((await trajectory.msd()).times).toBeNull();
  });

  it('never crashes or gives NaN on a mutated file', async () => {
    const files: Record<string, string> = {
      ...mdRun(range(4).map(frame)),
      'md.stats':
        NVE_HEADER +
        range(4)
          .map((step) => statsRow(step))
          .join(''),
      'md.heatflux': range(4)
        .map((step) => fluxRow(step, [1, 2, step]))
        .join(''),
    };
    const junk = fc.constantFrom('', '\n', '*', 'NaN', '9', '-', ' ', 'end', 'frame 1\n', ',,', '\0');
    const name = fc.constantFrom('md.frames', 'md.stats', 'md.heatflux');
    await fc.assert(
      fc.asyncProperty(name, fc.nat(), fc.nat(30), junk, async (file, place, length, inserted) => {
        const at = place % files[file].length;
        const { trajectory } = await read({
          ...files,
          [file]: files[file].slice(0, at) + inserted + files[file].slice(at + length),
        });
        const results = [await trajectory.msd({ origins: 'FIRST' }), await trajectory.series('POTENTIAL')];
        expect(results.flatMap((result) => [...(result?.values ?? [])]).every(Number.isFinite)).toBe(true);
      }),
      { numRuns: 200 },
    );
  });
});

describe('without md.frames', () => {
  const largestGap = (a: Float64Array, b: Float64Array) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));

  it('takes the frames of trajectory.xsf', async () => {
    const { trajectory: full } = await read(example('si-md-npt'));
    const { trajectory } = await read(example('si-md-npt', 'md.frames'));
    expect(trajectory.steps).toEqual(full.steps);
    expect(largestGap((await trajectory.msd()).values, (await full.msd()).values)).toBeLessThan(1e-5);
    expect(await trajectory.vacf()).toBeNull();
  });

  it('places the frames of trajectory.xyz by their energies, in eV or in Ha', async () => {
    for (const [perHartree, force] of [
      [27.21138602, 51.42206707],
      [1, 1],
    ]) {
      const xyz = (energy: number) =>
        `2\nLattice="5 0 0 0 5 0 0 0 5" Properties=species:S:1:pos:R:3:forces:R:3 potential_energy=${energy * perHartree}\nSi 0 0 0 ${force} 0 0\nSi 2 2 2 0 0 0\n`;
      const { 'md.frames': _, ...files } = mdRun([frame(0)]);
      const stats =
        NVE_HEADER +
        range(8)
          .map((step) => statsRow(step))
          .join('');
      const frames = [-40, -33, -33.003, -33.006].map(xyz).join('');
      const { trajectory, codes } = await read({ ...files, 'md.stats': stats, 'trajectory.xyz': frames });
      expect([[...trajectory.steps], codes]).toEqual([[0, 3, 6], ['UNMATCHED_RESULT']]);
      expect((await trajectory.frame(3))!.forces![0]).toBeCloseTo(1, 7);
    }
  });

  it('makes no nihonium of a label in trajectory.xsf', async () => {
    const { trajectory } = await read({
      'trajectory.xsf': example('si-md-npt')['trajectory.xsf'].replaceAll('Si', 'NH'),
    });
    expect(trajectory.frames!.species).toMatchObject([{ label: 'NH', element: expect.not.stringMatching('Nh') }]);
  });

  it('makes no trajectory of a relaxation', async () => {
    expect((await read(example('water-relax'))).trajectory).toBeUndefined();
  });
});

describe('a time step that changed at a restart', () => {
  const restarted = (before: number, after: number, omega: number) =>
    mdRun(
      range(61).map((step) => oscillator(step, step <= 40 ? before * step : 40 * before + after * (step - 40), omega)),
      `AtomMove.Timestep ${after}\nAtomMove.RestartRun T`,
    );

  it.each([
    [2, 0.5],
    [0.25, 1],
    [0.75, 0.5],
  ])('is measured from the motion: %f then %f fs', async (before, after) => {
    const { trajectory, codes } = await read(restarted(before, after, 0.1));
    expect(trajectory.clock.stretches).toEqual([
      { from: 0, timestep: before },
      { from: 40, timestep: after },
    ]);
    expect(codes).toEqual(['TIMESTEP_CHANGED']);
    const { times, values } = (await trajectory.vacf())!;
    times!.forEach((time, at) => expect(values[at] / values[0]).toBeCloseTo(Math.cos(0.1 * time), 7));
  });

  it('is not seen where there is none', async () => {
    expect((await read(restarted(1, 1, 0.3))).trajectory.clock).toEqual({
      stretches: [{ from: 0, timestep: 1 }],
      notes: [],
    });
  });

  it('is said to be unknown where the frames are too far apart', async () => {
    const { clock } = (await read(restarted(2, 1, 2.5))).trajectory;
    expect(clock.notes).toEqual([expect.stringContaining('1 fs is assumed for all')]);
  });
});
