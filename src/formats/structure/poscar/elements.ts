import { elementBySymbol } from '../../../domain/structure/elements.js';
import type { Species } from '../../../domain/structure/species.js';
import type { Diagnostics } from '../../diagnostics.js';
import type { StructureReadOptions } from '../codec.js';
import { elementNamed } from '../element-names.js';
import { SpeciesList, unnamedSpecies } from '../species-list.js';

/** What a POSCAR says of its groups of atoms. */
export interface Groups {
  readonly title: string;
  readonly counts: readonly number[];
  /** From the line before the counts; null where there is none. */
  readonly names: readonly string[] | null;
  readonly line: number;
}

/** Before VASP 5 the title named the elements by custom: as `Fe P O`, `Fe4 P4 O16`, or in a formula such as `FePO4`. */
function elementsOfTitle({ title, counts }: Groups): string[] | null {
  const termsOf = (word: string): RegExpExecArray[] => {
    const terms = Array.from(word.matchAll(/([A-Z][a-z]?)(\d*)/g));
    const isFormula = terms.map(([term]) => term).join('') === word;
    return isFormula && terms.every(([, symbol]) => elementBySymbol(symbol)) ? terms : [];
  };
  const formulas = title.split(/[^A-Za-z\d]+/, 200).map(termsOf);
  const all = formulas.flat();
  const fits = (terms: RegExpExecArray[]): boolean => {
    const shares = terms.map(([, , amount], group) => counts[group] / Number(amount || 1));
    return terms.length === counts.length && shares.every((share) => share === shares[0]);
  };
  const isBare = all.length === counts.length && all.every(([, , amount]) => !amount);
  return (isBare ? all : [all, ...formulas].find(fits))?.map(([, symbol]) => symbol) ?? null;
}

/** `rowNames` are the words that end the atoms' rows. */
export function speciesOfGroups(
  groups: Groups,
  rowNames: readonly string[],
  file: string,
  diagnostics: Diagnostics,
  { species: given, potentials }: StructureReadOptions,
): { species: Species[]; speciesIndices: Uint16Array } {
  const { counts, line } = groups;
  const list = new SpeciesList({ file, line }, diagnostics, given);
  const isNamed = (name: string): boolean => elementNamed(name).element !== null && !elementNamed(name).isGuess;
  let { names } = groups;
  if (!names) {
    // One name may stand for the rest of its group.
    let start = 0;
    const ofAtoms = counts.flatMap((count) =>
      rowNames.slice(start, (start += count)).map((name, _, [first]) => name || first),
    );
    if ([...new Set(ofAtoms)].every(isNamed)) {
      for (const name of ofAtoms) list.add(name);
      return list.finish();
    }
  }
  const beside = names || given ? null : potentials?.();
  if (beside?.names.length === counts.length) {
    names = beside.names;
    const message = `The file has no line of elements, so they are taken from the ${beside.file} beside it: ${names.join(', ')}.`;
    const titled = elementsOfTitle(groups);
    if (titled?.some((symbol, group) => symbol !== elementNamed(beside.names[group]).element?.symbol))
      diagnostics.warning('DOUBTFUL_ELEMENT', `${message} Its title says ${titled.join(', ')}.`, { file, line: 1 });
    else diagnostics.info('ELEMENTS_FROM_POTENTIALS', message, { file });
  }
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
  for (const [group, name] of names.entries()) for (let atom = 0; atom < counts[group]; atom++) list.add(name);
  return list.finish();
}
