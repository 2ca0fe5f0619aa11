import type { BandSet } from '../../domain/spectra/band-set.js';
import { countedUpTo, type States } from '../../domain/spectra/broadening.js';
import { statesOf } from '../../domain/spectra/computed-dos.js';
import { cumulative, resample, SAME_ENERGY, stepOf } from '../../domain/spectra/curves.js';
import type { TotalDos } from '../../domain/spectra/dos-files.js';
import { haveSameLevels } from '../../domain/spectra/energy-zero.js';
import type { SpinCurves } from '../../domain/spectra/spin.js';
import type { DosFile } from '../../formats/spectra/dos.js';

/** Four widths under a state, where PostProcessCQ starts by itself, the DOS is e⁻⁸ of that state's peak. */
const TAIL = 1e-3;
/** In electrons: what summing bins may add to a count. */
const COUNT_ERROR = 0.05;

export function levelsOf({ spins }: DosFile): number[] {
  return spins.map(({ fermiEnergy }) => fermiEnergy);
}

/**
 * What an integral lacks of the eigenvalues' own count. The Gaussians blur that count near each state, and those at the
 * window's edge are cut, so it is the median over the window.
 */
function statesUnder(states: States, grid: Float64Array, integral: Float64Array): number {
  const counts = countedUpTo(states, grid, SAME_ENERGY);
  return counts[0] === 0 ? 0 : counts.map((count, at) => count - integral[at]).sort()[grid.length >> 1];
}

/**
 * Where each Fermi level lies in a gap, the states under it are the electrons of its spin, and what the integral lacks
 * of them lies under the window. Null elsewhere, since Gaussians do not fill a state as the run's smearing did.
 */
function statesFromFilling(
  { spins, sigma }: DosFile,
  integrals: SpinCurves,
  filling: readonly number[],
): number[] | null {
  const lacking = spins.map(({ energies, densities: [density], fermiEnergy }, spin) => {
    const [atLevel, filled] = [density, integrals[spin]].map((curve) => resample(energies, curve, [fermiEnergy])[0]);
    const isSampled = sigma === null || stepOf(energies) <= sigma;
    const isInside = energies[0] < fermiEnergy && fermiEnergy < energies.at(-1)!;
    return isSampled && isInside && density.some((value) => TAIL * value > atLevel) ? filling[spin] - filled : NaN;
  });
  return lacking.every((count) => count > -COUNT_ERROR) ? lacking.map((count) => Math.max(0, count)) : null;
}

/** The electrons of each spin. */
function fillingOf(spinCount: number, electrons: number | null, moment: number | null): number[] | null {
  if (electrons === null) return null;
  if (spinCount === 1) return [electrons];
  return moment === null ? null : [(electrons + moment) / 2, (electrons - moment) / 2];
}

/** A "Local" integral starts at the window's edge. This finds what lies under that, where anything tells. */
export function totalDosOf(
  file: DosFile,
  bands: BandSet | null,
  { electrons, moment }: { readonly electrons: number | null; readonly moment: number | null },
  notes: Set<string>,
): TotalDos {
  const { spins } = file;
  const densities = spins.map((spin) => spin.densities[0]);
  const integrals = spins.map(({ integral, energies }, spin) => integral ?? cumulative(energies, densities[spin]));
  const counting = (statesBelow: number[] | null): TotalDos => ({ densities, integrals, statesBelow });
  const nothing = spins.map(() => 0);
  if (file.isIntegralTotal) return counting(nothing);
  if (spins[0].integral && bands?.source === 'EIGENVALUES' && haveSameLevels(bands.fermiEnergies, levelsOf(file))) {
    return counting(statesOf(bands).map((states, spin) => statesUnder(states, spins[spin].energies, integrals[spin])));
  }
  const startsLow = densities.every((density) => density.some((value) => TAIL * value > density[0]));
  if (startsLow && electrons !== null) {
    const filled = spins.reduce(
      (sum, { energies, fermiEnergy }, spin) => sum + resample(energies, integrals[spin], [fermiEnergy])[0],
      0,
    );
    if (Math.abs(filled - electrons) < 0.9) return counting(nothing);
  } else if (startsLow && densities.some((density) => density[0] > 0)) {
    notes.add(
      "The integral assumes that the file starts below the lowest state, because its range looks like PostProcessCQ's default.",
    );
    return counting(nothing);
  }
  const filling = fillingOf(spins.length, electrons, moment);
  const below = filling && statesFromFilling(file, integrals, filling);
  if (below) {
    notes.add(
      "The file starts above some states. The integral is shifted so that its value in the gap is the run's number of electrons.",
    );
    return counting(below);
  }
  notes.add(
    'The file does not say how many states lie below its first energy, so the DOS can be integrated only from WINDOW.',
  );
  return counting(null);
}
