import { NeighbourIndex } from '../geometry/neighbour-index.js';
import { vectorAt } from '../math/vector.js';
import { foldKey, numericValue, type Parameters } from '../run/parameters.js';
import { freeLabel } from '../structure/operations/species-table.js';
import type { Structure } from '../structure/structure.js';
import { rowsOfBlock } from './blocks.js';
import type { Precedent, PrecedentStructure } from './options.js';
import { wholeNumber } from './sampling.js';
import type { Settings } from './settings.js';

/** Each row has a number, a count of atoms, a target charge, and the name of the block that lists the atoms. */
const GROUPS = 'cDFT.AtomGroups';

/** These name atoms by number, and follow them. */
export const ATOM_KEYS = [GROUPS, 'pDOS_atoms', 'AtomMove.TestForceAtom'];

/** In bohr. */
const SAME_PLACE = 1e-3;

interface AtomGroup {
  readonly name: string;
  readonly target: number;
  readonly atoms: readonly number[];
}

/** For the number of one of the run's atoms, those of the atoms that it became. */
type Copies = (number: number) => readonly number[];

function numbersIn(block: string | null): number[] {
  return rowsOfBlock(block).flatMap(([word]) => numericValue(word) ?? []);
}

export function atomGroupsOf(parameters: Parameters): AtomGroup[] {
  return rowsOfBlock(parameters.text(GROUPS))
    .filter((words) => words.length >= 4)
    .map(([, count, target, quoted]) => {
      const name = quoted.replace(/^["']|["']$/g, '');
      return {
        name,
        target: numericValue(target) ?? 0,
        atoms: numbersIn(parameters.text(name)).slice(0, Number(count)),
      };
    });
}

/** By position, in a cell that is the run's or a multiple of it. Null unless each of `numbers` is in every copy. */
function copiesByPlace(
  { cell, positions }: PrecedentStructure,
  now: Structure,
  numbers: readonly number[],
): Copies | null {
  if (!cell || !positions) return null;
  const repeats = now.cell!.lengths.map((length, axis) => wholeNumber(length / cell.lengths[axis]) ?? 0);
  const cells = repeats[0] * repeats[1] * repeats[2];
  if (cells === 0) return null;
  const index = new NeighbourIndex(positions, cell);
  const found = new Map(numbers.map((number) => [number, [] as number[]]));
  for (let row = 0; row < now.atomCount; row++) {
    const [hit] = index.within(vectorAt(now.positions, row), SAME_PLACE);
    if (hit) found.get(hit.index + 1)?.push(row + 1);
  }
  return [...found.values()].every(({ length }) => length === cells) ? (number) => found.get(number)! : null;
}

/** A group's block takes a new name where a species has its own, since CONQUEST finds only the first of two. */
function setGroups(settings: Settings, groups: readonly AtomGroup[], copies: Copies, labels: readonly string[]): void {
  const taken = [...labels, ...groups.map(({ name }) => name)];
  settings.remove(...groups.map(({ name }) => name));
  const rows = groups.map(({ name, target, atoms }, at) => {
    const own = labels.some((label) => foldKey(label) === foldKey(name)) ? freeLabel(name, taken) : name;
    const numbers = atoms.flatMap((number) => copies(number));
    settings.set(own, numbers.join('\n'), true);
    return `${at + 1} ${numbers.length} ${Number(((target * numbers.length) / atoms.length).toPrecision(12))} ${own}`;
  });
  settings.set(GROUPS, rows.join('\n'));
}

/** Makes the keys that name atoms follow them, through a new order, a removal or a supercell. */
export function renumberAtoms(settings: Settings, precedent: Precedent, structure: Structure, notes: string[]): void {
  const keys = ATOM_KEYS.filter((key) => settings.text(key) !== null);
  if (keys.length === 0) return;
  const groups = atomGroupsOf(precedent.parameters).filter(({ atoms }) => atoms.length > 0);
  const [projected, tested] = ATOM_KEYS.slice(1).map((key) => numbersIn(settings.text(key)));
  const numbers = [...groups.flatMap(({ atoms }) => atoms), ...projected, ...tested];
  const copies = [precedent.final, precedent.structure].reduce<Copies | null>(
    (found, before) => found ?? (before ? copiesByPlace(before, structure, numbers) : null),
    null,
  );
  const isMoved = copies !== null && numbers.some((number) => copies(number).join() !== String(number));
  const labels = structure.species.map(({ label }) => label);
  const species = [...labels, ...(precedent.structure?.composition.species.map(({ label }) => label) ?? [])];
  const isShared = groups.some(({ name }) => species.some((label) => foldKey(label) === foldKey(name)));
  if (groups.length > 0 && (isMoved || isShared)) setGroups(settings, groups, copies ?? ((number) => [number]), labels);
  if (!copies)
    notes.push(`Check the atom numbers in ${keys.join(', ')}: they are the run's, whose atoms lay elsewhere.`);
  if (!isMoved) return;
  if (projected.length > 0) {
    const atoms = projected.flatMap((number) => copies(number));
    settings.set('pDOS_atoms', atoms.join('\n'));
    settings.set('Process.n_atoms_pDOS', atoms.length);
  }
  if (tested.length > 0) settings.set('AtomMove.TestForceAtom', copies(tested[0])[0]);
  notes.push(`The atoms in ${keys.join(', ')} are renumbered to follow them.`);
  const { length } = copies(numbers[0]);
  if (groups.length > 0 && length > 1)
    notes.push(`Each group of ${GROUPS} has all ${length} copies of its atoms, and ${length} times its target.`);
}
