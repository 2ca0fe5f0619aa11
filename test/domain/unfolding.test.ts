import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MemoryArray } from '../../src/domain/arrays/array-source.js';
import { planCalculation } from '../../src/domain/input/calculation.js';
import { add, dot, scale, subtract, vectorAt } from '../../src/domain/math/vector.js';
import { Wavefunctions } from '../../src/domain/states/wavefunctions.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { primitiveCellOf } from '../../src/domain/unfolding/primitive-cell.js';
import { spectralWeights } from '../../src/domain/unfolding/spectral-weights.js';

const A = 10.4;
// prettier-ignore
const FACES = [[0, 0, 0], [0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]];
const onFaces = (element, shift) => FACES.map((face) => [element, scale(add(face, shift), A)]);
const ZINC_BLENDE = [...onFaces('Ga', [0, 0, 0]), ...onFaces('As', [0.25, 0.25, 0.25])];
const DIAMOND = ZINC_BLENDE.map(([, position]) => ['Si', position]);

const cells = (repeats) =>
  Array.from({ length: repeats[0] * repeats[1] * repeats[2] }, (_, at) => [
    at % repeats[0],
    Math.floor(at / repeats[0]) % repeats[1],
    Math.floor(at / repeats[0] / repeats[1]),
  ]);
const tiled = (atoms, repeats) =>
  cells(repeats).flatMap((cell) => atoms.map(([name, at]) => [name, add(at, scale(cell, A))]));
const crystal = (atoms, repeats) => Structure.of(atoms, Cell.orthorhombic(...scale(repeats, A)));
const noise = (seed, at) => Math.sin(seed + 12.9898 * at * at + 78.233 * at);
const rattled = (atoms, size, seed) =>
  atoms.map(([name, position], at) => [name, position.map((value, axis) => value + size * noise(seed, 3 * at + axis))]);

const DEFECTS = {
  none: (atoms) => atoms,
  vacancy: (atoms, at) => atoms.toSpliced(at, 1),
  substitution: (atoms, at) => atoms.with(at, ['P', atoms[at][1]]),
  interstitial: (atoms) => [...atoms, [atoms[0][0], [A / 2, A / 2, A / 2]]],
};

const small = fc.integer({ min: 1, max: 2 });
const vector = (size) =>
  fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -100, max: 100 }).map((n) => (size * n) / 100)));
const supercells = fc.record({
  atoms: fc.constantFrom(DIAMOND, ZINC_BLENDE),
  repeats: fc.tuple(small, small, fc.integer({ min: 1, max: 3 })),
  defect: fc.constantFrom(...Object.keys(DEFECTS)),
  seed: fc.nat(1000),
});
const build = ({ atoms, repeats, defect, seed }, size) => {
  const all = tiled(atoms, repeats);
  return rattled(DEFECTS[defect](all, seed % all.length), size, seed);
};

/**
 * One state at each of `ks`, with two orbitals on each atom. `amplitude` and `overlap` give [size, phase] of the factor
 * of an orbital at the atom's own position; CONQUEST's coefficient is that less the phase k·R.
 */
function weightsOf(structure, ks, amplitude, overlap = amplitude) {
  const count = 2 * structure.atomCount;
  const rows = (valueOf) =>
    ks.flatMap((k) =>
      Array.from({ length: count }, (_, at) => {
        const [size, phase] = valueOf(at >> 1, at % 2);
        const angle = phase - dot(k, vectorAt(structure.positions, at >> 1));
        return [size * Math.cos(angle), size * Math.sin(angle)];
      }).flat(),
    );
  const [c, sc] = [rows(amplitude), rows(overlap)];
  const norm = c.reduce((sum, value, at) => sum + value * sc[at], 0) / ks.length;
  const wavefunctions = new Wavefunctions({
    structure: structure.toRecord(),
    eigenvalues: {
      source: 'EIGENVALUES',
      kPointCount: ks.length,
      spins: [{ fermiEnergy: 0, indices: null, energies: new Float64Array(ks.length) }],
      kVectors: Float64Array.from(ks.flat()),
    },
    spins: [
      {
        kPoints: Int32Array.from(ks, (_, at) => at + 1),
        bands: Int32Array.from(ks, () => 1),
        coefficients: new MemoryArray(Float64Array.from(c)),
        overlaps: new MemoryArray(Float32Array.from(sc, (value) => value / norm)),
        weights: new MemoryArray(new Float64Array(0)),
      },
    ],
    orbitalOffsets: Int32Array.from({ length: structure.atomCount + 1 }, (_, at) => 2 * at),
    basisProblem: null,
    geometryProblem: null,
  });
  return spectralWeights(wavefunctions, primitiveCellOf(structure)).then(([weights]) => Array.from(weights));
}

