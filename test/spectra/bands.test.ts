import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { BandSet } from '../../src/domain/spectra/band-set.js';
import { effectiveMasses } from '../../src/domain/spectra/effective-mass.js';
import { readRun } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { testDatabase } from '../support/database.js';
import { copyExample, EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';
import { eigenvaluesText, worst } from './files.js';

const db = await testDatabase(['si-bands', 'mno-forces', 'si-md-npt'].map((name) => join(EXAMPLES, name)));
const example = (name: string) => readFileSync(join(EXAMPLES, 'si-bands', name), 'utf8');
const bandsOf = async (files: Record<string, string>) =>
  (await readRun(new MemoryFolder(files))).datasets[0] as BandSet;

describe('the gap', () => {
  it('is what a search of every state finds', async () => {
    const level = fc.integer({ min: -40, max: 40 }).map((value) => value / 100);
    const spin = fc.array(fc.array(level, { minLength: 3, maxLength: 3 }), { minLength: 2, maxLength: 2 });
    const fermi = fc.constantFrom(-0.105, 0.005, 0.125);
    await fc.assert(
      fc.asyncProperty(spin, spin, fermi, fermi, async (up, down, ...levels) => {
        const spins = [up, down].map((points) => points.map((row) => [-1, ...row.toSorted((a, b) => a - b), 1]));
        const gap = (await bandsOf({ 'eigenvalues.dat': eigenvaluesText(spins, levels) })).gap()!;
        const filled = spins.map((points, at) => points.map((row) => row.filter((energy) => energy < levels[at])));
        const empty = spins.flatMap((points, at) => points.flat().filter((energy) => energy > levels[at]));
        const crosses = filled.some(([first, second]) => first.length !== second.length);
        expect(gap.energy).toBeCloseTo(crosses ? 0 : Math.max(0, Math.min(...empty) - Math.max(...filled.flat(2))), 12);
        expect(gap.valence === null).toBe(crosses);
      }),
    );
  });

  it('of a half-metal is open in one spin, where two k-points do not tell its kind', async () => {
    const spins = [
      [
        [-0.1, 0.3],
        [0.1, 0.4],
      ],
      [
        [-0.1, 0.3],
        [-0.2, 0.15],
      ],
    ];
    const bands = await bandsOf({ 'eigenvalues.dat': eigenvaluesText(spins, [0, 0]) });
    expect([bands.gap()!.energy, bands.gap('UP')!.energy]).toEqual([0, 0]);
    expect(bands.gap('DOWN')).toMatchObject({
      energy: 0.25,
      kPointCount: 2,
      direct: null,
      valence: { kPoint: 0 },
      conduction: { kPoint: 1 },
    });
  });

  it('is unknown where a file lacks the bands beside the Fermi level', async () => {
    const text = '# Spin 1\n# Original Fermi-level: -5.0 eV\n# Band 3\n1 -1.0\n2 -2.0\n&\n';
    expect((await bandsOf({ 'BandStructure.dat': text })).gap()).toBeNull();
    expect((await bandsOf({ 'BandStructure.dat': `${text}# Band 9\n1 1.0\n2 2.0\n&\n` })).gap()).toBeNull();
  });

  it('is stored, and searched by', async () => {
    const { runs } = await db.query(
      '{ runs(where: { bandGap: { min: 1.5, max: 2 } }) { nodes { name bandGap bands { gap { energy } } } } }',
    );
    expect(runs.nodes).toEqual([
      { name: 'mno-forces', bandGap: runs.nodes[0].bands.gap.energy, bands: expect.anything() },
    ]);
  });
});

describe('a path', () => {
  it('has the corners and lengths of its input', async () => {
    const { bands, structure } = await db.select(
      'si-bands',
      'structure { cell { lengths } } bands { segments { to { index label distance } } }',
    );
    const half = Math.PI / structure.cell.lengths[0];
    const ends = bands.segments.map(({ to }: any) => to);
    expect(ends.map(({ index, label }: any) => index + label)).toEqual(['15Γ', '29X', '43M', '57Γ']);
    const expected = [0, 1, 2, 2 + Math.SQRT2].map((length) => half * (Math.sqrt(3) + length));
    expect(
      worst(
        ends.map(({ distance }: any) => distance),
        expected,
      ),
    ).toBeLessThan(1e-9);
  });

  it('is found in bare eigenvalues, but not in a mesh', async () => {
    const { kPoints } = await bandsOf({ 'eigenvalues.dat': example('eigenvalues.dat') });
    expect(kPoints.segments!.map(({ last }) => last)).toEqual([14, 28, 42, 56]);
    const axis = [-0.3, -0.1, 0.1, 0.3];
    const mesh = axis.slice(2).flatMap((x) => axis.flatMap((y) => axis.map((z) => [x, y, z])));
    const text = eigenvaluesText([mesh.map(() => [0.1])], [0], mesh);
    expect((await bandsOf({ 'eigenvalues.dat': text })).kPoints.isPath).toBe(false);
  });

  it('is not taken from an input whose lines give other points', async () => {
    const files = { 'coords.dat': example('coords.dat'), 'eigenvalues.dat': example('eigenvalues.dat') };
    const Conquest_input = example('Conquest_input').replace('0.5 0.5 0.5', '0.0 0.5 0.5');
    const run = await readRun(new MemoryFolder({ ...files, Conquest_input }));
    expect(run.diagnostics.map(({ code }) => code)).toContain('SPECTRUM_MISMATCH');
    expect((run.datasets[0] as BandSet).kPoints.point(1).label).toBe('R');
  });

  it('breaks without adding distance, and gives the masses of a tight-binding band', async () => {
    const lines = '%block Diag.KpointLines\n0 0 0\n0.5 0 0\n0 0.5 0\n0 0 0\n%endblock';
    const settings = `Diag.KspaceLines T\nDiag.NumKptLines 2\nDiag.NumKpts 41\n${lines}`;
    const along = Array.from({ length: 41 }, (_, at) => (Math.PI * at) / 400);
    const vectors = [...along.map((k) => [k, 0, 0]), ...along.toReversed().map((k) => [0, k, 0])];
    const energies = vectors.map(([x, y]) => [
      -0.5 + 0.02 * Math.cos(10 * x) + 0.01 * Math.cos(10 * y),
      0.5 + Math.hypot(x, y),
    ]);
    const bands = await bandsOf({
      ...smallRun({ settings }),
      'eigenvalues.dat': eigenvaluesText([energies], [0], vectors),
    });
    expect(bands.kPoints.segments![1]).toMatchObject({ first: 41, startsAtBreak: true });
    expect(bands.kPoints.point(42).distance).toBe(bands.kPoints.point(41).distance);

    const masses = effectiveMasses(bands);
    expect(masses.map(({ edge, mass }) => [edge, mass])).toEqual([
      ['VALENCE', expect.closeTo(-0.5, 2)],
      ['VALENCE', expect.closeTo(-1, 2)],
      ['CONDUCTION', null],
      ['CONDUCTION', null],
    ]);
    const [inside] = effectiveMasses(bands, { band: 1, kPoint: 11 });
    expect(inside.mass).toBeCloseTo(-0.5 * Math.SQRT2, 2);
    expect(inside.slope).toBeCloseTo(-0.2 / Math.SQRT2, 3);
  });

  it('belongs to the last cell of a run whose cell changed', async () => {
    const { bands } = await db.select('si-md-npt', 'bands { isPath kPoints { fractional } }');
    expect(bands.isPath).toBe(false);
    expect(worst(bands.kPoints[0].fractional.map(Math.abs), [0.25, 0.25, 0.25])).toBeLessThan(1e-4);
  });
});

describe('bands', () => {
  it('are measured from the zero that they state', async () => {
    const set = (zero: string) => `${zero}: bands(zero: ${zero}) { zeroEnergy bands(indices: [16]) { energies } }`;
    const { FERMI, VBM, ABSOLUTE } = await db.select('si-bands', ['FERMI', 'VBM', 'ABSOLUTE'].map(set).join(' '));
    expect(Math.max(...VBM.bands[0].energies)).toBe(0);
    expect(FERMI.zeroEnergy).toBeCloseTo(-5.1119, 4);
    for (const { zeroEnergy, bands } of [FERMI, VBM])
      expect(
        worst(
          bands[0].energies.map((energy: number) => energy + zeroEnergy),
          ABSOLUTE.bands[0].energies,
        ),
      ).toBeLessThan(1e-12);
    const { bands: metal } = await db.select('si-bands', 'bands(fermiEnergy: -8, zero: VBM) { zero zeroEnergy notes }');
    expect(metal).toEqual({
      zero: 'FERMI',
      zeroEnergy: expect.closeTo(-8, 9),
      notes: [expect.stringContaining('no VBM')],
    });
    expect(await db.refusal('si-bands', 'bands { bands(indices: [73]) { index } }')).toMatch(/BAD_INPUT.*1 to 72/);
  });

  it.each(['INDEX', 'KX', 'K'])('come back from an export with the axis %s', async (axis) => {
    const shown = 'bands(within: { min: -3, max: 3 }) { index energies } kPoints { distance } gap { energy }';
    const { bands } = await db.select(
      'si-bands',
      `bands { ${shown} export(axis: ${axis}, within: { min: -3, max: 3 }) { text } }`,
    );
    const files = {
      Conquest_input: example('Conquest_input'),
      'coords.dat': example('coords.dat'),
      'BandStructure.dat': bands.export.text,
    };
    await db.ingest([writeFiles(join(scratchFolder(), axis), files)]);
    const again = (await db.select(axis, `bands { ${shown} }`)).bands;
    const numbers = (set: any) => [
      set.gap.energy,
      ...set.kPoints.map((k: any) => k.distance),
      ...set.bands.flatMap((b: any) => [b.index, ...b.energies]),
    ];
    expect(worst(numbers(again), numbers(bands))).toBeLessThan(1e-9);
  });

  it('that were written unshifted are known by their electrons', async () => {
    const { bands } = await db.select('si-bands', 'bands(zero: ABSOLUTE) { bands { index energies } gap { energy } }');
    const blocks = bands.bands.map(
      ({ index, energies }: any) =>
        `# Band ${index}\n${energies.map((e: number, k: number) => `${k + 1} ${e}\n`).join('')}&\n`,
    );
    const files = Object.fromEntries(
      ['Conquest_input', 'Conquest_out', 'coords.dat'].map((name) => [name, example(name)]),
    );
    const read = await bandsOf({
      ...files,
      'BandStructure.dat': `# Spin 1\n# Original Fermi-level: -5.1119 eV\n${blocks.join('')}`,
    });
    expect(read.gap()).toMatchObject({ valence: { band: 16 }, direct: false });
    expect(read.toRecord().notes[0]).toMatch(/taken as absolute/);
  });

  it('are drawn beside the DOS of a mesh, on one absolute scale', async () => {
    await db.ingest([copyExample('si-cutoff/40', join(scratchFolder(), 'mesh'))]);
    const mesh = await db.select('mesh', 'id dos(zero: ABSOLUTE) { energies }');
    const { bands } = await db.select('si-bands', `bands { zeroEnergy figureWithDos(dosRun: "${mesh.id}") { spec } }`);
    const [left, right] = JSON.parse(bands.figureWithDos.spec).panels;
    expect(left.x.ticks.map(({ label }: any) => label).join('')).toBe('RΓXMΓ');
    expect(right.series[0].x[0]).toBeCloseTo(mesh.dos.energies[0] - bands.zeroEnergy, 9);
    expect([left.y.label, right.y.label]).toEqual(['E − E_F', 'DOS']);
  });

  it('take the DOS of another cell of the same composition, but of no other', async () => {
    const files = { ...smallRun({ atoms: 2 }), 'eigenvalues.dat': eigenvaluesText([[[-0.3, -0.1]]], [-0.2]) };
    await db.ingest([writeFiles(join(scratchFolder(), 'pair'), files)]);
    const beside = async (name: string) =>
      db.refusal('si-bands', `bands { figureWithDos(dosRun: "${(await db.select(name, 'id')).id}") { spec } }`);
    expect(await beside('pair')).toBe('no error');
    expect(await beside('mno-forces')).toMatch(/BAD_INPUT.*Si8.*Mn/);
  });

  it('of several runs share an axis only if they share their k-points', async () => {
    await db.ingest([copyExample('si-bands', join(scratchFolder(), 'twin'))]);
    const ids = await Promise.all(
      ['si-bands', 'twin', 'mno-forces'].map(async (name) => (await db.select(name, 'id')).id),
    );
    const query =
      'query($runs: [ID!]) { compare(runs: $runs) { bandsFigure(zero: VBM) { spec export(format: SVG) { notes } } } }';
    const [panel] = JSON.parse((await db.query(query, { runs: ids.slice(0, 2) })).compare.bandsFigure.spec).panels;
    expect(panel.y.label).toBe('E − E_VBM of each run');
    expect(Math.max(...panel.series.filter(({ label }: any) => label === 'twin')[15].y)).toBe(0);
    const { notes } = (await db.query(query, { runs: ids })).compare.bandsFigure.export;
    expect(notes).toContainEqual(expect.stringMatching(/^Left out .* mno-forces\.$/));
    await expect(db.query(query, { runs: ids.slice(1) })).rejects.toThrow(/different k-points/);
  });
});
