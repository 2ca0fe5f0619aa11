import { coloursOf } from './colours.js';
import { BOND_RADIUS } from './painter.js';
import { isSamePlace, plus, radiusOf, xyz, type Scene, type SceneSpecies, type Vector } from './scene.js';

/** A scene's atoms as 3Dmol.js takes them. A bond to an image ends halfway, at an atom that is drawn as a stick alone. */
export function modelAtoms({ atoms, bonds, species: allSpecies }: Scene) {
  const colours = coloursOf(allSpecies);
  const make = (position: Vector, species: SceneSpecies, number?: number) => {
    const color = colours.get(species);
    const style = {
      stick: { color, radius: BOND_RADIUS },
      ...(number && { sphere: { color, radius: radiusOf(species) } }),
    };
    return { ...xyz(position), elem: 'C', serial: number, style, bonds: [] as number[], bondOrder: [] as number[] };
  };
  const made = atoms.map(({ position, species, number }) => make(position, species, number));
  const link = (from: number, to: number) => {
    made[from].bonds.push(to);
    made[from].bondOrder.push(1);
  };
  const join = (a: number, b: number) => {
    link(a, b);
    link(b, a);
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
