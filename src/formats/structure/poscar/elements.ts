import { elementBySymbol } from '../../../domain/structure/elements.js';
import type { Species } from '../../../domain/structure/species.js';
import type { Diagnostics } from '../../diagnostics.js';
import { SpeciesList, unnamedSpecies } from '../species-list.js';

/** What a POSCAR says of its groups of atoms. */
export interface Groups {
  readonly title: string;
  readonly counts: readonly number[];
  /** From the line before the counts, else from the ends of the atoms' rows; null where neither names them. */
  readonly names: readonly string[] | null;
  readonly line: number;
}

/** Before VASP 5 the title named the elements by custom: as `Fe P O`, or in a formula such as `FePO4`. */
function elementsOfTitle({ title, counts }: Groups): string[] | null {
  const isSymbol = (word: string): boolean => elementBySymbol(word)?.symbol === word;
  const words = title.split(/\s+/).slice(0, 200);
  if (words.length === counts.length && words.every(isSymbol)) return words;
  for (const word of [words.join(''), ...words]) {
    const terms = Array.from(word.matchAll(/([A-Z][a-z]?)(\d*)/g));
    if (terms.length !== counts.length || terms.map(([term]) => term).join('') !== word) continue;
    const shares = terms.map(([, , amount], group) => counts[group] / Number(amount || 1));
    const symbols = terms.map(([, symbol]) => symbol);
    if (symbols.every(isSymbol) && shares.every((share) => share === shares[0])) return symbols;
  }
  return null;
}

export function speciesOfGroups(
  groups: Groups,
  file: string,
  diagnostics: Diagnostics,
  given?: ReadonlyMap<number, string>,
): { species: Species[]; speciesIndices: Uint16Array } {
  const { counts, line } = groups;
  let { names } = groups;
  if (!names && !given && (names = elementsOfTitle(groups))) {
    const message = `The file has no line of elements, so they are taken from its title: ${names.join(', ')}. If that is wrong, give them with --species.`;
    diagnostics.warning('DOUBTFUL_ELEMENT', message, { file, line: 1 });
  }
  if (!names) {
    const speciesIndices = new Uint16Array(counts.reduce((sum, count) => sum + count));
    let start = 0;
    for (const [group, count] of counts.entries()) speciesIndices.fill(group, start, (start += count));
    return { species: unnamedSpecies(counts.length, given, diagnostics, { file, line }), speciesIndices };
  }
  const list = new SpeciesList({ file, line }, diagnostics, given);
  for (const [group, name] of names.entries()) for (let atom = 0; atom < counts[group]; atom++) list.add(name);
  return list.finish();
}
