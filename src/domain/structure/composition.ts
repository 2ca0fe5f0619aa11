import type { Cell } from './cell.js';
import { Formula, UNKNOWN_ELEMENT } from './formula.js';
import type { Species } from './species.js';

/** A species table with the number of atoms of each: what can be said of a structure without its positions. */
export class Composition {
  #formula: Formula | undefined;

  constructor(
    readonly species: readonly Species[],
    readonly counts: readonly number[],
  ) {}

  /** Ghosts included, since they have atom numbers. */
  get atomCount(): number {
    return this.counts.reduce((sum, count) => sum + count, 0);
  }

  /** Ghosts left out. */
  get formula(): Formula {
    return (this.#formula ??= new Formula(
      this.species.map(({ element, isGhost }, index) => [element ?? UNKNOWN_ELEMENT, isGhost ? 0 : this.counts[index]]),
    ));
  }

  get mass(): number | null {
    return this.#total(({ mass, isGhost }) => (isGhost ? 0 : mass));
  }

  get orbitalCount(): number | null {
    return this.#total(({ orbitalCount }) => orbitalCount);
  }

  /** The largest radius of a support function on any atom, in bohr. */
  get maxRadius(): number | null {
    const radii = this.species.filter((_, index) => this.counts[index] > 0).map(({ maxRadius }) => maxRadius);
    return radii.length > 0 && radii.every((radius) => radius !== null) ? Math.max(...radii) : null;
  }

  /** Electrons of the neutral system. */
  get valenceElectrons(): number | null {
    return this.#total(({ valenceCharge, isGhost }) => (isGhost ? 0 : valenceCharge));
  }

  /** In u/bohr³; null without a cell that is periodic along all three axes. */
  densityIn(cell: Cell | null): number | null {
    const { mass } = this;
    return mass === null || !cell?.periodic.every(Boolean) ? null : mass / cell.volume;
  }

  #total(ofOneAtom: (species: Species) => number | null): number | null {
    let total = 0;
    for (const [index, species] of this.species.entries()) {
      if (this.counts[index] === 0) continue;
      const value = ofOneAtom(species);
      if (value === null) return null;
      total += value * this.counts[index];
    }
    return total;
  }
}
