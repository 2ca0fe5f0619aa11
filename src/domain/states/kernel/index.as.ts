// AssemblyScript. An array is the address of its first byte, and a vector holds the values at two points.
//
// A complex product takes three real ones: for (a + ib)(c + id), those are ac, bd and (a + b)(c + d). So a table of
// Bloch sums and a state's coefficients each have three parts: the real, the imaginary, and their sum. A table holds
// the rows of each part in turn for a tile of 16 points, which stay in the cache for all states, then the next tile.

const TILE_BYTES: usize = 128;
const PART_BYTES: usize = 8;
const PRODUCTS = memory.data(3 * <i32>TILE_BYTES, 16);

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** Σⱼ row j of `table` × the number at `coefficients + offsets[j]`. The sums are named, so that they stay in registers. */
function combine(table: usize, offsets: usize, rows: usize, coefficients: usize, result: usize): void {
  const zero = f64x2.splat(0);
  let s0 = zero;
  let s1 = zero;
  let s2 = zero;
  let s3 = zero;
  let s4 = zero;
  let s5 = zero;
  let s6 = zero;
  let s7 = zero;
  for (const end = offsets + 4 * rows; offsets < end; offsets += 4, table += TILE_BYTES) {
    const factor = v128.load64_splat(coefficients + load<u32>(offsets));
    s0 = plusProduct(s0, v128.load(table, 0), factor);
    s1 = plusProduct(s1, v128.load(table, 16), factor);
    s2 = plusProduct(s2, v128.load(table, 32), factor);
    s3 = plusProduct(s3, v128.load(table, 48), factor);
    s4 = plusProduct(s4, v128.load(table, 64), factor);
    s5 = plusProduct(s5, v128.load(table, 80), factor);
    s6 = plusProduct(s6, v128.load(table, 96), factor);
    s7 = plusProduct(s7, v128.load(table, 112), factor);
  }
  v128.store(result, s0, 0);
  v128.store(result, s1, 16);
  v128.store(result, s2, 32);
  v128.store(result, s3, 48);
  v128.store(result, s4, 64);
  v128.store(result, s5, 80);
  v128.store(result, s6, 96);
  v128.store(result, s7, 112);
}

/** Adds factor × |ψ|² at the points of a tile to `sums`. */
export function addDensity(
  table: usize,
  offsets: usize,
  rows: usize,
  coefficients: usize,
  factor: f64,
  sums: usize,
): void {
  for (let part: usize = 0; part < 3; part++)
    combine(
      table + part * rows * TILE_BYTES,
      offsets,
      rows,
      coefficients + part * PART_BYTES,
      PRODUCTS + part * TILE_BYTES,
    );
  for (let at: usize = 0; at < TILE_BYTES; at += 16) {
    const ac = v128.load(PRODUCTS + at);
    const bd = v128.load(PRODUCTS + at + TILE_BYTES);
    const re = f64x2.sub(ac, bd);
    const im = f64x2.sub(v128.load(PRODUCTS + at + 2 * TILE_BYTES), f64x2.add(ac, bd));
    const density = f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im));
    v128.store(sums + at, plusProduct(v128.load(sums + at), density, f64x2.splat(factor)));
  }
}

/** Adds a phase times one orbital's `values` on a tile to its row of a table, whose parts are `partBytes` apart. */
export function addOrbital(row: usize, partBytes: usize, values: usize, cos: f64, sin: f64): void {
  for (let at: usize = 0; at < TILE_BYTES; at += 16) {
    const value = v128.load(values + at);
    const re = plusProduct(v128.load(row + at), value, f64x2.splat(cos));
    const im = plusProduct(v128.load(row + at + partBytes), value, f64x2.splat(sin));
    v128.store(row + at, re);
    v128.store(row + at + partBytes, im);
    v128.store(row + at + 2 * partBytes, f64x2.add(re, im));
  }
}

/** Adds a weighted sum of `rows` peaks on one tile to each of `count` curves. A curve's weights are 8 bytes after the last's. */
export function addPeaks(
  table: usize,
  offsets: usize,
  rows: usize,
  weights: usize,
  count: usize,
  sums: usize,
  curveBytes: usize,
): void {
  for (const end = weights + 8 * count; weights < end; weights += 8, sums += curveBytes) {
    combine(table, offsets, rows, weights, PRODUCTS);
    for (let at: usize = 0; at < TILE_BYTES; at += 16)
      v128.store(sums + at, f64x2.add(v128.load(sums + at), v128.load(PRODUCTS + at)));
  }
}
