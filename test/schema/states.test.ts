import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ANGSTROM_PER_BOHR, EV_PER_HARTREE } from '../../src/domain/units.js';
import { conquestdb } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { scratchFolder, smallRun, writeFiles } from '../support/scratch.js';
import { bruteDensity, LABELS, stateRun, weightOf } from '../support/states.js';

const folder = scratchFolder();
const blocks = [
  { k: 1, bands: [3, 4, 5] },
  { k: 2, bands: [4, 5] },
];
const { select, refusal, query, location } = await testDatabase([
  writeFiles(join(folder, 'window'), stateRun({ blocks })),
  writeFiles(join(folder, 'multisite'), stateRun({ settings: 'Basis.MultisiteSF T' })),
  writeFiles(join(folder, 'none'), smallRun()),
]);
/** Of the grid point at (2, 3, 1) bohr. */
const AT = (2 * 7 + 3) * 32 + 2;
const fourth = 0.25 * bruteDensity(0, 1, 4, [2, 3, 1]) + 0.75 * bruteDensity(0, 2, 4, [2, 3, 1]);

describe('wavefunctions over GraphQL', () => {
  it('are null for a run without them', async () => {
    const run = await select('none', 'wavefunctions { bandCount } bandDensity(band: 1) { id } stm(bias: 1) { notes }');
    expect(run).toEqual({ wavefunctions: null, bandDensity: null, stm: null });
  });

  it('tell which states were written', async () => {
    const fields = 'spin completeBands bandsAtKPoints lackingBelow lackingAbove';
    expect((await select('window', `wavefunctions { written { ${fields} } }`)).wavefunctions.written).toEqual([
      {
        spin: 'TOTAL',
        completeBands: [4, 5],
        bandsAtKPoints: blocks.map(({ bands }) => bands),
        lackingBelow: expect.closeTo(-0.06 * EV_PER_HARTREE, 8),
        lackingAbove: expect.closeTo(0.08 * EV_PER_HARTREE, 8),
      },
    ]);
  });

  it('count both spins in TOTAL, but give an STM no factor 2', async () => {
    const run = await select(
      'window',
      `bandDensity(band: 4) { values } stm(bias: 1, fermiOffset: -1) { stateCount grid { values } }
       wavefunctions { density(within: { min: -1, max: 0 }) { values } }`,
    );
    expect(run.bandDensity.values[AT]).toBeCloseTo(fourth, 8);
    expect(run.stm.stateCount).toBe(2);
    expect(run.stm.grid.values[AT]).toBeCloseTo(fourth, 8);
    expect(run.wavefunctions.density.values[AT]).toBeCloseTo(2 * fourth, 8);
  });

  it('give grids with ids and atoms', async () => {
    const { wavefunctions } = await select(
      'window',
      'wavefunctions { bandDensities(bands: [5, 3], kPoint: 1) { id } }',
    );
    const { grid } = await query(
      `{ grid(id: "${wavefunctions.bandDensities[1].id}") { name values structure { formula } } }`,
    );
    expect(grid).toMatchObject({ name: 'band3-k1', structure: { formula: 'Si2' } });
    expect(grid.values[AT]).toBeCloseTo(bruteDensity(0, 1, 3, [2, 3, 1]), 8);
  });

  it('take and give heights in Å', async () => {
    const { stm } = await select(
      'window',
      'stm(bias: -1) { constantCurrent(isovalue: 1e-4, unreached: -9) { values } }',
    );
    const { constantCurrent: image } = (
      await select(
        'window',
        'stm(bias: -1, zRange: { min: -0.5 }) { constantCurrent(isovalue: 1e-4) { values valuesOrNull lostCount } }',
      )
    ).stm;
    expect(image.lostCount).toBeGreaterThan(0);
    const floor = expect.closeTo(-0.5, 12);
    expect(image.values).toEqual(image.valuesOrNull.map((height) => height ?? floor));
    const z = stm.constantCurrent.values[17];
    const again = await select('window', `stm(bias: -1) { surfaceZ constantHeight(z: ${z}) { values } }`);
    expect(stm.constantCurrent.values).toContain(-9);
    expect(again.stm.surfaceZ).toBeCloseTo(0.5 * ANGSTROM_PER_BOHR, 9);
    expect(again.stm.constantHeight.values[17]).toBeCloseTo(1e-4, 7);
  });

  it('weigh each state on atoms, l and m', async () => {
    const selection = 'wavefunctions { weights(atoms: { numbers: [2] }, l: 3, m: -2) { kPoints bands weights } }';
    const [{ kPoints, bands, weights }] = (await select('window', selection)).wavefunctions.weights;
    const orbital = LABELS.length + LABELS.findIndex(({ l, m }) => l === 3 && m === -2);
    expect([kPoints, bands]).toEqual([
      [1, 1, 1, 2, 2],
      [3, 4, 5, 4, 5],
    ]);
    expect(weights[3]).toBeCloseTo(weightOf(0, 2, 4, [orbital]), 12);
  });

  it('weigh multi-site states by atom', async () => {
    const { wavefunctions } = await select(
      'multisite',
      'wavefunctions { weights(atoms: { numbers: [1] }) { weights } }',
    );
    expect(wavefunctions.weights[0].weights[0]).toBeCloseTo(weightOf(0, 1, 1, [...LABELS.keys()]), 12);
  });

  it.each([
    ['window', 'bandDensity(band: 3) { id }', /NOT_AVAILABLE: Band 3 was not written at k-point 2.*4–5/],
    ['window', 'bandDensity(band: 99) { id }', /BAD_INPUT: There is no band 99/],
    ['window', 'bandDensity(band: 4, kPoint: 3) { id }', /BAD_INPUT: There is no k-point 3/],
    ['window', 'stm(bias: -2) { stateCount }', /NOT_AVAILABLE.*1 of the 4 states/],
    ['window', 'stm(bias: 0.1) { stateCount }', /No state lies.*-0.272 eV and 0.816 eV/],
    ['window', 'stm(bias: -1) { constantCurrent(isovalue: 1e4) { shape } }', /BAD_INPUT: .* nowhere/],
    ['window', 'stm(bias: -1) { constantHeight(z: 1, resolution: 99999) { shape } }', /LIMIT_EXCEEDED.*resolution/],
    ['multisite', 'bandDensity(band: 1) { id }', /NOT_AVAILABLE.*multi-site/],
    ['multisite', 'wavefunctions { weights(l: 1) { weights } }', /NOT_AVAILABLE.*multi-site/],
  ])('refuse on %s: %s', async (run, selection, message) => {
    expect(await refusal(run, selection)).toMatch(message);
  });

  it('draw an image over whole cells', async () => {
    const selection =
      'stm(bias: -1) { constantHeightFigure(z: 1, resolution: 7, repeats: [2, 1], showAtoms: true) { spec } }';
    const [panel] = JSON.parse((await select('window', selection)).stm.constantHeightFigure.spec).panels;
    expect(panel.shape).toEqual([13, 8]);
    expect(panel.values[8 * 8 + 3]).toBe(panel.values[2 * 8 + 3]);
    expect(panel.markers.map(({ label }: { label: string }) => label)).toEqual(['Si2', 'Si2']);
  });
});

describe('wavefunctions on the command line', () => {
  it('exports the density of a range of energy', () => {
    const path = join(folder, 'states.npy');
    conquestdb(['export', 'window', 'band-density', '--min', '-1', '--max', '0', '--db', location, '-o', path]);
    const bytes = readFileSync(path);
    expect(bytes.readDoubleLE(bytes.length - 8 * (6 * 7 * 32 - AT))).toBeCloseTo(2 * fourth, 8);
  });

  it('plots an STM image', () => {
    const { stdout } = conquestdb([
      'plot',
      'window',
      'stm',
      '--bias',
      '-1',
      '--isovalue',
      '1e-6',
      '--db',
      location,
      '-o',
      '-',
    ]);
    expect(stdout).toMatch(/Tip\sheight/);
  });
});
