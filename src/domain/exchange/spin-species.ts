import { badInput } from '../errors.js';
import { Species } from '../structure/species.js';
import type { Structure } from '../structure/structure.js';

/** Of the largest moment. Below it, moments are those induced on ligands, and no reason for a species of their own. */
const MAGNETIC_SHARE = 0.1;
/** In μB; a moment below it is the noise of a calculation. */
const NOISE = 1e-3;

function spinPair(species: Species): Species[] {
  return ['up', 'down'].map((direction) => species.with({ label: `${species.label}_${direction}` }));
}

/** `targets` gives, for each old species, the new index of its atoms that are up or have no moment, and of those down. */
function reassigned(structure: Structure, species: Species[], targets: readonly (readonly number[])[]): Structure {
  const { speciesIndices, moments } = structure;
  const indices = speciesIndices.map((old, atom) => targets[old].at(moments && moments[atom] < -NOISE ? -1 : 0)!);
  return structure.with({ species, speciesIndices: indices });
}

/** Makes two species, up and then down, of each whose atoms have sizeable moments both ways. Else gives `structure`. */
export function splitBySpin(structure: Structure): Structure {
  const { moments, speciesIndices } = structure;
  if (!moments) return structure;
  const [ups, downs] = [structure.species.map(() => 0), structure.species.map(() => 0)];
  for (const [atom, moment] of moments.entries()) {
    const sizes = moment < 0 ? downs : ups;
    if (Math.abs(moment) > sizes[speciesIndices[atom]]) sizes[speciesIndices[atom]] = Math.abs(moment);
  }
  const least = Math.max(NOISE, MAGNETIC_SHARE * Math.max(...ups, ...downs));
  const species: Species[] = [];
  const targets = structure.species.map((old, index) =>
    (Math.min(ups[index], downs[index]) > least ? spinPair(old) : [old]).map((each) => species.push(each) - 1),
  );
  return species.length === structure.species.length ? structure : reassigned(structure, species, targets);
}

/**
 * Numbers the species as `map` does, from 1. Of two numbers for one element, the lower takes the atoms that are up or
 * have no moment, and the higher those down. Species of an element that the map lacks follow it.
 */
export function withSpeciesMap(structure: Structure, map: ReadonlyMap<number, string>): Structure {
  const elements = Array.from({ length: map.size }, (_, index) => {
    const element = map.get(index + 1);
    if (element === undefined)
      throw badInput(`The species map skips ${index + 1}; CONQUEST numbers species from 1 on.`);
    return element;
  });
  const species = elements.map((element) => Species.ofElement(element));
  const targets = structure.species.map((old) => {
    const places = elements.flatMap((element, index) => (element === old.element ? [index] : []));
    const siblings = structure.species.filter(({ element }) => element === old.element);
    if (places.length === 0) return [species.push(old) - 1];
    if (places.length === siblings.length) {
      const place = places[siblings.indexOf(old)];
      species[place] = old;
      return [place];
    }
    if (places.length === 1) return places;
    if (places.length > 2 || (structure.momentVectors && !structure.moments)) {
      const why =
        places.length > 2
          ? 'spins can distinguish only two species'
          : 'the spins are not collinear, so none is up or down';
      throw badInput(`The species map names ${old.element} ${places.length} times, but ${why}.`);
    }
    [species[places[0]], species[places[1]]] = spinPair(siblings.length > 1 ? Species.ofElement(old.element!) : old);
    return places;
  });
  return reassigned(structure, species, targets);
}

/** Like `1 = Mn_up (2 atoms), 2 = O (4 atoms)`. */
export function describeSpecies({ species, composition: { counts } }: Structure): string {
  const describe = ({ label, element, isGhost }: Species, index: number): string => {
    const kind = element === null ? 'element unknown, ' : label.split('_')[0] === element ? '' : `${element}, `;
    return `${index + 1} = ${label} (${kind}${counts[index]} ${isGhost ? 'ghost' : 'atom'}${counts[index] === 1 ? '' : 's'})`;
  };
  return species.map(describe).join(', ');
}
