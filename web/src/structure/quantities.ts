// What the atoms can be coloured by, or carry as arrows.
import { norm, vectorAt, type Vector } from './geometry/vector.js';
import type { SceneData } from './scene-query.js';

type Maybe = number | null | undefined;

export interface Quantity {
  readonly name: string;
  readonly unit: string;
  readonly isSigned: boolean;
  /** Of the atom at a place in the model; null where it has none. */
  readonly valueOf: (row: number) => number | null;
  readonly vectorOf?: (row: number) => Vector | null;
}

export type QuantityName = 'moment' | 'charge' | 'bader' | 'force' | 'displacement';

export interface Extras {
  readonly hasStart: boolean;
  /** Null where the run has a density, but its charges have not come. */
  readonly baderCharges?: readonly Maybe[] | null;
}

/** In μB. Moments under it are the noise of a run that is not magnetic. */
const NOTABLE_MOMENT = 0.005;

function vectorIn(list: readonly Maybe[] | null | undefined, at: number): Vector | null {
  return list?.[3 * at] == null ? null : vectorAt(list as number[], at);
}

function vectorQuantity(name: string, unit: string, vectorOf: (row: number) => Vector | null): Quantity {
  const valueOf = (row: number) => {
    const vector = vectorOf(row);
    return vector && norm(vector);
  };
  return { name, unit, isSigned: false, valueOf, vectorOf };
}

export function largestOf({ valueOf }: Quantity, count: number): number {
  let largest = 0;
  for (let row = 0; row < count; row++) largest = Math.max(largest, Math.abs(valueOf(row) ?? 0));
  return largest;
}

/** Those that the structure has. */
export function quantitiesOf(
  { structure, start }: SceneData,
  { hasStart, baderCharges }: Extras,
): Partial<Record<QuantityName, Quantity>> {
  const { region, species, sample } = structure!;
  const { numbers, moments, momentVectors, electrons } = region;
  const moves = start?.displacements.vectors;
  // A supercell lists the atoms of one cell after another.
  const inCell = (row: number, count = 1) => (numbers[row] - 1) % count;
  const moment: Quantity = momentVectors
    ? vectorQuantity('Moment', 'μB', (row) => vectorIn(momentVectors, row))
    : {
        name: 'Moment',
        unit: 'μB',
        isSigned: true,
        valueOf: (row) => moments?.[row] ?? null,
        vectorOf: (row) => (moments?.[row] == null ? null : [0, 0, moments[row]]),
      };
  const valences = new Map(species.map(({ index, isGhost, valenceCharge }) => [index, isGhost ? 0 : valenceCharge]));
  const chargeOf = (row: number) => {
    const [valence, own] = [valences.get(region.speciesNumbers[row]), electrons?.[row]];
    return valence == null || own == null ? null : valence - own;
  };
  const charge = { unit: 'e', isSigned: true };
  return {
    ...(largestOf(moment, numbers.length) > NOTABLE_MOMENT && { moment }),
    ...(numbers.some((_, row) => chargeOf(row) !== null) && {
      charge: { ...charge, name: 'Charge', valueOf: chargeOf },
    }),
    ...(baderCharges !== undefined && {
      bader: {
        ...charge,
        name: 'Bader charge',
        valueOf: (row) => baderCharges?.[inCell(row, baderCharges.length)] ?? null,
      },
    }),
    ...(sample.forces && { force: vectorQuantity('Force', 'eV/Å', (row) => vectorIn(region.forces, row)) }),
    ...(hasStart && {
      displacement: vectorQuantity('Displacement', 'Å', (row) =>
        vectorIn(moves, inCell(row, moves && moves.length / 3)),
      ),
    }),
  };
}
