// Inside, everything is in bohr, hartree, femtoseconds, radians and unified atomic mass units.
// The constants are CODATA 2014, as in CONQUEST.

export const EV_PER_HARTREE = 27.21138602;
export const ANGSTROM_PER_BOHR = 0.52917721067;
export const JOULE_PER_EV = 1.6021766208e-19;
export const KILOGRAM_PER_DALTON = 1.66053904e-27;

export const GPA_PER_ATOMIC_PRESSURE = (EV_PER_HARTREE * JOULE_PER_EV * 1e21) / ANGSTROM_PER_BOHR ** 3;

/** How many of each unit make one internal unit of its dimension. */
const PER_INTERNAL_UNIT = {
  BOHR: 1,
  ANGSTROM: ANGSTROM_PER_BOHR,
  CUBIC_BOHR: 1,
  CUBIC_ANGSTROM: ANGSTROM_PER_BOHR ** 3,
  HARTREE: 1,
  RYDBERG: 2,
  EV: EV_PER_HARTREE,
  HARTREE_PER_BOHR: 1,
  EV_PER_ANGSTROM: EV_PER_HARTREE / ANGSTROM_PER_BOHR,
  RADIAN: 1,
  DEGREE: 180 / Math.PI,
  GPA: GPA_PER_ATOMIC_PRESSURE,
  EV_PER_CUBIC_ANGSTROM: EV_PER_HARTREE / ANGSTROM_PER_BOHR ** 3,
  COULOMB_PER_SQUARE_METRE: (JOULE_PER_EV * 1e20) / ANGSTROM_PER_BOHR ** 2,
  GRAM_PER_CUBIC_CENTIMETRE: (KILOGRAM_PER_DALTON * 1e27) / ANGSTROM_PER_BOHR ** 3,
} as const;

export type Unit = keyof typeof PER_INTERNAL_UNIT;
export type LengthUnit = 'ANGSTROM' | 'BOHR';
export type EnergyUnit = 'EV' | 'HARTREE' | 'RYDBERG';
export type ForceUnit = 'EV_PER_ANGSTROM' | 'HARTREE_PER_BOHR';
export type AngleUnit = 'DEGREE' | 'RADIAN';

/** An internal value, expressed in `unit`. */
export function toUnit(value: number, unit: Unit): number;
export function toUnit(value: number | null, unit: Unit): number | null;
export function toUnit(value: number | null, unit: Unit): number | null {
  return value === null ? null : value * PER_INTERNAL_UNIT[unit];
}

/** A value given in `unit`, in internal units. */
export function fromUnit(value: number, unit: Unit): number;
export function fromUnit(value: number | null, unit: Unit): number | null;
export function fromUnit(value: number | null, unit: Unit): number | null {
  return value === null ? null : value / PER_INTERNAL_UNIT[unit];
}

export function listToUnit(values: ArrayLike<number>, unit: Unit): number[] {
  const factor = PER_INTERNAL_UNIT[unit];
  return Array.from(values, (value) => value * factor);
}

export function cubed(unit: LengthUnit): Unit {
  return unit === 'BOHR' ? 'CUBIC_BOHR' : 'CUBIC_ANGSTROM';
}
