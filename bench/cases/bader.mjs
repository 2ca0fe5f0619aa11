import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { timeCommand } from '../support/measure.mjs';

const SIDE = 192;
const STEP = 0.15;
const MAX_MEGABYTES = 1000;

const RIGHT_ANGLED = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const SKEWED = [
  [1, 0, 0],
  [0.3, 0.95, 0],
  [0.2, 0.3, 0.93],
];

/** Atoms off the points of a 4 × 4 × `layers` lattice. Each has a density that ends at 6 bohr, as CONQUEST's do. */
function writeCube(path, axes, layers) {
  const cartesian = (indices) => [0, 1, 2].map((x) => STEP * indices.reduce((sum, n, at) => sum + n * axes[at][x], 0));
  const sites = Array.from({ length: 16 * layers }, (_, atom) =>
    [atom % 4, (atom >> 2) % 4, atom >> 4].map((n, axis) => (SIDE / 4) * n + 4 * Math.sin(7 * atom + axis)),
  );
  const values = new Float64Array(SIDE ** 3);
  const wrap = (index) => (index + SIDE) % SIDE;
  for (const [atom, site] of sites.entries()) {
    const [i0, j0, k0] = site.map((index) => Math.round(index) - 48);
    for (let i = i0; i <= i0 + 96; i++) {
      for (let j = j0; j <= j0 + 96; j++) {
        const [x, y, z] = cartesian([i - site[0], j - site[1], k0 - site[2]]);
        const [dx, dy, dz] = cartesian([0, 0, 1]);
        for (let k = 0; k <= 96; k++) {
          const r = Math.sqrt((x + k * dx) ** 2 + (y + k * dy) ** 2 + (z + k * dz) ** 2);
          if (r < 6)
            values[(wrap(i) * SIDE + wrap(j)) * SIDE + wrap(k0 + k)] +=
              (1 + (atom % 3)) * Math.exp(-r) * (1 - r / 6) ** 2;
        }
      }
    }
  }
  const file = openSync(path, 'w');
  const line = (...numbers) => writeSync(file, `${numbers.join(' ')}\n`);
  writeSync(file, `A density\nof atoms\n${sites.length} 0.0 0.0 0.0\n`);
  for (const axis of axes) line(SIDE, ...axis.map((x) => (STEP * x).toFixed(6)));
  for (const site of sites) line(14, '14.0', ...cartesian(site).map((x) => x.toFixed(6)));
  const field = (value, k) =>
    value
      .toExponential(5)
      .replace(/e(.)(\d)$/, 'E$10$2')
      .padStart(13) + (k % 6 === 5 ? '\n' : '');
  for (let at = 0; at < values.length; at += SIDE)
    writeSync(file, Array.from(values.subarray(at, at + SIDE), field).join(''));
  closeSync(file);
  return path;
}

export default function* bader(scratch) {
  for (const { name, axes, layers } of [
    { name: 'right-angled', axes: RIGHT_ANGLED, layers: 4 },
    { name: 'skewed', axes: SKEWED, layers: 4 },
    { name: 'a slab', axes: RIGHT_ANGLED, layers: 1 },
  ]) {
    const ours = timeCommand(['show', writeCube(join(scratch, 'density.cube'), axes, layers), 'bader']);
    if (ours.megabytes > MAX_MEGABYTES) throw new Error(`It took ${ours.megabytes} MB, and may take ${MAX_MEGABYTES}.`);
    yield { name: `Bader charges from a ${SIDE}³ cube file, ${name}, start-up included`, ours };
  }
}
