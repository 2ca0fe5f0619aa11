import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Access } from '../../src/resolvers/access.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES } from '../support/scratch.js';

const NAMES = ['si-eos', 'si-cutoff', 'water-relax', 'si-cell-relax', 'mno-forces', 'scf-not-converged'];
const db = await testDatabase(NAMES.map((name) => join(EXAMPLES, name)));
const under = (prefix: string, selection: string) => `{ compare(where: { namePrefix: "${prefix}" }) { ${selection} } }`;
const compare = async (prefix: string, selection: string) => (await db.query(under(prefix, selection))).compare;
const idOf = async (name: string) => (await db.select(name, 'id')).id;
const CSV = 'export(format: CSV) { text }';
const cellsOf = ({ text }: { text: string }) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(','));

function loggedEnergy(name: string) {
  const log = readFileSync(join(EXAMPLES, name, 'Conquest_out'), 'utf8');
  return 27.21138602 * Number(/\|\* Harris-Foulkes energy\s*=\s*(\S+)/.exec(log)![1]);
}

describe('choosing runs', () => {
  it('keeps the order of ids, and hides what the caller may not read', async () => {
    const runs = [await idOf('water-relax'), await idOf('mno-forces')];
    const query = 'query ($runs: [ID!]) { compare(runs: $runs) { runs { name } } }';
    expect((await db.query(query, { runs })).compare.runs).toEqual([{ name: 'water-relax' }, { name: 'mno-forces' }]);
    const { errors } = await db.execute(query, { runs }, { access: new Access(['other'], []) });
    expect(errors[0].extensions.code).toBe('NOT_FOUND');
    await expect(db.query('{ compare { runs { id } } }')).rejects.toThrow(/either/);
  });

  it('fails rather than take a first page', async () => {
    const small = await testDatabase([join(EXAMPLES, 'si-cutoff')], { limits: { pageRuns: 3 } });
    await expect(small.query(under('', 'runs { id }'))).rejects.toThrow('That is 4 runs, and a comparison may have 3.');
  });

  it('gives empty lists where nothing matches', async () => {
    const nothing = await compare('none', 'rows { energy } differingParameters { key } warnings { code }');
    expect(nothing).toEqual({ rows: [], differingParameters: [], warnings: [] });
  });
});

it('tabulates the energies of the logs, with the one parameter that differs', async () => {
  const { rows, csv, relativeEnergiesPerAtom, differingParameters, warnings } = await compare(
    'si-cutoff/',
    'rows { run { name } energy volume } csv { text } relativeEnergiesPerAtom differingParameters { key values } warnings { code severity }',
  );
  const energies: number[] = rows.map(({ run }: any) => loggedEnergy(run.name));
  expect(rows.map(({ energy }: any) => energy)).toEqual(energies.map((energy) => expect.closeTo(energy, 9)));
  expect(relativeEnergiesPerAtom).toEqual(
    energies.map((each) => expect.closeTo((each - Math.min(...energies)) / 8, 9)),
  );
  expect(rows[0].volume).toBeCloseTo((10.26 * 0.52917721067) ** 3, 6);
  expect(differingParameters).toEqual([{ key: 'Grid.GridCutoff', values: ['100', '20', '40', '60'] }]);
  expect(warnings).toEqual([
    { code: 'DIFFERENT_CUTOFF', severity: 'WARNING' },
    { code: 'NOT_CHECKED', severity: 'INFO' },
  ]);
  const [header, first] = cellsOf(csv);
  expect(Object.fromEntries(header.map((name, at) => [name, first[at]]))).toMatchObject({
    Run: 'si-cutoff/100',
    'Energy (eV)': String(rows[0].energy),
    'Moment (μB)': '',
    'Grid.GridCutoff': '100',
  });
});

