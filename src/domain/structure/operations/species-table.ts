import { badInput, requirePositive } from '../../errors.js';
import { limitExceeded } from '../../limit-error.js';
import { foldKey } from '../../run/parameters.js';
import { requireElement } from '../elements.js';
import { Species } from '../species.js';

/** A species in short. It stands for one that the structure has, where one fits, and otherwise for a new one. */
export interface SpeciesChoice {
  readonly element: string;
  readonly label?: string | null;
  /** In u. */
  readonly mass?: number | null;
}

/** CONQUEST's coordinates are read with up to this many. */
const MAX_SPECIES = 9999;

/** `label`, or with the first suffix `_2`, `_3`, … that CONQUEST can tell from all that are taken. */
export function freeLabel(label: string, taken: readonly string[]): string {
  const folded = new Set(taken.map(foldKey));
  let free = label;
  for (let suffix = 2; folded.has(foldKey(free)); suffix++) free = `${label}_${suffix}`;
  return free;
}

/** Inputs give one standard weight to different numbers of digits. */
function isSameMass(a: number | null, b: number | null): boolean {
  return a === b || (a !== null && b !== null && Math.abs(a - b) <= 1e-4 * a);
}

/** Whether both are one kind of atom, with nothing known of either that the other contradicts. */
function isSameKind(a: Species, b: Species): boolean {
  const agree = <T>(first: T, second: T): boolean => first == null || second == null || first === second;
  return (
    a.label === b.label &&
    a.element === b.element &&
    a.isGhost === b.isGhost &&
    isSameMass(a.mass, b.mass) &&
    agree(a.ionFile?.digest, b.ionFile?.digest) &&
    agree(a.valenceCharge, b.valenceCharge) &&
    agree(a.orbitalCount, b.orbitalCount)
  );
}

/** A species table that grows, holding each species once. */
export class SpeciesTable {
  readonly species: Species[];

  constructor(species: readonly Species[]) {
    this.species = [...species];
  }

  /** Its place, from 0. A different species under a label that is taken gets a suffix. */
  place(wanted: Species | SpeciesChoice): number {
    const species = wanted instanceof Species ? wanted : this.#resolve(wanted);
    const known = this.species.includes(species)
      ? this.species.indexOf(species)
      : this.species.findIndex((each) => isSameKind(each, species));
    if (known >= 0) return known;
    if (this.species.length >= MAX_SPECIES)
      throw limitExceeded('species', `A structure may have ${MAX_SPECIES} species.`);
    const taken = this.species.map(({ label }) => label);
    return this.species.push(species.with({ label: freeLabel(species.label, taken) })) - 1;
  }

  #resolve(choice: SpeciesChoice): Species {
    const fresh = speciesOf(choice);
    const fitting = this.species.filter(
      ({ element, isGhost, mass }) =>
        element === fresh.element && !isGhost && (choice.mass == null || isSameMass(mass, choice.mass)),
    );
    const named = fitting.find(({ label }) => label === fresh.label);
    return named ?? (choice.label == null && fitting.length === 1 ? fitting[0] : fresh);
  }
}

export function speciesOf({ element, label, mass }: SpeciesChoice): Species {
  const { symbol } = requireElement(element);
  if (label != null && !/^[^\s\p{C}]{1,80}$/u.test(label))
    throw badInput('A label must be one word of up to 80 characters.');
  return new Species({
    element: symbol,
    label: label ?? symbol,
    mass: mass == null ? null : requirePositive(mass, '`mass`'),
  });
}
