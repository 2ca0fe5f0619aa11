import type { ComparedRun } from '../../domain/comparison/compared-run.js';
import type { ComparedParts } from '../../store/runs/compared-parts.js';
import type { StoredRun } from '../../store/runs/stored-run.js';

/** All that a comparison needs of a run, and no more, since thousands are copied to a worker. */
export interface ComparedRow
  extends
    Omit<ComparedRun, 'parameters' | 'final' | 'isCorrected'>,
    Pick<StoredRun, 'project' | 'givenSetId' | 'defaultSetId' | 'hasLogDetails'>,
    Pick<ComparedParts, 'given' | 'outline' | 'finalEnergy'> {
  /** With the vdW-DF correction. */
  readonly correctedEnergy: number | null;
}

export function comparedRowOf(run: StoredRun, parts: ComparedParts): ComparedRow {
  return {
    id: run.id,
    project: run.project,
    name: run.name,
    kind: run.kind,
    status: run.status,
    statusReason: run.statusReason,
    conquestVersion: run.conquestVersion,
    functional: run.functional,
    kMesh: run.kMesh,
    spinPolarised: run.spinPolarised,
    energy: run.energy,
    energyPerAtom: run.energyPerAtom,
    maxForce: run.maxForce,
    totalMoment: run.totalMoment,
    reducedFormula: run.reducedFormula,
    bandGap: run.bandGap,
    givenSetId: run.givenSetId,
    defaultSetId: run.defaultSetId,
    hasLogDetails: run.hasLogDetails,
    correctedEnergy: run.energies?.vanDerWaalsCorrected ?? null,
    bandGapKPoints: run.bandGap === null ? null : parts.kPointCount,
    given: parts.given,
    outline: parts.outline,
    finalEnergy: parts.finalEnergy,
  };
}
