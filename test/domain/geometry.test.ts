import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { rdfOf, rdfOfFrames } from '../../src/domain/dynamics/rdf.js';
import { expectedNeighbours } from '../../src/domain/geometry/search-size.js';
import { add, norm, subtract, type Vector } from '../../src/domain/math/vector.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Species } from '../../src/domain/structure/species.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { anyStructure, atomList, between, cellVectors, sheared, vectorWithin } from '../support/arbitraries.js';

/** Every image of every atom within `cutoff` of one atom, by trying all lattice vectors that could reach. */
function bruteForce(structure: Structure, number: number, cutoff: number) {
  const { cell } = structure;
  const found: { number: number; distance: number }[] = [];
  for (const other of structure.atoms()) {
    const direct = subtract(other.position, structure.atom(number).position);
    const [as, bs, cs] = [0, 1, 2].map((axis) => {
      if (!cell?.periodic[axis]) return [0];
      const reach = Math.ceil((cutoff * norm(cell.reciprocal[axis])) / (2 * Math.PI)) + 1;
      const centre = -Math.round(cell.toFractional(direct)[axis]);
      return Array.from({ length: 2 * reach + 1 }, (_, step) => centre - reach + step);
    });
    for (const image of as.flatMap((a) => bs.flatMap((b) => cs.map((c): Vector => [a, b, c])))) {
      const distance = norm(add(direct, cell?.toCartesian(image) ?? image));
      const isSelf = other.number === number && image.every((step) => step === 0);
      if (distance <= cutoff && !isSelf) found.push({ number: other.number, distance });
    }
  }
  return found.sort((a, b) => a.distance - b.distance);
}

function expectSameNeighbours(
  actual: { atom: { number: number }; distance: number }[],
  expected: { number: number; distance: number }[],
) {
  expect(actual.map(({ atom }) => atom.number)).toEqual(expected.map(({ number }) => number));
  expect(Math.max(0, ...actual.map(({ distance }, at) => Math.abs(distance - expected[at].distance)))).toBeLessThan(
    1e-8,
  );
}

describe('against brute force', () => {
  it('finds the neighbours within a cutoff, and the image of each', () => {
    fc.assert(
      fc.property(anyStructure, between(0.5, 13), (structure, cutoff) => {
        const centre = structure.atom(1);
        const found = centre.neighbours({ cutoff });
        expectSameNeighbours(found, bruteForce(structure, 1, cutoff));
        const misses = found.map(({ atom, image, vector }) => {
          const reached = add(atom.position, structure.cell?.toCartesian(image) ?? image);
          return norm(subtract(reached, add(centre.position, vector)));
        });
        expect(Math.max(0, ...misses)).toBeLessThan(1e-8);
      }),
    );
  });

  it('finds the k nearest of one element', () => {
    fc.assert(
      fc.property(anyStructure, fc.integer({ min: 1, max: 20 }), (structure, k) => {
        const found = structure.atom(1).neighbours({ k, where: { elements: ['O'] } });
        const reach = found.length === k ? found[k - 1].distance + 1e-6 : 60;
        const oxygen = bruteForce(structure, 1, reach).filter(({ number }) => structure.atom(number).element === 'O');
        expectSameNeighbours(found, oxygen.slice(0, k));
      }),
      { numRuns: 60 },
    );
  });

  it('takes the nearest image for a distance', () => {
    fc.assert(
      fc.property(anyStructure, (structure) => {
        fc.pre(structure.atomCount > 1);
        const distance = structure.distance([1, 2]);
        const nearest = bruteForce(structure, 1, distance + 1e-6).find(({ number }) => number === 2);
        expect(nearest?.distance).toBeCloseTo(distance, 9);
      }),
    );
  });

  it('counts each bond once, with a cutoff for each pair', () => {
    fc.assert(
      fc.property(anyStructure, between(0.5, 9), between(0.5, 9), (structure, cutoff, special) => {
        const rule = { cutoff, cutoffs: [{ elements: ['Si', 'O'], cutoff: special }] };
        const ends = [...structure.atoms()].map((atom) =>
          bruteForce(structure, atom.number, 9)
            .map(({ number, distance }) => ({
              pair: [atom.element!, structure.atom(number).element!].sort().join(),
              distance,
            }))
            .filter(({ pair, distance }) => distance <= (pair === 'O,Si' ? special : cutoff)),
        );
        expect([...structure.coordinationNumbers(rule)]).toEqual(ends.map(({ length }) => length));
        expect([...structure.bonds(rule)].length).toBe(ends.flat().length / 2);
        const statistics = structure.bondStatistics(rule);
        expect(statistics.map(({ elements }) => elements.join())).toEqual(
          [...new Set(ends.flat().map(({ pair }) => pair))].sort(),
        );
        for (const { elements, count, mean, standardDeviation, min, max } of statistics) {
          const lengths = ends.flat().flatMap(({ pair, distance }) => (pair === elements.join() ? [distance] : []));
          const average = lengths.reduce((a, b) => a + b) / lengths.length;
          const spread = Math.sqrt(lengths.reduce((sum, length) => sum + (length - average) ** 2, 0) / lengths.length);
          const expected = [lengths.length / 2, average, spread, Math.min(...lengths), Math.max(...lengths)];
          expect([count, mean, standardDeviation, min, max]).toEqual(expected.map((value) => expect.closeTo(value, 8)));
        }
      }),
      { numRuns: 60 },
    );
  });

  it('holds for hundreds of atoms over many bins', () => {
    const crowd = fc.array(vectorWithin(30), { minLength: 300, maxLength: 300 });
    fc.assert(
      fc.property(crowd, cellVectors, between(2, 7), (positions, vectors, cutoff) => {
        const cell = new Cell(vectors.map((row) => row.map((value) => 3 * value)) as never);
        const structure = Structure.of(
          positions.map((position) => ['Si', position]),
          cell,
        );
        const counts = structure.coordinationNumbers({ cutoff });
        for (const number of [1, 150, 300]) {
          const expected = bruteForce(structure, number, cutoff);
          expect(counts[number - 1]).toBe(expected.length);
          expectSameNeighbours(structure.atom(number).neighbours({ cutoff }), expected);
        }
      }),
      { numRuns: 10 },
    );
  });
});

