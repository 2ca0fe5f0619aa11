import { badInput } from '../errors.js';

/** How finely a projection is split: not at all, by l, or by l and m. */
export const RESOLUTIONS = ['ATOM', 'L', 'LM'] as const;
export type Resolution = (typeof RESOLUTIONS)[number];

/** A whole shell where `m` is null, and the whole atom where `l` is too. */
export interface Orbital {
  readonly l: number | null;
  readonly m: number | null;
}

export interface OrbitalChoice {
  readonly l?: number | null;
  readonly m?: number | null;
  /** In place of `l` and `m`. */
  readonly orbitals?: readonly string[] | null;
}

export const WHOLE_ATOM: Orbital = { l: null, m: null };

const SHELLS = 'spdfghi';

/** CONQUEST's real harmonics, with m from −l to l. */
const HARMONICS = [
  ['s'],
  ['p_y', 'p_z', 'p_x'],
  ['d_xy', 'd_yz', 'd_z2', 'd_xz', 'd_x2-y2'],
  ['f_y(3x2-y2)', 'f_xyz', 'f_yz2', 'f_z3', 'f_xz2', 'f_z(x2-y2)', 'f_x(x2-3y2)'],
];
const OTHER_SPELLINGS: Readonly<Record<string, string>> = { d3z2r2: 'dz2', dz2r2: 'dz2', dzx: 'dxz', dx2: 'dx2y2' };

function folded(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');
}

export function orbitalName({ l, m }: Orbital): string {
  if (l === null) return 'total';
  return m === null ? SHELLS[l] : (HARMONICS[l]?.[l + m] ?? `${SHELLS[l]}(m=${m})`);
}

/** The columns of a resolution after the total, in the order of PostProcessCQ's files. */
export function orbitalsUpTo(maxL: number, resolution: Resolution): Orbital[] {
  return Array.from({ length: resolution === 'ATOM' ? 0 : maxL + 1 }, (_, l): Orbital[] =>
    resolution === 'L' ? [{ l, m: null }] : Array.from({ length: 2 * l + 1 }, (_unused, at) => ({ l, m: at - l })),
  ).flat();
}

/** Every name that a resolution can serve. */
export function orbitalNames(maxL: number, resolution: Resolution): string[] {
  const named = Math.min(maxL, HARMONICS.length - 1);
  const shells = orbitalsUpTo(named, resolution === 'LM' ? 'L' : resolution);
  return [...new Set([...shells, ...orbitalsUpTo(named, resolution)].map(orbitalName))];
}

function orbitalNamed(name: string): Orbital {
  const key = folded(name);
  const known = [...orbitalsUpTo(3, 'L'), ...orbitalsUpTo(3, 'LM')];
  const found = known.find((orbital) => [key, OTHER_SPELLINGS[key]].includes(folded(orbitalName(orbital))));
  if (!found) throw badInput(`"${name}" names no orbital. Choose from ${orbitalNames(3, 'LM').join(', ')}.`);
  return found;
}

/** The orbitals to sum over, none of them twice. */
export function chosenOrbitals({ l = null, m = null, orbitals }: OrbitalChoice): Orbital[] {
  if (orbitals) {
    if (l !== null || m !== null) throw badInput('Give either `orbitals`, or `l` and `m`.');
    if (orbitals.length === 0) throw badInput('Name at least one orbital, or leave `orbitals` out.');
    const named = [...new Map(orbitals.map(orbitalNamed).map((each) => [orbitalName(each), each])).values()];
    return named.filter((each) => each.m === null || !named.some((shell) => shell.l === each.l && shell.m === null));
  }
  if (l === null && m !== null) throw badInput('`m` needs an `l`.');
  if (l !== null && SHELLS[l] === undefined) throw badInput(`\`l\` has to be from 0 to ${SHELLS.length - 1}.`);
  if (l !== null && m !== null && Math.abs(m) > l) throw badInput(`With l = ${l}, \`m\` has to be from ${-l} to ${l}.`);
  return [{ l, m: l === 0 ? null : m }];
}

/** The least that can serve these orbitals. */
export function resolutionFor(orbitals: readonly Orbital[]): Resolution {
  return orbitals.some(({ m }) => m !== null) ? 'LM' : orbitals.some(({ l }) => l !== null) ? 'L' : 'ATOM';
}

export function isAsFine(resolution: Resolution, needed: Resolution): boolean {
  return RESOLUTIONS.indexOf(resolution) >= RESOLUTIONS.indexOf(needed);
}
