import type { Atom, Bond } from './model.js';

const NON_METALS = new Set('H He B C N O F Ne Si P S Cl Ar Ge As Se Br Kr Sb Te I Xe At Rn'.split(' '));

/** Of the nearest neighbour's distance. The second shell of a bcc metal lies at 1.155. */
const FIRST_SHELL = 1.13;
/** Bonds for each atom: bcc has 8, and fcc and the A site of a perovskite have 12. */
const CROWDED = 8.5;

export function isMetal({ species }: Atom): boolean {
  return !NON_METALS.has(species.element ?? '');
}

/** Leaves out the bonds between cations, and those past a metal's first shell. */
function nearestBonds(atoms: readonly Atom[], bonds: readonly Bond[]): Bond[] {
  const metals = atoms.map(isMetal);
  const isCation = new Uint8Array(atoms.length);
  const nearestMetal = new Float64Array(atoms.length).fill(Infinity);
  for (const { from, to, length } of bonds) {
    if (metals[from] !== metals[to]) isCation[metals[from] ? from : to] = 1;
    else for (const end of [from, to]) nearestMetal[end] = Math.min(nearestMetal[end], length);
  }
  return bonds.filter(({ from, to, length }) => {
    if (!metals[from] || !metals[to]) return true;
    return !(isCation[from] && isCation[to]) && length <= FIRST_SHELL * Math.max(nearestMetal[from], nearestMetal[to]);
  });
}

/** The bonds that make a structure plain to see. Those of a metal with a great many to metals, or to non-metals, are hidden. */
export function mainBonds(atoms: readonly Atom[], all: readonly Bond[]): Bond[] {
  const bonds = nearestBonds(atoms, all);
  const metals = atoms.map(isMetal);
  const byElement = new Map<string | null, { atoms: number; metallic: number; polar: number }>();
  const tallies = atoms.map(({ species: { element } }) => {
    if (!byElement.has(element)) byElement.set(element, { atoms: 0, metallic: 0, polar: 0 });
    return byElement.get(element)!;
  });
  const kindOf = ({ from, to }: Bond) => (metals[from] && metals[to] ? 'metallic' : 'polar');
  for (const tally of tallies) tally.atoms++;
  for (const bond of bonds) for (const end of [bond.from, bond.to]) tallies[end][kindOf(bond)]++;
  return bonds.map((bond) => {
    const isCrowded = (end: number) => metals[end] && tallies[end][kindOf(bond)] > CROWDED * tallies[end].atoms;
    return isCrowded(bond.from) || isCrowded(bond.to) ? { ...bond, isHidden: true } : bond;
  });
}
