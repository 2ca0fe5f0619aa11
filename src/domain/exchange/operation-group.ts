import { apply, IDENTITY, multiply } from '../math/matrix.js';
import { add, vectorOf } from '../math/vector.js';
import type { SiteOperation } from './site-symmetry.js';

export const NO_SYMMETRY: SiteOperation = { rotation: IDENTITY, translation: [0, 0, 0] };

/** In fractions of the cell. Wide enough for 1/3 written as 0.33. */
const SAME_SHIFT = 0.004;
/** Those of the largest space group, in a cell that is doubled along each axis. */
const LARGEST_GROUP = 192 * 8;

/** `first`, and then `second`. */
export function compose(first: SiteOperation, second: SiteOperation): SiteOperation {
  return {
    rotation: multiply(first.rotation, second.rotation),
    translation: add(apply(first.translation, second.rotation), second.translation),
    reversesTime: Boolean(first.reversesTime) !== Boolean(second.reversesTime),
  };
}

/** With 0.333 made 1/3, so that the error does not grow in products. */
function exact(operation: SiteOperation): SiteOperation {
  const translation = vectorOf((axis) => {
    const given = operation.translation[axis];
    const nearest = Math.round(12 * given) / 12;
    return Math.abs(given - nearest) < SAME_SHIFT ? nearest : given;
  });
  return { ...operation, translation };
}

/** Operations that differ by a lattice vector count as one. */
export class OperationSet {
  readonly all: SiteOperation[] = [];
  readonly #byRotation = new Map<string, SiteOperation[]>();

  constructor(operations: readonly SiteOperation[] = []) {
    for (const operation of operations) this.add(operation);
  }

  has(operation: SiteOperation): boolean {
    return this.#alike(operation).some(({ translation }) =>
      translation.every((value, axis) => {
        const gap = value - operation.translation[axis];
        return Math.abs(gap - Math.round(gap)) < SAME_SHIFT;
      }),
    );
  }

  add(operation: SiteOperation): void {
    if (this.has(operation)) return;
    this.#alike(operation).push(operation);
    this.all.push(operation);
  }

  #alike({ rotation, reversesTime = false }: SiteOperation): SiteOperation[] {
    const key = `${rotation
      .flat()
      .map((value) => Math.round(12 * value))
      .join()} ${reversesTime}`;
    if (!this.#byRotation.has(key)) this.#byRotation.set(key, []);
    return this.#byRotation.get(key)!;
  }
}

/** `operations` itself if they are a group; else they and all their products, or null if those have no end. */
export function generatedGroup(operations: readonly SiteOperation[]): readonly SiteOperation[] | null {
  const listed = new OperationSet(operations.map(exact)).all;
  const group = new OperationSet([NO_SYMMETRY]);
  const generators: SiteOperation[] = [];
  for (const operation of listed) {
    if (group.has(operation)) continue;
    generators.push(operation);
    // The list grows as it is walked.
    for (const known of group.all) {
      for (const generator of generators) group.add(compose(known, generator));
      if (group.all.length > Math.max(LARGEST_GROUP, listed.length)) return null;
    }
  }
  return group.all.length === listed.length ? operations : group.all;
}
