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

export function radix2(x: usize, y: usize, m: usize, row: usize, roots: usize, step: usize): void {
  const gap = m * row;
  for (let p: usize = 0; p < m; p++, y += row) {
    const w1 = roots + p * step;
    for (const end = x + row; x < end; x += COMPLEX_BYTES, y += COMPLEX_BYTES) {
      const a = read(x);
      const b = read(x + gap);
      write(y, plus(a, b));
      write(y + row, times(minus(a, b), w1));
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
      write(y + row, times(plus(even, odd), w1));
      write(y + 2 * row, times(minus(even, odd), w2));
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
      write(y + row, times(plus(even, odd), w1));
      write(y + 2 * row, times(minus(sumAc, sumBd), w2));
      write(y + 3 * row, times(minus(even, odd), w3));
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
      write(y + row, times(plus(even1, odd1), roots + w));
      write(y + 4 * row, times(minus(even1, odd1), roots + 4 * w));
      const even2 = plus(a, plus(scaled(sum1, cosine2), scaled(sum2, cosine1)));
      const odd2 = minus(scaled(difference1, sine2), scaled(difference2, sine1));
      write(y + 2 * row, times(plus(even2, odd2), roots + 2 * w));
      write(y + 3 * row, times(minus(even2, odd2), roots + 3 * w));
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
