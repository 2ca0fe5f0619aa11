import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wrapIndex } from '../../src/domain/grid/geometry.js';
import { vectorOf } from '../../src/domain/math/vector.js';
import { layerPeriod, runningMean } from '../../src/domain/potential/macroscopic-average.js';
import { workFunctionOf } from '../../src/domain/potential/work-function.js';
import { Parameters } from '../../src/domain/run/parameters.js';
import { BandSet } from '../../src/domain/spectra/band-set.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { fromUnit, toUnit } from '../../src/domain/units.js';
import { gridOf, largestDifference } from '../support/grids.js';

const [LENGTH, PLANES] = [50, 200];
const settings = (given: Record<string, string> = {}) =>
  new Parameters(Object.entries(given).map(([key, value]) => ({ key, value, isDefault: false })));
const CORRECTED = settings({ 'SC.SurfaceDipoleCorrection': 'T' });

/** Two bands at one k-point, in eV. */
const bandsOf = (energies: number[], electrons: number) =>
  new BandSet({
    source: 'EIGENVALUES',
    kPointCount: 1,
    spins: [
      {
        fermiEnergy: fromUnit(-4, 'EV'),
        indices: null,
        energies: Float64Array.from(energies, (e) => fromUnit(e, 'EV')),
      },
    ],
    kVectors: new Float64Array(3),
    weights: Float64Array.of(1),
    lattice: null,
    segments: null,
    smearing: 0.001,
    electrons: [electrons],
    notes: [],
  });
const [METAL, INSULATOR] = [bandsOf([-4, 1], 1), bandsOf([-6, -1], 2)];

/**
 * A well around `centre`, in a vacuum at 1 eV. Its dipole raises the top side by `dipole`, and lowers the other as much.
 * CONQUEST's correction has its step at `stepAt` above the centre; without one, a uniform field closes the period.
 */
function slab({ axis = 2, centre = 25, dipole = 0, stepAt = null as number | null } = {}) {
  const along = (value: number, other: number) => vectorOf((each) => (each === axis ? value : other));
  const cell = Cell.orthorhombic(...along(LENGTH, 5));
  const structure = Structure.of(
    [-6, -2, 2, 6].map((height) => ['Al', along(centre + height, 0)]),
    cell,
  );
  const potential = (position: readonly number[]) => {
    const cut = stepAt ?? LENGTH / 2;
    const z = wrapIndex(position[axis] - centre - cut, LENGTH) + cut - LENGTH;
    const field = stepAt === null ? (2 * dipole * z) / LENGTH : 0;
    return 1 - 15 / (1 + Math.exp(3 * (Math.abs(z) - 8))) + dipole * Math.tanh(z) - field;
  };
  return gridOf(potential, { cell, structure, shape: along(PLANES, 2), origin: [0, 0, 0] });
}

const places = fc.record({
  axis: fc.constantFrom(0, 1, 2),
  centre: fc.integer({ min: 0, max: 499 }).map((n) => n / 10),
});
const ev = (energy: number | null) => toUnit(energy, 'EV');

test('the work function does not depend on where the slab lies', async () => {
  await fc.assert(
    fc.asyncProperty(places, async (place) => {
      const found = (await workFunctionOf(slab(place), METAL, settings()))!;
      expect(found).toMatchObject({ axis: place.axis, sides: null, ionisationPotential: null, notes: [] });
      expect(ev(found.value)).toBeCloseTo(5, 9);
      expect(found.period).toBeCloseTo(4, 9);
    }),
  );
});

test('an insulator has an ionisation potential and an electron affinity', async () => {
  const found = (await workFunctionOf(slab(), INSULATOR, settings()))!;
  expect(largestDifference([ev(found.ionisationPotential)!, ev(found.electronAffinity)!], [7, 2])).toBeLessThan(1e-9);
  expect(found.notes.join()).toContain('anywhere in it');
});

test('a dipole correction gives both sides, wherever its step is', async () => {
  const stepAts = fc.integer({ min: 130, max: 370 }).map((n) => n / 10 + 0.01);
  await fc.assert(
    fc.asyncProperty(places, stepAts, fc.constantFrom(-1.5, 0.01, 0.4), async (place, stepAt, dipole) => {
      const { sides, value, notes } = (await workFunctionOf(slab({ ...place, stepAt, dipole }), METAL, CORRECTED))!;
      const [top, bottom] = sides!.map((side) => ev(side.value)!);
      expect(largestDifference([top, bottom], [5 + dipole, 5 - dipole])).toBeLessThan(1e-4);
      expect(notes).toHaveLength(1);
      expect(ev(value)).toBeCloseTo(notes[0].includes('the top surface') ? top : bottom, 3);
    }),
  );
});

test('a vacuum that slopes is warned of, with the key that mends it', async () => {
  const found = (await workFunctionOf(slab({ dipole: 0.2 }), METAL, settings()))!;
  expect(found.sides).toBeNull();
  expect(found.notes.join()).toMatch(/not flat.*SC.SurfaceDipoleCorrection T/);
});

test('a charged cell is warned of', async () => {
  expect((await workFunctionOf(slab(), METAL, settings({ 'General.NetCharge': '1' })))!.notes.join()).toContain(
    'charged',
  );
});

test('a run that writes wavefunctions cannot have written its potential', async () => {
  const { notes } = (await workFunctionOf(slab(), METAL, settings({ 'IO.outputWF': 'T' })))!;
  expect(notes.join()).toContain('left from an earlier job');
});

test('there is none without a vacuum, or from the potential of another job', async () => {
  expect(await workFunctionOf(slab(), METAL, settings(), { axis: 0 })).toBeNull();
  expect(await workFunctionOf(slab(), METAL, settings({ 'IO.DumpESPot': 'F' }))).toBeNull();
  expect(await workFunctionOf(slab(), METAL, settings({ 'minE.SelfConsistent': 'F' }))).toBeNull();
});

test('a running mean multiplies a wave by sin(x)/x', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 4 }), fc.double({ min: 0.1, max: 500, noNaN: true }), (waves, width) => {
      const k = (2 * Math.PI * waves) / PLANES;
      const wave = (size: number) => Float64Array.from({ length: PLANES }, (_, at) => 2 + size * Math.cos(k * at + 1));
      const x = (k * width) / 2;
      expect(largestDifference(runningMean(wave(1), width), wave(Math.sin(x) / x))).toBeLessThan(2e-3);
    }),
  );
});

test.each([
  ['Ga As Ga As Ga As', [0, 2, 4, 6, 8, 10], 4],
  ['Si Si Si Si Si Si', [0, 1.5, 6, 7.5, 12, 13.5], 6],
  ['Ga As', [0, 2], null],
])('the layers %s at %j repeat after %s', (elements, heights, period) => {
  const atoms = elements.split(' ').map((element, at) => [element, [0, 0, heights[at] - 3]] as const);
  const found = layerPeriod(Structure.of(atoms, Cell.orthorhombic(5, 5, LENGTH)), 2, 0.6);
  expect(found && Number(found.toFixed(9))).toBe(period);
});
