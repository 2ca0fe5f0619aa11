import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BOLTZMANN } from '../../src/domain/dynamics/units.js';
import { IDENTITY } from '../../src/domain/math/matrix.js';
import { scale, type Vector } from '../../src/domain/math/vector.js';
import { dispersionOf } from '../../src/domain/phonons/dispersion.js';
import { phononDos } from '../../src/domain/phonons/dos.js';
import { meshModes } from '../../src/domain/phonons/mesh.js';
import { modesAt } from '../../src/domain/phonons/modes.js';
import { phononNotes } from '../../src/domain/phonons/notes.js';
import { GAMMA } from '../../src/domain/phonons/phonons.js';
import { thermalNotes, thermalProperties } from '../../src/domain/phonons/thermal.js';
import { areDisplacements } from '../../src/domain/phonons/undisplaced.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { inTerahertz, largestGap, phononsOf } from '../support/phonons.js';
import { COPPER, displaced, EDGE, SALT, STIFFNESS, withSprings } from './springs.js';

const copper = COPPER.supercell([2, 2, 2]);
const salt = SALT.supercell([2, 2, 2]);
const STEP: Vector = [0.02, 0, 0];
const X: Vector = [(2 * Math.PI) / EDGE, 0, 0];
const saltRuns = [displaced(salt, 0, STEP), displaced(salt, 4, STEP)];

/** In THz, from Ha/(bohr² u) by way of SI. */
const root = (value: number) =>
  Math.sqrt((value * 4.35974465e-18) / 0.52917721067e-10 ** 2 / 1.66053904e-27) / 2e12 / Math.PI;
const massOf = (structure: Structure, at = 0) => structure.species[at].mass!;
const COPPER_AT_X = [4, 4, 8].map((count) => root((count * STIFFNESS) / massOf(COPPER)));

describe('fcc with springs between neighbours', () => {
  const phonons = phononsOf([copper, displaced(copper, 0, STEP)].map((each) => withSprings(copper, each)));

  it('has the textbook branches along a cube edge, also between the points of the supercell', () => {
    for (const share of [0.13, 0.5, 1]) {
      const expected = COPPER_AT_X.map((top) => top * Math.sin((share * Math.PI) / 2));
      expect(largestGap(inTerahertz(phonons.frequencies(scale(X, share))), expected)).toBeLessThan(1e-6);
    }
  });

  it('walks the standard path, in any unit', () => {
    const { path, lines } = dispersionOf(phonons, { unit: 'PER_CM' });
    expect(path).toBe('Γ–X–W–K–Γ–L–U–W–L–K|U–X');
    expect(lines[0].at(-1)!.frequencies[2]).toBeCloseTo(COPPER_AT_X[2] * 33.35641, 3);
  });

  it('has the longitudinal mode highest at X', () => {
    const { real } = modesAt(phonons, { unit: 'THZ', q: X }).modes[2].eigenvector;
    expect(largestGap(real, [1, 0, 0])).toBeLessThan(1e-9);
  });

  it('is classical when hot, and has only its zero-point energy at 0 K', () => {
    const modes = meshModes(phonons);
    expect(thermalProperties(modes, 1e5).heatCapacity / BOLTZMANN).toBeCloseTo(3, 3);
    const cold = thermalProperties(modes, 0);
    expect(cold).toMatchObject({ entropy: 0, heatCapacity: 0, freeEnergy: cold.zeroPointEnergy });
  });
});

