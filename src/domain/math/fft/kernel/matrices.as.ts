// Steps between the transforms. Matrices are stored row by row, and go from x to y.

import { COMPLEX_BYTES, FACTOR_BYTES, minus, plus, read, scaled, swapped, times, write } from './complex.as';

const REAL_BYTES: usize = 8;

/** Multiplies each row by its own factor. y may be x. */
export function scaleRows(x: usize, y: usize, rows: usize, columns: usize, factors: usize): void {
  for (let i: usize = 0; i < rows; i++, factors += FACTOR_BYTES) {
    for (const end = x + columns * COMPLEX_BYTES; x < end; x += COMPLEX_BYTES, y += COMPLEX_BYTES) {
      write(y, times(read(x), factors));
    }
  }
}

export function transpose(x: usize, y: usize, rows: usize, columns: usize): void {
  for (let i: usize = 0; i < rows; i++) {
    for (let j: usize = 0; j < columns; j++, x += COMPLEX_BYTES) write(y + (j * rows + i) * COMPLEX_BYTES, read(x));
  }
}

/** Makes one complex column of each two real rows of length n, so that one transform serves both. */
export function pairRows(x: usize, y: usize, pairs: usize, n: usize): void {
  const row = n * REAL_BYTES;
  for (let pair: usize = 0; pair < pairs; pair++, x += row) {
    let to = y + pair * COMPLEX_BYTES;
    for (const end = x + row; x < end; x += REAL_BYTES, to += pairs * COMPLEX_BYTES) {
      write(to, v128.load64_lane(x + row, v128.load64_zero(x), 1));
    }
  }
}

/**
 * Undoes `pairRows` after the transform: each column Z gives the rows (Z(k) + Z*(−k)) / 2 and (Z(k) − Z*(−k)) / 2i,
 * for k from 0 to n / 2.
 */
export function splitColumns(x: usize, y: usize, pairs: usize, n: usize): void {
  const half = f64x2.splat(0.5);
  const halfConjugate = f64x2(0.5, -0.5);
  const conjugate = f64x2(1, -1);
  const rowIn = pairs * COMPLEX_BYTES;
  const rowOut = (n / 2 + 1) * COMPLEX_BYTES;
  for (let pair: usize = 0; pair < pairs; pair++, x += COMPLEX_BYTES, y += rowOut) {
    for (let k: usize = 0; k * 2 <= n; k++, y += COMPLEX_BYTES) {
      const z = read(x + k * rowIn);
      const mirror = scaled(read(x + (k ? n - k : 0) * rowIn), conjugate);
      write(y, scaled(plus(z, mirror), half));
      write(y + rowOut, scaled(swapped(minus(z, mirror)), halfConjugate));
    }
  }
}
