import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Wavefunctions } from '../../src/domain/states/wavefunctions.js';
import { primitiveCellOf } from '../../src/domain/unfolding/primitive-cell.js';
import { spectralWeights } from '../../src/domain/unfolding/spectral-weights.js';
import { UnfoldedBands } from '../../src/domain/unfolding/unfolded-bands.js';
import { readRun } from '../../src/ingest/read-run.js';
import { testDatabase } from '../support/database.js';
import { SHARED } from '../support/scratch.js';

const folders = ['methods/si-unfolding', 'methods/gr-fat', 'runs/mno-afm', 'runs/si-bands'].map((name) =>
  join(SHARED, 'corpus', name),
);
const db = await testDatabase(folders);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const close = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));
const unfolded = async (run, fields, args = '') =>
  (await db.select(run, `unfoldedBands${args} { ${fields} }`)).unfoldedBands;
const fat = async (run, args, fields) =>
  (await db.select(run, `bands { fatBands(${args}) { ${fields} } }`)).bands.fatBands;

describe('silicon in its cubic cell', () => {
  it.each([2, 5, 11, 14])('has eight bands of weight 1 at k-point %i', async (kPoint) => {
    const { weights } = await unfolded('si-unfolding', `weights(kPoint: ${kPoint})`);
    expect(weights.toSorted((a, b) => a - b)).toEqual(close([...Array(24).fill(0), ...Array(8).fill(1)]));
  });

  it('is drawn as the eight bands of the fcc cell, with their degeneracies', async () => {
    const { figure, ...cell } = await unfolded(
      'si-unfolding',
      'latticeType cellCount isPerfect figure { spec }',
      '(zero: VBM)',
    );
    expect(cell).toEqual({ latticeType: 'FCC', cellCount: 4, isPerfect: true });
    const [{ x, series }] = JSON.parse(figure.spec).panels;
    expect(x.ticks.map(({ label }) => label)).toEqual(['L', 'Γ', 'X']);
    const energies = series[0].y.filter((value) => value !== null);
    expect(energies).toHaveLength(8 * 15);
    const [gamma, atX] = [7, 14].map((k) => [0, 1, 2, 3].map((band) => energies[15 * band + k]));
    expect(gamma).toEqual([expect.closeTo(-12, 0), ...close([0, 0, 0], 3)]);
    expect([atX[0], atX[2]]).toEqual(close([atX[1], atX[3]], 3));
  });

  it('has a spectral function that holds the four valence states', async () => {
    const { figure } = await unfolded('si-unfolding', 'figure(sigma: 0.15, within: { min: -14, max: 0.8 }) { spec }');
    const { shape, v, values } = JSON.parse(figure.spec).panels[0].samples;
    for (const column of [0, 200, shape[0] - 1])
      expect(sum(values.slice(column * shape[1], (column + 1) * shape[1])) * v[1]).toBeCloseTo(4, 2);
  });

  it('keeps every band in a given cell that is its own', async () => {
    const { weights } = await unfolded('si-unfolding', 'weights(kPoint: 3)', '(primitiveMatrix: [1, 1, 1])');
    expect(weights).toEqual(close(Array(32).fill(1)));
  });

  it('has no bands to draw as lines where the weights are not whole', async () => {
    const [states] = (await readRun(folders[0])).datasetsOf(Wavefunctions);
    const own = primitiveCellOf(states.structure);
    const [weights] = await spectralWeights(states, own);
    expect(new UnfoldedBands(states, own, [weights]).hasBands).toBe(true);
    expect(new UnfoldedBands(states, own, [weights.map((weight) => 0.1 + 0.6 * weight)]).hasBands).toBe(false);
  });

  it('asks for a new ingest where S·c was not stored', async () => {
    const record = (await readRun(folders[0])).datasetsOf(Wavefunctions)[0].toRecord();
    const old = new Wavefunctions({
      ...record,
      spins: record.spins.map((written) => ({ ...written, overlaps: undefined })),
    });
    await expect(spectralWeights(old, primitiveCellOf(old.structure))).rejects.toThrow(/Ingest its folder again/);
  });
});

