import { UserError } from '../../domain/errors.js';
import type { Cell } from '../../domain/structure/cell.js';
import { elementBySymbol } from '../../domain/structure/elements.js';
import { UNKNOWN_ELEMENT } from '../../domain/structure/formula.js';
import type { Species } from '../../domain/structure/species.js';
import type { Structure } from '../../domain/structure/structure.js';
import type { AtomVector } from './codec.js';

/** For each species, padded to one width. */
export function symbolsOf({ species }: Structure): string[] {
  return species.map(({ element }) => (element ?? UNKNOWN_ELEMENT).padEnd(2));
}

/** The label as one word that no format takes for a comment, a quotation or a separator. */
export function labelWord({ label }: Species): string {
  return label.replace(/[^\p{L}\p{N}_.+-]/gu, '_') || '_';
}

/** x, y, z in μB. Collinear moments point along z. */
function momentVectorsOf({ moments, momentVectors }: Structure): Float64Array | null {
  if (momentVectors || !moments) return momentVectors;
  const vectors = new Float64Array(3 * moments.length);
  for (let atom = 0; atom < moments.length; atom++) vectors[3 * atom + 2] = moments[atom];
  return vectors;
}

/** x, y, z for each atom in internal units; zero, which draws no arrow, where an atom's is not known. */
export function arrowsOf(structure: Structure, vectors: AtomVector = 'NONE'): Float64Array | null {
  if (vectors === 'NONE') return null;
  const arrows = vectors === 'FORCES' ? structure.forces : momentVectorsOf(structure);
  if (!arrows) {
    const lacking = vectors === 'FORCES' ? 'forces' : 'spin moments';
    throw new UserError('NOT_AVAILABLE', `This structure has no ${lacking} to write as vectors.`);
  }
  return arrows.includes(NaN) ? arrows.map((value) => value || 0) : arrows;
}

/** Whether its mass is more than a rounding of the element's standard atomic weight. */
export function hasOwnMass({ element, mass }: Species): boolean {
  const standard = element === null ? null : elementBySymbol(element)!.mass;
  return mass !== null && standard !== null && Math.abs(mass - standard) > 0.002 * standard;
}

/** No cell is made up for a molecule. `title` names the format that needs one. */
export function requireCell({ cell }: Structure, title: string): Cell {
  if (cell) return cell;
  const message = `${title} needs a cell, and this structure has none. \`conquestdb convert --cell A,B,C\` gives it one.`;
  throw new UserError('NOT_AVAILABLE', message);
}
