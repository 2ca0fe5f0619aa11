import type { BandSet } from '../../domain/spectra/band-set.js';
import { Wavefunctions, type WrittenStates } from '../../domain/states/wavefunctions.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import { coefficientFileName } from '../../formats/states/coefficients.js';
import { readEigenvalues } from '../spectra/eigenvalues.js';
import type { RunReading } from '../subject.js';
import { readBasis } from './basis.js';
import { geometryProblemOf, gridShapeOf } from './geometry.js';
import { layoutOf } from './layout.js';
import { coefficientFilesOf, processFiles } from './process-files.js';
import { readWrittenStates } from './written-states.js';

/** Null where the folder has no coefficients, or none that can be used. */
export async function readWavefunctions(reading: RunReading): Promise<Wavefunctions | null> {
  const { calculation, diagnostics } = reading;
  const names = coefficientFilesOf(reading);
  if (names.length === 0) return null;
  const file = coefficientFileName(names[0]);
  const leaveOut = (code: string, reason: string): null => {
    diagnostics.warning(code, `The wavefunctions are not stored: ${reason}`, { file });
    return null;
  };

  const structure = calculation.run.final ?? calculation.run.initial;
  if (!structure?.cell) return leaveOut('MISSING_FILE', 'the run has no structure to place them on.');
  const { orbitalOffsets, cell } = structure;
  if (!orbitalOffsets) return leaveOut('MISSING_FILE', 'no log or ion file says how many orbitals each atom has.');
  // Its faults are reported with the spectra.
  const eigenvalues = readEigenvalues({ ...reading, diagnostics: new Diagnostics() });
  if (!eigenvalues || eigenvalues.channels[0].indices.length !== orbitalOffsets.at(-1))
    return leaveOut(
      'MISSING_FILE',
      "only the run's own eigenvalues.dat gives their k-points, and there is none to use.",
    );
  const isPolarised = eigenvalues.channels.length === 2;
  if (!names.some(({ spin }) => (spin !== null) === isPolarised))
    return leaveOut('STALE_FILE', `the run is ${isPolarised ? '' : 'not '}spin-polarised. Are they from another run?`);

  const layout = layoutOf(reading, structure, isPolarised ? [1, 2] : [null]);
  const spins: (WrittenStates | null)[] = [];
  for (const { spin } of eigenvalues.channels)
    spins.push(await readSpin(reading, eigenvalues, spin, layout.orbitalOffsets));
  if (spins.every((written) => written === null)) return null;
  const basis = diagnostics.attempt(file, () => readBasis(reading, structure, layout));
  const wavefunctions = new Wavefunctions({
    structure: structure.toRecord(),
    eigenvalues: eigenvalues.toRecord(),
    spins,
    ...(layout.orbitalOffsets !== orbitalOffsets && { orbitalOffsets: layout.orbitalOffsets }),
    ...(basis ?? { basis: [], basisProblem: 'An ion file could not be read.' }),
    geometryProblem: geometryProblemOf(reading, structure),
    gridShape: gridShapeOf(reading, cell),
  });
  const problem = wavefunctions.densityProblem;
  if (problem) diagnostics.info('NO_BAND_DENSITIES', `There are no band densities or STM images. ${problem}`, { file });
  return wavefunctions;
}

async function readSpin(
  reading: RunReading,
  eigenvalues: BandSet,
  spin: number,
  orbitalOffsets: Int32Array,
): Promise<WrittenStates | null> {
  const { parameters, conquestVersion } = reading.calculation.run;
  const suffix = eigenvalues.channels.length === 2 ? spin + 1 : null;
  const files = processFiles(reading, { spin: suffix, isOverlap: false });
  if (!files) return null;
  const hasOverlaps = coefficientFilesOf(reading).some((name) => name.isOverlap && (name.spin === null) === !suffix);
  const overlaps = hasOverlaps ? processFiles(reading, { spin: suffix, isOverlap: true }) : null;
  const kGroups = parameters.number('Diag.KProcGroups') ?? 1;
  const mayRepeat = !/^v?(?:1\.(?:[2-9]|\d\d)|[2-9])/.test(conquestVersion ?? '');
  return reading.diagnostics.attemptAsync(files[0].name, () =>
    readWrittenStates(reading, files, overlaps, { eigenvalues, spin, orbitalOffsets, kGroups, mayRepeat }),
  );
}
