import * as v from 'valibot';
import type { Structure } from '../../domain/structure/structure.js';
import { defineOperation, RUN, type Kind } from '../recipes/operation.js';

/** A neighbour index, which a structure keeps once built, takes up to 44 bytes an atom. */
export const STRUCTURE: Kind<Structure> = {
  name: 'structure',
  sizeOf: (structure) => structure.byteLength + 88 * structure.atomCount,
  costOf: ({ atomCount }) => atomCount,
};

/** Its argument is a stage, or the `structureKey` of a step. */
export const storedStructure = defineOperation({
  name: 'structure',
  inputs: [RUN],
  args: v.string(),
  output: STRUCTURE,
  run: ([reader], key) => reader.structure(key),
});
