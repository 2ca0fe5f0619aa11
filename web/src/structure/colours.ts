import { elementColors } from '3dmol';
import type { SceneSpecies } from './scene.js';

const UNKNOWN_ELEMENT = 0xff69b4;

/** Jmol's colours, a little dimmed so that hydrogen shows on white. Each further species of an element is darker. */
export function coloursOf(all: readonly SceneSpecies[]): Map<SceneSpecies, string> {
  const colourOf = (species: SceneSpecies): string => {
    const colour = Number((elementColors.Jmol as Record<string, unknown>)[species.element ?? ''] ?? UNKNOWN_ELEMENT);
    const rank = all.filter(({ element, index }) => element === species.element && index < species.index).length;
    const channels = [16, 8, 0].map((shift) => Math.round(((colour >> shift) & 255) * 0.93 * 0.6 ** (rank % 3)));
    return `#${channels.map((each) => each.toString(16).padStart(2, '0')).join('')}`;
  };
  return new Map(all.map((species) => [species, colourOf(species)]));
}