describe('recognising runs', () => {
  it('needs no undisplaced run, and takes any atoms, directions and order', () => {
    const expected = inTerahertz(phononsOf([withSprings(salt, salt), ...saltRuns]).frequencies([0.1, 0.2, 0.3]));
    const part = fc.integer({ min: -3, max: 3 }).map((count) => count / 100);
    const vector = fc.tuple(part, part, part).filter((each) => each.some(Boolean));
    const move = (first: number) =>
      fc.tuple(fc.nat(31), vector).map(([at, by]) => displaced(salt, 8 * (at >> 2) + (at % 4) + first, by));
    const property = fc.property(move(0), move(4), fc.boolean(), fc.nat(2), (sodium, chlorine, hasRest, turn) => {
      const runs = [sodium, chlorine, ...(hasRest ? [withSprings(salt, salt)] : [])];
      const found = phononsOf([...runs.slice(turn), ...runs.slice(0, turn)]).frequencies([0.1, 0.2, 0.3]);
      expect(largestGap(inTerahertz(found), expected)).toBeLessThan(1e-6);
    });
    fc.assert(property, { numRuns: 12 });
  });

  it('finds the displaced atom of a single run', () => {
    const phonons = phononsOf([displaced(copper, 13, [0.01, -0.02, 0])]);
    expect(phonons.set.displacements.map(({ row }) => row)).toEqual([13]);
    expect(largestGap(inTerahertz(phonons.frequencies(X)), COPPER_AT_X)).toBeLessThan(1e-6);
  });

  it('subtracts residual forces', () => {
    const extra = (row: number): Vector => [1e-4 * Math.sin(row), 2e-4, 0];
    const runs = [withSprings(copper, copper, { extra }), displaced(copper, 0, STEP, { extra })];
    expect(largestGap(inTerahertz(phononsOf(runs).frequencies(X)), COPPER_AT_X)).toBeLessThan(1e-6);
  });

  it('names the displacement that is missing, and the run that could not give it', () => {
    const runs = [withSprings(salt, salt), saltRuns[0], saltRuns[1].with({ forces: null })];
    expect(() => phononsOf(runs)).toThrow(/missing: atom 5 \(Cl\) along x\. Left out, since the forces .*: run-2\./);
    const long = COPPER.supercell([2, 2, 3]);
    expect(() => phononsOf([displaced(long, 0, STEP)])).toThrow('missing: atom 1 (Cu) along z.');
  });

  it('leaves out other cells, and runs that move several atoms or hold one', () => {
    const twice = withSprings(salt, displaced(saltRuns[0], 9, STEP).translate([0.1, 0, 0]));
    const held = displaced(salt, 40, STEP).with({ fixed: new Uint8Array(192).fill(1), forces: new Float64Array(192) });
    expect(phononsOf([SALT, twice, held, ...saltRuns]).set.notes).toEqual([
      'Left out, since the cell, the atoms or their order is another: run-0.',
      'Left out, since more than one atom is displaced: run-1.',
      'Left out, since CONQUEST gives no force on an atom that is fixed: run-2.',
    ]);
  });

  it('tells displacements from other series', () => {
    expect(areDisplacements(saltRuns)).toBe(true);
    expect(areDisplacements([salt, salt, salt])).toBe(false);
    expect(areDisplacements([salt, salt.scale(1.01), salt.scale(1.02)])).toBe(false);
    expect(areDisplacements([salt, displaced(salt, 0, [1.5, 0, 0])])).toBe(false);
    expect(() => phononsOf([withSprings(salt, salt)])).toThrow('none of these is one');
  });
});

describe('a grid that holds each atom to its place', () => {
  const tie = 0.002;
  const runs = [displaced(copper, 0, STEP, { extra: (_, shift) => scale(shift, -tie) })];

  it('is taken out at Γ, or on site at every q, and is reported', () => {
    expect(largestGap(inTerahertz(phononsOf(runs).frequencies(GAMMA)), [0, 0, 0])).toBeLessThan(1e-5);
    const phonons = phononsOf(runs, { onSite: true });
    expect(largestGap(inTerahertz(phonons.frequencies(X)), COPPER_AT_X)).toBeLessThan(1e-6);
    const error = root(tie / massOf(COPPER));
    expect(phononNotes(phonons)[0]).toMatch(
      new RegExp(`by ${error.toFixed(2)} THz, and it is imposed.*Grid.GridCutoff`),
    );
    const asGiven = phononsOf(runs, { sumRule: false }).frequencies(GAMMA);
    expect(largestGap(inTerahertz(asGiven), [error, error, error])).toBeLessThan(1e-6);
  });

  it('gives imaginary frequencies where it pushes, which thermal properties say', () => {
    const pushed = phononsOf([displaced(copper, 0, STEP, { extra: (_, shift) => scale(shift, 0.02) })], {
      sumRule: false,
    });
    expect(pushed.frequencies(GAMMA)[0]).toBeLessThan(0);
    expect(thermalNotes(meshModes(pushed, [8, 8, 8]))[0]).toMatch(/% of the modes are imaginary/);
  });
});

