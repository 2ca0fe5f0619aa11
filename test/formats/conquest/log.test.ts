import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toUnit } from '../../../src/domain/units.js';
import { parseLog } from '../../../src/formats/conquest/log/parse.js';
import { looksLikeLog } from '../../../src/formats/conquest/log/recognise.js';
import { Diagnostics } from '../../../src/formats/diagnostics.js';
import { diskFile } from '../../../src/formats/disk-file.js';
import { memoryFile, readBytes } from '../../../src/formats/input-file.js';
import { BANNER, END } from './texts.js';

const [EV, ANGSTROM] = [27.21138602, 0.52917721067];
const parse = (text: string, diagnostics = new Diagnostics()) =>
  parseLog(memoryFile('out', BANNER + text), diagnostics);
const example = (path: string) => parseLog(diskFile(`examples/${path}`), new Diagnostics());
const columns = (values: number[], decimals: number) => values.map((x) => x.toFixed(decimals).padStart(15)).join('');
const maxForce = (unit: string) => `    force: Maximum force :        0.50000000(${unit}) on atom   1 in x direction\n`;
const inGpa = (stress: readonly (readonly (number | null)[])[] | null) =>
  stress?.map((row) => row.map((value) => value && Number(toUnit(value, 'GPA').toFixed(6))));

describe('the header', () => {
  test('of a real log', () => {
    expect(example('water-relax/relax.log')).toMatchObject({
      header: {
        version: 'v1.4',
        startedAt: new Date('2026-12-18T20:03Z'),
        title: 'water',
        kind: 'RELAXATION',
        processes: 1,
        functional: 'GGA PBE96',
        kMesh: [1, 1, 1],
        spinPolarised: false,
        lengths: [7, 7.5, 8].map((length) => expect.closeTo(length / ANGSTROM, 10)),
        species: [{ label: 'O_DZP' }, { label: 'hydroge', mass: 1.008, valenceCharge: 1, orbitalCount: 4 }],
      },
      wallTime: 20.718,
      relaxed: true,
    });
  });

  test('with a time zone, threads, LibXC and a title that quotes a marker', () => {
    const { header, abort } = parse(`    This job was run on  2026/11/10 at 00:43 +0900
    Job title: Error in process test
    The calculation will be performed on    64 processes
    The calculation will be performed on     2 threads
    Using the GGA functional Wu & Cohen
    Using the GGA functional Perdew, Burke & Ernzerhof
         Monkhorst-Pack mesh:   3 x   4 x  12 gamma-centred
`);
    expect(abort).toBeNull();
    expect(header).toMatchObject({
      startedAt: new Date('2026-11-09T15:43Z'),
      processes: 64,
      functional: 'Wu & Cohen + Perdew, Burke & Ernzerhof',
      kMesh: [3, 4, 12],
    });
  });
});

