// Changes to a structure as a user types them, like `remove 3,5-8`.

import { badInput } from '../../domain/errors.js';
import type { AtomFilter } from '../../domain/structure/atom-filter.js';
import type { Structure } from '../../domain/structure/structure.js';
import { fromUnit } from '../../domain/units.js';
import { anyNumber, numberList, numberRanges, perAxis, words } from '../../formats/text/option-values.js';
import type { Recipe } from '../recipes/recipe.js';
import * as change from './cell-changes.js';
import { editOf, type StepArgument } from './edits.js';
import { USUAL_TOLERANCE } from './parameters.js';

type Edit = (structure: Recipe<Structure>) => Recipe<Structure>;

const length = (value: number): number => fromUnit(value, 'ANGSTROM');
const tolerance = length(USUAL_TOLERANCE);
const atomsOf = (text: string): AtomFilter =>
  /^\d/.test(text) ? { numbers: numberRanges(text) } : { elements: words(text) };
const step =
  (argument: StepArgument): Edit =>
  (structure) =>
    editOf([structure], [argument]);
const withArgs =
  <A>(make: (inputs: readonly [Recipe<Structure>], args: A) => Recipe<Structure>, args: A): Edit =>
  (structure) =>
    make([structure], args);

/** Three numbers are the diagonal. */
function matrixOf(text: string): number[][] {
  const values = numberList()(text);
  if (values.length !== 3 && values.length !== 9)
    throw badInput('Give the three diagonal numbers, or all nine row by row.');
  return [0, 1, 2].map((row) =>
    [0, 1, 2].map((column) => (values.length === 9 ? values[3 * row + column] : row === column ? values[row] : 0)),
  );
}

function constrain(atoms: string, axes: string, canMove: boolean): Edit {
  if (!/^[xyz]+$/.test(axes)) throw badInput('Name the axes like z or xy.');
  return step({
    constrain: { atoms: atomsOf(atoms), canMove: ['x', 'y', 'z'].map((axis) => axes.includes(axis) === canMove) },
  });
}

/** By how each is written. A word in brackets may be left out. */
const EDITS: Readonly<Record<string, (...words: string[]) => Edit>> = {
  'remove ATOMS': (atoms) => step({ remove: atomsOf(atoms) }),
  'keep ATOMS': (atoms) => step({ keep: atomsOf(atoms) }),
  'replace ATOMS ELEMENT [LABEL]': (atoms, element, label) =>
    step({ replace: { atoms: atomsOf(atoms), with: { element, label } } }),
  'add ELEMENT X,Y,Z': (element, position) =>
    step({ append: [{ species: { element }, position: numberList(3)(position).map(length) }] }),
  'add-fractional ELEMENT A,B,C': (element, position) =>
    step({ append: [{ species: { element }, fractional: numberList(3)(position) }] }),
  'fix ATOMS [AXES]': (atoms, axes = 'xyz') => constrain(atoms, axes, false),
  'free ATOMS': (atoms) => constrain(atoms, 'xyz', true),
  'swap I,J': (pair) => step({ swap: numberList(2)(pair) }),
  reverse: () => step({ reverse: true }),
  'group-by-species': () => step({ groupBySpecies: true }),
  'replace-species NUMBER ELEMENT [LABEL]': (species, element, label) =>
    step({ replaceSpecies: { species: anyNumber(species), with: { element, label } } }),
  'species-order LIST': (order) => step({ speciesOrder: numberRanges(order) }),
  reduce: () => step({ reduce: true }),
  'supercell A,B,C': (repeats) => withArgs(change.supercellOf, { repeats: perAxis(repeats), order: 'TILE' }),
  'transform MATRIX': (matrix) => withArgs(change.transformOf, { matrix: matrixOf(matrix), tolerance }),
  primitive: () => withArgs(change.primitiveOf, tolerance),
  'strain MATRIX': (tensor) => withArgs(change.strainOf, matrixOf(tensor)),
  'scale FACTORS': (factors) =>
    withArgs(change.scaleOf, factors.includes(',') ? numberList(3)(factors) : anyNumber(factors)),
  'volume Å³': (volume) => withArgs(change.volumeOf, fromUnit(anyNumber(volume), 'CUBIC_ANGSTROM')),
  'translate X,Y,Z': (vector) => withArgs(change.translationOf, numberList(3)(vector).map(length)),
  wrap: () => withArgs(change.wrappedOf, null),
  align: () => withArgs(change.alignedOf, null),
  'box VACUUM': (vacuum) => withArgs(change.boxedOf, length(anyNumber(vacuum))),
};

export const EDIT_USAGES = Object.keys(EDITS);

export function parseEdit(text: string): Edit {
  const [verb, ...given] = text
    .trim()
    .replace(/\s*,\s*/g, ',')
    .split(/\s+/);
  const usage = EDIT_USAGES.find((each) => each.split(' ')[0] === verb.toLowerCase());
  if (!usage) throw badInput(`"${verb}" is not an edit. Choose from: ${EDIT_USAGES.join('; ')}.`);
  const wanted = usage.split(' ').slice(1);
  if (given.length > wanted.length || given.length < wanted.filter((word) => !word.startsWith('[')).length)
    throw badInput(`Write it like "${usage}", in quotes.`);
  return EDITS[usage](...given);
}
