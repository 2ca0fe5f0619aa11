import * as v from 'valibot';
import type { Structure } from '../../domain/structure/structure.js';
import { defineOperation } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { FINITE, INTEGER } from './arguments.js';
import { STRUCTURE } from './stored.js';

export const supercellOf = defineOperation({
  name: 'structure.supercell',
  inputs: [STRUCTURE],
  args: v.object({ repeats: v.array(INTEGER), order: v.picklist(['TILE', 'REPEAT']) }),
  output: STRUCTURE,
  run: ([structure], { repeats, order }, { limits }) => structure.supercell(repeats, order, limits.structureAtoms),
});

const NUMBERS = v.array(FINITE);

export const transformOf = defineOperation({
  name: 'structure.transform',
  inputs: [STRUCTURE],
  args: v.object({ matrix: v.array(NUMBERS), tolerance: FINITE }),
  output: STRUCTURE,
  run: ([structure], { matrix, tolerance }, { limits }) =>
    structure.transform(matrix, { tolerance, maxAtoms: limits.structureAtoms }),
});

/** An operation that needs nothing but one structure and its argument. */
function defineChange<S extends v.GenericSchema>(
  name: string,
  args: S,
  change: (structure: Structure, args: v.InferOutput<S>) => Structure,
): (inputs: readonly [Recipe<Structure>], args: v.InferInput<S>) => Recipe<Structure> {
  return defineOperation({
    name: `structure.${name}`,
    inputs: [STRUCTURE],
    args,
    output: STRUCTURE,
    run: ([structure], given) => change(structure, given),
  });
}

export const primitiveOf = defineChange('primitive', FINITE, (structure, tolerance) => structure.primitive(tolerance));
export const strainOf = defineChange('strain', v.array(NUMBERS), (structure, tensor) => structure.strain(tensor));
export const scaleOf = defineChange('scale', v.union([FINITE, NUMBERS]), (structure, by) => structure.scale(by));
export const volumeOf = defineChange('volume', FINITE, (structure, volume) => structure.scaleToVolume(volume));
export const translationOf = defineChange('translate', NUMBERS, (structure, vector) => structure.translate(vector));
export const wrappedOf = defineChange('wrap', v.null(), (structure) => structure.wrapped());
export const alignedOf = defineChange('align', v.null(), (structure) => structure.aligned());
export const boxedOf = defineChange('box', FINITE, (structure, vacuum) => structure.boxed(vacuum));
