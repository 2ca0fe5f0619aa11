// AssemblyScript. A complex number is one SIMD vector, (re, im), and an array is the address of its first byte.

export type Complex = v128;

export const COMPLEX_BYTES: usize = 16;
/** A factor c + is is stored as the two vectors (c, c) and (−s, s), which is how `times` needs it. */
export const FACTOR_BYTES: usize = 32;

export function read(at: usize): Complex {
  return v128.load(at);
}

export function write(at: usize, z: Complex): void {
  v128.store(at, z);
}

export function plus(a: Complex, b: Complex): Complex {
  return f64x2.add(a, b);
}

export function minus(a: Complex, b: Complex): Complex {
  return f64x2.sub(a, b);
}

/** `real` has the same number in both lanes. */
export function scaled(z: Complex, real: v128): Complex {
  return f64x2.mul(z, real);
}

export function swapped(z: Complex): Complex {
  return v128.shuffle<f64>(z, z, 1, 0);
}

export function times(z: Complex, factor: usize): Complex {
  return f64x2.add(f64x2.mul(z, v128.load(factor)), f64x2.mul(swapped(z), v128.load(factor, 16)));
}
