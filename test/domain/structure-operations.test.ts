import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { determinant, invert, type Matrix } from '../../src/domain/math/matrix.js';
import { Cell, spaceGroupOf, Species, Structure } from '../../src/library/structures.js';
import { atomList, cellVectors, vectorWithin } from '../support/arbitraries.js';

const FCC: Matrix = [
  [0, 0.5, 0.5],
  [0.5, 0, 0.5],
  [0.5, 0.5, 0],
];
const corners = [[0, 0, 0], ...FCC];
const diamond = Structure.of(
  corners.flatMap((site) => [0, 0.25].map((shift) => ['Si', site.map((x) => 10 * (x + shift))] as any)),
  Cell.orthorhombic(10, 10, 10),
);
const chain = Structure.of(
  [
    ['Mn', [0, 0, 0]],
    ['O', [2, 0, 0]],
    ['Mn', [4, 0, 0]],
    ['O', [6, 0, 0]],
  ],
  Cell.orthorhombic(8, 9, 10),
).with({
  moments: Float64Array.of(4, 0.01, -4, 0.02),
  forces: Float64Array.from({ length: 12 }, (_, at) => at),
  fixed: Uint8Array.of(1, 1, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0),
  energy: -7,
  stress: FCC,
});
const symbols = (structure: Structure) => [...structure.atoms()].map(({ species }) => species.label).join(' ');
const xs = (structure: Structure) => [...structure.atoms()].map(({ position }) => position[0]);

/** Each atom's force is its own number, so that it can be followed. */
const crystal = fc
  .tuple(atomList, cellVectors)
  .map(([atoms, vectors]) => Structure.of(atoms, new Cell(vectors)))
  .filter((each) => [...each.atoms()].every((atom) => atom.neighbours({ cutoff: 0.05 }).length === 0))
  .map((each) => each.with({ forces: each.positions.map((_, at) => Math.floor(at / 3) + 1) }));
const row = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -2, max: 2 })));
const wholeMatrix = fc.tuple(row, row, row).filter((rows) => determinant(rows as any) !== 0) as fc.Arbitrary<any>;

