import { isSamePlace, plus, type SceneAtom, type SceneBond, type Vector } from './scene.js';

/** In Å. Germanium's covalent radius is just this, and only metals and the heaviest non-metals have more. */
const METAL_RADIUS = 1.2;

/** Leaves out the bonds between cations, as in an oxide, where they would hide those that matter. */
export function withoutCationBonds(atoms: readonly SceneAtom[], bonds: readonly SceneBond[]): SceneBond[] {
  const isMetal = (at: number) => (atoms[at].species.covalentRadius ?? 0) > METAL_RADIUS;
  const cations = new Set(
    bonds.flatMap(({ from, to }) => (isMetal(from) === isMetal(to) ? [] : [from, to].filter(isMetal))),
  );
  return bonds.filter(({ from, to }) => !cations.has(from) || !cations.has(to));
}

/** Moves atoms to their periodic images, so that no molecule is cut by the cell. A network with no end stays as it is. */
export function withWholeMolecules(atoms: readonly SceneAtom[], bonds: readonly SceneBond[]): SceneAtom[] {
  const links = atoms.map((): { to: number; vector: Vector; sign: number }[] => []);
  for (const { from, to, vector } of bonds) {
    links[from].push({ to, vector, sign: 1 });
    links[to].push({ to: from, vector, sign: -1 });
  }
  const positions = new Map<number, Vector>();
  const mostBondedFirst = [...atoms.keys()].sort((a, b) => links[b].length - links[a].length);
  for (const start of mostBondedFirst) {
    if (positions.has(start)) continue;
    const reached = new Map([[start, atoms[start].position]]);
    let isEndless = false;
    for (const [at, position] of reached) {
      for (const { to, vector, sign } of links[at]) {
        const [known, next] = [reached.get(to), plus(position, vector, sign)];
        if (!known) reached.set(to, next);
        else if (!isSamePlace(known, next)) isEndless = true;
      }
    }
    for (const [at, position] of reached) positions.set(at, isEndless ? atoms[at].position : position);
  }
  return atoms.map((atom, at) => ({ ...atom, position: positions.get(at)! }));
}