describe('results', () => {
  test('come out the same in every unit, in a table or in blocks, with columns fused or not', () => {
    const energy = fc.constantFrom<[string, number]>(['Ha', 1], ['Ry', 2], ['eV', EV]);
    const length = fc.constantFrom<[string, number]>(['a0', 1], ['A ', ANGSTROM]);
    const force = fc.array(fc.double({ min: -9, max: 9, noNaN: true }), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(energy, length, force, fc.boolean(), ([e, perHartree], [l, perBohr], values, inBlocks) => {
        const row = columns(
          values.map((value) => (value * perHartree) / perBohr),
          10,
        );
        const table = inBlocks
          ? `    force: Force on atom  1\n    force: Force KE     : ${columns([1, 1, 1], 10)}\n    force: Force Total  : ${row}\n`
          : `    force: Forces on atoms (${e}/${l})\n    force:  Atom   X   Y   Z\n    force:     1${row}\n`;
        const text = `      |* Harris-Foulkes energy   =   ${-33.5 * perHartree} ${e}\n${table}\n${maxForce(`${e}/${l}`)}`;
        const state = parse(text).lastResult!;
        expect(state.harrisFoulkes).toBeCloseTo(-33.5, 12);
        expect([...state.forces!]).toEqual(values.map((value) => expect.closeTo(value, 9)));
      }),
    );
  });

  test('an overflowed column is lost alone', () => {
    const diagnostics = new Diagnostics();
    const stress = `    force: Total stress:      ${'*'.repeat(30)}${columns([-2], 8)} GPa\n`;
    const table = `    force: Forces on atoms (Ha/a0)\n    force:     1${columns([1], 10)}${'*'.repeat(15)}${columns([3], 10)}\n`;
    const state = parse(table + maxForce('Ha/a0') + stress + END, diagnostics).lastResult!;
    expect([...state.forces!]).toEqual([1, NaN, 3]);
    expect(inGpa(state.stress)!.map((row, axis) => row[axis])).toEqual([null, null, -2]);
    expect(diagnostics.all.map(({ code, line }) => [code, line])).toEqual([
      ['LOST_VALUE', 3],
      ['LOST_VALUE', 5],
    ]);
  });

  test("version 1.0's stress is in Ha whatever its label, and takes its scale from the pressure", () => {
    const text = `${maxForce('eV/A ')}    Total stress:     ${columns([-0.2, 0.1, 0], 8)} eV
                      ${columns([0.1, -0.4, 0], 8)}
                      ${columns([0, 0, 0.2], 8)}

    Total pressure:   ${columns([5, 10, -5], 8)} GPa\n`;
    expect(inGpa(parse(text).lastResult!.stress)![0]).toEqual([-5, 2.5, 0]);
  });

  test('SCF iterations are not results, and each has the energy printed before it', () => {
    const log = example('mno-forces/Conquest_out');
    expect(log.scfCycles).toMatchObject([{ converged: true, iterationCount: 9, residual: 0.29717e-5 }]);
    expect(log.scfCycles[0].iterations[1]).toEqual({ iteration: 2, residual: 0.53367e-2, energy: -501.7660789090402 });
    expect(log.lastResult).toMatchObject({ harrisFoulkes: -501.7613088198417, free: -501.76150566313964 });
  });

  test('of three residuals an iteration, the RMS one counts; a cycle with no line of success failed', () => {
    const log = parse(`    PulayMixSC: Pulay iteration     1 RMS residual:              0.26693E-02
    PulayMixSC: Pulay iteration     1 absolute residual (tot) :  0.28673E+01
    PulayMixSC: Pulay iteration is reset !!  at  30 th iteration
      | GS Energy with kT -> 0   =       -1.2 Ha
      |* Harris-Foulkes energy   =       -1.5 Ha\n`);
    expect(log.scfCycles).toMatchObject([{ converged: false, iterationCount: 1, residual: 0.0026693 }]);
    expect(log.lastResult).toMatchObject({ harrisFoulkes: -1.5, free: null });
  });

  test('a log cut anywhere gives each value whole or not at all', () => {
    const bytes = readBytes(diskFile('examples/mno-forces/Conquest_out'));
    const whole = example('mno-forces/Conquest_out').lastResult!;
    fc.assert(
      fc.property(fc.integer({ min: bytes.indexOf('|* Harris'), max: bytes.indexOf('Finished force') }), (length) => {
        const log = parseLog(memoryFile('out', bytes.subarray(0, length)), new Diagnostics());
        expect(log.finished).toBe(false);
        for (const key of ['harrisFoulkes', 'dftTotal', 'forces', 'maxForce', 'stress'] as const) {
          expect([null, whole[key]]).toContainEqual(log.lastResult?.[key] ?? null);
        }
      }),
      { numRuns: 300 },
    );
  });
});

describe('steps', () => {
  test('nested loops give each geometry once', () => {
    const { steps } = example('si-cell-relax/Conquest_out');
    expect(steps.map(({ move }) => move).join(' ')).toBe('START IONS IONS CELL CELL IONS IONS IONS');
    expect(steps[3]).toMatchObject({ energy: null, enthalpy: -33.58197627, maxForce: 0.00050104 });
  });

  test('L-BFGS prints Ha in an eV run, and no line for its last step', () => {
    const state = (energy: number) => `      |* Harris-Foulkes energy   =  ${energy * EV} eV\n${maxForce('eV/A ')}`;
    const line = '    GeomOpt - Iter:    0 MaxF:   0.00972345 E:  -0.33175663E+02 dE:   0.00000000\n';
    const log = parse(`${state(-33.1756631)}${line}${state(-33.18)}    Exceeded number of MD steps:    1\n${END}`);
    expect(log.steps.map(({ energy }) => energy)).toEqual([expect.closeTo(-33.1756631, 9), expect.closeTo(-33.18, 9)]);
    expect(log).toMatchObject({ relaxed: false, stopReason: 'Exceeded number of MD steps: 1' });
  });

  test('an enthalpy beside MaxS is in Ha although it is labelled eV', () => {
    const line = '    GeomOpt - Iter:    0 MaxF:   2.50334226 eV/A  H:     -33.09934158 eV MaxS:  11.28084465 GPa\n';
    expect(parse(line).steps).toMatchObject([{ enthalpy: -33.09934158, maxForce: expect.closeTo(0.04868226, 8) }]);
  });

  test('an MD run keeps its last step, in either layout', () => {
    const now = '    MD step:      7 KE:   0.31 eV IntEnergy:   -272.11386020 eV TotalEnergy:   -271.8 eV\n';
    const old = '    ***MD step      8 KE:   0.01 IntEnergy:   -11.00000000 TotalEnergy:   -10.99\n';
    expect(parse(old + now).steps).toMatchObject([{ iteration: 7, energy: expect.closeTo(-10, 9) }]);
    expect(parse(now + old)).toMatchObject({ header: { kind: 'MD' }, steps: [{ iteration: 8, energy: -11 }] });
  });
});

