// AssemblyScript. An array is the address of its first byte, and a vector holds two neighbours in a row. The diagonal
// is kept apart and its places hold zero, so a vector at the end of a row may reach onto it.

function sumOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** a·b + c·d */
function plus(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** a·b − c·d */
function minus(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** w = A v, on the rows and columns from the byte `first`. Imaginary parts lie `im` bytes after the real ones. */
function multiply(im: usize, width: usize, first: usize, d: usize, v: usize, w: usize): void {
  for (let i = first, row = (first >> 3) * width; i < width; i += 8, row += width) {
    const vr = v128.load64_splat(v + i);
    const vi = v128.load64_splat(v + im + i);
    let sr = f64x2.splat(0);
    let si = sr;
    for (let j = first; j < i; j += 16) {
      const ar = v128.load(row + j);
      const ai = v128.load(row + im + j);
      const xr = v128.load(v + j);
      const xi = v128.load(v + im + j);
      sr = f64x2.add(sr, minus(ar, xr, ai, xi));
      si = f64x2.add(si, plus(ar, xi, ai, xr));
      v128.store(w + j, f64x2.add(v128.load(w + j), plus(ar, vr, ai, vi)));
      v128.store(w + width + j, f64x2.add(v128.load(w + width + j), minus(ar, vi, ai, vr)));
    }
    store<f64>(w + i, sumOf(sr) + load<f64>(d + i) * load<f64>(v + i));
    store<f64>(w + width + i, sumOf(si) + load<f64>(d + i) * load<f64>(v + im + i));
  }
}

/** A −= vw† + wv† */
function update(im: usize, width: usize, first: usize, d: usize, v: usize, w: usize): void {
  for (let i = first, row = (first >> 3) * width; i < width; i += 8, row += width) {
    const vr = v128.load64_splat(v + i);
    const vi = v128.load64_splat(v + im + i);
    const ur = v128.load64_splat(w + i);
    const ui = v128.load64_splat(w + width + i);
    for (let j = first; j < i; j += 16) {
      const xr = v128.load(v + j);
      const xi = v128.load(v + im + j);
      const yr = v128.load(w + j);
      const yi = v128.load(w + width + j);
      v128.store(row + j, f64x2.sub(v128.load(row + j), f64x2.add(plus(vr, yr, vi, yi), plus(ur, xr, ui, xi))));
      const imaginary = f64x2.add(minus(vi, yr, vr, yi), minus(ui, xr, ur, xi));
      v128.store(row + im + j, f64x2.sub(v128.load(row + im + j), imaginary));
    }
    store<f64>(row + i, 0);
    store<f64>(row + im + i, 0);
    store<f64>(d + i, load<f64>(d + i) - sumOf(plus(vr, ur, vi, ui)));
  }
}

/**
 * The memory holds n × n real parts, as many imaginary ones, and then room for the diagonal, the elements beside it,
 * n complex phases and 2n numbers of work. Right of the diagonal, row k is left with the v of its reflection, 1 − vv†.
 */
export function tridiagonalise(n: usize): void {
  const width: usize = 8 * n;
  const im = n * width;
  const d: usize = 2 * im;
  const beside = d + width;
  const phases = beside + width;
  const w = phases + 2 * width;
  for (let i: usize = 0; i < width; i += 8) {
    store<f64>(d + i, load<f64>(i * (n + 1)));
    store<f64>(i * (n + 1), 0);
    store<f64>(im + i * (n + 1), 0);
  }
  store<f64>(beside + width - 8, 0);
  store<f64>(phases, 1);
  store<f64>(phases, 0, 8);
  for (let k: usize = 0, first: usize = 8; first < width; k += 8, first += 8) {
    const v = k * n;
    let squares: f64 = 0;
    for (let i = first; i < width; i += 8) {
      const xr = load<f64>(i * n + k);
      const xi = load<f64>(im + i * n + k);
      store<f64>(v + i, xr);
      store<f64>(v + im + i, xi);
      squares += xr * xr + xi * xi;
    }
    const length = sqrt(squares);
    const xr = load<f64>(v + first);
    const xi = load<f64>(v + im + first);
    const size = sqrt(xr * xr + xi * xi);
    const pr = size > 1e-150 ? xr / size : 1.0;
    const pi = size > 1e-150 ? xi / size : 0.0;
    const qr = load<f64>(phases + 2 * k);
    const qi = load<f64>(phases + 2 * k, 8);
    store<f64>(beside + k, length);
    store<f64>(phases + 2 * first, qi * pi - qr * pr);
    store<f64>(phases + 2 * first, -qi * pr - qr * pi, 8);
    store<f64>(v + first, xr + pr * length);
    store<f64>(v + im + first, xi + pi * length);
    const factor = length > 1e-140 ? 1 / sqrt(length * (length + size)) : 0.0;
    for (let i = first; i < width; i += 8) {
      store<f64>(v + i, factor * load<f64>(v + i));
      store<f64>(v + im + i, factor * load<f64>(v + im + i));
    }
    multiply(im, width, first, d, v, w);
    let half: f64 = 0;
    for (let i = first; i < width; i += 8)
      half += 0.5 * (load<f64>(v + i) * load<f64>(w + i) + load<f64>(v + im + i) * load<f64>(w + width + i));
    for (let i = first; i < width; i += 8) {
      store<f64>(w + i, load<f64>(w + i) - half * load<f64>(v + i));
      store<f64>(w + width + i, load<f64>(w + width + i) - half * load<f64>(v + im + i));
    }
    update(im, width, first, d, v, w);
  }
}
