import type { Vector } from '../math/vector.js';

/** The (l, m) of each real orbital, as `solidHarmonics` counts them. */
export const PURE_ORBITALS = {
  S: [0, 0],
  PX: [1, 1],
  PY: [1, -1],
  PZ: [1, 0],
  DXY: [2, -2],
  DYZ: [2, -1],
  DZ2: [2, 0],
  DXZ: [2, 1],
  DX2_Y2: [2, 2],
} as const;
export type PureOrbital = keyof typeof PURE_ORBITALS;

/** Parts of p to one of s. Each points along +z. */
export const HYBRIDS = { SP: 1, SP2: 2, SP3: 3 } as const;

/** Orbitals that are equally occupied, and whose densities add. */
export const SHELLS = {
  P_SHELL: ['PX', 'PY', 'PZ'],
  D_SHELL: ['DXY', 'DYZ', 'DZ2', 'DXZ', 'DX2_Y2'],
  T2G: ['DXY', 'DYZ', 'DXZ'],
  EG: ['DZ2', 'DX2_Y2'],
} as const;

export type OrbitalShape = PureOrbital | keyof typeof HYBRIDS | keyof typeof SHELLS;
export const ORBITAL_SHAPES = [PURE_ORBITALS, HYBRIDS, SHELLS].flatMap(Object.keys) as OrbitalShape[];

export const MODEL_KINDS = ['DENSITY', 'SPIN_DENSITY', 'WAVEFUNCTION'] as const;
export type ModelKind = (typeof MODEL_KINDS)[number];

export const ORBITAL_PROPERTIES = [
  'AMPLITUDE',
  'EFFECTIVE_CHARGE',
  'WIDTH',
  'SHIFT',
  'ROTATION',
  'COEFFICIENT',
  'PHASE',
] as const;
export type OrbitalProperty = (typeof ORBITAL_PROPERTIES)[number];

export interface OrbitalTerm {
  readonly shape: PureOrbital;
  readonly coefficient: number;
  readonly phase?: number | null;
  readonly n?: number | null;
}

/** One orbital, on one site or on several. Lengths are in bohr, angles in radians, and atoms count from 1. */
export interface Orbital {
  /** Either these, or `centre`. */
  readonly atoms?: readonly number[] | null;
  readonly centre?: Vector | null;
  readonly shift?: Vector | null;
  /** Either this or `mix`; S with neither. */
  readonly shape?: OrbitalShape | null;
  readonly mix?: readonly OrbitalTerm[] | null;
  /** This makes it hydrogen-like, and `width` a Gaussian. */
  readonly effectiveCharge?: number | null;
  readonly n?: number | null;
  /** σ in r^l·exp(−r²/4σ²): the standard deviation of an s orbital's density. */
  readonly width?: number | null;
  /** It multiplies the normalised density, or the normalised wavefunction. 1 if left out. */
  readonly amplitude?: number | null;
  /** Orbitals with the same number add coherently, as Σ sign·√amplitude·φ. */
  readonly molecularOrbital?: number | null;
  /** 1 or −1 for each site, or one for all. They count only where wavefunctions add. */
  readonly signs?: readonly number[] | null;
  readonly spin?: 'UP' | 'DOWN' | null;
  /** Its local frame. */
  readonly zAxis?: Vector | null;
  readonly xAxis?: Vector | null;
  /** About the x, y and z of that frame. The turn about z comes first, and that about x last. */
  readonly rotation?: Vector | null;
  /** What a fit may change, in place of the fit's own list. */
  readonly vary?: readonly OrbitalProperty[] | null;
}
