// Householder's reduction and implicit QL steps: Golub and Van Loan, Matrix Computations, section 8.3.

import { KERNEL_BYTES } from './generated/kernel.js';
import { kernelMaker, memoryOf, type WasmKernel } from './wasm.js';

/** Square, row after row. */
export interface ComplexMatrix {
  readonly size: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export function complexMatrix(size: number): ComplexMatrix {
  const both = new Float64Array(2 * size * size);
  return { size, re: both.subarray(0, size * size), im: both.subarray(size * size) };
}

interface Tridiagonal {
  readonly diagonal: Float64Array;
  /** Element k joins k and k + 1. */
  readonly beside: Float64Array;
  /** Real and imaginary part of the factor on each row that made it real. */
  readonly phases: Float64Array;
  /** Right of the diagonal, row k has the v of the k-th reflection, 1 − vv†. */
  readonly reflections: ComplexMatrix;
}

interface Kernel extends WasmKernel {
  tridiagonalise(size: number): void;
}

const newKernel = kernelMaker<Kernel>(KERNEL_BYTES);
/** A kernel's memory never shrinks, so a larger matrix gets a kernel of its own. */
const MAX_SHARED_SIZE = 256;
let shared: Kernel | undefined;

/** It reads the lower triangle. The result lies in the kernel's memory, and holds until the next call. */
function tridiagonalise({ size: n, re, im }: ComplexMatrix): Tridiagonal {
  const kernel = n > MAX_SHARED_SIZE ? newKernel() : (shared ??= newKernel());
  const end = 2 * n * n;
  const buffer = memoryOf(kernel, 8 * (end + 6 * n));
  const part = (start: number, length: number): Float64Array => new Float64Array(buffer, 8 * start, length);
  const reflections = { size: n, re: part(0, n * n), im: part(n * n, n * n) };
  reflections.re.set(re);
  reflections.im.set(im);
  kernel.tridiagonalise(n);
  return { diagonal: part(end, n), beside: part(end + n, n), phases: part(end + 2 * n, 2 * n), reflections };
}

/** Leaves the eigenvalues on the diagonal, and turns the rows of `rows` along. */
function diagonalise({ diagonal: d, beside: e }: Tridiagonal, rows?: Float64Array): void {
  const n = d.length;
  let negligible = 0;
  for (let k = 0; k < n; k++) negligible = Math.max(negligible, Number.EPSILON * (Math.abs(d[k]) + e[k]));
  for (let low = 0; low < n;) {
    let high = low;
    while (high < n - 1 && Math.abs(e[high]) > negligible) high++;
    if (high === low) {
      low++;
      continue;
    }
    const ratio = (d[low + 1] - d[low]) / (2 * e[low]);
    let g = d[high] - d[low] + e[low] / (ratio + (ratio < 0 ? -1 : 1) * Math.sqrt(ratio * ratio + 1));
    let sin = 1;
    let cos = 1;
    let shift = 0;
    for (let i = high - 1; i >= low; i--) {
      const f = sin * e[i];
      const b = cos * e[i];
      const radius = Math.sqrt(f * f + g * g);
      e[i + 1] = radius;
      sin = radius > 0 ? f / radius : 0;
      cos = radius > 0 ? g / radius : 1;
      g = d[i + 1] - shift;
      const r = (d[i] - g) * sin + 2 * cos * b;
      shift = sin * r;
      d[i + 1] = g + shift;
      g = cos * r - b;
      if (!rows) continue;
      for (let at = i * n; at < (i + 1) * n; at++) {
        const next = rows[at + n];
        rows[at + n] = sin * rows[at] + cos * next;
        rows[at] = cos * rows[at] - sin * next;
      }
    }
    d[low] -= shift;
    e[low] = g;
    e[high] = 0;
  }
}

/** Ascending. It reads the lower triangle. */
export function hermitianEigenvalues(matrix: ComplexMatrix): Float64Array {
  const reduced = tridiagonalise(matrix);
  diagonalise(reduced);
  return reduced.diagonal.toSorted();
}

/** As `hermitianEigenvalues`, with a unit eigenvector in each row of `vectors`. */
export function hermitianEigensystem(matrix: ComplexMatrix): { values: Float64Array; vectors: ComplexMatrix } {
  const n = matrix.size;
  const reduced = tridiagonalise(matrix);
  const { diagonal, phases } = reduced;
  const rows = new Float64Array(n * n);
  for (let k = 0; k < n; k++) rows[k * n + k] = 1;
  diagonalise(reduced, rows);
  const order = [...diagonal.keys()].sort((a, b) => diagonal[a] - diagonal[b]);
  const vectors = complexMatrix(n);
  for (let row = 0; row < n; row++) {
    for (let i = 0; i < n; i++) {
      vectors.re[row * n + i] = rows[order[row] * n + i] * phases[2 * i];
      vectors.im[row * n + i] = rows[order[row] * n + i] * phases[2 * i + 1];
    }
    reflectBack(reduced.reflections, vectors, row * n);
  }
  return { values: diagonal.toSorted(), vectors };
}

function reflectBack({ size: n, re: vr, im: vi }: ComplexMatrix, { re, im }: ComplexMatrix, start: number): void {
  for (let k = n - 2; k >= 0; k--) {
    let sr = 0;
    let si = 0;
    for (let i = k + 1; i < n; i++) {
      sr += vr[k * n + i] * re[start + i] + vi[k * n + i] * im[start + i];
      si += vr[k * n + i] * im[start + i] - vi[k * n + i] * re[start + i];
    }
    for (let i = k + 1; i < n; i++) {
      re[start + i] -= vr[k * n + i] * sr - vi[k * n + i] * si;
      im[start + i] -= vr[k * n + i] * si + vi[k * n + i] * sr;
    }
  }
}
