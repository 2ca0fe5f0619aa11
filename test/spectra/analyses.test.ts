import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BandSet } from '../../src/domain/spectra/band-set.js';
import { broadened } from '../../src/domain/spectra/broadening.js';
import { statesOf } from '../../src/domain/spectra/computed-dos.js';
import { evenGrid } from '../../src/domain/spectra/curves.js';
import { matchingWidth } from '../../src/domain/spectra/matching-width.js';
import { fixed } from '../../src/formats/spectra/spin-header.js';
import { putFixed } from '../../src/formats/spectra/write-spectra.js';
import { AnalysisCommand } from '../../src/resolvers/analysis/commands.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder, writeFiles } from '../support/scratch.js';
import { BANDS, K_POINTS, LABELS, stateRun, weightOf } from '../support/states.js';
import { EV, worst } from './files.js';

const folder = scratchFolder();
const all = [1, 2].map((k) => ({ k, bands: Array.from({ length: BANDS }, (_, at) => at + 1) }));
const { 'c.dat': slab, ...others } = stateRun();
const db = await testDatabase([
  ...['mno-afm', 'si-bands'].map((name) => join(EXAMPLES, name)),
  writeFiles(join(folder, 'whole'), stateRun({ spins: [0, 1], blocks: all })),
  writeFiles(join(folder, 'slab'), { ...others, 'c.dat': slab }),
  writeFiles(join(folder, 'bulk'), { ...others, 'c.dat': String(slab).replace('3 0.5', '3 7') }),
]);

async function report(run: string, name: string, options: Record<string, string> = {}, isFile = false) {
  const values = Object.entries(options).map(([key, value]) => `{ name: "${key}", value: "${value}" }`);
  const fields = 'notes values { name text } tables { rows(first: 1000) } figure { spec } file { name }';
  const made = (
    await db.select(run, `report(name: "${name}", isFile: ${isFile}, options: [${values.join()}]) { ${fields} }`)
  ).report;
  return {
    ...made,
    values: Object.fromEntries(made.values.map((each: { name: string; text: string }) => [each.name, each.text])),
    spec: made.figure && JSON.parse(made.figure.spec),
  };
}

async function offered(run: string): Promise<{ name: string; isFile: boolean; group: string }[]> {
  return (await db.select(run, 'analyses { name isFile group }')).analyses;
}

describe('the analyses that a run is offered', () => {
  it.each(['mno-afm', 'si-bands', 'whole', 'slab', 'bulk'])('all work on %s with no options', async (run) => {
    const own = (await offered(run)).filter(({ name, group }) => group === 'Spectra' || /^(stm|band)/.test(name));
    expect(own.length).toBeGreaterThan(4);
    for (const { name, isFile } of own) await report(run, name, {}, isFile);
  });

  it('have an STM only over a vacuum, and no DOS of a path beside its bands', async () => {
    const names = async (run: string) => (await offered(run)).map(({ name }) => name);
    expect(await names('slab')).toContain('stm');
    expect(await names('bulk')).not.toContain('stm');
    expect(await names('mno-afm')).toContain('bands-dos');
    expect(await names('si-bands')).not.toContain('bands-dos');
  });
});

describe('reports', () => {
  it('name the edges of a gap by their place on the path, and tell of the k-points only there', async () => {
    const { values, notes } = await report('si-bands', 'gap');
    expect(values['valence.kPoint']).toBe('Γ');
    expect(values['conduction.kPoint']).toMatch(/^0\.\d+ of (Γ→X|X→Γ)$/);
    expect(notes).toEqual([expect.stringContaining('k-points of the run')]);
    expect((await report('si-bands', 'bands')).notes).toEqual([]);
  });

  it('list a weight for each state of each spin', async () => {
    const { tables } = await report('whole', 'weights', { atoms: '1', l: '1' });
    expect(tables[0].rows).toHaveLength(4 * BANDS);
    const [spin, k, band, , weight] = tables[0].rows.at(-1);
    expect([spin, k, band]).toEqual(['DOWN', '2', String(BANDS)]);
    expect(Number(weight)).toBeCloseTo(weightOf(1, 2, BANDS, [2, 3, 4]), 4);
  });

  it('give an element one hue, and spin up one colour', async () => {
    const series = async (name: string, options = {}) => (await report('mno-afm', name, options)).spec.panels[0].series;
    const { spec } = await db
      .select(
        'mno-afm',
        `dos { projectedFigure(spin: UP, curves: [
      { atoms: { numbers: [1] }, l: 0 }, { atoms: { numbers: [5] }, l: 1 }, { atoms: { numbers: [1] }, l: 2 }]) { spec } }`,
      )
      .then(({ dos }) => dos.projectedFigure);
    const colours = JSON.parse(spec).panels[0].series.map(({ colour }: { colour: number }) => colour);
    expect(colours).toEqual([8, 1, 0]);
    const ups = [await series('dos'), await series('dos', { spin: 'up' }), await series('bands')].map(
      ([up]) => up.colour,
    );
    expect(ups).toEqual([1, 1, 1]);
  });

  it('title a band density for people', async () => {
    expect((await report('whole', 'band-density', { spin: 'down' })).spec.title).toMatch(/^Band 4, spin down:/);
  });
});

