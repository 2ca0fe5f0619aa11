import { mainBonds } from '../../web/src/structure/geometry/bonding.js';
import type { Model } from '../../web/src/structure/geometry/model.js';

const RADII = { H: 0.31, O: 0.66, Na: 1.66, Al: 1.21, Si: 1.11, Cl: 1.02, Ti: 1.6, Fe: 1.32, Sr: 1.95 };
const STEPS = [-2, -1, 0, 1, 2];
const IMAGES = STEPS.flatMap((i) => STEPS.flatMap((j) => STEPS.map((k) => [i, j, k])));

export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
export const box = (a, b = a, c = a) => [
  [a, 0, 0],
  [0, b, 0],
  [0, 0, c],
];

/** From fractional coordinates by element. Its bonds are found by brute force. */
export function crystal(vectors: number[][], sites: Record<string, number[][]>): Model {
  const place = (fraction) =>
    [0, 1, 2].map((axis) => vectors.reduce((sum, row, at) => sum + fraction[at] * row[axis], 0));
  const species = Object.keys(sites).map((element, at) => {
    return { index: at + 1, label: element, element, covalentRadius: RADII[element], isGhost: false };
  });
  const atoms = species
    .flatMap((each) => sites[each.element].map((fraction) => ({ species: each, position: place(fraction) })))
    .map((atom, at) => ({ ...atom, number: at + 1 }));
  const bonds = atoms.flatMap((a, from) =>
    atoms.flatMap((b, to) =>
      IMAGES.filter((image) => (to - from || (image.find(Boolean) ?? 0)) > 0)
        .map((image) => ({
          from,
          to,
          image,
          length: distance(
            a.position,
            place(image).map((x, axis) => x + b.position[axis]),
          ),
        }))
        .filter(({ length }) => length <= 1.2 * (a.species.covalentRadius + b.species.covalentRadius)),
    ),
  );
  return {
    species,
    atoms,
    bonds: mainBonds(atoms, bonds),
    cell: { origin: [0, 0, 0], vectors, periodic: [true, true, true] },
  };
}

const CORNER = [0, 0, 0];
const CENTRE = [0.5, 0.5, 0.5];
const FACES = [
  [0, 0.5, 0.5],
  [0.5, 0, 0.5],
  [0.5, 0.5, 0],
];
export const fcc = (shift = CORNER) => [CORNER, ...FACES].map((site) => site.map((x, axis) => (x + shift[axis]) % 1));

export const CRYSTALS = {
  bcc: crystal(box(2.87), { Fe: [CORNER, CENTRE] }),
  fcc: crystal(box(4.05), { Al: fcc() }),
  diamond: crystal(box(5.43), { Si: [...fcc(), ...fcc([0.25, 0.25, 0.25])] }),
  rockSalt: crystal(box(5.64), { Na: fcc(), Cl: fcc(CENTRE) }),
  perovskite: crystal(box(3.905), { Sr: [CORNER], Ti: [CENTRE], O: FACES }),
};