describe('rock salt', () => {
  const born = [
    { atom: 'Na', charge: [1.1] },
    { atom: 'Cl', charge: [-1.1] },
  ];
  const [plain, polar] = [phononsOf(saltRuns), phononsOf(saltRuns, { born, dielectric: [2.4] })];

  it('has the LO frequency of its charges, and the same frequencies as before at X', () => {
    const reduced = 1 / (1 / massOf(SALT) + 1 / massOf(SALT, 1));
    const transverse = root((2 * STIFFNESS) / reduced);
    const longitudinal = Math.hypot(transverse, root((4 * Math.PI * 1.1 ** 2) / (128 * 2.4 * reduced)));
    for (const found of [polar.frequencies(GAMMA, [1, 2, 3]), polar.frequencies([1e-5, 0, 0])])
      expect(largestGap(inTerahertz(found), [0, 0, 0, transverse, transverse, longitudinal])).toBeLessThan(1e-3);
    expect(largestGap(inTerahertz(polar.frequencies(X)), inTerahertz(plain.frequencies(X)))).toBeLessThan(1e-6);
  });

  it('refuses half of what the splitting needs', () => {
    expect(() => phononsOf(saltRuns, { born })).toThrow('both `born` and `dielectric`');
    expect(() => phononsOf(saltRuns, { born: [born[0]], dielectric: [2] })).toThrow('no charge for atom 5 (Cl)');
    expect(() => phononsOf(saltRuns, { born, dielectric: [-2] })).toThrow('positive');
  });

  it('has three states for each atom of each species', () => {
    const { frequencies, projections } = phononDos(meshModes(plain, [12, 12, 12], true), 'MEV');
    for (const { values } of projections)
      expect(values.reduce((a, b) => a + b) * (frequencies[1] - frequencies[0])).toBeCloseTo(3, 2);
  });
});

describe('a diatomic molecule across the faces of its box', () => {
  const molecule = Structure.of(
    [
      ['C', [0.6, 0.9, 1.2]],
      ['O', [19.7, 19.6, 19.9]],
    ],
    Cell.orthorhombic(20, 20, 20),
  );
  const extra = (_: number, shift: Vector) => scale(shift, -1e-4);
  const runs = [0, 1].flatMap((row) => IDENTITY.map((axis) => displaced(molecule, row, scale(axis, 0.02), { extra })));

  it('has one vibration, which alone has an energy', () => {
    const phonons = phononsOf(runs, { onSite: true, masses: [{ species: 'C', mass: 13 }] });
    const stretch = root(STIFFNESS * (1 / 13 + 1 / massOf(molecule, 1)));
    expect(largestGap(inTerahertz(phonons.frequencies(X)), [0, 0, 0, 0, 0, stretch])).toBeLessThan(1e-5);
    expect(modesAt(phonons, { unit: 'THZ' }).modes.filter(({ isRigid }) => isRigid)).toHaveLength(5);
    expect(inTerahertz([thermalProperties(meshModes(phonons), 0).zeroPointEnergy])[0]).toBeCloseTo(stretch / 2, 5);
    expect(phononNotes(phonons).join()).toMatch(
      /missing for run-0, .*Residual forces are not subtracted.*taken for a molecule/,
    );
  });
});

it('keeps the path and the mesh of a sheet in its plane', () => {
  const sheet = Structure.of([['Cu', [0, 0, 0]]], Cell.orthorhombic(4, 4, 30)).supercell([4, 4, 1]);
  const phonons = phononsOf([displaced(sheet, 0, [0.01, 0, 0.01])]);
  expect(dispersionOf(phonons, { unit: 'THZ' }).path).toBe('Γ–X–M–Γ');
  expect(meshModes(phonons).mesh.filter((count) => count === 1)).toHaveLength(1);
});
