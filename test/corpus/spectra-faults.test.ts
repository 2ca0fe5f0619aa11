import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BandSet } from '../../src/domain/spectra/band-set.js';
import { StoredGrid } from '../../src/domain/grid/stored-grid.js';
import { partialDensity } from '../../src/domain/states/densities.js';
import { Wavefunctions } from '../../src/domain/states/wavefunctions.js';
import { readRun } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { atomFile, dosText, eigenvaluesText, EV, worst } from '../spectra/files.js';
import { testDatabase } from '../support/database.js';
import { scratchFolder, SHARED, writeFiles } from '../support/scratch.js';

const at = (path: string) => join(SHARED, 'corpus', path);
const text = (path: string) => readFileSync(at(path), 'utf8');
const FAULTS = [
  'o2-unpolarised',
  'fermi-just-inside-band',
  'masses-fine-path',
  'testforces',
  'bands-16-header/alone',
  'bands-16-header/with-input',
];
const METHODS = ['dscf-water', 'dscf-triplet', 'cdft-n2', 'fixspin-o2', 'charged-oh', 'mp-al', 'gr-fat', 'ms-pdos'];
const db = await testDatabase([
  ...FAULTS.map((name) => at(`faults/${name}`)),
  ...METHODS.map((name) => at(`methods/${name}`)),
]);

describe('the gap', () => {
  it.each([['slurm-4417.out'], ['Conquest_input']])(
    'of a linear-scaling run is null beside stale eigenvalues, told by %s',
    async (name) => {
      const own = (file: string) => text(`runs/si-vacancy-ordern/${file}`);
      const log = own('slurm-4417.out');
      const isByLog = name !== 'Conquest_input';
      const folder = new MemoryFolder({
        Conquest_input: isByLog ? own('Conquest_input').replace(/ordern/i, 'diagon') : own('Conquest_input'),
        Conquest_out: isByLog ? log : log.replace(/.*Solving for the K.*\n/, ''),
        'coords.dat': own('coords.dat'),
        'Si.ion': own('Si.ion'),
        'eigenvalues.dat': eigenvaluesText(
          [[Array.from({ length: 4 * Number(own('coords.dat').split('\n')[3]) }, (_, at) => at / 100)]],
          [0.5],
        ),
      });
      const reading = await readRun(folder);
      expect(reading.datasets).toEqual([]);
      expect(JSON.stringify(reading)).toContain('the run is linear-scaling');
    },
  );

  it.each([
    ['faults/o2-unpolarised', 0, 1],
    ['faults/fermi-just-inside-band', 0.832, 14],
    ['methods/mp-al', 0, 14],
    // From the rows of eigenvalues.dat: 6 of spin down less 7 of spin up, and 5 less 4.
    ['methods/fixspin-o2', (0.3034498349 - 0.2155889564) * EV, 1],
    ['methods/charged-oh', (0.0411344553 + 0.2718489557) * EV, 1],
  ])('of %s is %f eV on %i k-points, also from the eigenvalues alone', async (path, gap, count) => {
    const run = await db.select(path.split('/')[1], 'bandGap bandGapKPoints bands { gap { energy kPointCount } }');
    const energy = expect.closeTo(gap, 3);
    expect(run).toEqual({ bandGap: energy, bandGapKPoints: count, bands: { gap: { energy, kPointCount: count } } });
    const alone = await readRun(new MemoryFolder({ 'eigenvalues.dat': text(`${path}/eigenvalues.dat`) }));
    expect(alone.datasetsOf(BandSet)[0].gap()!.energy * EV).toBeCloseTo(gap, 3);
  });

  it.each(['alone', 'with-input'])('of unshifted bands of version 1.6 is found %s', async (name) => {
    const { bands } = await db.select(name, 'bands { gap { energy vbm } }');
    expect(bands.gap).toEqual({ energy: expect.closeTo(0.69, 3), vbm: expect.closeTo(-5.46, 3) });
  });

  it('comes with its k-points in a comparison', async () => {
    const runs = await Promise.all(['mp-al', 'dscf-water'].map(async (name) => (await db.select(name, 'id')).id));
    const { compare } = await db.query('query($runs: [ID!]) { compare(runs: $runs) { rows { bandGapKPoints } } }', {
      runs,
    });
    expect(compare.rows).toEqual([{ bandGapKPoints: 14 }, { bandGapKPoints: null }]);
  });

  it('has one k-point for each edge on a fine path', async () => {
    const { bands } = await db.select('masses-fine-path', 'bands { effectiveMasses { mass kPoint { label } } }');
    const masses = [-0.5, -1, -0.64, -2, 0.2, 0.3, 0.23, 0.4];
    expect(bands.effectiveMasses).toEqual(
      masses.map((mass) => ({ mass: expect.closeTo(mass, 1), kPoint: { label: 'Γ' } })),
    );
    expect(
      worst(
        bands.effectiveMasses.map(({ mass }: any) => mass),
        masses,
      ),
    ).toBeLessThan(0.01);
  });
});

