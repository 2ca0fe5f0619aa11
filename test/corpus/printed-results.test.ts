import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readRun } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { logResultsOf } from '../../src/store/runs/log-results.js';
import { testDatabase } from '../support/database.js';
import { SHARED } from '../support/scratch.js';

const EV = 27.21138602;
/** C/m² in one e/bohr². */
const SI = 57.214766;
const at = (path: string) => join(SHARED, 'corpus', path);
const text = (path: string) => readFileSync(at(path), 'utf8');
const close = (value: number, digits = 9) => expect.closeTo(value, digits);
const METHODS = `mp-al d2-ar2 d2-water only-disp pbe0-h2 vdw-h2 vdw-h2-relax dscf-water dscf-triplet cdft-n2 cdft-ip3
  pol-mgo-0 pol-mgo-dz pol-md`.split(/\s+/);
const db = await testDatabase([...METHODS.map((name) => at(`methods/${name}`)), at('faults/hubbard-u/with')]);

async function compare(names: string[], selection: string) {
  const ids = await Promise.all(names.map(async (name) => (await db.select(name, 'id')).id));
  return db.execute(`query ($ids: [ID!]) { compare(runs: $ids) { ${selection} } }`, { ids });
}

const withLog = (name: string, change: (log: string) => string) =>
  readRun(
    new MemoryFolder({
      Conquest_input: text(`${name}/Conquest_input`),
      'coords.dat': text(`${name}/coords.dat`),
      Conquest_out: change(text(`${name}/Conquest_out`)),
    }),
  );

describe('energies', () => {
  test.each([
    ['mp-al', 'zeroSmearing', -9.107840193197047],
    ['d2-ar2', 'dispersion', -0.00148753202158],
    ['d2-ar2', 'exactExchange', null],
    ['d2-water', 'dispersion', null],
    ['only-disp', 'dispersion', -0.000188390293792],
    ['only-disp', 'harrisFoulkes', null],
    ['pbe0-h2', 'exactExchange', -0.137678411411414],
    ['vdw-h2', 'vanDerWaalsCorrected', -1.137679067301555],
    ['vdw-h2-relax', 'vanDerWaalsCorrected', -1.162321799763599],
    ['dscf-water', 'excitation', -17.280342079188962 + 17.568458154665308],
    ['dscf-triplet', 'excitation', null],
    ['cdft-n2', 'excitation', null],
  ])('%s has the %s %s', async (name, field, value) => {
    const run = await db.select(name, `energies(unit: HARTREE) { ${field} } energyTerms { ${field} }`);
    expect(run.energies[field]).toBe(value);
    expect(run.energyTerms[field]).toEqual(value && close(value * EV));
  });

  test.each(['d2-ar2', 'pbe0-h2', 'cdft-ip3'])("the terms of %s add up to both of CONQUEST's totals", async (name) => {
    const { energyTerms } = await db.select(
      name,
      'energyTerms { harrisFoulkes dftTotal dispersion terms { term energy } }',
    );
    const sum = (names: string) =>
      energyTerms.terms
        .filter(({ term }: any) => `${names} SCREENED_ION_ION CONSTRAINT`.split(' ').includes(term))
        .reduce((total: number, { energy }: any) => total + energy, energyTerms.dispersion ?? 0);
    expect(sum('BAND HARTREE_CORRECTION EXCHANGE_CORRELATION_CORRECTION')).toEqual(close(energyTerms.harrisFoulkes));
    expect(sum('KINETIC HARTREE_OF_DIFFERENCE EXCHANGE_CORRELATION NEUTRAL_ATOM NON_LOCAL')).toEqual(
      close(energyTerms.dftTotal),
    );
  });

  test.each(['d2-water', 'dscf-triplet'])('%s names the key that would print what it lacks', async (name) => {
    expect((await db.select(name, 'energyTerms { notes }')).energyTerms.notes.at(-1)).toContain('IO.Iprint');
  });

  test('a comparison of vdW-DF runs uses the corrected energies', async () => {
    const { data } = await compare(
      ['vdw-h2', 'vdw-h2-relax'],
      'rows { energy energyPerAtom } warnings { code } reaction(coefficients: [-1, 1]) { energy }',
    );
    const { rows, reaction, warnings } = data.compare;
    expect(rows[0]).toEqual({
      energy: close(-1.137679067301555 * EV),
      energyPerAtom: close((-1.137679067301555 * EV) / 2),
    });
    expect(reaction.energy).toEqual(close((1.137679067301555 - 1.162321799763599) * EV));
    expect(warnings).toContainEqual({ code: 'VDW_CORRECTED' });
    expect(warnings).not.toContainEqual({ code: 'ENERGY_OF_OTHER_STRUCTURE' });
  });

  test('a correction printed after the last step, or for a trial, is not taken', async () => {
    const killed = await withLog('methods/vdw-h2-relax', (log) =>
      log.slice(0, log.indexOf('    GeomOpt - Iter:    3')),
    );
    expect(killed.energies!.vanDerWaalsCorrected).toBe(-1.161799372152715);
    const trial = await withLog('methods/vdw-h2-relax', (log) => log.replace('-1.12938167', '-1.12948167'));
    expect(trial.energies).toBeNull();
  });

  test('runs are found and sorted by them', async () => {
    const { runs } = await db.query(
      '{ runs(where: { results: [{ name: "dispersionEnergy", below: -0.01 }] }) { nodes { name } } }',
    );
    expect(runs.nodes).toEqual([{ name: 'd2-ar2' }]);
  });
});