/** The wave vectors of the fcc lattice that fold onto k in the supercell, k first. */
const imagesOf = (k, repeats) =>
  cells([2 * repeats[0], 2 * repeats[1], repeats[2]]).map((steps) =>
    k.map((value, axis) => value + (2 * Math.PI * steps[axis]) / (A * repeats[axis])),
  );
const anyState = (seed) => [
  (atom, orbital) => [1.2 + noise(seed, 2 * atom + orbital), 3 * noise(seed + 1, 2 * atom + orbital)],
  (atom, orbital) => [
    1.2 + noise(seed + 2, 2 * atom + orbital),
    3 * noise(seed + 1, 2 * atom + orbital) + 0.3 * noise(seed, atom),
  ],
];
const close = (values) => values.map((value) => expect.closeTo(value, 5));
const RUNS = { numRuns: 12, seed: 17 };

describe('unfolded weights', () => {
  it('of any state add up to 1 over the wave vectors that fold together, whatever the defect', () =>
    fc.assert(
      fc.asyncProperty(supercells, vector(0.6), async (cell, k) => {
        const structure = crystal(build(cell, 0.15), cell.repeats);
        const weights = await weightsOf(structure, imagesOf(k, cell.repeats), ...anyState(cell.seed));
        expect(weights.reduce((sum, weight) => sum + weight)).toBeCloseTo(1, 5);
      }),
      RUNS,
    ));

  it('of a Bloch state are 1 at its wave vector and else 0, in any supercell and with displaced atoms', () =>
    fc.assert(
      fc.asyncProperty(supercells, vector(0.6), async ({ atoms, repeats, seed }, k) => {
        const sites = tiled(atoms, repeats);
        const bloch = (atom, orbital) => [1 + orbital, dot(k, sites[atom][1]) + (atom % 8 < 4 ? 0 : 1 + orbital)];
        const weights = await weightsOf(crystal(rattled(sites, 0.15, seed), repeats), imagesOf(k, repeats), bloch);
        expect(weights).toEqual(close(weights.map((_, at) => Number(at === 0))));
      }),
      RUNS,
    ));

  it('stay when the crystal is moved and its atoms are listed in another order', () =>
    fc.assert(
      fc.asyncProperty(supercells, vector(0.6), vector(30), async (cell, k, shift) => {
        const atoms = build(cell, 0.15);
        const moved = atoms.map(([name, position]) => [name, add(position, shift)]).toReversed();
        const [ks, state] = [imagesOf(k, cell.repeats).slice(0, 3), anyState(cell.seed)];
        const reversed = state.map((valueOf) => (atom, orbital) => valueOf(atoms.length - 1 - atom, orbital));
        expect(await weightsOf(crystal(moved, cell.repeats), ks, ...reversed)).toEqual(
          close(await weightsOf(crystal(atoms, cell.repeats), ks, ...state)),
        );
      }),
      RUNS,
    ));

  it('of a state on one atom are alike at every wave vector', async () => {
    const weights = await weightsOf(
      crystal(DIAMOND.slice(1), [1, 1, 1]),
      imagesOf([0.1, 0.2, 0], [1, 1, 1]),
      (atom) => [Number(atom === 2), 0],
    );
    expect(weights).toEqual(close([0.25, 0.25, 0.25, 0.25]));
  });
});

