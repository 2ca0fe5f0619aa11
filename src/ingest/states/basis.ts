import { HIGHEST_L } from '../../domain/math/harmonics.js';
import type { RadialFunction, WavefunctionsRecord } from '../../domain/states/wavefunctions.js';
import type { Structure } from '../../domain/structure/structure.js';
import { parseRadialTables } from '../../formats/conquest/ion.js';
import type { RunReading } from '../subject.js';
import type { Layout } from './layout.js';

/** The radial functions of a species, or why its coefficients have none. */
function shellsOf(
  { calculation }: RunReading,
  structure: Structure,
  offsets: Int32Array,
  index: number,
): RadialFunction[] | string {
  const { label } = structure.species[index];
  const atom = structure.speciesIndices.indexOf(index);
  if (atom < 0) return [];
  const orbitalCount = offsets[atom + 1] - offsets[atom];
  const file = calculation.ions[index]?.file;
  if (!file) return `The ion file of species ${index + 1} (${label}) is missing or could not be read.`;
  const shells = parseRadialTables(file).map(({ l, step, values }) => ({ l, step, values }));
  const count = shells.reduce((sum, { l }) => sum + 2 * l + 1, 0);
  if (count !== orbitalCount)
    return `${file.name} has ${count} orbitals, but the run wrote ${orbitalCount} coefficients for each such atom: they are contracted, or the file was replaced.`;
  if (shells.some(({ l }) => l > HIGHEST_L)) return `${file.name} has orbitals beyond f.`;
  if (shells.some(({ step }) => !(step > 0 && step < 1))) return `${file.name} has a radial step that is not credible.`;
  return shells;
}

export function readBasis(
  reading: RunReading,
  structure: Structure,
  { orbitalOffsets, problem }: Layout,
): Pick<WavefunctionsRecord, 'basis' | 'basisProblem'> {
  if (problem) return { basis: [], basisProblem: problem };
  const basis: RadialFunction[][] = [];
  for (const index of structure.species.keys()) {
    const shells = shellsOf(reading, structure, orbitalOffsets, index);
    if (typeof shells === 'string') return { basis: [], basisProblem: shells };
    basis.push(shells);
  }
  return { basis, basisProblem: null };
}
