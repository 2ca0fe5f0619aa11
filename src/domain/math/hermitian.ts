// Householder's reduction and implicit QL steps: Golub and Van Loan, Matrix Computations, section 8.3.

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
}

/** It reads the lower triangle, and leaves right of the diagonal in row k the v of the k-th reflection, 1 − vv†. */
function tridiagonalise({ size: n, re, im }: ComplexMatrix): Tridiagonal {
  const all = new Float64Array(6 * n);
  const [diagonal, beside, wr, wi] = [0, n, 2 * n, 3 * n].map((start) => all.subarray(start, start + n));
  const phases = all.subarray(4 * n);
  phases[0] = 1;
  for (let k = 0; k < n - 1; k++) {
    const v = k * n;
    let squares = 0;
    for (let i = k + 1; i < n; i++) {
      re[v + i] = re[i * n + k];
      im[v + i] = im[i * n + k];
      squares += re[v + i] ** 2 + im[v + i] ** 2;
    }
    const length = Math.sqrt(squares);
    const first = Math.sqrt(re[v + k + 1] ** 2 + im[v + k + 1] ** 2);
    const pr = first > 1e-150 ? re[v + k + 1] / first : 1;
    const pi = first > 1e-150 ? im[v + k + 1] / first : 0;
    beside[k] = length;
    phases[2 * k + 2] = phases[2 * k + 1] * pi - phases[2 * k] * pr;
    phases[2 * k + 3] = -phases[2 * k + 1] * pr - phases[2 * k] * pi;
    re[v + k + 1] += pr * length;
    im[v + k + 1] += pi * length;
    const factor = length > 1e-140 ? 1 / Math.sqrt(length * (length + first)) : 0;
    for (let i = k + 1; i < n; i++) {
      const vr = (re[v + i] *= factor);
      const vi = (im[v + i] *= factor);
      let sr = re[i * n + i] * vr;
      let si = re[i * n + i] * vi;
      for (let j = k + 1, at = i * n + j; j < i; j++, at++) {
        const ar = re[at];
        const ai = im[at];
        const xr = re[v + j];
        const xi = im[v + j];
        sr += ar * xr - ai * xi;
        si += ar * xi + ai * xr;
        wr[j] += ar * vr + ai * vi;
        wi[j] += ar * vi - ai * vr;
      }
      wr[i] = sr;
      wi[i] = si;
    }
    let half = 0;
    for (let i = k + 1; i < n; i++) half += (re[v + i] * wr[i] + im[v + i] * wi[i]) / 2;
    for (let i = k + 1; i < n; i++) {
      const vr = re[v + i];
      const vi = im[v + i];
      const ur = (wr[i] -= half * vr);
      const ui = (wi[i] -= half * vi);
      for (let j = k + 1, at = i * n + j; j <= i; j++, at++) {
        const xr = re[v + j];
        const xi = im[v + j];
        const yr = wr[j];
        const yi = wi[j];
        re[at] -= vr * yr + vi * yi + ur * xr + ui * xi;
        im[at] -= vi * yr - vr * yi + ui * xr - ur * xi;
      }
    }
  }
  for (let k = 0; k < n; k++) diagonal[k] = re[k * n + k];
  return { diagonal, beside, phases };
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

/** Ascending. It reads the lower triangle, and overwrites the matrix. */
export function hermitianEigenvalues(matrix: ComplexMatrix): Float64Array {
  const reduced = tridiagonalise(matrix);
  diagonalise(reduced);
  return reduced.diagonal.sort();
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
    reflectBack(matrix, vectors, row * n);
  }
  return { values: diagonal.sort(), vectors };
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
