import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { UserError } from '../../domain/errors.js';
import { USUAL_TOLERANCE } from '../../domain/structure/operations/transform.js';
import type { Structure } from '../../domain/structure/structure.js';
import { findSpaceGroup, type SpaceGroup } from '../../domain/structure/symmetry.js';
import { loadMoyo } from '../../formats/structure/moyo.js';

interface Known {
  readonly size: number;
  readonly group: SpaceGroup | null;
  /** Whether it holds for all sizes within the factor `NEARBY`; unknown until a second size comes. */
  holdsNearby?: boolean;
}

const NEARBY = 1.5;
const byShape = new LRUCache<string, Known>({ max: 5000 });

/** Null also where no group fits, as when atoms overlap. */
function find(structure: Structure, tolerance: number): SpaceGroup | null {
  try {
    return findSpaceGroup(structure, { tolerance }, loadMoyo());
  } catch (error) {
    if (error instanceof UserError) return null;
    throw error;
  }
}

function shapeOf({ cell, positions, species, speciesIndices }: Structure, size: number): string {
  const lengths = [...cell!.vectors.flat(), ...positions].map((length) => Math.round((1e9 * length) / size));
  const kinds = species.map(({ element, isGhost }) => [element, isGhost]);
  return hash('sha256', JSON.stringify([kinds, speciesIndices.join(), lengths]), 'base64');
}

/**
 * As `Structure.spaceGroup` gives it. Finding one takes longer than reading a small run does, so the runs of a series,
 * whose structures are equal or only scaled, share one search.
 */
export function spaceGroupOf(structure: Structure): SpaceGroup | null {
  if (!structure.cell?.periodic.every(Boolean)) return null;
  const size = Math.cbrt(structure.cell.volume);
  const shape = shapeOf(structure, size);
  const known = byShape.get(shape);
  if (known?.size === size) return known.group;
  if (known && size < known.size * NEARBY && size > known.size / NEARBY) {
    // Scaling a structure is scaling the tolerance, so the two ends of the range tell of all between them.
    known.holdsNearby ??= [NEARBY, 1 / NEARBY].every(
      (factor) => find(structure, (USUAL_TOLERANCE * factor * size) / known.size)?.number === known.group?.number,
    );
    if (known.holdsNearby) return known.group;
  }
  const group = find(structure, USUAL_TOLERANCE);
  if (!known) byShape.set(shape, { size, group });
  return group;
}
