// Stockham passes, which need no reordering afterwards. A pass of radix r takes r·m rows of `row` bytes from x. It
// transforms the rows p, p + m, … p + (r − 1)m, multiplies result j by root p·j of order r·m, and writes it to row
// r·p + j of y. What is left is a transform of m rows that are r times as long.
//
// `roots` is a table of factors, and `step` the bytes from one root of order r·m to the next.

import { COMPLEX_BYTES, minus, plus, read, scaled, swapped, times, write } from './complex.as';

/** swapped(z) · turn(s) is −i·s·z. */
function turn(sine: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(sine), 1, -sine);
}

/** Writes a result times its root. Those of the first row, which is all that the last pass has, are 1. */
function put(at: usize, z: v128, root: usize, p: usize): void {
  write(at, p ? times(z, root) : z);
}

export function radix2(x: usize, y: usize, m: usize, row: usize, roots: usize, step: usize): void {
  const gap = m * row;
  for (let p: usize = 0; p < m; p++, y += row) {
    const w1 = roots + p * step;
    for (const end = x + row; x < end; x += COMPLEX_BYTES, y += COMPLEX_BYTES) {
      const a = read(x);
      const b = read(x + gap);
      write(y, plus(a, b));
      put(y + row, minus(a, b), w1, p);
    }
  }
}

export function radix3(x: usize, y: usize, m: usize, row: usize, roots: usize, step: usize): void {
  const gap = m * row;
  const cosine = v128.load(roots + m * step);
  const sine = v128.load(roots + m * step, 16);
  for (let p: usize = 0; p < m; p++, y += 2 * row) {
    const w1 = roots + p * step;
    const w2 = w1 + p * step;
    for (const end = x + row; x < end; x += COMPLEX_BYTES, y += COMPLEX_BYTES) {
      const a = read(x);
      const b = read(x + gap);
      const c = read(x + 2 * gap);
      const sum = plus(b, c);
      const even = plus(a, scaled(sum, cosine));
      const odd = scaled(swapped(minus(b, c)), sine);
      write(y, plus(a, sum));
      put(y + row, plus(even, odd), w1, p);
      put(y + 2 * row, minus(even, odd), w2, p);
    }
  }
}

export function radix4(x: usize, y: usize, m: usize, row: usize, roots: usize, step: usize): void {
  const gap = m * row;
  const quarter = turn(1);
  for (let p: usize = 0; p < m; p++, y += 3 * row) {
    const w1 = roots + p * step;
    const w2 = w1 + p * step;
    const w3 = w2 + p * step;
    for (const end = x + row; x < end; x += COMPLEX_BYTES, y += COMPLEX_BYTES) {
      const a = read(x);
      const b = read(x + gap);
      const c = read(x + 2 * gap);
      const d = read(x + 3 * gap);
      const sumAc = plus(a, c);
      const sumBd = plus(b, d);
      const even = minus(a, c);
      const odd = scaled(swapped(minus(b, d)), quarter);
      write(y, plus(sumAc, sumBd));
      put(y + row, plus(even, odd), w1, p);
      put(y + 2 * row, minus(sumAc, sumBd), w2, p);
      put(y + 3 * row, minus(even, odd), w3, p);
    }
  }
}

export function radix5(x: usize, y: usize, m: usize, row: usize, roots: usize, step: usize): void {
  const gap = m * row;
  const cosine1 = v128.load(roots + m * step);
  const sine1 = v128.load(roots + m * step, 16);
  const cosine2 = v128.load(roots + 2 * m * step);
  const sine2 = v128.load(roots + 2 * m * step, 16);
  for (let p: usize = 0; p < m; p++, y += 4 * row) {
    const w = p * step;
    for (const end = x + row; x < end; x += COMPLEX_BYTES, y += COMPLEX_BYTES) {
      const a = read(x);
      const b = read(x + gap);
      const c = read(x + 2 * gap);
      const d = read(x + 3 * gap);
      const e = read(x + 4 * gap);
      const sum1 = plus(b, e);
      const sum2 = plus(c, d);
      const difference1 = swapped(minus(b, e));
      const difference2 = swapped(minus(c, d));
      write(y, plus(a, plus(sum1, sum2)));
      const even1 = plus(a, plus(scaled(sum1, cosine1), scaled(sum2, cosine2)));
      const odd1 = plus(scaled(difference1, sine1), scaled(difference2, sine2));
      put(y + row, plus(even1, odd1), roots + w, p);
      put(y + 4 * row, minus(even1, odd1), roots + 4 * w, p);
      const even2 = plus(a, plus(scaled(sum1, cosine2), scaled(sum2, cosine1)));
      const odd2 = minus(scaled(difference1, sine2), scaled(difference2, sine1));
      put(y + 2 * row, plus(even2, odd2), roots + 2 * w, p);
      put(y + 3 * row, minus(even2, odd2), roots + 3 * w, p);
    }
  }
}

