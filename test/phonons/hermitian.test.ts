import fc from 'fast-check';
import { expect, it } from 'vitest';
import { complexMatrix, hermitianEigensystem, hermitianEigenvalues } from '../../src/domain/math/hermitian.js';

// Small whole numbers and many zeros give equal eigenvalues and columns that need no reflection.
const entry = fc.oneof(fc.constant(0), fc.integer({ min: -2, max: 2 }), fc.double({ min: -9, max: 9, noNaN: true }));
const entries = fc.integer({ min: 1, max: 9 }).chain((n) => fc.array(entry, { minLength: n * n, maxLength: n * n }));

function hermitian(values: number[]) {
  const n = Math.sqrt(values.length);
  const matrix = complexMatrix(n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      matrix.re[i * n + j] = values[Math.max(i, j) * n + Math.min(i, j)];
      matrix.im[i * n + j] = Math.sign(i - j) * values[Math.min(i, j) * n + Math.max(i, j)];
    }
  }
  return matrix;
}

it('gives ascending values and vectors that rebuild the matrix, and are orthonormal', () => {
  const property = fc.property(entries, (given) => {
    const { size: n, re, im } = hermitian(given);
    const { values, vectors: v } = hermitianEigensystem(hermitian(given));
    expect(values).toEqual(values.toSorted());
    expect(hermitianEigenvalues(hermitian(given))).toEqual(values);
    let worst = 0;
    for (let at = 0; at < n * n; at++) {
      const [i, j] = [Math.floor(at / n), at % n];
      const errors = [re[at], im[at], Number(i === j), 0];
      for (const [k, value] of values.entries()) {
        const real = v.re[k * n + i] * v.re[k * n + j] + v.im[k * n + i] * v.im[k * n + j];
        const imaginary = v.im[k * n + i] * v.re[k * n + j] - v.re[k * n + i] * v.im[k * n + j];
        for (const [part, term] of [value * real, value * imaginary, real, imaginary].entries()) errors[part] -= term;
      }
      worst = Math.max(worst, ...errors.map(Math.abs));
    }
    expect(worst).toBeLessThan(1e-11);
  });
  fc.assert(property, { numRuns: 1000 });
});