it('gives the same answers however steeply a lattice is sheared', () => {
  const steep = fc.integer({ min: -60, max: 60 });
  fc.assert(
    fc.property(atomList, cellVectors, fc.tuple(steep, steep, steep), (atoms, vectors, shear) => {
      const plain = Structure.of(atoms, new Cell(vectors));
      const skewed = Structure.of(atoms, new Cell(sheared(vectors, shear)));
      expectSameNeighbours(skewed.atom(1).neighbours({ cutoff: 6 }), bruteForce(plain, 1, 6));
      expect(skewed.coordinationNumbers({ cutoff: 6 })).toEqual(plain.coordinationNumbers({ cutoff: 6 }));
      expect(skewed.distance([1, atoms.length])).toBeCloseTo(plain.distance([1, atoms.length]), 7);
    }),
  );
});

describe('in a perfect lattice', () => {
  const corners: Vector[] = [
    [0, 0, 0],
    [0, 3.5, 3.5],
    [3.5, 0, 3.5],
    [3.5, 3.5, 0],
  ];
  const fcc = Structure.of(
    corners.map((position) => ['Cu', position]),
    Cell.orthorhombic(7, 7, 7),
  );

  it('breaks ties by atom number, also at the k-th', () => {
    expect(
      fcc
        .atom(3)
        .neighbours({ k: 9 })
        .map(({ atom }) => atom.number),
    ).toEqual([1, 1, 1, 1, 2, 2, 2, 2, 4]);
  });

  it('includes a shell that lies exactly at the cutoff', () => {
    expect(fcc.atom(1).neighbours({ cutoff: 7 })).toHaveLength(12 + 6);
    expect(fcc.bondStatistics({ cutoff: 7 })[0].count).toBe((4 * 18) / 2);
  });

  it('bonds nearest neighbours when given no cutoff', () => {
    expect([...fcc.coordinationNumbers()]).toEqual([12, 12, 12, 12]);
  });

  it('refuses a search that could not finish', () => {
    expect(() => fcc.atom(1).neighbours({ cutoff: 1e6 })).toThrow(/smaller cutoff/);
    expect(() => fcc.bondStatistics({ cutoff: 1e6 })).toThrow(/too many pairs/);
  });

  it('refuses 1,000 Å from an estimate', async () => {
    const cutoff = 1890;
    expect(() => fcc.coordinationNumbers({ cutoff })).toThrow(/about 3e\+8 for each atom/);
    expect(() => rdfOf(fcc, { cutoff, bins: 10 })).toThrow(/about 3e\+8 for each atom/);
    const frameAt = vi.fn(async () => fcc);
    await expect(rdfOfFrames(1e6, frameAt, { cutoff: 300, bins: 10 })).rejects.toThrow(/fewer frames/);
    expect(frameAt).toHaveBeenCalledOnce();
  });

  it.each([1, 2, 3])('estimates the neighbours with %i periodic axes', (axes) => {
    const atoms = fcc.with({ cell: new Cell(fcc.cell!.vectors, [true, axes > 1, axes > 2]) });
    const found = atoms.atom(1).neighbours({ cutoff: 90 }).length;
    expect(expectedNeighbours(4, atoms.cell, 90) / found).toBeCloseTo(1, 1);
  });

  it('leaves ghosts out unless they are asked for', () => {
    const ghost = new Species({ label: 'Cu_ghost', element: 'Cu', isGhost: true });
    const vacancy = fcc.with({ species: [fcc.species[0], ghost], speciesIndices: Uint16Array.of(0, 0, 0, 1) });
    expect(vacancy.formula).toBe('Cu3');
    expect(vacancy.massDensity).toBeCloseTo(0.75 * fcc.massDensity!, 12);
    expect([...vacancy.coordinationNumbers({ cutoff: 5 })]).toEqual([8, 8, 8, 0]);
    expect(vacancy.atom(1).neighbours({ cutoff: 5 })).toHaveLength(8);
    expect(vacancy.atom(1).neighbours({ cutoff: 5, where: { species: [2] } })).toHaveLength(4);
  });

  it('builds its index once', () => {
    expect(fcc.neighbourIndex({})).toBe(fcc.neighbourIndex());
    expect(fcc.neighbourIndex({ elements: ['Cu'] })).toBe(fcc.neighbourIndex({ elements: ['Cu'] }));
  });
});