test.each(METHODS)('%s, stored with three energies and its log, gives all that a new reading does', async (name) => {
  const reader = await db.context().reader((await db.select(name, 'id')).id);
  const { harrisFoulkes = null, dftTotal = null, free = null } = reader.run.energies ?? {};
  const earlier = {
    run: { ...reader.run, hasLogDetails: undefined, energies: { harrisFoulkes, dftTotal, free } },
    parameters: () => reader.parameters(),
    dataset: <T>(kind: string) => (kind === 'sources' ? reader.dataset<T>(kind) : Promise.resolve(null)),
  };
  const { energies, details } = await logResultsOf(earlier);
  expect(details).toEqual((await logResultsOf(reader)).details);
  expect(energies).toMatchObject(reader.run.energies ?? { harrisFoulkes: null });
});

describe('constrained DFT', () => {
  test('has the last Becke charges and multiplier', async () => {
    const run = await db.select(
      'cdft-ip3',
      'beckeCharges { electrons charges moments } constraints { groups { atoms target multiplier residual } }',
    );
    expect(run.beckeCharges).toEqual({
      electrons: [5.149084802437, 4.849090486657],
      charges: [close(-0.149084802437), close(0.150909513343)],
      moments: null,
    });
    expect(run.constraints.groups).toEqual([
      { atoms: [1], target: 0.3, multiplier: close(-0.062474395676 * EV), residual: -0.00000568422 },
      { atoms: [2], target: 0, multiplier: null, residual: null },
    ]);
  });

  test('at a lower print level names the key', async () => {
    const run = await db.select('cdft-n2', 'beckeCharges { electrons } constraints { notes }');
    expect(run.beckeCharges).toBeNull();
    expect(run.constraints.notes[0]).toContain('IO.Iprint_SC');
  });
});

