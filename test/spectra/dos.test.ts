import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { extract } from 'tar';
import { describe, expect, it } from 'vitest';
import { broadened, countedUpTo } from '../../src/domain/spectra/broadening.js';
import { cumulative, evenGrid } from '../../src/domain/spectra/curves.js';
import { AnalysisCommand } from '../../src/resolvers/analysis/commands.js';
import { requireRun } from '../../src/resolvers/catalogue.js';
import { conquestdb } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';
import { atomFile, dosText, eigenvaluesText, EV, worst } from './files.js';

const db = await testDatabase(['mno-afm', 'si-bands', 'si-cutoff/40'].map((name) => join(EXAMPLES, name)));
const add = (name: string, files: Record<string, string>) =>
  db.ingest([writeFiles(join(scratchFolder(), name), files)]);
const rowsOf = (text: string) =>
  text
    .split('\n')
    .filter((line) => /^ +-?\d/.test(line))
    .map((line) => line.trim().split(/ +/).map(Number));
const written = (name: string) => readFileSync(join(EXAMPLES, 'mno-afm', name), 'utf8');
const ramp = (energies: number[], value: (energy: number) => number[]) =>
  energies.map((energy) => [energy, ...value(energy)]);

describe('a computed DOS', () => {
  it('is a sum of Gaussians, and its integral theirs', () => {
    const energy = fc.double({ min: -1, max: 1, noNaN: true });
    fc.assert(
      fc.property(
        fc.array(energy, { minLength: 1, maxLength: 5 }),
        fc.double({ min: 0.05, max: 0.2, noNaN: true }),
        (levels, sigma) => {
          const states = { energies: Float64Array.from(levels), capacities: Float64Array.of(2) };
          const grid = evenGrid(-3, 3, 3001);
          const exact = grid.map(
            (at) =>
              levels.reduce((sum, level) => sum + Math.exp(-(((at - level) / sigma) ** 2) / 2), 0) *
              (2 / sigma / Math.sqrt(2 * Math.PI)),
          );
          expect(worst(broadened(states, grid, sigma), exact)).toBeLessThan(1e-8);
          expect(worst(countedUpTo(states, grid, sigma), cumulative(grid, exact))).toBeLessThan(1e-3);
        },
      ),
      { numRuns: 30 },
    );
    const one = { energies: Float64Array.of(0), capacities: Float64Array.of(1) };
    expect(countedUpTo(one, Float64Array.of(0.3, 1.96), 1)[1]).toBeCloseTo(0.97500210485178, 10);
  });

  it("agrees with PostProcessCQ's", async () => {
    const { files, ours } = await db.select(
      'mno-afm',
      'files: dos { source total } ours: dos(sigma: 0.16326832, min: -86.853459, max: 50.065041, points: 2001, zero: ABSOLUTE) { total }',
    );
    expect(files.source).toBe('FILES');
    expect(worst(ours.total, files.total)).toBeLessThan(2e-3);
  });

  it('counts the electrons under a window, or only those in it', async () => {
    const { dos } = await db.select(
      'mno-afm',
      'dos(sigma: 0.05, min: -10, max: 0, points: 3) { integrated window: integrated(from: WINDOW) }',
    );
    expect([dos.integrated[2], dos.window[0], dos.window[2]]).toEqual(
      [84, 0, 44].map((count) => expect.closeTo(count, 6)),
    );
  });

  it('gives the centre, width and filling of two levels', async () => {
    await add('levels', { 'eigenvalues.dat': eigenvaluesText([[[-3 / EV, 1 / EV]]], [0]) });
    const { dos } = await db.select('levels', 'dos(sigma: 0.1) { moments(spin: UP) { states filling centre width } }');
    expect(worst(Object.values(dos.moments), [2, 0.5, -1, Math.hypot(2, 0.1)])).toBeLessThan(1e-6);
  });

  it('says when it is of a path, on its axis too', async () => {
    const { dos } = await db.select('si-bands', 'dos { isOfPath projected figure { export { text notes } } }');
    expect(dos).toMatchObject({
      isOfPath: true,
      projected: null,
      figure: { export: { notes: [expect.stringContaining('a path')] } },
    });
    expect(dos.figure.export.text).toContain('DOS of the k-path');
  });

  it.each(['sigma: 0', 'points: 1', 'points: 2000000000', 'min: 1, max: 1', 'min: 500'])('refuses %s', async (args) => {
    expect(await db.refusal('40', `dos(${args}) { energies }`)).toMatch(/^(BAD_INPUT|LIMIT_EXCEEDED)/);
  });
});

