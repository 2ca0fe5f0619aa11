import { NeighbourIndex } from '../geometry/neighbour-index.js';
import { withoutRepeats, type AtomFilter } from './atom-filter.js';
import type { Structure } from './structure.js';

const INDEXES_KEPT = 4;

/** The neighbour indexes of one structure, for the filters that were used last. */
export class NeighbourIndexes {
  readonly #kept = new Map<string, NeighbourIndex>();

  constructor(private readonly structure: Structure) {}

  of(filter: AtomFilter): NeighbourIndex {
    const { numbers, elements, species, column, box } = filter;
    const key = JSON.stringify([numbers, elements, species, column, box]);
    const index = this.#kept.get(key) ?? this.#build(withoutRepeats(filter));
    this.#kept.delete(key);
    this.#kept.set(key, index);
    if (this.#kept.size > INDEXES_KEPT) this.#kept.delete(this.#kept.keys().next().value!);
    return index;
  }

  #build(filter: AtomFilter): NeighbourIndex {
    const { species, positions, cell, atomCount } = this.structure;
    const real = species.flatMap(({ isGhost }, at) => (isGhost ? [] : [at + 1]));
    const members = this.structure.select(filter.numbers || filter.species ? filter : { ...filter, species: real });
    return new NeighbourIndex(positions, cell, members.length === atomCount ? null : members);
  }
}
