import { badInput, requirePositive } from '../../errors.js';
import { indexOfSpecies, PROPERTY_NAMES, PROPERTY_WIDTHS } from '../atom-columns.js';
import { withoutRepeats, type AtomFilter } from '../atom-filter.js';
import { Species } from '../species.js';
import type { Structure } from '../structure.js';
import { NO_TOTALS } from './rows.js';
import { freeLabel, speciesOf, SpeciesTable, type SpeciesChoice } from './species-table.js';

/** What was computed for an atom says nothing of another element in its place, so only its constraint stays. */
function withKinds(structure: Structure, species: readonly Species[], speciesIndices: Uint16Array): Structure {
  const changed = structure.select().filter((row) => {
    const [before, after] = [structure.species[structure.speciesIndices[row]], species[speciesIndices[row]]];
    return before.element !== null && (before.element !== after.element || before.isGhost !== after.isGhost);
  });
  const results = PROPERTY_NAMES.filter((name) => name !== 'fixed').map((name) => {
    const [column, width] = [structure[name]?.slice() ?? null, PROPERTY_WIDTHS[name]];
    for (const row of changed) column?.fill(NaN, width * row, width * (row + 1));
    return [name, changed.length === structure.atomCount ? null : column];
  });
  return structure.with({ ...Object.fromEntries(results), ...NO_TOTALS, species, speciesIndices });
}

export function replaceAtoms(structure: Structure, filter: AtomFilter, wanted: Species | SpeciesChoice): Structure {
  const table = new SpeciesTable(structure.species);
  const place = table.place(wanted);
  const rows = structure.select(withoutRepeats(filter));
  if (rows.length === 0) return structure;
  const indices = structure.speciesIndices.slice();
  for (const row of rows) indices[row] = place;
  return withKinds(structure, table.species, indices);
}

/** The place of another species that `wanted` stands for; null if there is none. */
function placeOfOther(all: readonly Species[], place: number, wanted: Species | SpeciesChoice): number | null {
  const { element, isGhost } = all[place];
  const meansItself =
    !(wanted instanceof Species) && wanted.label == null && !isGhost && speciesOf(wanted).element === element;
  const others = all.filter((_, at) => at !== place);
  const found = meansItself ? others.length : new SpeciesTable(others).place(wanted);
  return found < others.length ? all.indexOf(others[found]) : null;
}

/** The two become `kept`, under the lower of their numbers. */
function mergeSpecies(structure: Structure, replaced: number, kept: number): Structure {
  const [low, high] = [Math.min(replaced, kept), Math.max(replaced, kept)];
  const table = structure.species.with(low, structure.species[kept]).toSpliced(high, 1);
  const indices = structure.speciesIndices.map((old) => (old === high ? low : old > high ? old - 1 : old));
  return withKinds(structure, table, indices);
}

/**
 * It merges with a species that is present, or else keeps its number. With the same element it keeps its basis too,
 * as for an isotope or a new label.
 */
export function replaceSpecies(structure: Structure, number: number, wanted: Species | SpeciesChoice): Structure {
  const place = indexOfSpecies(structure, number);
  const other = placeOfOther(structure.species, place, wanted);
  if (other !== null) return mergeSpecies(structure, place, other);
  const old = structure.species[place];
  let species = wanted instanceof Species ? wanted : speciesOf(wanted);
  if (!(wanted instanceof Species) && species.element === old.element) {
    species = old.with({ label: wanted.label ?? old.label, mass: wanted.mass ?? old.mass, isGhost: false });
  }
  const taken = structure.species.filter((_, at) => at !== place).map(({ label }) => label);
  const renamed = species.with({ label: freeLabel(species.label, taken) });
  const table = structure.species.map((each, at) => (at === place ? renamed : each));
  return withKinds(structure, table, structure.speciesIndices);
}

/** `order` lists old places, from 0. Every atom stays what it was. */
function renumber(structure: Structure, order: readonly number[]): Structure {
  const placeOf = new Uint16Array(structure.species.length);
  for (const [place, old] of order.entries()) placeOf[old] = place;
  return structure.with({
    species: order.map((old) => structure.species[old]),
    speciesIndices: structure.speciesIndices.map((old) => placeOf[old]),
  });
}

export function swapSpecies(structure: Structure, first: number, second: number): Structure {
  const [a, b] = [indexOfSpecies(structure, first), indexOfSpecies(structure, second)];
  const order = [...structure.species.keys()];
  [order[a], order[b]] = [b, a];
  return renumber(structure, order);
}

/** In the order of `numbers`, or else as they first appear among the atoms, with unused ones last. */
export function reorderSpecies(structure: Structure, numbers?: readonly number[] | null): Structure {
  const { species, speciesIndices } = structure;
  if (!numbers) return renumber(structure, [...new Set([...new Set(speciesIndices), ...species.keys()])]);
  const order = numbers.map((number) => indexOfSpecies(structure, number));
  if (order.length !== species.length || new Set(order).size !== order.length) {
    throw badInput(`The new order has to name each of the ${species.length} species once.`);
  }
  return renumber(structure, order);
}

export function reduceSpecies(structure: Structure): Structure {
  const used = structure.composition.counts.flatMap((count, place) => (count > 0 ? [place] : []));
  return used.length === structure.species.length ? structure : renumber(structure, used);
}

export function scaleRadii(structure: Structure, factor: number): Structure {
  requirePositive(factor, 'The factor for the radii');
  const species = structure.species.map((each) =>
    each.with({
      maxRadius: each.maxRadius && each.maxRadius * factor,
      shells: each.shells?.map((shell) => ({ ...shell, radius: shell.radius * factor })),
    }),
  );
  return structure.with({ ...NO_TOTALS, species });
}
