import type { BondRule } from '../../domain/geometry/bond-cutoffs.js';
import type { BondStatistics } from '../../domain/geometry/bonds.js';
import type { Atom } from '../../domain/structure/atom.js';
import { listBonds, type Bond } from '../../domain/structure/bond-list.js';
import type { Structure } from '../../domain/structure/structure.js';
import type { RequestContext } from '../context.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { BOND_RULE } from './arguments.js';
import type { StructureHandle } from './handle.js';
import { STRUCTURE } from './stored.js';

const STATISTICS: Kind<BondStatistics[]> = { name: 'bond statistics', sizeOf: (list) => 200 * list.length };
const COUNTS: Kind<Int32Array> = { name: 'coordination numbers', sizeOf: (counts) => counts.byteLength };

const bondStatisticsOf = defineOperation({
  name: 'structure.bonds',
  inputs: [STRUCTURE],
  args: BOND_RULE,
  output: STATISTICS,
  run: ([structure], rule) => structure.bondStatistics(rule),
});

const coordinationNumbersOf = defineOperation({
  name: 'structure.coordination',
  inputs: [STRUCTURE],
  args: BOND_RULE,
  output: COUNTS,
  run: ([structure], rule) => structure.coordinationNumbers(rule),
});

export function statisticsOfBonds(
  handle: StructureHandle,
  rule: BondRule,
  context: RequestContext,
): Promise<BondStatistics[]> {
  return search(bondStatisticsOf([handle.recipe], rule), handle, rule, context);
}

export function coordinationNumbers(
  handle: StructureHandle,
  rule: BondRule,
  context: RequestContext,
): Promise<Int32Array> {
  return search(coordinationNumbersOf([handle.recipe], rule), handle, rule, context);
}

/** A small search takes less time than handing it to a worker would. */
async function search<T>(
  recipe: Recipe<T>,
  handle: StructureHandle,
  { cutoff, cutoffs }: BondRule,
  context: RequestContext,
): Promise<T> {
  const longest = (cutoffs ?? []).reduce((most, pair) => Math.max(most, pair.cutoff), cutoff ?? 8);
  const isSmall = (await handle.outline()).composition.atomCount * longest ** 3 < 2e6;
  return isSmall ? context.evaluate(recipe) : context.compute(recipe);
}

/** A place in the list of bonds: after `taken` of the bonds that start at the atom numbered `atom`. */
export interface BondPlace {
  readonly atom: number;
  readonly taken: number;
}

export interface BondPage {
  readonly bonds: Bond[];
  readonly hasNextPage: boolean;
  readonly end: BondPlace | null;
}

export function bondPage(structure: Structure, rule: BondRule, size: number, after: BondPlace): BondPage {
  function* atomsOnward(): Generator<Atom> {
    for (let number = after.atom; number <= structure.atomCount; number++) yield structure.atom(number);
  }
  const bonds: Bond[] = [];
  let place: BondPlace = { atom: after.atom, taken: 0 };
  let end: BondPlace | null = null;
  for (const bond of listBonds(atomsOnward(), rule)) {
    place = { atom: bond.from.number, taken: bond.from.number === place.atom ? place.taken + 1 : 1 };
    if (place.atom === after.atom && place.taken <= after.taken) continue;
    if (bonds.length === size) return { bonds, hasNextPage: true, end };
    bonds.push(bond);
    end = place;
  }
  return { bonds, hasNextPage: false, end };
}