describe('cells', () => {
  test('a supercell is tiled or repeated, and keeps no totals', () => {
    expect(xs(chain.supercell([2, 1, 1]))).toEqual([0, 2, 4, 6, 8, 10, 12, 14]);
    const repeated = chain.supercell([2, 1, 1], 'REPEAT');
    expect(xs(repeated)).toEqual([0, 8, 2, 10, 4, 12, 6, 14]);
    expect(repeated.atom(6)).toMatchObject({ moment: -4, force: [6, 7, 8], canMove: [true, true, false] });
    expect([repeated.energy, repeated.stress]).toEqual([null, null]);
  });

  test('what is too large is refused from its counts', () => {
    expect(() => chain.supercell([1e5, 1e5, 1e5])).toThrow(/4000000000000000 atoms/);
    expect(() =>
      chain.transform([
        [999, 0, 0],
        [0, 999, 0],
        [0, 0, 999],
      ]),
    ).toThrow(/may have 10000000/);
    expect(() => chain.supercell([2, 0, 1])).toThrow(/whole numbers from 1/);
  });

  test('any whole matrix puts each atom on a distinct image, and its inverse undoes it', () => {
    fc.assert(
      fc.property(crystal, wholeMatrix, (small, matrix) => {
        const large = small.transform(matrix);
        expect(large.atomCount).toBe(small.atomCount * Math.abs(determinant(matrix)));
        for (const atom of large.atoms()) {
          const source = small.atom(atom.force![0]);
          const offset = small.cell!.minimumImage(atom.position.map((x, axis) => x - source.position[axis]) as any);
          expect(Math.hypot(...offset)).toBeLessThan(1e-8);
          expect(atom.neighbours({ cutoff: 0.01 })).toEqual([]);
        }
        const back = large.transform(invert(matrix));
        expect(back.equals(small, 1e-7)).toBe(true);
        expect(back.forces).toEqual(small.forces);
        expect(large.primitive().atomCount).toBe(small.primitive().atomCount);
      }),
      { numRuns: 60 },
    );
  });

  test('the primitive cell of diamond is found from a noisy supercell', () => {
    const large = diamond.supercell([3, 2, 5]);
    const found = large.with({ positions: large.positions.map((x, at) => x + 2e-4 * Math.sin(at)) }).primitive();
    expect(found.atomCount).toBe(2);
    expect(determinant(found.cell!.vectors)).toBeCloseTo(250, 9);
    for (const angle of found.cell!.angles) expect(angle).toBeCloseTo(Math.PI / 3, 9);
    expect(large.edit([{ remove: { numbers: [77] } }]).primitive().atomCount).toBe(239);
  });

  test('noise near the tolerance gives some cell, never an error', () => {
    const large = diamond.supercell([2, 2, 3]);
    for (let size = 3e-4; size < 2e-3; size += 5e-5) {
      const found = large.with({ positions: large.positions.map((x, at) => x + size * Math.sin(at * at)) }).primitive();
      expect(found.cell!.volume / found.atomCount).toBeCloseTo(125, 9);
    }
  });

  test('a cell that the atoms or their moments are not periodic in is refused', () => {
    const half = [
      [0.5, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    expect(() => diamond.transform(half)).toThrow(/not periodic in that cell: it needs 2 copies of atom 1/);
    expect(() =>
      diamond.transform([
        [0.5, 0, 0],
        [0, 2, 0],
        [0, 0, 1],
      ]),
    ).toThrow(/not periodic/);
    expect(() =>
      diamond.transform([
        [1.0004, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ]),
    ).toThrow(/not periodic/);
    expect(() =>
      diamond.transform([
        [1, 0, 0],
        [2, 0, 0],
        [0, 0, 1],
      ]),
    ).toThrow(/no inverse/);
    expect(() => chain.transform(half)).toThrow(/not periodic/);
    expect(chain.with({ moments: null }).transform(half).atom(1)).toMatchObject({
      force: null,
      canMove: [false, false, false],
    });
    expect(
      diamond
        .supercell([3, 1, 1])
        .transform([
          [0.333, 0, 0],
          [0, 1, 0],
          [0, 0, 1],
        ])
        .equals(diamond, 1e-9),
    ).toBe(true);
  });

  test('strain, scaling and translation', () => {
    const sheared = chain.strain([
      [0.1, 0.2, 0],
      [0, 0, 0],
      [0, 0, 0],
    ]);
    expect(sheared.cell!.vectors.flat()).toEqual([8.8, 0, 0, 1.8, 9, 0, 0, 0, 10].map((x) => expect.closeTo(x, 12)));
    expect(sheared).toMatchObject({ energy: null, stress: null, moments: chain.moments });
    expect(sheared.scale([1, 2, 3]).cell!.lengths[1]).toBeCloseTo(2 * Math.hypot(1.8, 9), 12);
    expect(chain.scaleToVolume(8 * 720).atom(2).position[0]).toBeCloseTo(4, 12);
    expect(xs(chain.translate([3, 0, 0]).wrapped())).toEqual([3, 5, 7, 1]);
    expect(() =>
      chain.strain([
        [-2, 0, 0],
        [0, -2, 0],
        [0, 0, 0],
      ]),
    ).toThrow(/inverts/);
  });

  test('aligning turns forces and constraints with the cell', () => {
    const turned = chain
      .transform([
        [0, 0, 1],
        [1, 0, 0],
        [0, 1, 0],
      ])
      .aligned();
    expect(turned.cell!.vectors).toEqual(Cell.orthorhombic(10, 8, 9).vectors);
    expect(turned.atom(3)).toMatchObject({ position: [0, 4, 0], force: [8, 6, 7], canMove: [false, true, true] });
    expect(() =>
      chain
        .transform([
          [1, 0, 1],
          [0, 1, 0],
          [0, 0, 1],
        ])
        .aligned(),
    ).toThrow(/Atom 3 is fixed/);
  });

  test('the space group does not depend on the cell or the origin', () => {
    fc.assert(
      fc.property(wholeMatrix, vectorWithin(9), (matrix, shift) => {
        expect(spaceGroupOf(diamond.transform(FCC).transform(matrix).translate(shift))).toMatchObject({
          number: 227,
          symbol: 'Fd-3m',
        });
      }),
      { numRuns: 8 },
    );
    expect(spaceGroupOf(diamond.supercell([9, 10, 11]))?.pearsonSymbol).toBe('cF8');
    expect(spaceGroupOf(diamond.scale([1, 1, 1.1]))?.symbol).toBe('I4_1/amd');
    expect(spaceGroupOf(diamond.with({ cell: null }))).toBeNull();
  });
});

describe('edits', () => {
  test.each([
    [{ keep: { numbers: [4, 1, 3], elements: ['Mn'] } }, [0, 4], null],
    [{ keep: { numbers: [4, 1] } }, [6, 0], null],
    [{ remove: { box: { min: [1, 0, 0], max: [4, 0, 0] } } }, [0, 6], null],
    [{ swap: [1, 4] }, [6, 2, 4, 0], -7],
    [{ reverse: true }, [6, 4, 2, 0], -7],
    [{ reverse: false }, [0, 2, 4, 6], -7],
    [{ reverseAtoms: { elements: ['O'] } }, [0, 6, 4, 2], -7],
    [{ groupBySpecies: true }, [0, 4, 2, 6], -7],
  ])('%j', (step, positions, energy) => {
    const edited = chain.edit([step]);
    expect([xs(edited), edited.energy]).toEqual([positions, energy]);
    for (const atom of edited.atoms()) {
      const { element, force, moment, canMove } = chain.atom(atom.position[0] / 2 + 1);
      expect(atom).toMatchObject({ element, force, moment, canMove });
    }
  });

  test('added atoms share the species that are there, and have no results', () => {
    const other = Structure.of([
      ['H', [9, 0, 0]],
      ['O', [7, 0, 0]],
    ]);
    const edited = chain.edit([
      { insert: { at: 2, atoms: other } },
      { prepend: [{ species: { element: 'mn' }, fractional: [0.125, 0, 0], moment: 3 }] },
      { append: [{ species: { element: 'H', mass: 2.014 }, position: [5, 0, 0] }] },
    ]);
    expect(symbols(edited)).toBe('Mn Mn H O O Mn O H_2');
    expect(xs(edited)).toEqual([1, 0, 9, 7, 2, 4, 6, 5]);
    expect(edited.composition.counts).toEqual([3, 3, 1, 1]);
    expect([...edited.moments!]).toEqual([3, 4, NaN, NaN, 0.01, -4, 0.02, NaN]);
    expect(edited.atom(3)).toMatchObject({ force: null, canMove: [true, true, true] });
  });

  test('renumbering species changes no atom', () => {
    const doped = chain.edit([{ replace: { atoms: { elements: ['Mn'] }, with: { element: 'Ni' } } }]);
    expect(doped.atom(3)).toMatchObject({ element: 'Ni', moment: null, force: null, canMove: [true, true, false] });
    const tables = [{ swapSpecies: [1, 3] }, { reorder: true }, { speciesOrder: [2, 3, 1] }, { reduce: true }].map(
      (step) => {
        const edited = doped.edit([step]);
        expect(edited.equals(doped) && edited.hasSameSpecies(doped)).toBe(true);
        return edited.species.map(({ label }) => label).join(' ');
      },
    );
    expect(tables).toEqual(['Ni O Mn', 'Ni O Mn', 'O Ni Mn', 'O Ni']);
    expect([doped.hasSameSpecies(chain), doped.hasSameAtoms(chain), chain.translate([1, 0, 0]).equals(chain)]).toEqual([
      false,
      false,
      false,
    ]);
  });

  test('orbitals are numbered through the atoms', () => {
    const shells = [
      { n: 2, l: 0, zeta: 1, radius: 5, population: 2 },
      { n: 2, l: 1, zeta: 1, radius: 6, population: 3 },
    ];
    const nitrogen = new Species({ label: 'N', element: 'N', shells, orbitalCount: 4, maxRadius: 6 });
    const contracted = nitrogen.with({ label: 'N_ms', orbitalCount: 1 });
    const edited = chain.edit([
      { replaceSpecies: { species: 1, with: contracted } },
      { replaceSpecies: { species: 2, with: nitrogen } },
      { scaleRadii: 2 },
    ]);
    const found = Array.from({ length: 10 }, (_, at) => edited.orbital(at + 1));
    expect(found.map(({ atom }) => atom.number)).toEqual([1, 2, 2, 2, 2, 3, 4, 4, 4, 4]);
    expect([found[5].orbital, found[7].orbital]).toEqual([
      null,
      { n: 2, l: 1, m: -1, zeta: 1, radius: 12, occupation: 1 },
    ]);
    expect(edited.composition.maxRadius).toBe(12);
    expect(() => edited.orbital(11)).toThrow(/1 to 10/);
  });

  test('a fault names its step', () => {
    expect(() => chain.edit([{ remove: { numbers: [1] } }, { swap: [1, 4] }])).toThrow(/^Step 2: There is no atom 4/);
    expect(() => chain.edit([{ reverse: true, reduce: true }])).toThrow(/exactly one field, not reverse and reduce/);
    expect(() => chain.edit([{ remove: {} }])).toThrow(/no atoms/);
    expect(() => chain.edit([{ append: chain }], 7)).toThrow(/8 atoms/);
  });
});
