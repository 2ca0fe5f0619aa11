import { plus, radiusOf, type Arrow, type SceneAtom } from './scene.js';

export const ARROWS = {
  moment: { unit: 'μB', inFiles: 'SPINS' },
  force: { unit: 'eV/Å', inFiles: 'FORCES' },
} as const;

type ArrowKind = keyof typeof ARROWS;

/** In μB. Moments under it are the noise of a run that is not magnetic. */
const NOTABLE_MOMENT = 0.005;

const LONGEST = 1.4;
/** Of the largest. A shorter arrow would be all head. */
const MIN_SHARE = 0.05;
const COLOURS = { force: '#009e73', up: '#d55e00', down: '#0072b2' };

export function largestOf(atoms: readonly SceneAtom[], kind: ArrowKind): number {
  return atoms.reduce((most, atom) => Math.max(most, Math.hypot(...(atom[kind] ?? []))), 0);
}

/** The first is the one to start with. */
export function arrowChoicesOf(atoms: readonly SceneAtom[]): Partial<Record<ArrowKind | 'none', string>> {
  return {
    ...(largestOf(atoms, 'moment') > NOTABLE_MOMENT && { moment: 'Spins' }),
    none: 'None',
    ...(largestOf(atoms, 'force') > 0 && { force: 'Forces' }),
  };
}

/** What shows of each arrow outside its atom is in proportion to its size. A moment's goes through the atom. */
export function arrowsOf(atoms: readonly SceneAtom[], kind: ArrowKind): Arrow[] {
  const largest = largestOf(atoms, kind);
  return atoms.flatMap(({ position, species, [kind]: vector }) => {
    const size = Math.hypot(...(vector ?? []));
    if (!vector || size <= MIN_SHARE * largest) return [];
    const outside = ((kind === 'force' ? 1 : 0.6) * LONGEST * size) / largest;
    const reach = (radiusOf(species) + outside) / size;
    if (kind === 'force') return [{ from: position, to: plus(position, vector, reach), colour: COLOURS.force }];
    return [
      {
        from: plus(position, vector, -0.8 * reach),
        to: plus(position, vector, reach),
        colour: vector[2] < 0 ? COLOURS.down : COLOURS.up,
      },
    ];
  });
}
