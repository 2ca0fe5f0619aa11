import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BrillouinZone, describePath } from '../../src/domain/brillouin-zone/brillouin-zone.js';
import { latticeSteps, reduceBasis } from '../../src/domain/geometry/lattice-reduction.js';
import { dot, scale } from '../../src/domain/math/vector.js';
import { Cell } from '../../src/domain/structure/cell.js';

// prettier-ignore
const LATTICES = {
  FCC: (a) => [[0, a, a], [a, 0, a], [a, a, 0]],
  HEX: (a, _, c) => [[a, 0, 0], [a / 2, a * Math.sqrt(0.75), 0], [0, 0, c]],
  BCT: (a, _, c) => [[-a, a, c], [a, -a, c], [a, a, -c]],
  RHL: (a, b) => [[a, -b / 2, -b / 2 + 0.01], [-b / 2 + 0.01, a, -b / 2], [-b / 2, -b / 2 + 0.01, a]],
  ORCF: (a, b, c) => [[0, b, c], [a, 0, c], [a, b, 0]],
  ORCI: (a, b, c) => [[-a, b, c], [a, -b, c], [a, b, -c]],
  ORCC: (a, b, c) => [[a, -b, 0], [a, b, 0], [0, 0, c]],
  MCL: (a, b, c, d) => [[a, 0, 0], [0, b, 0], [0, d, c]],
  MCLC: (a, b, c, d) => [[a, b, 0], [-a, b, 0], [0, d, c]],
};
/** Irrational, so that no lattice has more symmetry by chance. */
const length = (root) => fc.integer({ min: 10, max: 90 }).map((n) => Math.sqrt(n * n + root) / 7);

it.each(Object.keys(LATTICES))('puts every corner of the path of %s on the surface of the zone', (type) => {
  fc.assert(
    fc.property(length(3.1), length(7.7), length(13.3), length(5.9), (a, b, c, d) => {
      const vectors = LATTICES[type](a, b, c, d);
      const zone = new BrillouinZone(vectors);
      expect(zone.lattice.type).not.toBe('TRI');
      fc.pre(zone.lattice.type === type);
      const steps = latticeSteps(reduceBasis(new Cell(vectors).reciprocal));
      for (const { label, cartesian } of zone.standardPath().flat()) {
        const reach = Math.max(...steps.map((step) => Math.abs(dot(cartesian, step)) / dot(step, step)));
        expect([zone.variant, label, reach]).toEqual([zone.variant, label, expect.closeTo(label === 'Γ' ? 0 : 0.5, 3)]);
        expect(zone.labelAt(cartesian)).not.toBeNull();
      }
    }),
    { numRuns: type === 'MCLC' ? 25 : 4, seed: 1 },
  );
});

it('names the images of a point, also in the next zone', () => {
  const zone = new BrillouinZone(LATTICES.FCC(0.5));
  // prettier-ignore
  const points = [[-1, 0, 0], [1, 1, 0], [0.5, -0.5, 0.5], [0, 0.75, -0.75], [1, 0.25, 0.25], [1, 1, 1], [0.5, 0, 0]];
  expect(points.map((k) => zone.labelAt(scale(k, 2 * Math.PI)))).toEqual(['X', 'X', 'L', 'K', 'U', 'Γ', null]);
});

it('keeps the path of a slab in its plane', () => {
  expect(describePath(new BrillouinZone(LATTICES.HEX(4, 0, 30)).standardPath([[0, 0, 1]]))).toBe('Γ–M–K–Γ');
});

it('reads a path from names', () => {
  const zone = new BrillouinZone(LATTICES.FCC(5));
  expect(describePath(zone.path('l-G-X | K, Gamma'))).toBe('L–Γ–X|K–Γ');
  expect(() => zone.path('G-M')).toThrow(/no point "M". Choose from Γ, K, L, U, W, X/);
  expect(() => zone.path('G-X|L')).toThrow(/two or more points/);
});
