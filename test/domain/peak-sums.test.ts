import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PeakSums } from '../../src/domain/states/peak-sums.js';

test('curves are the plain sums of their weighted peaks, in any order and at any edge', () => {
  const peak = fc.record({ first: fc.nat(99), width: fc.integer({ min: 1, max: 100 }), seed: fc.nat(1000) });
  const peaks = fc.array(peak, { maxLength: 90, size: 'max' });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 100 }), peaks, (count, length, all) => {
      const sums = new PeakSums(count, length);
      const expected = Array.from({ length: count }, () => new Float64Array(length));
      for (const { width, seed, ...rest } of all) {
        const first = rest.first % length;
        const end = Math.min(length, first + width);
        // Whole numbers, so that the order of the sums does not matter.
        const weights = sums.add(first, end, (point) => point + seed);
        for (const [curve, sum] of expected.entries()) {
          weights[curve] += seed - 300 * curve;
          for (let point = first; point < end; point++) sum[point] += (point + seed) * (seed - 300 * curve);
        }
      }
      expect(expected.map((_, curve) => sums.curve(curve))).toEqual(expected);
    }),
  );
});
