import type { BandSet } from '../../domain/spectra/band-set.js';
import { parseBandStructure, type BandStructureFile } from '../../formats/spectra/band-structure.js';
import { readIfPresent } from '../calculation/run-files.js';
import type { RunReading } from '../subject.js';
import { filledBandSet } from './filling.js';
import { electronsOf, misfit, requireFileOfRun } from './fit.js';
import { placeKPoints } from './k-path.js';

const NAME = 'BandStructure.dat';
const SHIFT_KEY = 'Process.WFRangeRelative';

/** The least and most electrons under the Fermi level that the file allows, as it may hold only some of the bands. */
function electronsUnder({ spins, kPointCount }: BandStructureFile, isShifted: boolean): [number, number] {
  let [least, most] = [0, 0];
  for (const { indices, energies, fermiEnergy } of spins) {
    const filled = energies.filter((energy) => energy < (isShifted ? 0 : fermiEnergy)).length / kPointCount;
    const isWhole = indices.at(-1)! - indices[0] + 1 === indices.length;
    least += filled > 0 ? indices[0] - 1 + filled : 0;
    most += isWhole && filled < indices.length ? indices[0] - 1 + filled : Infinity;
  }
  return [(2 * least) / spins.length, (2 * most) / spins.length];
}

/** Before version 1.6 the header always says "shifted". There the electron count decides where it can, else the input. */
function findShift(reading: RunReading, file: BandStructureFile): { isShifted: boolean; notes: string[] } {
  if (file.spins.every(({ isUnshifted }) => isUnshifted)) return { isShifted: false, notes: [] };
  const { parameters, known } = reading.calculation.settings;
  const asked = parameters.logical(SHIFT_KEY) ?? true;
  const electrons = electronsOf(reading);
  const [fits, otherFits] = [asked, !asked].map((isShifted) => {
    const [least, most] = electronsUnder(file, isShifted);
    return electrons === null || (electrons > least - 1 && electrons < most + 1);
  });
  if (!fits && otherFits) {
    const message = `Its energies are taken as ${asked ? 'absolute' : 'shifted by the Fermi level'}, although ${SHIFT_KEY} says otherwise. Only then do the filled bands contain the run's ${electrons} electrons.`;
    reading.diagnostics.warning('ASSUMED_ZERO', message, { file: NAME, line: file.line });
    return { isShifted: !asked, notes: [`${NAME}: ${message}`] };
  }
  const doubt = `${NAME} is taken as shifted by the Fermi level, as its header says. If it was made before version 1.6 with ${SHIFT_KEY} F, put its Conquest_input beside it.`;
  return { isShifted: asked, notes: known ? [] : [doubt] };
}

/** With `isNeeded` false the file is only checked, since eigenvalues.dat holds all that it does. */
export function readBandStructure(reading: RunReading, isNeeded: boolean): BandSet | null {
  return readIfPresent(reading, NAME, (input) => {
    const file = parseBandStructure(input);
    const { initial } = reading.calculation.run;
    const place = { file: NAME, line: file.line };
    const highest = Math.max(...file.spins.map(({ indices }) => indices.at(-1) ?? 0));
    const orbitals = initial?.composition.orbitalCount ?? highest;
    if (highest > orbitals)
      throw misfit(place, `it has band ${highest}, but the structure has ${orbitals} support functions`);
    requireFileOfRun(reading, file.spins.length, { file: NAME, line: file.spins[0].fermiLine });
    if (!isNeeded) return null;
    const { isShifted, notes } = findShift(reading, file);
    return filledBandSet(
      reading,
      {
        source: 'BAND_STRUCTURE',
        ...placeKPoints(reading, { ...file, weights: null }, place),
        spins: file.spins.map(({ fermiEnergy, indices, energies }) => ({
          fermiEnergy,
          indices,
          energies: isShifted ? energies.map((energy) => energy + fermiEnergy) : energies,
        })),
        notes,
      },
      place,
    );
  });
}
