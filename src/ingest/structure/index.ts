import { namingLimit } from '../../domain/limit-error.js';
import type { IonicStep } from '../../domain/run/run.js';
import type { Structure } from '../../domain/structure/structure.js';
import { FormatError } from '../../formats/format-error.js';
import type { FileReading, Imported, Subject } from '../subject.js';
import { openStructureFile, reportImplausible } from './frames.js';

/** Each step is a row of the catalogue, and all are in memory until they are stored. */
const MAX_STEPS = 10_000;
const MAX_ATOMS_IN_STEPS = 5_000_000;

function stepOf(structure: Structure): IonicStep {
  const maxForce = structure.forces?.reduce((most, value) => Math.max(most, Math.abs(value)), 0) ?? NaN;
  return { energy: structure.energy, maxForce: Number.isNaN(maxForce) ? null : maxForce, structure };
}

/** A damaged frame costs itself and those after it. */
function collect(
  frames: Iterable<Structure>,
  { file, diagnostics }: FileReading,
): Pick<Imported, 'initial' | 'final' | 'steps'> {
  const kept: Structure[] = [];
  let final: Structure | undefined;
  let [count, atoms] = [0, 0];
  try {
    for (final of frames) {
      atoms += final.atomCount;
      if (++count === 1 || (count <= MAX_STEPS && atoms <= MAX_ATOMS_IN_STEPS)) kept.push(final);
    }
  } catch (error) {
    if (!final || !(error instanceof FormatError)) throw error;
    diagnostics.error(error.diagnosticCode, `${error.reason} Only frames 1 to ${count} are kept.`, error);
  }
  const held = `The file holds ${count} frames: the first is the INITIAL structure and the last the FINAL one`;
  if (kept.length < count) {
    const message = `${held}. The others are left out, as a run keeps at most ${MAX_STEPS} steps with ${MAX_ATOMS_IN_STEPS} atoms in all.`;
    diagnostics.warning('SEVERAL_FRAMES', namingLimit('importedFrames', message), { file: file.name });
  } else if (count > 1)
    diagnostics.info('SEVERAL_FRAMES', `${held}, and each is one of the steps.`, { file: file.name });
  return { initial: kept[0], final, steps: count > 1 && kept.length === count ? kept.map(stepOf) : [] };
}

async function importStructure(reading: FileReading): Promise<Imported | null> {
  const { file, folder, species, diagnostics } = reading;
  const frames = await openStructureFile(file, folder, { species });
  if (!frames) return null;
  const structures = collect(frames(diagnostics), reading);
  const final = structures.final!;
  await reportImplausible(final, file.name, diagnostics);
  folder.keep(file, 'COORDINATES');
  const { energy, maxForce } = stepOf(final);
  return { ...structures, energy, maxForce, stress: final.stress };
}

export const structureSubject: Subject = { importFile: importStructure };
