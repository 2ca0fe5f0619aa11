// A small made-up run with Gaussian orbitals, and its wavefunctions summed the slow way.

const SIDES = [6, 7, 16];
/** In bohr. The first lies outside the cell. */
const ATOMS = [
  [-1, 8.5, 15],
  [2.5, 3, 0.5],
];
export const K_POINTS = [
  { k: [0, 0, 0], weight: 0.25 },
  { k: [0.3, -0.2, 0.1], weight: 0.75 },
];
const LS = [0, 0, 1, 2, 3];
export const LABELS = LS.flatMap((l, shell) => Array.from({ length: 2 * l + 1 }, (_, at) => ({ shell, l, m: at - l })));
export const BANDS = 2 * LABELS.length;
const CUTOFF = 5.5;

const radial = (shell: number, r: number) => Math.exp(-(1 + 0.1 * shell) * r * r);

/** In Ha; the Fermi level is 0, between bands 4 and 5. */
const energyOf = (spin: number, k: number, band: number) =>
  Number((0.05 * (band - 4.6) + 0.01 * k - 0.005 * spin).toFixed(10));

export function coefficientOf(spin: number, k: number, band: number, orbital: number) {
  const seed = 7.1 * spin + 3.3 * k + 1.7 * band * (orbital + 1);
  return [Math.sin(seed), Math.cos(2.3 * seed)].map((part) => part / Math.sqrt(BANDS));
}

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

function legendre(l: number, m: number, x: number): number {
  if (l < m) return 0;
  if (l === m) return (factorial(2 * m) / (2 ** m * factorial(m))) * (1 - x * x) ** (m / 2);
  return ((2 * l - 1) * x * legendre(l - 1, m, x) - (l + m - 1) * legendre(l - 2, m, x)) / (l - m);
}

/** r^l Y_lm from the polar angles. */
export function polarHarmonic(l: number, m: number, [x, y, z]: number[]) {
  const [r, phi, size] = [Math.hypot(x, y, z), Math.atan2(y, x), Math.abs(m)];
  const norm = Math.sqrt((((m ? 2 : 1) * (2 * l + 1)) / (4 * Math.PI)) * (factorial(l - size) / factorial(l + size)));
  return r ** l * norm * legendre(l, size, r ? z / r : 1) * (m < 0 ? Math.sin(size * phi) : Math.cos(size * phi));
}

export function bruteDensity(spin: number, k: number, band: number, point: readonly number[]) {
  let [re, im] = [0, 0];
  for (const [atom, position] of ATOMS.entries()) {
    for (let image = 0; image < 125; image++) {
      const site = position.map((value, axis) => value + SIDES[axis] * ((Math.floor(image / 5 ** axis) % 5) - 2));
      const d = site.map((value, axis) => point[axis] - value);
      if (Math.hypot(...d) >= CUTOFF) continue;
      const phase = site.reduce((sum, value, axis) => sum + value * K_POINTS[k - 1].k[axis], 0);
      for (const [at, { shell, l, m }] of LABELS.entries()) {
        const sign = m < 0 ? (-1) ** (m + 1) : 1;
        const value = sign * radial(shell, Math.hypot(...d)) * polarHarmonic(l, m, d);
        const [a, b] = coefficientOf(spin, k, band, atom * LABELS.length + at);
        re += value * (a * Math.cos(phase) - b * Math.sin(phase));
        im += value * (a * Math.sin(phase) + b * Math.cos(phase));
      }
    }
  }
  return re * re + im * im;
}

function ionFile() {
  const tables = LS.map((l, shell) => {
    const rows = Array.from({ length: 551 }, (_, at) => `${at / 100} ${radial(shell, at / 100)}`);
    return `${l} 4 1 0 0.0 #orbital\n551 0.01 ${CUTOFF}\n${rows.join('\n')}\n`;
  });
  return `Si\nSi\n14\n4.0\n28.0855\n0.0\n3 ${LS.length}\n0 0\n# PAOs\n${tables.join('')}`;
}

