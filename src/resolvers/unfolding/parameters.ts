import { ANGSTROM } from '../analysis/measures.js';
import { number, numbers } from '../analysis/parameter-types.js';

const rank = 'advanced';

/** They choose the primitive cell, for unfolding and for the path of the run that it needs. */
export const PRIMITIVE_PARAMETERS = {
  primitiveCell: numbers({
    rank,
    unit: ANGSTROM,
    help: "The primitive vectors, as x, y and z of each. They are strained to fit the run's cell.",
  }),
  primitiveMatrix: numbers({
    rank,
    min: -1000,
    max: 1000,
    help: "The run's cell vectors in primitive ones: nine whole numbers row by row, or the three of the diagonal.",
  }),
  siteTolerance: number({
    rank,
    unit: ANGSTROM,
    min: 0.01,
    max: 1,
    help: 'How far an atom may be from its site in the perfect crystal; 0.5 Å if left out.',
  }),
};