describe("atoms' files from the wavefunctions", () => {
  it.each(['ATOM', 'L', 'LM'])('are sums of Gaussians, split by %s', async (resolution) => {
    const { dos } = await db.select('whole', 'dos(sigma: 0.8, points: 41) { energies }');
    const context = db.context();
    const command = AnalysisCommand.all('export', 'run').find(({ name }) => name === 'pdos')!;
    const options = { sigma: ['0.8'], points: ['41'], resolution: [resolution] };
    const answer = await command.run([await context.findRun('whole')], options, context);
    await context.save((await answer.download()).content, join(folder, `${resolution}.tar`));
    const rows = readFileSync(join(folder, `${resolution}.tar`), 'latin1')
      .split('\n')
      .filter((line) => /^ +-?\d/.test(line));
    const shells = [0, 1, 2, 3].flatMap((l) =>
      resolution === 'L' ? [{ l, m: null }] : Array.from({ length: 2 * l + 1 }, (_, at) => ({ l, m: at - l })),
    );
    const columns = [null, ...(resolution === 'ATOM' ? [] : shells)];
    const exact = (atom: number, spin: number, energy: number, column: (typeof columns)[number]) => {
      const orbitals = LABELS.flatMap(({ l, m }, at) =>
        !column || (l === column.l && m === (column.m ?? m)) ? atom * LABELS.length + at : [],
      );
      let sum = 0;
      for (const { k, bands } of all) {
        for (const band of bands) {
          const distance = (energy - EV * (0.05 * (band - 4.6) + 0.01 * k - 0.005 * spin)) / 0.8;
          if (Math.abs(distance) < 8)
            sum += K_POINTS[k - 1].weight * weightOf(spin, k, band, orbitals) * Math.exp(-(distance ** 2) / 2);
        }
      }
      return sum / 0.8 / Math.sqrt(2 * Math.PI);
    };
    const expected = [0, 1].flatMap((atom) =>
      [0, 1].flatMap((spin) =>
        dos.energies.flatMap((energy: number) => [energy, ...columns.map((each) => exact(atom, spin, energy, each))]),
      ),
    );
    expect(
      worst(
        rows.flatMap((row) => row.trim().split(/ +/).map(Number)),
        expected,
      ),
    ).toBeLessThan(6e-6);
  });

  it('have the digits of toFixed', () => {
    const ties = fc.integer({ min: -1e9, max: 1e9 }).map((value) => (value + 0.5) / 1e5);
    fc.assert(
      fc.property(
        fc.oneof(
          fc.double(),
          fc.double({ min: -2e4, max: 2e4 }),
          fc.integer().map((n) => n / 7e4),
          ties,
        ),
        (value) => {
          const text = Buffer.alloc(40);
          expect(text.toString('latin1', 3, putFixed(text, 3, value, 12))).toBe(fixed(value, 12, 5));
        },
      ),
      { seed: 1, numRuns: 3000 },
    );
  });
});

it("finds a file's width among more states than bins", () => {
  const energies = Float64Array.from({ length: 50_000 }, (_, at) => Math.sin(at) ** 3 + 0.1 * Math.sin(37 * at) ** 9);
  const bands = new BandSet({
    source: 'EIGENVALUES',
    kPointCount: 1,
    spins: [{ fermiEnergy: 0, indices: null, energies }],
    weights: Float64Array.of(1),
    kVectors: null,
    lattice: null,
    segments: null,
    smearing: null,
    notes: [],
  });
  const grid = evenGrid(-1.2, 1.2, 501);
  expect(matchingWidth(bands, grid, broadened(statesOf(bands)[0], grid, 0.013))! / 0.013).toBeCloseTo(1, 4);
});