it.each([
  ['si-unfolding', ['L', 'Γ', 'X'], true],
  ['gr-fat', ['Γ', 'X', 'S'], false],
])('labels the folded bands of %s in the zone that names every corner', async (run, labels, isPrimitive) => {
  const { figure } = (await db.select(run, 'bands { figure { spec export(format: CSV) { notes } } }')).bands;
  expect(JSON.parse(figure.spec).panels[0].x.ticks.map(({ label }) => label)).toEqual(labels);
  expect(figure.export.notes.some((note) => note.includes('not unfolded'))).toBe(isPrimitive);
});

it('unfolds graphene onto its hexagonal cell, where the corner of the rectangular zone is M', async () => {
  const { latticeType, kPoints, weights } = await unfolded(
    'gr-fat',
    'latticeType kPoints { label } weights(kPoint: 3)',
  );
  expect([latticeType, kPoints.at(-1).label, sum(weights)]).toEqual(['HEX', 'M', expect.closeTo(8, 5)]);
});

it('unfolds each spin of an antiferromagnet onto its magnetic cell', async () => {
  const { cellCount, up, down } = await unfolded(
    'mno-afm',
    'cellCount up: weights(kPoint: 1) down: weights(kPoint: 1, spin: DOWN)',
  );
  expect(cellCount).toBe(2);
  expect([sum(up), sum(down)]).toEqual(close([up.length / 2, up.length / 2], 4));
  await expect(unfolded('mno-afm', 'weights(kPoint: 1, spin: TOTAL)')).rejects.toThrow(/UP or DOWN/);
});

it('gives null without S·c', async () => {
  expect(await db.select('si-bands', 'unfoldedBands { notes } bands { fatBands { notes } }')).toEqual({
    unfoldedBands: null,
    bands: { fatBands: null },
  });
});

describe('fat bands', () => {
  const ALL = 'within: { min: -100, max: 200 }';
  const STATES = 'spins { kPoints projections { label weights } }';

  it('of graphene are p_z at Γ for bands 5, 8, 9 and 13 alone', async () => {
    const [{ projections }] = (await fat('gr-fat', `curves: [{ orbitals: ["p_z"] }], ${ALL}`, STATES)).spins;
    const expected = Array.from({ length: 16 }, (_, at) => Number([5, 8, 9, 13].includes(at + 1)));
    expect(projections[0].weights.slice(0, 16)).toEqual(close(expected));
  });

  it.each([
    ['ELEMENT', 2],
    ['SPECIES', 3],
    ['ATOM', 8],
  ])('split by %s add up to 1 in each state of each spin', async (by, count) => {
    for (const { kPoints, projections } of (await fat('mno-afm', `by: ${by}`, STATES)).spins) {
      expect(projections).toHaveLength(count);
      expect(kPoints.map((_, at) => sum(projections.map(({ weights }) => weights[at])))).toEqual(
        close(kPoints.map(() => 1)),
      );
    }
  });

  it.each([
    ['si-unfolding', ['L', 'Γ', 'X']],
    ['gr-fat', ['Γ', 'X', 'S']],
  ])('of %s are labelled in the zone that their path is in', async (run, labels) => {
    const { figure } = await fat(run, 'by: ELEMENT', 'figure { spec }');
    expect(JSON.parse(figure.spec).panels[0].x.ticks.map(({ label }) => label)).toEqual(labels);
  });

  it('name a part after its curve where that says more', async () => {
    const { spins } = await fat(
      'gr-fat',
      'by: ATOM, curves: [{ atoms: { numbers: [1, 2] }, orbitals: ["p_z"] }]',
      STATES,
    );
    expect(spins[0].projections.map(({ label }) => label)).toEqual([
      expect.stringMatching(/^C 1 \(.*p_z\)$/),
      expect.stringMatching(/^C 2 /),
    ]);
  });

  it('are drawn with their weights as sizes or colours', async () => {
    const { spins, size, colour } = await fat(
      'gr-fat',
      'by: SHELL',
      `${STATES} size: figure { spec } colour: figure(style: COLOUR) { spec }`,
    );
    const weights = spins[0].projections.map((each) => close(each.weights));
    const seriesOf = ({ spec }) => JSON.parse(spec).panels[0].series.slice(1);
    expect(seriesOf(size).map(({ sizes }) => sizes)).toEqual(weights);
    expect(seriesOf(colour)[0].mix.map((part) => part.weights)).toEqual(weights);
  });
});