describe('what is no ground state', () => {
  const saying = (words: string) => expect.arrayContaining([expect.stringContaining(words)]);

  it.each(['dscf-water', 'dscf-triplet'])('has no gap in %s', async (name) => {
    const run = await db.select(
      name,
      'bandGap bands { gap { energy } up: gap(spin: UP) { energy } notes } dos { notes }',
    );
    const notes = saying('DeltaSCF');
    expect(run).toEqual({ bandGap: null, bands: { gap: null, up: null, notes }, dos: { notes } });
  });

  it('is known from the log where the input is gone', async () => {
    const files = ['Conquest_out', 'eigenvalues.dat'].map((name) => [name, text(`methods/dscf-water/${name}`)]);
    const [bands] = (await readRun(new MemoryFolder(Object.fromEntries(files)))).datasetsOf(BandSet);
    expect([bands.state, bands.gap()]).toEqual(['EXCITED', null]);
  });

  it('says so on a DOS, computed or read', async () => {
    const files = { Conquest_input: 'minE.DeltaSCF T\n', 'DOS.dat': text('postprocessed/mno-afm/pdos-lm/DOS.dat') };
    await db.ingest([writeFiles(join(scratchFolder(), 'dscf-files'), files)]);
    for (const name of ['dscf-files', 'dscf-water']) {
      const { dos } = await db.select(name, 'dos { notes figure { spec } }');
      expect(dos).toEqual({ notes: saying('DeltaSCF'), figure: { spec: expect.stringContaining('DOS (DeltaSCF)') } });
    }
  });

  it('says so on band densities and STM images', async () => {
    const run = await db.select(
      'dscf-triplet',
      'wavefunctions { notes } stm(bias: -4) { notes constantCurrentFigure(isovalue: 1e-3, resolution: 8) { spec } }',
    );
    expect([run.wavefunctions.notes, run.stm.notes]).toEqual([saying('DeltaSCF'), saying('DeltaSCF')]);
    expect(run.stm.constantCurrentFigure.spec).toContain('STM (DeltaSCF)');
    const [states] = (await readRun(at('methods/dscf-triplet'))).datasetsOf(Wavefunctions);
    expect(partialDensity(states, { bands: [4] }).quantity.label).toContain('DeltaSCF');
  });

  it.each([
    ['cdft-n2', 'constrained'],
    ['testforces', 'displaced'],
  ])('is named in the spectra of %s', async (name, words) => {
    expect(await db.select(name, 'bands { notes } dos { notes }')).toEqual({
      bands: { notes: saying(words) },
      dos: { notes: saying(words) },
    });
  });
});

describe('DOS files of version 1.6', () => {
  const rotated = (name: string, files: Record<string, string>) =>
    writeFiles(join(scratchFolder(), name), {
      [atomFile(1, '_lm')]: text(`postprocessed/mno-afm/pdos-lm/${atomFile(1, '_lm')}`),
      ...files,
    });

  it.each([
    ['by-input', { Conquest_input: 'Process.RotatePDOS T\n' }, true],
    [
      'by-log',
      {
        Conquest_input: 'IO.Title t\n',
        'input.log': 'fdf-debug 1\nIO.FractionalAtomicCoords T\nProcess.RotatePDOS T\n',
      },
      true,
    ],
    ['not', { Conquest_input: 'Process.RotatePDOS F\nProcess.RotatePDOSMode 1\n' }, false],
  ])('are known to be rotated: %s', async (name, files, isRotated) => {
    await db.ingest([rotated(name, files)]);
    const { dos, diagnostics } = await db.select(name, 'dos { notes } diagnostics { code }');
    expect(dos.notes.join().includes('local axes')).toBe(isRotated);
    expect(diagnostics.some(({ code }: any) => code === 'ROTATED_ORBITALS')).toBe(isRotated);
  });

  it.each([
    [0.001, true],
    [0.012, false],
  ])('with a width of %f Ha on steps of 0.003 miss states: %s', async (sigma, misses) => {
    const eigenvalues = text('runs/si-static/eigenvalues.dat');
    const [bands] = (await readRun(new MemoryFolder({ 'eigenvalues.dat': eigenvalues }))).datasetsOf(BandSet);
    const [{ energies, fermiEnergy }] = bands.channels;
    const { weights, count } = bands.kPoints;
    const rows = Array.from({ length: 1001 }, (_, row) => {
      const energy = -1 + 0.003 * row;
      const sum = energies.reduce(
        (total, each, state) => total + weights![state % count] * Math.exp(-0.5 * ((energy - each) / sigma) ** 2),
        0,
      );
      return [(energy - fermiEnergy) * EV, (2 * sum) / (sigma * EV * Math.sqrt(2 * Math.PI)), 0].map((value) =>
        value.toFixed(5),
      );
    });
    const run = await readRun(
      new MemoryFolder({ 'eigenvalues.dat': eigenvalues, 'DOS.dat': dosText([fermiEnergy * EV, rows]) }),
    );
    expect(run.diagnostics.some(({ code }) => code === 'UNDERSAMPLED_DOS')).toBe(misses);
  });
});

describe('coefficients', () => {
  it('of a multi-site run of version 1.4 are split by atom alone', async () => {
    const { wavefunctions } = await db.select('ms-pdos', 'wavefunctions { densityProblem hasWeights }');
    expect(wavefunctions).toEqual({ densityProblem: expect.stringContaining('multi-site'), hasWeights: true });
  });

  it('put the p_z weight of graphene at Γ on four bands', async () => {
    const { wavefunctions } = await db.select('gr-fat', 'wavefunctions { weights(l: 1, m: 0) { kPoints weights } }');
    const [{ kPoints, weights }] = wavefunctions.weights;
    const expected = Array.from({ length: 16 }, (_, band) => Number([5, 8, 9, 13].includes(band + 1)));
    expect(
      worst(
        weights.filter((_: number, row: number) => kPoints[row] === 1),
        expected,
      ),
    ).toBeLessThan(1e-5);
  });

  it("with f orbitals add up to CONQUEST's density", async () => {
    const run = await readRun(at('methods/f-hfo'));
    const [states] = run.datasetsOf(Wavefunctions);
    const stored = await run.datasetsOf(StoredGrid)[0].values();
    const ours = await partialDensity(states, { max: states.fermiEnergy }).values();
    expect(worst(ours, stored) / stored.reduce((most, value) => Math.max(most, value))).toBeLessThan(1e-3);
  });
});