describe('angles', () => {
  const chain = (twist: number) =>
    Structure.of(
      [
        ['H', [1, 0, 0]],
        ['O', [0, 0, 0]],
        ['O', [0, 0, 2]],
        ['H', [Math.cos(twist), Math.sin(twist), 2]],
      ],
      Cell.orthorhombic(9, 9, 9),
    ).wrapped();

  it('signs a dihedral as IUPAC does, across the boundary', () => {
    fc.assert(
      fc.property(between(-3.14, 3.14), (twist) => Math.abs(chain(twist).dihedral([1, 2, 3, 4]) - twist) < 1e-12),
    );
  });

  it('gives +180°, never −180°', () => {
    expect(chain(-Math.PI).dihedral([1, 2, 3, 4])).toBeCloseTo(Math.PI, 12);
    expect(chain(1).angle([1, 2, 3])).toBeCloseTo(Math.PI / 2, 12);
  });

  it('refuses what has no value', () => {
    const line = Structure.of([
      ['C', [0, 0, 0]],
      ['C', [2, 0, 0]],
      ['C', [4, 0, 0]],
      ['C', [4, 2, 0]],
    ]);
    expect(() => line.dihedral([1, 2, 3, 4])).toThrow(/on a line/);
    expect(() => line.angle([1, 1, 2])).toThrow(/coincide/);
    expect(() => line.angle([1, 2])).toThrow(/takes 3 atoms/);
    expect(() => line.distance([1, 5])).toThrow(/no atom 5/);
  });
});

it('finds atoms that are too close, across the boundary, and passes real bonds', () => {
  const cell = Cell.orthorhombic(20, 20, 20);
  expect(
    Structure.of(
      [
        ['H', [0, 0, 0]],
        ['H', [1.4, 0, 0]],
      ],
      cell,
    ).closeContacts(),
  ).toBeNull();
  expect(
    Structure.of(
      [
        ['Si', [0.1, 0, 0]],
        ['Si', [19.7, 0, 0]],
      ],
      cell,
    ).closeContacts(),
  ).toEqual({
    count: 1,
    closest: { atoms: [1, 2], distance: expect.closeTo(0.4, 12) },
  });
});
