import type { SiteImage } from '../../../domain/exchange/site-symmetry.js';
import type { Structure } from '../../../domain/structure/structure.js';
import { elementNamed } from '../element-names.js';
import type { CifBlock } from './parse.js';

/** The amounts of `_chemical_formula_sum`; null if there is none, or it is not plain. */
function statedFormula(block: CifBlock): Map<string, number> | null {
  const text = block.text('_chemical_formula_sum');
  if (!text || !/^(?:[A-Z][a-z]?[\d.]*\s*)+$/.test(text)) return null;
  const stated = new Map<string, number>();
  for (const [, symbol, amount] of text.matchAll(/([A-Z][a-z]?)([\d.]*)/g)) {
    stated.set(symbol, (stated.get(symbol) ?? 0) + Number(amount || 1));
  }
  return stated;
}

/** The elements of the block's formula, or failing that of its list of atom types. */
export function statedElements(block: CifBlock): Set<string> {
  const types = block.item('_atom_type_symbol')?.values.map((type) => elementNamed(type)) ?? [];
  const sure = types.flatMap(({ element, isGuess }) => (element && !isGuess ? [element.symbol] : []));
  return new Set(statedFormula(block)?.keys() ?? sure);
}

/** Whether the block tells of hydrogen atoms that have no site. */
export function lacksHydrogen(block: CifBlock, { composition }: Structure): boolean {
  const isAttached = block.item('_atom_site_attached_hydrogens')?.values.some((value) => Number(value) > 0);
  const stated = statedFormula(block);
  return Boolean(isAttached || ((stated?.get('H') ?? stated?.get('D')) && !composition.formula.counts.has('H')));
}

/** Hydrogen is left aside, since diffraction often does not find it. */
function formulaClash(block: CifBlock, { composition, formula }: Structure): string | null {
  const stated = statedFormula(block);
  if (!stated) return null;
  const text = block.text('_chemical_formula_sum');
  const { counts } = composition.formula;
  const symbols = [...new Set([...stated.keys(), ...counts.keys()])].filter((symbol) => !/^[HD]$/.test(symbol));
  const units = symbols.map((symbol) => (counts.get(symbol) ?? 0) / (stated.get(symbol) ?? 0));
  const given = block.text('_cell_formula_units_z');
  const wanted = Number(given) || units[0];
  if (units.every((each) => Math.abs(each - wanted) <= 0.01 * wanted)) return null;
  // pymatgen, and so the Materials Project, sums the whole cell, and its Z counts the structural formula.
  const sumsCell =
    block.text('_chemical_formula_structural') && [...stated.values()].every((each) => each % wanted === 0);
  if (sumsCell && units.every((each) => each === 1)) return null;
  return `the cell holds ${formula}, but the file's formula is ${text}${given ? ` with Z = ${given}` : ''}`;
}

function multiplicityClash(block: CifBlock, images: readonly SiteImage[]): string | null {
  const stated = block.item('_atom_site_symmetry_multiplicity', '_atom_site_site_symmetry_multiplicity');
  if (!stated) return null;
  const counts = new Int32Array(stated.values.length);
  for (const { site } of images) counts[site]++;
  // SHELX gives the order of the site's symmetry under this name, which is 1 for a general position.
  if (stated.values.includes('1')) return null;
  const row = stated.values.findIndex(
    (value, site) => counts[site] > 0 && Number(value) > 0 && Number(value) !== counts[site],
  );
  return row < 0 ? null : `site ${row + 1} gives ${counts[row]} atoms, but its multiplicity is ${stated.values[row]}`;
}

/** How the expanded cell contradicts what the block says of its contents; null if it does not. */
export function contentsClash(block: CifBlock, structure: Structure, images: readonly SiteImage[]): string | null {
  return formulaClash(block, structure) ?? multiplicityClash(block, images);
}