describe('DOS files', () => {
  it('give each orbital by name', async () => {
    const on = (choice: string) => `projected(atoms: { numbers: [1] }, spin: UP, ${choice})`;
    const { dos } = await db.select(
      'mno-afm',
      `dos { px: ${on('orbitals: ["p_x"]')} eg: ${on('orbitals: ["dz²", "d_x2-y2"]')} d: ${on('orbitals: ["d", "d_xy"]')} }`,
    );
    const rows = rowsOf(written(atomFile(1, '_lm'))).slice(0, 2001);
    expect(
      worst(
        dos.px,
        rows.map((row) => row[5]),
      ),
    ).toBeLessThan(1e-12);
    expect(
      worst(
        dos.eg,
        rows.map((row) => row[8] + row[10]),
      ),
    ).toBeLessThan(1e-12);
    expect(
      worst(
        dos.d,
        rows.map((row) => row.slice(6).reduce((a, b) => a + b)),
      ),
    ).toBeLessThan(1e-12);
  });

  it('never pass some atoms for all', async () => {
    expect(await db.refusal('mno-afm', 'dos { projected(atoms: { elements: ["O"] }) }')).toMatch(
      /NOT_AVAILABLE.*atoms 6, 7, 8/,
    );
    const { dos } = await db.select(
      'mno-afm',
      'dos { projections { atoms resolution } projectedFigure { export(format: CSV) { text } } }',
    );
    expect(dos.projections).toEqual({ atoms: [1, 5], resolution: 'LM' });
    expect(dos.projectedFigure.export.text).toContain('O (atom 5) p down (states/eV)');

    const flat = (value: number) => dosText([0, ramp([0, 1, 2], () => [value])]);
    await add('short', { 'DOS.dat': flat(3), [atomFile(1)]: flat(1), [atomFile(2)]: flat(1) });
    await add('whole', { 'DOS.dat': flat(2), [atomFile(1)]: flat(1), [atomFile(2)]: flat(1) });
    expect(await db.refusal('short', 'dos { projected }')).toMatch(/no structure/);
    expect(worst((await db.select('whole', 'dos { projected }')).dos.projected, [2, 2, 2])).toBeLessThan(1e-12);
    expect(await db.refusal('whole', 'dos { projected(l: 0) }')).toMatch(/not resolved by l/);
  });

  it('of a fixed-spin run share the higher Fermi level', async () => {
    const around = (fermi: number): [number, number[][]] => [
      fermi,
      ramp([-2, -1, 0, 1, 2], (energy) => [10 + energy + fermi, 0]),
    ];
    await add('fixed', { 'DOS.dat': dosText(around(-5), around(-4)) });
    const { dos } = await db.select(
      'fixed',
      'dos { zeroLabel energies up: total(spin: UP) down: total(spin: DOWN) integrated }',
    );
    expect(dos).toMatchObject({ zeroLabel: 'E − E_{F↓}', integrated: null });
    expect(worst([...dos.energies, ...dos.up, ...dos.down], [-2, -1, 0, 1, 4, 5, 6, 7, 4, 5, 6, 7])).toBeLessThan(
      1e-12,
    );
  });

  it('with other grids and zeros are joined by absolute energy, where both reach', async () => {
    const line = (fermi: number, energies: number[]) =>
      dosText([fermi, ramp(energies, (energy) => [10 + energy + fermi])]);
    await add('grids', {
      ...smallRun(),
      [atomFile(1)]: line(-5, [-2, -1, 0, 1]),
      [atomFile(2)]: line(-4, [-2.5, -0.5, 1]),
    });
    expect(await db.refusal('grids', 'dos { projected }')).toMatch(/known only from -1(\.\d+)? to (1|0\.999) eV/);
    const { dos, diagnostics } = await db.select('grids', 'dos(min: -1) { projected } diagnostics { code }');
    expect(worst(dos.projected, [8, 10, 12])).toBeLessThan(1e-12);
    expect(diagnostics).toContainEqual({ code: 'SPECTRUM_MISMATCH' });
  });

  it('with a local integral are counted from the bottom with the eigenvalues', async () => {
    const { dos } = await db.select(
      '40',
      'dos(sigma: 0.1, min: -4.5, max: 2) { integrated export(from: WINDOW) { text } }',
    );
    await add('window', {
      'DOS.dat': dos.export.text,
      'eigenvalues.dat': readFileSync(join(EXAMPLES, 'si-cutoff/40/eigenvalues.dat'), 'utf8'),
    });
    expect(dos.integrated[0]).toBeGreaterThan(8);
    expect(worst((await db.select('window', 'dos { integrated }')).dos.integrated, dos.integrated)).toBeLessThan(0.01);
  });

  it.each([
    [-0.1, 32],
    [-0.3, null],
  ])('that start at the lowest state, with the Fermi level at %d Ha, count %s electrons', async (level, count) => {
    const gaussian = (x: number) => Math.exp(-0.5 * (x / 0.01) ** 2) / (0.01 * Math.sqrt(2 * Math.PI));
    const rows = Array.from({ length: 201 }, (_, at) => -0.5 + at / 400).map(
      (energy) => `${energy} ${(4 * gaussian(energy + 0.5) + 12 * gaussian(energy + 0.3)).toFixed(10)}`,
    );
    const files = ['Conquest_input', 'Conquest_out', 'coords.dat'].map((name) => [
      name,
      readFileSync(join(EXAMPLES, 'si-bands', name), 'utf8'),
    ]);
    await add(`early${level}`, {
      ...Object.fromEntries(files),
      'DOSout.dat': `# Ef: ${level} DOS limits: -0.5 0 n DOS: 201\n# Broadening: 0.01\n${rows.join('\n')}\n`,
    });
    const { integrated } = (await db.select(`early${level}`, 'dos { integrated }')).dos;
    expect(integrated && [integrated[0], integrated.at(-1)].map((value) => Number(value.toFixed(6)))).toEqual(
      count && [4, count],
    );
  });

  it("are exported in PostProcessCQ's layout", async () => {
    const context = db.context();
    const command = AnalysisCommand.all('export', 'run').find(({ name }) => name === 'pdos')!;
    const run = await requireRun(context.catalogue, (await db.select('mno-afm', 'id')).id);
    const answer = await command.run([run], { zero: ['absolute'] }, context);
    const folder = scratchFolder();
    await context.save((await answer.download()).content, join(folder, 'all.tar'));
    await extract({ file: join(folder, 'all.tar'), cwd: folder });
    const unsigned = (text: string) => text.replaceAll('-0.00000', ' 0.00000');
    for (const name of [atomFile(1, '_lm'), atomFile(5, '_lm')])
      expect(unsigned(readFileSync(join(folder, name), 'utf8'))).toBe(unsigned(written(name)));
    const { dos } = await db.select('mno-afm', 'dos { export { text } }');
    expect(dos.export.text).toBe(written('DOS.dat').replaceAll('Local', 'Total'));
  });
});