describe('the primitive cell', () => {
  const TWO = [2, 2, 2];

  it("is the host's, with each defect counted", () => {
    const atoms = tiled(ZINC_BLENDE, TWO);
    const pushed = atoms.with(9, ['Ga', add(atoms[9][1], [1.4, 0, 0])]);
    const cell = primitiveCellOf(
      crystal(DEFECTS.interstitial(DEFECTS.substitution(DEFECTS.vacancy(pushed, 0), 20)), TWO),
    );
    expect(cell).toMatchObject({ cellCount: 32, siteCount: 3, isPerfect: false });
    expect(cell.notes).toEqual([
      expect.stringMatching(/1 vacancy, 1 substitution, 1 atom on no site, atoms up to 0.74 Å/),
    ]);
  });

  it('is not that of a sublattice', () => {
    const fluorite = [
      ...onFaces('Ca', [0, 0, 0]),
      ...onFaces('F', [0.25, 0.25, 0.25]),
      ...onFaces('F', [0.75, 0.75, 0.75]),
    ];
    expect(primitiveCellOf(crystal(tiled(fluorite, TWO).slice(1), TWO)).cellCount).toBe(32);
  });

  it('of a slab reaches across its vacuum', () => {
    const slab = tiled([['Po', [0, 0, 0]]], [2, 2, 12]).map(([name, position]) => [name, scale(position, 0.5)]);
    expect(primitiveCellOf(crystal(slab.slice(1), [1, 1, 7])).cellCount).toBe(4);
  });

  it('of ordered defects is their own, until a tolerance is given', () => {
    const structure = crystal(tiled(DIAMOND.slice(1), [2, 1, 1]), [2, 1, 1]);
    expect(primitiveCellOf(structure)).toMatchObject({
      cellCount: 2,
      notes: [expect.stringContaining('8 primitive cells and not 2')],
    });
    expect(primitiveCellOf(structure, { siteTolerance: 1 }).cellCount).toBe(8);
  });

  it('of an alloy has to be given', () => {
    const alloy = crystal(
      tiled(DIAMOND, TWO).map(([, position], at) => [noise(1, at) > 0 ? 'Si' : 'Ge', position]),
      TWO,
    );
    expect(primitiveCellOf(alloy)).toMatchObject({ cellCount: 1, notes: [expect.stringContaining('For an alloy')] });
    const primitiveMatrix = [-2, 2, 2, 2, -2, 2, 2, 2, -2];
    expect(primitiveCellOf(alloy, { primitiveMatrix })).toMatchObject({ cellCount: 32, siteCount: 2 });
    const strained = primitiveCellOf(alloy, { primitiveCell: FACES.slice(1).flatMap((face) => scale(face, 10.2)) });
    expect(subtract(strained.vectors[0], [0, 5.2, 5.2])).toEqual(close([0, 0, 0]));
    expect(strained.notes[0]).toContain('2.0%');
    expect(() => primitiveCellOf(alloy, { primitiveCell: [8.5, 0, 0, 0, 8.5, 0, 0, 0, 8.5] })).toThrow(
      /not a multiple/,
    );
    expect(() => primitiveCellOf(alloy, { primitiveMatrix: [2, 0, 2] })).toThrow(/determinant/);
    expect(() => primitiveCellOf(alloy, { primitiveMatrix: [9, 9, 9] })).toThrow(/only 64 atoms/);
  });
});

describe('the input for a band path', () => {
  it("has the primitive cell's points in the run's own cell", () => {
    const { settings, restartFiles } = planCalculation(crystal(tiled(DIAMOND, [2, 1, 1]).slice(1), [2, 1, 1]), {
      bandPath: 'L-G-X',
    });
    expect(settings.text('Diag.KpointLines')).toBe('1 0.5 0.5\n0 0 0\n0 0 0\n0 1 0');
    expect(
      ['Diag.MPMesh', 'minE.SelfConsistent', 'IO.write_proj_DOS', 'Diag.NumKptLines'].map((key) => settings.text(key)),
    ).toEqual([null, 'F', 'T', '2']);
    expect(restartFiles).toContain('Kmatrix2.*');
  });

  it('stays in the plane of a sheet, and is refused for a molecule', () => {
    const [a, b] = [4.65, 4.65 * Math.sqrt(3)];
    // prettier-ignore
    const atoms = [[0, 0, 0], [0, b / 3, 0], [a / 2, b / 2, 0], [a / 2, (5 * b) / 6, 0]].map((position) => ['C', position]);
    const plan = (...lengths) =>
      planCalculation(Structure.of(atoms, Cell.orthorhombic(...lengths)), { bandPath: 'standard' });
    expect(plan(a, b, 25).notes[0]).toContain('Γ–M–K–Γ, in the zone of the primitive cell (HEX)');
    expect(() => plan(25, 25, 25)).toThrow(/vacuum on all sides/);
  });
});
