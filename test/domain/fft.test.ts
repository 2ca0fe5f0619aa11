import fc from 'fast-check';
import ndarray from 'ndarray';
import ndarrayFft from 'ndarray-fft';
import { describe, expect, it } from 'vitest';
import { fastLength, fft, fft3d, inverseFft, realFft3d } from '../../src/domain/math/fft/index.js';

const noise = (length: number, seed = 1) => Float64Array.from({ length }, (_, at) => Math.sin(seed + at * at * 0.7311));
const largestError = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), Math.abs(a.length - b.length));

function directDft(re: Float64Array, im: Float64Array) {
  const n = re.length;
  const result = [new Float64Array(n), new Float64Array(n)];
  for (let k = 0; k < n; k++) {
    for (let j = 0; j < n; j++) {
      const angle = (-2 * Math.PI * ((j * k) % n)) / n;
      result[0][k] += re[j] * Math.cos(angle) - im[j] * Math.sin(angle);
      result[1][k] += re[j] * Math.sin(angle) + im[j] * Math.cos(angle);
    }
  }
  return result;
}

const side = fc.oneof(fc.integer({ min: 1, max: 12 }), fc.constantFrom(14, 25, 37, 41));
const shapes = fc.tuple(side, side, side);

describe('the FFT', () => {
  it('equals a direct DFT for every short length, and for large primes', () => {
    for (const n of [...Array.from({ length: 130 }, (_, at) => at + 1), 343, 961, 997, 1024, 2 * 509]) {
      const [re, im] = [noise(n), noise(n, 2)];
      const expected = directDft(re, im);
      fft(re, im);
      expect(Math.max(largestError(re, expected[0]), largestError(im, expected[1])), `n = ${n}`).toBeLessThan(1e-11);
    }
  });

  it('is undone by its inverse', () => {
    for (const n of [1, 360, 100_003]) {
      const [re, im] = [noise(n), noise(n, 2)];
      fft(re, im);
      inverseFft(re, im);
      expect(Math.max(largestError(re, noise(n)), largestError(im, noise(n, 2)))).toBeLessThan(1e-13);
    }
  });

  it('equals ndarray-fft in three dimensions', () => {
    fc.assert(
      fc.property(shapes, (shape) => {
        const values = noise(2 * shape[0] * shape[1] * shape[2]);
        const parts = [0, 1].map((part) => values.filter((_, at) => at % 2 === part));
        // Its exponent has the other sign, which exchanging the parts undoes.
        ndarrayFft(1, ndarray(parts[1], shape), ndarray(parts[0], shape));
        fft3d(values, shape);
        const expected = values.map((_, at) => parts[at % 2][at >> 1]);
        expect(largestError(values, expected)).toBeLessThan(1e-9);
      }),
      { numRuns: 25 },
    );
  });

  it('gives half of the complex transform for real values, padded or not', () => {
    const extra = fc.constantFrom(0, 0, 1, 6);
    fc.assert(
      fc.property(shapes, fc.tuple(extra, extra, extra), (shape, zeros) => {
        const [nx, ny, nz] = shape.map((count, axis) => count + zeros[axis]);
        const values = noise(shape[0] * shape[1] * shape[2]);
        const whole = new Float64Array(2 * nx * ny * nz);
        values.forEach((value, at) => {
          const row = Math.floor(at / shape[2]);
          whole[2 * ((Math.floor(row / shape[1]) * ny + (row % shape[1])) * nz + (at % shape[2]))] = value;
        });
        fft3d(whole, [nx, ny, nz]);
        const expected = whole.filter((_, at) => (at >> 1) % nz <= nz / 2);
        expect(largestError(realFft3d(values, shape, [nx, ny, nz]), expected)).toBeLessThan(1e-10);
        const narrow = whole.filter((_, at) => (at >> 1) % nz <= Math.min(1, nz / 2));
        expect(largestError(realFft3d(values, shape, [nx, ny, nz], 2), narrow)).toBeLessThan(1e-10);
      }),
      { numRuns: 50 },
    );
  });

  it('finds the next length with small factors', () => {
    expect([0, 1, 7, 11, 97, 121, 1000, 1001].map(fastLength)).toEqual([1, 1, 8, 12, 100, 125, 1000, 1024]);
  });

  it('refuses arrays that do not have the shape', () => {
    expect(() => fft(noise(3), noise(4))).toThrow('differ in length');
    expect(() => fft(noise(0), noise(0))).toThrow('length 0');
    expect(() => realFft3d(noise(7), [2, 2, 2])).toThrow('needs 8 numbers');
  });
});
