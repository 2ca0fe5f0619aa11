// The macroscopic average of Baldereschi, Baroni and Resta, Phys. Rev. Lett. 61, 734 (1988).

import { wrapIndex } from '../grid/geometry.js';
import { norm, vectorAt } from '../math/vector.js';
import type { Structure } from '../structure/structure.js';
import { fromUnit } from '../units.js';

/** The mean of a periodic profile over `width` steps around each point. It is linear between its points. */
export function runningMean(values: Float64Array, width: number): Float64Array {
  const count = values.length;
  const areas = new Float64Array(count + 1);
  for (let at = 0; at < count; at++) areas[at + 1] = areas[at] + (values[at] + values[(at + 1) % count]) / 2;
  const areaUpTo = (place: number): number => {
    const [whole, at] = [Math.floor(place), wrapIndex(Math.floor(place), count)];
    const [part, rise] = [place - whole, values[(at + 1) % count] - values[at]];
    return ((whole - at) / count) * areas[count] + areas[at] + part * (values[at] + (rise * part) / 2);
  };
  return values.map((_, at) => (areaUpTo(at + width / 2) - areaUpTo(at - width / 2)) / width);
}

/** Atoms whose heights differ by less are in one layer. */
const SAME_LAYER = fromUnit(0.4, 'ANGSTROM');
/** Relaxation changes the spacing inside a slab by less than this share. */
const SAME_SPACING = 0.15;

/** From the lowest layer above the vacuum, whose middle is at the fractional coordinate `start`. */
function layersOf(structure: Structure, axis: number, start: number): { place: number; elements: string }[] {
  const { positions, species, speciesIndices } = structure;
  const cell = structure.cell!;
  const height = (2 * Math.PI) / norm(cell.reciprocal[axis]);
  const atoms = Array.from(speciesIndices, (kind, row) => ({
    kind: species[kind],
    place: wrapIndex(cell.toFractional(vectorAt(positions, row))[axis] - start, 1),
  }))
    .filter(({ kind }) => !kind.isGhost)
    .sort((a, b) => a.place - b.place);
  const layers: (typeof atoms)[] = [];
  for (const [at, atom] of atoms.entries()) {
    if (at === 0 || (atom.place - atoms[at - 1].place) * height > SAME_LAYER) layers.push([]);
    layers.at(-1)!.push(atom);
  }
  return layers.map((layer) => ({
    place: (cell.lengths[axis] * layer.reduce((sum, { place }) => sum + place, 0)) / layer.length,
    elements: [...new Set(layer.map(({ kind }) => kind.element ?? kind.label))].sort().join(),
  }));
}

/** The distance along an axis after which the layers in the middle of a slab repeat; null if they do not. */
export function layerPeriod(structure: Structure, axis: number, vacuumMiddle: number): number | null {
  const layers = layersOf(structure, axis, vacuumMiddle);
  const spacingAbove = (at: number): number => layers[at + 1].place - layers[at].place;
  for (let count = 1; count + 1 < layers.length; count++) {
    const low = Math.floor((layers.length - 2 - count) / 2);
    const high = low + count;
    const isAlike = [0, 1].every((up) => layers[low + up].elements === layers[high + up].elements);
    if (isAlike && Math.abs(spacingAbove(high) / spacingAbove(low) - 1) < SAME_SPACING)
      return (layers[high].place + layers[high + 1].place - layers[low].place - layers[low + 1].place) / 2;
  }
  return null;
}
