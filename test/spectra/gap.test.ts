import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BandSet } from '../../src/domain/spectra/band-set.js';
import { effectiveMasses } from '../../src/domain/spectra/effective-mass.js';
import { readRun } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { smallRun } from '../support/scratch.js';
import { stateRun } from '../support/states.js';
import { eigenvaluesText, EV } from './files.js';

/** One atom with four valence electrons and four support functions. */
async function atomWith(files: Record<string, string>, settings = '') {
  const run = await readRun(
    new MemoryFolder({
      Conquest_input: `${settings}\nIO.Coordinates c.dat\n%block ChemicalSpeciesLabel\n1 28.0855 Si\n%endblock\n%block Si\nAtom.NumberOfSupports 4\n%endblock\n`,
      'c.dat': '10 0 0\n0 10 0\n0 0 10\n1\n0 0 0 1 T T T\n',
      'Si.ion': stateRun()['Si.ion'],
      ...files,
    }),
  );
  return { bands: run.datasetsOf(BandSet)[0], codes: run.diagnostics.map(({ code }) => code) };
}

const levels = (spins: number[][][], fermi: number[], settings = '') =>
  atomWith({ 'eigenvalues.dat': eigenvaluesText(spins, fermi) }, settings);
const gapOf = async (...given: Parameters<typeof levels>) => (await levels(...given)).bands.gap()!.energy;

/** The level at which Fermi and Dirac's function gives so many electrons. */
function fermiLevel(spins: number[][][], electrons: number, kT: number) {
  let [low, high] = [-2, 2];
  for (let round = 0; round < 50; round++) {
    const level = (low + high) / 2;
    const filled = spins.flat(2).reduce((sum, energy) => sum + 1 / (1 + Math.exp((energy - level) / kT)), 0);
    if ((2 * filled) / spins.length / spins[0].length < electrons) low = level;
    else high = level;
  }
  return low;
}

describe('the gap from counting electrons', () => {
  it('is the step after the last electron, wherever the smearing puts the Fermi level', async () => {
    const point = fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 4, maxLength: 4 });
    const spin = fc.array(
      point.map((row) => row.toSorted((a, b) => a - b).map((value) => value / 100)),
      { minLength: 2, maxLength: 2 },
    );
    const spins = fc.array(spin, { minLength: 1, maxLength: 2 });
    await fc.assert(
      fc.asyncProperty(
        spins,
        fc.integer({ min: -2, max: 2 }),
        fc.constantFrom(0.001, 0.03),
        async (all, charge, kT) => {
          const level = fermiLevel(all, 4 + charge, kT);
          const settings = `General.NetCharge ${charge}\nDiag.kT ${kT}`;
          const { bands, codes } = await levels(
            all,
            all.map(() => level),
            settings,
          );
          const sorted = all.flat(2).sort((a, b) => a - b);
          const [top, bottom] = sorted.slice((4 + charge) * all.length - 1);
          const under = (row: number[]) => row.filter((energy) => energy <= top).length;
          const isMetal = all.some(([first, second]) => under(first) !== under(second));
          expect(bands.gap()!.energy).toBeCloseTo(isMetal ? 0 : bottom - top, 9);
          expect(codes).not.toContain('SPECTRUM_MISMATCH');
        },
      ),
      { numRuns: 150 },
    );
  });

  it('is 0 for a level that an odd or a fractional count fills in part', async () => {
    const spins = [[[-0.5, -0.3, 0.1, 0.4]]];
    for (const charge of [1, -1, 0.1, -0.02])
      expect(await gapOf(spins, [fermiLevel(spins, 4 + charge, 0.001)], `General.NetCharge ${charge}`)).toBe(0);
  });

  it('fills each spin of a fixed moment by itself', async () => {
    const spins = [[[-0.6, -0.5, -0.3, 0.2]], [[-0.4, -0.1, 0, 0.3]]];
    for (const moment of ['Spin.Magn 2', 'Spin.NeUP 3\nSpin.NeDN 1']) {
      const { bands } = await levels(spins, [-0.3001, -0.25], `Spin.FixSpin T\n${moment}`);
      const gaps = (['TOTAL', 'UP', 'DOWN'] as const).map((spin) => bands.gap(spin)!.energy);
      expect(gaps).toEqual([0.2, 0.5, 0.3].map((gap) => expect.closeTo(gap, 9)));
    }
    expect(await gapOf(spins, [-0.3, -0.1], 'Spin.FixSpin T\nSpin.Magn 1')).toBe(0);
  });

  it('counts the bands that a file leaves out', async () => {
    const head = '# Spin 1\n# Original Fermi-level: -5.0 eV\n# Bands shifted relative to Fermi-level\n';
    const [second, third] = ['# Band 2\n1 0.0005\n2 -2.0\n&\n', '# Band 3\n1 1.0\n2 2.0\n&\n'];
    expect((await atomWith({ 'BandStructure.dat': head + second + third })).bands.gap()!.energy * EV).toBeCloseTo(
      0.9995,
      9,
    );
    expect((await atomWith({ 'BandStructure.dat': head + second })).bands.gap()).toBeNull();
  });

  it('gives way to a Fermi level that rules the count out, with a warning', async () => {
    const { bands, codes } = await levels([[[-0.5, -0.3, -0.2, 0.4]]], [0.1]);
    expect(bands.gap()).toMatchObject({ energy: expect.closeTo(0.6, 9), valence: { band: 3 } });
    expect(codes).toContain('SPECTRUM_MISMATCH');
  });

  it.each([
    [1, null],
    [2, null],
    [3, true],
  ])('on %i k-points has `direct` %s', async (count, direct) => {
    const { bands } = await levels([Array.from({ length: count }, (_, k) => [-0.5, -0.3, 0.1 + k, 4])], [0]);
    expect(bands.gap()).toMatchObject({ kPointCount: count, direct });
  });
});

describe('a band edge', () => {
  async function edgesOf(valence: (k: number) => number) {
    const settings = 'Diag.KspaceLines T\nDiag.NumKpts 201\n%block Diag.KpointLines\n0 0 0\n0.5 0 0\n%endblock';
    const along = Array.from({ length: 201 }, (_, k) => k);
    const text = eigenvaluesText(
      [along.map((k) => [valence(k), 0.5 + k / 100])],
      [0],
      along.map((k) => [(Math.PI * k) / 2000, 0, 0]),
    );
    const run = await readRun(new MemoryFolder({ ...smallRun({ settings }), 'eigenvalues.dat': text }));
    const masses = effectiveMasses(run.datasetsOf(BandSet)[0]);
    return masses.filter(({ edge }) => edge === 'VALENCE').map(({ kPoint }) => kPoint.index - 1);
  }

  it('is the one top of each valley', async () => {
    expect(await edgesOf((k) => -0.5 - 1e-6 * Math.min((k - 50) ** 2, (k - 170) ** 2))).toEqual([50, 170]);
  });

  it('is Γ on a band that is flat but for noise', async () => {
    expect(await edgesOf((k) => -0.5 + 5e-8 * Math.sin(k))).toEqual([0]);
  });
});
