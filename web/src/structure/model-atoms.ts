import { elementColors } from '3dmol';
import { isSamePlace, plus, radiusOf, xyz, type Scene, type SceneSpecies, type Vector } from './scene.js';

const UNKNOWN_ELEMENT = 0xff69b4;
const BOND_RADIUS = 0.07;

/** Jmol's colours, a little dimmed so that hydrogen shows on white. Each further species of an element is darker. */
export function colourOf(species: SceneSpecies, all: readonly SceneSpecies[]): string {
  const colour = Number((elementColors.Jmol as Record<string, unknown>)[species.element ?? ''] ?? UNKNOWN_ELEMENT);
  const rank = all.filter(({ element, index }) => element === species.element && index < species.index).length;
  const channels = [16, 8, 0].map((shift) => Math.round(((colour >> shift) & 255) * 0.93 * 0.6 ** (rank % 3)));
  return `#${channels.map((each) => each.toString(16).padStart(2, '0')).join('')}`;
}

/** A bond that leaves the scene ends halfway, at an atom that is drawn as a stick alone. */
export function modelAtoms({ atoms, bonds, species: allSpecies }: Scene) {
  const colours = new Map(allSpecies.map((each) => [each, colourOf(each, allSpecies)]));
  const make = (position: Vector, species: SceneSpecies, number?: number) => {
    const color = colours.get(species);
    const sphere = { color, radius: radiusOf(species) * (species.isGhost ? 0.4 : 1) };
    const style = { stick: { color, radius: BOND_RADIUS }, ...(number && { sphere }) };
    return { ...xyz(position), elem: 'C', serial: number, style, bonds: [] as number[], bondOrder: [] as number[] };
  };
  const made = atoms.map(({ position, species, number }) => make(position, species, number));
  const join = (a: number, b: number) => {
    for (const [one, other] of [
      [a, b],
      [b, a],
    ]) {
      made[one].bonds.push(other);
      made[one].bondOrder.push(1);
    }
  };
  const stub = (at: number, vector: Vector, factor: number) =>
    join(at, made.push(make(plus(atoms[at].position, vector, factor), atoms[at].species)) - 1);
  for (const { from, to, vector } of bonds) {
    if (isSamePlace(plus(atoms[from].position, vector), atoms[to].position)) {
      join(from, to);
    } else {
      stub(from, vector, 0.5);
      stub(to, vector, -0.5);
    }
  }
  return made.map((atom, index) => ({ ...atom, index }));
}
