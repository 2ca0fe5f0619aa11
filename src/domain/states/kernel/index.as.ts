// AssemblyScript. A vector holds the real or the imaginary parts of two points, and an array is the address of its
// first byte. A tile is the real parts of 8 points, then their imaginary parts.

const TILE_BYTES: usize = 128;
const OFFSET_BYTES: usize = 4;

/** Re of z·c, for the pair of points whose real parts are at `pair`. */
function realPart(pair: usize, cRe: v128, cIm: v128): v128 {
  return f64x2.sub(f64x2.mul(v128.load(pair), cRe), f64x2.mul(v128.load(pair, 64), cIm));
}

function imaginaryPart(pair: usize, cRe: v128, cIm: v128): v128 {
  return f64x2.add(f64x2.mul(v128.load(pair), cIm), f64x2.mul(v128.load(pair, 64), cRe));
}

/** The eight sums are named one by one, so that they stay in registers. */
export function combine(table: usize, offsets: usize, offsetsEnd: usize, coefficients: usize, psi: usize): void {
  const zero = f64x2.splat(0);
  let re0 = zero;
  let re1 = zero;
  let re2 = zero;
  let re3 = zero;
  let im0 = zero;
  let im1 = zero;
  let im2 = zero;
  let im3 = zero;
  for (; offsets < offsetsEnd; offsets += OFFSET_BYTES, table += TILE_BYTES) {
    const coefficient = coefficients + load<u32>(offsets);
    const cRe = v128.load64_splat(coefficient);
    const cIm = v128.load64_splat(coefficient, 8);
    re0 = f64x2.add(re0, realPart(table, cRe, cIm));
    im0 = f64x2.add(im0, imaginaryPart(table, cRe, cIm));
    re1 = f64x2.add(re1, realPart(table + 16, cRe, cIm));
    im1 = f64x2.add(im1, imaginaryPart(table + 16, cRe, cIm));
    re2 = f64x2.add(re2, realPart(table + 32, cRe, cIm));
    im2 = f64x2.add(im2, imaginaryPart(table + 32, cRe, cIm));
    re3 = f64x2.add(re3, realPart(table + 48, cRe, cIm));
    im3 = f64x2.add(im3, imaginaryPart(table + 48, cRe, cIm));
  }
  v128.store(psi, re0);
  v128.store(psi, re1, 16);
  v128.store(psi, re2, 32);
  v128.store(psi, re3, 48);
  v128.store(psi, im0, 64);
  v128.store(psi, im1, 80);
  v128.store(psi, im2, 96);
  v128.store(psi, im3, 112);
}