/** Two transforms of 3, on rows 0, 2, 4 and 3, 5, 1: as 2 and 3 share no factor, no root comes between the steps. */
export function radix6(x: usize, y: usize, m: usize, row: usize, roots: usize, step: usize): void {
  const gap = m * row;
  const cosine = v128.load(roots + 2 * m * step);
  const sine = v128.load(roots + 2 * m * step, 16);
  for (let p: usize = 0; p < m; p++, y += 5 * row) {
    const w = p * step;
    for (const end = x + row; x < end; x += COMPLEX_BYTES, y += COMPLEX_BYTES) {
      const a = read(x);
      const d = read(x + 3 * gap);
      const c = read(x + 2 * gap);
      const f = read(x + 5 * gap);
      const e = read(x + 4 * gap);
      const b = read(x + gap);
      const sum0 = plus(a, d);
      const sum1 = plus(c, f);
      const sum2 = plus(e, b);
      const rest0 = minus(a, d);
      const rest1 = minus(c, f);
      const rest2 = minus(e, b);
      const sums = plus(sum1, sum2);
      const sumEven = plus(sum0, scaled(sums, cosine));
      const sumOdd = scaled(swapped(minus(sum1, sum2)), sine);
      write(y, plus(sum0, sums));
      put(y + 4 * row, plus(sumEven, sumOdd), roots + 4 * w, p);
      put(y + 2 * row, minus(sumEven, sumOdd), roots + 2 * w, p);
      const rests = plus(rest1, rest2);
      const restEven = plus(rest0, scaled(rests, cosine));
      const restOdd = scaled(swapped(minus(rest1, rest2)), sine);
      put(y + 3 * row, plus(rest0, rests), roots + 3 * w, p);
      put(y + row, plus(restEven, restOdd), roots + w, p);
      put(y + 5 * row, minus(restEven, restOdd), roots + 5 * w, p);
    }
  }
}

/** A transform of 4 for the even results and one for the odd, on the sums and the differences of opposite rows. */
export function radix8(x: usize, y: usize, m: usize, row: usize, roots: usize, step: usize): void {
  const gap = m * row;
  const quarter = turn(1);
  const eighth = v128.load(roots + m * step);
  for (let p: usize = 0; p < m; p++, y += 7 * row) {
    const w = p * step;
    for (const end = x + row; x < end; x += COMPLEX_BYTES, y += COMPLEX_BYTES) {
      const a = read(x);
      const e = read(x + 4 * gap);
      const c = read(x + 2 * gap);
      const g = read(x + 6 * gap);
      const sum02 = plus(plus(a, e), plus(c, g));
      const even = minus(plus(a, e), plus(c, g));
      const rest0 = minus(a, e);
      const rest2 = scaled(swapped(minus(c, g)), quarter);
      const b = read(x + gap);
      const f = read(x + 5 * gap);
      const d = read(x + 3 * gap);
      const h = read(x + 7 * gap);
      const sum13 = plus(plus(b, f), plus(d, h));
      const odd = scaled(swapped(minus(plus(b, f), plus(d, h))), quarter);
      const along = scaled(minus(minus(b, f), minus(d, h)), eighth);
      const across = scaled(swapped(plus(minus(b, f), minus(d, h))), f64x2.mul(quarter, eighth));
      write(y, plus(sum02, sum13));
      put(y + 4 * row, minus(sum02, sum13), roots + 4 * w, p);
      put(y + 2 * row, plus(even, odd), roots + 2 * w, p);
      put(y + 6 * row, minus(even, odd), roots + 6 * w, p);
      put(y + row, plus(plus(rest0, along), plus(rest2, across)), roots + w, p);
      put(y + 7 * row, minus(plus(rest0, along), plus(rest2, across)), roots + 7 * w, p);
      put(y + 5 * row, plus(minus(rest0, along), minus(rest2, across)), roots + 5 * w, p);
      put(y + 3 * row, minus(minus(rest0, along), minus(rest2, across)), roots + 3 * w, p);
    }
  }
}

/** For any odd r. Results j and r − j share their products. */
export function radixOdd(x: usize, y: usize, m: usize, row: usize, roots: usize, step: usize, r: usize): void {
  const gap = m * row;
  for (let p: usize = 0; p < m; p++, y += (r - 1) * row) {
    for (const end = x + row; x < end; x += COMPLEX_BYTES, y += COMPLEX_BYTES) {
      let total = read(x);
      for (let j: usize = 1; j * 2 < r; j++) {
        let even = read(x);
        let odd = f64x2.splat(0);
        for (let k: usize = 1, power = j; k * 2 < r; k++, power += power + j < r ? j : j - r) {
          const a = read(x + k * gap);
          const b = read(x + (r - k) * gap);
          const root = roots + power * m * step;
          even = plus(even, scaled(plus(a, b), v128.load(root)));
          odd = plus(odd, scaled(swapped(minus(a, b)), v128.load(root, 16)));
        }
        total = plus(total, plus(read(x + j * gap), read(x + (r - j) * gap)));
        write(y + j * row, times(plus(even, odd), roots + p * j * step));
        write(y + (r - j) * row, times(minus(even, odd), roots + p * (r - j) * step));
      }
      write(y, total);
    }
  }
}
