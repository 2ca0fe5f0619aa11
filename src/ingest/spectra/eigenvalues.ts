import type { BandSet } from '../../domain/spectra/band-set.js';
import { parseEigenvalues } from '../../formats/spectra/eigenvalues.js';
import { readIfPresent } from '../calculation/run-files.js';
import type { RunReading } from '../subject.js';
import { filledBandSet } from './filling.js';
import { misfit, requireFileOfRun } from './fit.js';
import { placeKPoints } from './k-path.js';

export function readEigenvalues(reading: RunReading): BandSet | null {
  return readIfPresent(reading, 'eigenvalues.dat', (input) => {
    const file = parseEigenvalues(input);
    const { initial } = reading.calculation.run;
    const place = { file: input.name, line: file.countsLine };
    const orbitals = initial?.composition.orbitalCount ?? file.bandCount;
    if (orbitals !== file.bandCount)
      throw misfit(place, `it has ${file.bandCount} bands, but the structure has ${orbitals} support functions`);
    requireFileOfRun(reading, file.fermiEnergies.length, { file: input.name, line: file.fermiLine });
    // Before version 1.3 weights have five decimals, and on a fine mesh their sum is visibly not 1.
    const sum = file.weights.reduce((total, weight) => total + weight);
    const weights = Math.abs(sum - 1) < 1e-7 ? file.weights : file.weights.map((weight) => weight / sum);
    return filledBandSet(
      reading,
      {
        source: 'EIGENVALUES',
        ...placeKPoints(reading, { ...file, weights }, place),
        spins: file.energies.map((energies, spin) => ({
          fermiEnergy: file.fermiEnergies[spin],
          indices: null,
          energies,
        })),
        notes: [],
      },
      { file: input.name, line: file.fermiLine },
    );
  });
}
