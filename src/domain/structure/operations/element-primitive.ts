import { Structure } from '../structure.js';

/** In bohr: more than a relaxation leaves in a perfect crystal. */
const TOLERANCE = 0.1;

/** The primitive cell by elements alone: moments, constraints and the species of one element do not tell atoms apart. */
export function primitiveOfElements({ cell, species, speciesIndices, positions }: Structure): Structure {
  const kinds = species.map(({ symbol, isGhost }) =>
    species.findIndex((other) => other.symbol === symbol && other.isGhost === isGhost),
  );
  const bare = new Structure({ cell, species, positions, speciesIndices: speciesIndices.map((at) => kinds[at]) });
  return bare.primitive(TOLERANCE);
}