describe('the DOS of several runs', () => {
  it('sets the Fermi level of a metal beside the VBM of an insulator', async () => {
    await add('metal', { 'eigenvalues.dat': eigenvaluesText([[[-0.2], [0.1]]], [-0.1]) });
    const runs = [(await db.select('metal', 'id')).id, (await db.select('40', 'id')).id];
    const { compare } = await db.query(
      'query($runs: [ID!]) { compare(runs: $runs) { dos(zero: VBM) { zero zeroEnergy } dosFigure(zero: VBM) { export(format: CSV) { text notes } } } }',
      { runs },
    );
    expect(compare.dos).toMatchObject([{ zero: 'FERMI', zeroEnergy: expect.closeTo(-0.1 * EV, 9) }, { zero: 'VBM' }]);
    expect(compare.dosFigure.export.text).toContain('E − E_VBM of each run, or E_F of a metal (eV)');
    expect(compare.dosFigure.export.notes).toEqual([expect.stringMatching(/^metal: .*no VBM/)]);
  });

  it('lies on one list of energies, each from its own zero', async () => {
    const { compare } =
      await db.query(`{ compare(runs: ["${(await db.select('40', 'id')).id}", "${(await db.select('mno-afm', 'id')).id}"]) {
      dos(zero: VBM, min: -5, max: 0.4, sigma: 0.02) { energies integrated } dosFigure(perAtom: true) { export(format: CSV) { text } } } }`);
    const [silicon, oxide] = compare.dos;
    expect(worst(silicon.energies, oxide.energies)).toBeLessThan(1e-9);
    expect([silicon.integrated.at(-1), oxide.integrated.at(-1)]).toEqual([
      expect.closeTo(32, 6),
      expect.closeTo(84, 6),
    ]);
    expect(compare.dosFigure.export.text).toMatch(/^\W?E − E_F of each run \(eV\),40 up \(states\/eV\/atom\),40 down/);
  });
});

describe('the command line', () => {
  it('lists chosen projections', () => {
    const { stdout, status } = conquestdb([
      'plot',
      'mno-afm',
      'pdos',
      '--curve',
      '1:d_xy',
      '--min',
      '-2',
      '--format',
      'csv',
      '-o',
      '-',
      '--db',
      db.location,
    ]);
    expect(status).toBe(0);
    expect(stdout).toContain('E − E_F (eV),atom 1 d_xy up (states/eV),atom 1 d_xy down (states/eV)');
  });
});