describe('DFT+U', () => {
  test('takes the digits of U from the input', async () => {
    const { hubbard } = await db.select('with', 'hubbard { shells { label n l zeta u } }');
    expect(hubbard.shells).toEqual([{ label: 'Fe', n: 3, l: 2, zeta: 1, u: close(0.0772 * EV) }]);
  });

  test('reads the table of a log without its input', async () => {
    const { details } = await readRun(new MemoryFolder({ Conquest_out: text('wild/conquest2a/test_output.txt') }));
    expect(details.hubbardShells!.map(({ species, u }) => [species, u])).toEqual(
      [3, 4, 5, 6].map((each) => [each, 0.184]),
    );
  });

  test('keeps the last occupation matrices, with the spins apart', async () => {
    const row = (up: number, index: number) =>
      [up, 0.25].map((value) => [0, 1, 2, 3, 4].map((m) => (m === index ? value : 0).toFixed(3).padStart(8)).join(''));
    const block = (up: number) =>
      `    Occupation matrix\n${[1, 2]
        .map(
          (atom) =>
            `    Atom:       ${atom}        Spin 1          Spin 2\n` +
            [0, 1, 2, 3, 4].map((index) => `      ${row(up / atom, index).join('    ')}\n`).join(''),
        )
        .join('')}          plusU Energy, 2Tr[0.5U(n - n^2)] :         ${up / 10} Ha\n`;
    const { details } = await withLog('faults/hubbard-u/with', (log) =>
      log.replace('      | Number of electrons', `${block(0.5)}${block(0.9)}$&`),
    );
    expect(
      details.occupations!.map(({ atom, spin, values }) => [atom, spin, values.length, values[6], values[7]]),
    ).toEqual([
      [1, 1, 25, 0.9, 0],
      [1, 2, 25, 0.25, 0],
      [2, 1, 25, 0.45, 0],
      [2, 2, 25, 0.25, 0],
    ]);
    expect(details.terms!.HUBBARD).toBe(0.09);
  });
});

describe('polarisation', () => {
  test('of a static run, and null without it', async () => {
    const { polarisation } = await db.select('pol-mgo-dz', 'polarisation { total quantum notes }');
    expect(polarisation).toEqual({
      total: [close(0), close(0), close(0.00137681323898 * SI, 7)],
      quantum: Array(3).fill(close(SI / 64, 7)),
      notes: [],
    });
    expect(await db.select('mp-al', 'polarisation { total }')).toEqual({ polarisation: null });
  });

  test('is not replaced by its repeat in C/m²', async () => {
    const repeat = '$&    Total polarisation:        0.787740470291E-01 C / m^2\n';
    const { details } = await withLog('methods/pol-mgo-dz', (log) => log.replace(/ *Quantum of.*\n/g, repeat));
    expect(details.polarisation!.total[2]).toBe(0.00137681323898);
  });

  test('of each MD step', async () => {
    const run = await db.select(
      'pol-md',
      'polarisation { total } polarisationHistory { steps times x z } trajectory { times }',
    );
    const z = [0.0119717371483, 0.0119731219208, 0.0119762559494, 0.0119814849383].map((each) => close(each * SI, 7));
    expect(run.polarisation.total).toEqual([null, null, z[3]]);
    expect(run.polarisationHistory).toEqual({ steps: [0, 1, 2, 3], times: run.trajectory.times, x: null, z });
  });

  test.each([
    [['pol-mgo-0', 'pol-mgo-dz'], 1],
    [['pol-mgo-dz', 'pol-mgo-0'], -1],
  ])('of %j gives the Born charge of Mg', async (names, sign) => {
    const { data } = await compare(names, 'polarisationChange { total bornCharge movedAtoms notes }');
    const { total, bornCharge, movedAtoms, notes } = data.compare.polarisationChange;
    expect(total[2]).toEqual(close(sign * 0.078774, 6));
    expect(bornCharge).toEqual([close(0), close(0), close(sign * 2.2029, 4)]);
    expect(movedAtoms).toHaveLength(4);
    expect(notes.join()).not.toMatch(/branch/);
  });

  test.each([
    ['mp-al', 'General.CalcPol'],
    ['pol-md', 'the same atoms'],
  ])('is not compared with %s', async (name, message) => {
    const { errors } = await compare(['pol-mgo-0', name], 'polarisationChange { total }');
    expect(errors[0].message).toContain(message);
  });
});
