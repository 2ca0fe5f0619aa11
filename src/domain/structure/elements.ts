import { badInput } from '../errors.js';
import { fromUnit } from '../units.js';
import { ELEMENT_TABLE } from './element-table.js';

export interface ChemicalElement {
  readonly atomicNumber: number;
  readonly symbol: string;
  readonly name: string;
  readonly mass: number;
  /** In bohr. */
  readonly covalentRadius: number | null;
}

export const ELEMENTS: readonly ChemicalElement[] = ELEMENT_TABLE.map(([symbol, name, mass, radius], index) => ({
  atomicNumber: index + 1,
  symbol,
  name,
  mass,
  covalentRadius: fromUnit(radius, 'ANGSTROM'),
}));

const BY_SYMBOL = new Map(ELEMENTS.map((element) => [element.symbol.toLowerCase(), element]));

/** Whatever the case of the symbol. */
export function elementBySymbol(symbol: string): ChemicalElement | null {
  return BY_SYMBOL.get(symbol.toLowerCase()) ?? null;
}

export function elementByNumber(atomicNumber: number): ChemicalElement | null {
  return ELEMENTS[atomicNumber - 1] ?? null;
}

/** From americium on. A name such as `NH`, `CM` or `NO` hardly ever means one of these. */
export function isShortLived(element: ChemicalElement): boolean {
  return element.atomicNumber >= 95;
}

/** Masses get rounded, and hydrogen is often made heavy to allow a longer time step. */
export function massFits(element: ChemicalElement, mass: number): boolean {
  if (element.atomicNumber === 1) return mass >= 0.9 && mass <= 3.1;
  return Math.abs(mass - element.mass) <= Math.max(0.6, 0.005 * element.mass);
}

export function requireElement(symbol: string): ChemicalElement {
  const element = elementBySymbol(symbol.trim());
  if (!element) throw badInput(`"${symbol}" is not the symbol of an element.`);
  return element;
}