describe('the file', () => {
  test("is known by its banner, even far into a scheduler's output, but not by the name spelt out", () => {
    expect(looksLikeLog(memoryFile('job.o1', 'module load\n'.repeat(1000) + BANNER))).toBe(true);
    expect(looksLikeLog(memoryFile('job.o1', Buffer.from(`\ufeff\r\n${BANNER}`, 'utf16le')))).toBe(true);
    expect(looksLikeLog(memoryFile('notes', `CONQUEST (${BANNER.trim()}) is a code.\n`))).toBe(false);
  });

  test('of two runs gives the last', () => {
    const diagnostics = new Diagnostics();
    const log = parse(`      |* Harris-Foulkes energy   =  -1.0 Ha\n${END}${BANNER}`, diagnostics);
    expect(log).toMatchObject({ lastResult: null, finished: false });
    expect(diagnostics.all).toMatchObject([{ code: 'SEVERAL_LOGS' }]);
  });

  test('that is no log is an error', () => {
    expect(() => parseLog(memoryFile('out', 'hello\n'), new Diagnostics())).toThrow('out: this is not a CONQUEST log');
  });
});

describe('the layout of 1.6', () => {
  const matrix = `    Occupation matrix
    Atom:       1        Spin 1                      Spin 2
         0.900   0.000  -0.000       0.400  -0.000   0.000
         0.000   0.900   0.000       0.000   0.400   0.000
        -0.000   0.000   0.900       0.000   0.000   0.400
          plusU Energy, 2Tr[0.5U(n - n^2)] :         0.125000000000000 Ha
`;
  const text = (
    stress: string[],
  ) => `    Simulation cell dimensions:             5.0000 a0 x             6.0000 a0 x             7.0000 a0

    Simulation cell volume:     ****************** a0**3

      Atomic coordinates (a0)
         Atom         X         Y         Z  Species
            1    0.2500    0.0000    0.0000        1

    Version comment: Git Branch: master; tag, hash: v1.6
    Job title:
    Job to be run: static calculation
    --------------------------------------------------------
    |   #  mass (au)  Charge (e)  SF Rad (a0)  NSF  Label  |
    --------------------------------------------------------
    |   1     58.690      18.000        8.000   19  Ni     |
    --------------------------------------------------------
    ---------------------------------
    | species     n  l  zeta U (Ha) |
    ---------------------------------
    | 1  Ni       3  2  1    0.200  |
    ---------------------------------
${matrix}          Harris-Foulkes Energy            :      -170.500000000000000 Ha
          Free Energy (E-TS)               :      -170.600000000000000 Ha
    PulayMixSC: Pulay iteration     1 residual:              0.50000E-06
    PulayMixSC: Reached SCF tolerance of  0.50000E-06 after      1 iterations
${matrix}      | Number of electrons (u/d)=         9.500000        8.500000
      | GS Energy with kT -> 0   =      -170.375000000000000 Ha
      | Free Energy as E-TS      =      -170.750000000000000 Ha
      |* Harris-Foulkes energy   =      -170.250000000000000 Ha
      |* DFT total energy        =      -170.125000000000000 Ha
${maxForce('Ha/a0')}    force: Total stress:     ${stress.map((word) => word.padStart(18)).join('')} GPa
    force: Average pressure:      2.00000000 GPa
${END}`;
  const diagonal = (stress: string[]) => inGpa(parse(text(stress)).lastResult!.stress)!.map((row, axis) => row[axis]);

  test('with DFT+U and a volume that overflows', () => {
    const diagnostics = new Diagnostics();
    expect(parse(text(['-1.0', '-2.0', '-3.0']), diagnostics)).toMatchObject({
      header: { version: 'v1.6', title: null, lengths: [5, 6, 7], species: [{ label: 'Ni', valenceCharge: 18 }] },
      lastResult: { harrisFoulkes: -170.25, dftTotal: -170.125, free: -170.75, totalMoment: 1, maxForce: 0.5 },
      scfCycles: [{ converged: true, iterations: [{ energy: -170.5 }] }],
    });
    expect(diagnostics.all).toEqual([]);
  });

  test('has wider columns of stress, of which a lost one costs no other', () => {
    expect(diagonal(['-1.50000000', '-2.00000000', '-3.00000000'])).toEqual([-1.5, -2, -3]);
    expect(diagonal(['-1.50000000', '-2.00000000', 'NaN'])).toEqual([-1.5, -2, null]);
  });
});