function eigenvaluesFile(spins: number[]) {
  const blocks = spins.flatMap((spin) =>
    K_POINTS.flatMap(({ k, weight }, at) => [
      `${at + 1} ${k.join(' ')} ${weight}`,
      ...Array.from({ length: BANDS }, (_, band) => `${band + 1} ${energyOf(spin, at + 1, band + 1)}`),
    ]),
  );
  return `# ${BANDS} eigenvalues 2 kpoints\n# Ef: ${spins.map(() => '0.0').join(' ')}\n${blocks.join('\n')}\n`;
}

type FortranRecord = { integer?: number; reals?: number[] };
export type Encoding = 'text' | 'little' | 'big';

function encode(records: FortranRecord[], encoding: Encoding) {
  if (encoding === 'text') {
    const lines = records.map(({ integer, reals = [] }) =>
      integer ? [integer, ...reals].join('  ') : `(${reals.join()})`,
    );
    return Buffer.from(lines.map((line) => `   ${line}\n`).join(''));
  }
  const little = encoding === 'little';
  return Buffer.concat(
    records.map(({ integer, reals = [] }) => {
      const length = (integer ? 4 : 0) + 8 * reals.length;
      const view = new DataView(new ArrayBuffer(length + 8));
      for (const at of [0, length + 4]) view.setInt32(at, length, little);
      if (integer) view.setInt32(4, integer, little);
      reals.forEach((value, at) => view.setFloat64((integer ? 8 : 4) + 8 * at, value, little));
      return Buffer.from(view.buffer);
    }),
  );
}

/** With S = 1 over the square of the coefficients' length, every state's weights sum to 1. */
export function weightOf(spin: number, k: number, band: number, orbitals: number[]) {
  const sum = (some: number[]) =>
    some.reduce((total, orbital) => total + Math.hypot(...coefficientOf(spin, k, band, orbital)) ** 2, 0);
  return sum(orbitals) / sum([...Array(BANDS).keys()]);
}

export function stateRun({
  encoding = 'little' as Encoding,
  spins = [0],
  /** The atoms of each process. */
  processes = [[1, 2]],
  /** The k-point of each block, with its bands. */
  blocks = [1, 2].map((k) => ({ k, bands: [1, 2, 3, 4, 5, 6] })),
  overlaps = true,
  settings = '',
} = {}) {
  const files: Record<string, string | Uint8Array> = {
    Conquest_input: `${settings}\nIO.Coordinates c.dat\nIO.FractionalAtomicCoords F\nGrid.PointsAlongX 6\nGrid.PointsAlongY 7\nGrid.PointsAlongZ 32\nSpin.SpinPolarised ${spins.length > 1 ? 'T' : 'F'}\n%block ChemicalSpeciesLabel\n1 28.0855 Si\n%endblock\n%block Si\nAtom.NumberOfSupports ${LABELS.length}\n%endblock\n`,
    'c.dat': `${SIDES[0]} 0 0\n0 ${SIDES[1]} 0\n0 0 ${SIDES[2]}\n2\n${ATOMS.map((atom) => `${atom.join(' ')} 1 T T T\n`).join('')}`,
    'Si.ion': ionFile(),
    'eigenvalues.dat': eigenvaluesFile(spins),
  };
  for (const tag of overlaps ? ['', 'Sij'] : ['']) {
    for (const spin of spins) {
      for (const [process, atoms] of processes.entries()) {
        const state = (k: number, band: number): FortranRecord[] => {
          const scale = tag ? weightOf(spin, k, band, [0]) / Math.hypot(...coefficientOf(spin, k, band, 0)) ** 2 : 1;
          const rows = (atom: number) =>
            LABELS.map((_, at) => ({
              reals: coefficientOf(spin, k, band, (atom - 1) * LABELS.length + at).map((part) => part * scale),
            }));
          const header = { integer: band, reals: [energyOf(spin, k, band)] };
          return [header, ...atoms.flatMap((atom) => [{ integer: atom }, ...rows(atom)])];
        };
        const records = blocks.flatMap(({ k, bands }) => [
          { integer: atoms.length },
          ...bands.flatMap((band) => state(k, band)),
        ]);
        files[`Process${tag}000000${process + 1}WF${spins.length > 1 ? spin + 1 : ''}.dat`] = encode(records, encoding);
      }
    }
  }
  return files;
}
