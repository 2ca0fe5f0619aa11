import { HIGHEST_L } from '../../domain/math/harmonics.js';
import type { RadialFunction, WavefunctionsRecord } from '../../domain/states/wavefunctions.js';
import type { Structure } from '../../domain/structure/structure.js';
import { parseRadialTables } from '../../formats/conquest/ion.js';
import { readBytes } from '../../formats/input-file.js';
import type { RunReading } from '../subject.js';

const LOG_HEAD_BYTES = 1 << 18;

/** The log is asked too, since the input may have been cut down for PostProcessCQ. */
function otherBasisOf({ folder, calculation: { run, log } }: RunReading): string | null {
  const file = log && folder.file(log.file);
  const head = file ? readBytes(file, 0, LOG_HEAD_BYTES).toString('latin1') : '';
  if (/^blip/i.test(run.parameters.text('Basis.BasisSet') ?? '') || head.includes('represented with blip basis'))
    return 'blips';
  const isMultisite = run.parameters.logical('Basis.MultisiteSF') || head.includes('Multi-site SFs used');
  return isMultisite ? 'multi-site support functions' : null;
}

/** The radial functions of a species, or why its coefficients have none. */
function shellsOf({ calculation }: RunReading, structure: Structure, index: number): RadialFunction[] | string {
  const { label, orbitalCount } = structure.species[index];
  if (!structure.speciesIndices.includes(index)) return [];
  const file = calculation.ions[index]?.file;
  if (!file) return `The ion file of species ${index + 1} (${label}) is missing or could not be read.`;
  const shells = parseRadialTables(file).map(({ l, step, values }) => ({ l, step, values }));
  const count = shells.reduce((sum, { l }) => sum + 2 * l + 1, 0);
  if (count !== orbitalCount)
    return `${file.name} has ${count} orbitals, but the run had ${orbitalCount} support functions on each such atom: they are contracted, or the file was replaced.`;
  if (shells.some(({ l }) => l > HIGHEST_L)) return `${file.name} has orbitals beyond f.`;
  if (shells.some(({ step }) => !(step > 0 && step < 1))) return `${file.name} has a radial step that is not credible.`;
  return shells;
}

export function readBasis(
  reading: RunReading,
  structure: Structure,
): Pick<WavefunctionsRecord, 'basis' | 'basisProblem'> {
  const other = otherBasisOf(reading);
  if (other)
    return {
      basis: [],
      basisProblem: `The run used ${other}, so its coefficients are not those of the ion files' orbitals.`,
    };
  const basis: RadialFunction[][] = [];
  for (const index of structure.species.keys()) {
    const shells = shellsOf(reading, structure, index);
    if (typeof shells === 'string') return { basis: [], basisProblem: shells };
    basis.push(shells);
  }
  return { basis, basisProblem: null };
}
