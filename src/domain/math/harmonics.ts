export const HIGHEST_L = 3;

const norm = (fraction: number): number => Math.sqrt(fraction / Math.PI);

const S = norm(1 / 4);
const P = norm(3 / 4);
const D0 = norm(5 / 16);
const D1 = norm(15 / 4);
const F0 = norm(7 / 16);
const F1 = norm(21 / 32);
const F2 = norm(105 / 4);
const F3 = norm(35 / 32);

/** Where `solidHarmonics` puts (l, m). */
export function harmonicIndex(l: number, m: number): number {
  return l * (l + 1) + m;
}

/**
 * The real solid harmonics r^l Y_lm of every l up to `highestL`, with Y normalised on the unit sphere and no
 * Condon-Shortley sign. By rising m they go as p: y, z, x; d: xy, yz, 3z² − r², xz, x² − y²;
 * f: y(3x² − y²), xyz, y(5z² − r²), z(5z² − 3r²), x(5z² − r²), z(x² − y²), x(x² − 3y²).
 */
export function solidHarmonics(
  highestL: number,
  x: number,
  y: number,
  z: number,
  target: Float64Array = new Float64Array((highestL + 1) ** 2),
): Float64Array {
  if (highestL > HIGHEST_L) throw new RangeError(`harmonics end at l = ${HIGHEST_L}`);
  target[0] = S;
  if (highestL < 1) return target;
  target[1] = P * y;
  target[2] = P * z;
  target[3] = P * x;
  if (highestL < 2) return target;
  const xx = x * x;
  const yy = y * y;
  const zz = z * z;
  target[4] = D1 * x * y;
  target[5] = D1 * y * z;
  target[6] = D0 * (2 * zz - xx - yy);
  target[7] = D1 * x * z;
  target[8] = (D1 / 2) * (xx - yy);
  if (highestL < 3) return target;
  target[9] = F3 * y * (3 * xx - yy);
  target[10] = F2 * x * y * z;
  target[11] = F1 * y * (4 * zz - xx - yy);
  target[12] = F0 * z * (2 * zz - 3 * xx - 3 * yy);
  target[13] = F1 * x * (4 * zz - xx - yy);
  target[14] = (F2 / 2) * z * (xx - yy);
  target[15] = F3 * x * (xx - 3 * yy);
  return target;
}
