import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import { slabsOf } from '../../domain/grid/values.js';
import { vectorAt } from '../../domain/math/vector.js';
import type { Structure } from '../../domain/structure/structure.js';
import { lengthColumns, valueText } from './value-text.js';

const ATOMS_IN_PIECE = 1000;

function headerLine(count: number, lengths: Iterable<number>): string {
  return `${String(count).padStart(5)}${lengthColumns(lengths)}\n`;
}

/** An atom of no known element has the number 0, and a ghost has no charge. */
function* atomLines({ atomCount, species, speciesIndices, positions }: Structure): Generator<string> {
  for (let first = 0; first < atomCount; first += ATOMS_IN_PIECE) {
    const lines = Array.from(speciesIndices.subarray(first, first + ATOMS_IN_PIECE), (kind, at) => {
      const number = species[kind].atomicNumber ?? 0;
      return headerLine(number, [species[kind].isGhost ? 0 : number, ...vectorAt(positions, first + at)]);
    });
    yield lines.join('');
  }
}

/** The real part as a Gaussian cube, in bohr. */
export async function* writeCube(grid: ChargeGrid, slabPoints?: number): AsyncGenerator<string | Uint8Array> {
  const { name, structure, shape, origin, steps } = grid;
  yield `conquestdb: ${name.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ')}\nOUTER LOOP: X, MIDDLE LOOP: Y, INNER LOOP: Z\n`;
  yield (
    headerLine(structure?.atomCount ?? 0, origin) + steps.map((step, axis) => headerLine(shape[axis], step)).join('')
  );
  if (structure) yield* atomLines(structure);
  for (const slab of slabsOf(shape, 0, slabPoints)) yield* valueText(await grid.real.read(slab), shape[2]);
}