it("fits the equation of state that ASE finds for silicon's seven volumes", async () => {
  const { equationOfState: fit } = await compare(
    'si-eos/',
    `equationOfState { volume energy bulkModulus points { run { name } residual } figure { ${CSV} svg: export { text } } }`,
  );
  expect([fit.volume, fit.energy, fit.bulkModulus]).toEqual(
    [174.1344, -916.7648, 81.388].map((x) => expect.closeTo(x, 3)),
  );
  const [name, , energy, fitted] = cellsOf(fit.figure.export)[1];
  expect([name, fit.points[0].run.name]).toEqual(['si-eos/a9.90', 'si-eos/a9.90']);
  expect(Number(energy)).toBeCloseTo(loggedEnergy(name), 9);
  expect(Number(energy) - Number(fitted)).toBeCloseTo(fit.points[0].residual, 9);
  expect(fit.figure.svg.text).toContain('81.4 GPa');
});

it('gives convergence and reactions in eV', async () => {
  const { convergence, reaction } = await compare(
    'si-cutoff/',
    `convergence(parameter: "grid_gridcutoff", tolerance: 0.0005) { parameter convergedAt figure { ${CSV} } }
     reaction(coefficients: [-1, 1, 0, 0]) { energy warnings { runs { name } } }`,
  );
  const change = loggedEnergy('si-cutoff/20') - loggedEnergy('si-cutoff/100');
  expect(convergence).toMatchObject({ parameter: 'Grid.GridCutoff', convergedAt: 60 });
  expect(Number(cellsOf(convergence.figure.export)[1][3])).toBeCloseTo(change / 8, 9);
  expect(reaction.energy).toBeCloseTo(change, 9);
  expect(reaction.warnings[0].runs).toEqual([{ name: 'si-cutoff/100' }, { name: 'si-cutoff/20' }]);
});

it('measures displacements within a run, between structures and between runs', async () => {
  const { initial, structure, displacements } = await db.select(
    'water-relax',
    `initial: structure(at: INITIAL) { id positions } structure { positions cell { lengths } }
     displacements { vectors max largest(first: 1) { distance } csv { text } }`,
  );
  const expected = structure.positions.map((value: number, at: number) => {
    const [move, side] = [value - initial.positions[at], structure.cell.lengths[at % 3]];
    return move - side * Math.round(move / side);
  });
  expect(displacements.vectors).toEqual(expected.map((value: number) => expect.closeTo(value, 9)));
  expect(displacements.largest).toEqual([{ distance: displacements.max }]);
  expect(
    cellsOf(displacements.csv)
      .slice(1)
      .flatMap((row) => row.slice(2, 5).map(Number)),
  ).toEqual(displacements.vectors);
  const back = await db.select('water-relax', `structure { displacements(to: "${initial.id}") { rmsd } }`);
  expect(back.structure.displacements.rmsd).toBeCloseTo(Math.hypot(...expected) / Math.sqrt(3), 9);
  expect((await compare('si-eos/', 'displacements(to: 7) { max }')).displacements.max).toBeCloseTo(0, 9);
  await expect(compare('si-eos/', 'displacements(to: 8) { max }')).rejects.toThrow(/no run 8/);
  expect(await db.select('mno-forces', 'displacements { max }')).toEqual({ displacements: null });
});

it('lists the histories that it draws', async () => {
  const relaxed = await db.select('si-cell-relax', `steps { energy maxForce } relaxationFigure { ${CSV} }`);
  const listed = cellsOf(relaxed.relaxationFigure.export).slice(1);
  expect(listed.map((row) => ({ energy: Number(row[1]), maxForce: Number(row[2]) }))).toEqual(relaxed.steps);
  const single = await db.select(
    'mno-forces',
    `scfCycles { iterations { residual } } scfFigure { ${CSV} } relaxationFigure { spec }`,
  );
  const residuals = cellsOf(single.scfFigure.export)
    .slice(1)
    .map((row) => ({ residual: Number(row[2]) }));
  expect(residuals).toEqual(single.scfCycles[0].iterations);
  expect(single.relaxationFigure).toBeNull();
  const { scfFigure } = await db.select('water-relax', `scfFigure(cycle: 2) { ${CSV} }`);
  expect(cellsOf(scfFigure.export).map((row) => row.slice(0, 2))).toEqual([
    ['Cycle', 'Iterations'],
    ['2', '5'],
  ]);
  expect(await db.refusal('water-relax', 'scfFigure(cycle: 5) { spec }')).toMatch(/BAD_INPUT: There is no SCF cycle 5/);
});
