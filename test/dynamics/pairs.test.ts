import fc from 'fast-check';
import { expect, it } from 'vitest';
import { NeighbourIndex } from '../../src/domain/geometry/neighbour-index.js';
import { searchPairs } from '../../src/domain/geometry/pair-search.js';
import { vectorAt } from '../../src/domain/math/vector.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { between, cellVectors } from '../support/arbitraries.js';
import { range, seeded } from './files.js';

it('finds among crowded atoms, in any box, the pairs that a search around each atom finds', () => {
  const side = between(3, 25);
  const boxes = fc.tuple(side, side, side).map((sides) => Cell.orthorhombic(...sides).vectors);
  const periodic = fc.tuple(fc.boolean(), fc.boolean(), fc.boolean());
  fc.assert(
    fc.property(
      fc.oneof(boxes, cellVectors),
      periodic,
      between(1, 5),
      fc.integer({ min: 1, max: 1e9 }),
      (vectors, axes, cutoff, seed) => {
        const { uniform } = seeded(seed);
        const positions = Float64Array.from(range(3 * 80), () => 14 * uniform() - 4);
        const cell = new Cell(vectors, axes);
        const found = range(80).map(() => 0);
        searchPairs(positions, cell, null, cutoff, ({ count, first, second }) => {
          for (const atom of [...first.subarray(0, count), ...second.subarray(0, count)]) found[atom]++;
        });
        const index = new NeighbourIndex(positions, cell);
        expect(found).toEqual(range(80).map((atom) => index.within(vectorAt(positions, atom), cutoff, atom).length));
      },
    ),
    { numRuns: 60 },
  );
});
