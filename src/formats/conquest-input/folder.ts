import type { PlannedCalculation } from '../../domain/input/calculation.js';
import { distanceUnitNamed } from '../conquest/coordinates.js';
import { writeCoordinates } from '../structure/conquest.js';
import type { ArchiveEntry } from './archive.js';
import { COORDINATES_NAME, writeConquestInput } from './input-text.js';

/** The files of one calculation under `folder`. `ionFiles` has the bytes of those to include, by name. */
export function calculationFiles(
  folder: string,
  plan: PlannedCalculation,
  ionFiles: ReadonlyMap<string, Uint8Array> = new Map(),
): ArchiveEntry[] {
  const { structure, settings } = plan;
  const input = writeConquestInput(plan);
  const form = {
    unit: distanceUnitNamed(settings.text('General.DistanceUnits')),
    fractional: settings.text('IO.FractionalAtomicCoords') === null || settings.isOn('IO.FractionalAtomicCoords'),
  };
  const wrapped = structure.wrapped();
  return [
    { path: `${folder}/Conquest_input`, content: () => [input] },
    { path: `${folder}/${COORDINATES_NAME}`, content: () => writeCoordinates(wrapped, form) },
    ...Array.from(ionFiles, ([name, bytes]) => ({ path: `${folder}/${name}`, content: () => [bytes] })),
  ];
}
