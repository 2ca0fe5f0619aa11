import { EV_PER_HARTREE } from '../../src/domain/units.js';

export const EV = EV_PER_HARTREE;

/** `spins[spin][k]` lists the energies in Ha. */
export function eigenvaluesText(spins: number[][][], fermi: number[], vectors?: number[][], weights?: number[]) {
  const count = spins[0].length;
  const column = (value: number, width: number, decimals = 0) => value.toFixed(decimals).padStart(width);
  const rows = spins.flatMap((points) =>
    points.flatMap((energies, k) => [
      column(k + 1, 6) +
        (vectors?.[k] ?? [0.01 * k * k, 0.1, 0]).map((value) => column(value, 12, 5)).join('') +
        column(weights?.[k] ?? 1 / count, 17, 10),
      ...energies.map((energy, band) => column(band + 1, 6) + column(energy, 18, 10)),
    ]),
  );
  const levels = fermi.map((level) => column(level, 18, 10)).join('');
  return `#  ${spins[0][0].length} eigenvalues ${count} kpoints\n# Ef: ${levels}\n# Format\n${rows.join('\n')}\n`;
}

/** A block for each spin, as its Fermi level and its rows, in eV. */
export function dosText(...spins: [fermi: number, rows: (number | string)[][]][]) {
  return spins
    .map(
      ([fermi, rows], spin) =>
        `# Spin ${spin + 1}\n# Original Fermi-level: ${fermi} eV\n# DOS shifted relative to Fermi-level\n${rows.map((row) => row.join(' ')).join('\n')}\n&\n`,
    )
    .join('');
}

export const atomFile = (atom: number, kind = '') => `Atom${String(atom).padStart(7, '0')}DOS${kind}.dat`;

export function worst(ours: ArrayLike<number>, theirs: ArrayLike<number>) {
  if (ours.length !== theirs.length) return Infinity;
  return Array.from(ours).reduce((most, value, at) => Math.max(most, Math.abs(value - theirs[at])), 0);
}
