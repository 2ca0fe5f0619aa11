import type { Parameters } from '../run/parameters.js';
import type { Run, RunFacts } from '../run/run.js';
import type { Composition } from '../structure/composition.js';
import type { Species } from '../structure/species.js';
import type { Structure } from '../structure/structure.js';

/** Volumes nearer than this fraction differ only by the digits that their cells were written with. */
export const SAME_VOLUME = 1e-6;

/** What a comparison keeps of a final structure. */
export interface FinalState {
  readonly composition: Composition;
  readonly volume: number | null;
  /** Of the cell's edges. */
  readonly lengths?: readonly number[];
  /** For exactly this geometry, which the run's own energy need not be. */
  readonly energy: number | null;
}

type Facts = Pick<
  RunFacts,
  | 'kind'
  | 'status'
  | 'statusReason'
  | 'conquestVersion'
  | 'functional'
  | 'kMesh'
  | 'spinPolarised'
  | 'energy'
  | 'maxForce'
  | 'totalMoment'
>;

/** What a comparison needs of one run, in internal units. */
export interface ComparedRun extends Facts {
  /** Results point at the run by this. */
  readonly id: string;
  /** Messages call the run this. */
  readonly name: string;
  readonly energyPerAtom: number | null;
  readonly reducedFormula: string | null;
  readonly bandGap: number | null;
  /** The k-points that the gap rests on. */
  readonly bandGapKPoints?: number | null;
  readonly parameters: Parameters;
  readonly final: FinalState | null;
  /** Whether its energies have the vdW-DF correction added. */
  readonly isCorrected?: boolean;
}

export function finalStateOf({
  composition,
  cell,
  energy,
}: Pick<Structure, 'composition' | 'cell' | 'energy'>): FinalState {
  return { composition, volume: cell?.volume ?? null, lengths: cell?.lengths, energy };
}

export function usesVanDerWaals({ parameters }: Pick<ComparedRun, 'parameters'>): boolean {
  return parameters.logical('General.vdWDFT') ?? false;
}

/**
 * The one place where the energy to compare is chosen. CONQUEST's own leaves out the vdW-DF correction, so a run of that
 * method is compared by its `corrected` energy, or by none.
 */
export function withComparedEnergy(run: ComparedRun, corrected: number | null = null): ComparedRun {
  if (corrected === null && !usesVanDerWaals(run)) return run;
  const { final } = run;
  const atomCount = final?.composition.formula.atomCount;
  return {
    ...run,
    energy: corrected,
    energyPerAtom: corrected !== null && atomCount ? corrected / atomCount : null,
    final: final && { ...final, energy: hasStrayEnergy(run) ? null : corrected },
    isCorrected: corrected !== null,
  };
}

/** A run that was read from its folder, with its name as its id. */
export function comparedRun(name: string, run: Run): ComparedRun {
  const { kind, status, statusReason, conquestVersion, functional, kMesh, spinPolarised } = run;
  const { energy, energyPerAtom, maxForce, totalMoment, parameters } = run;
  const setUp = { kind, status, statusReason, conquestVersion, functional, kMesh, spinPolarised, parameters };
  const structure = run.structure();
  const gap = run.datasets.map(({ highlights }) => highlights).find((each) => each?.bandGap != null);
  const compared = {
    ...setUp,
    id: name,
    name,
    energy,
    energyPerAtom,
    maxForce,
    totalMoment,
    reducedFormula: structure?.composition.formula.reduced().toString() ?? null,
    bandGap: gap?.bandGap ?? null,
    bandGapKPoints: gap?.bandGapKPoints ?? null,
    final: structure && finalStateOf(structure),
  };
  return withComparedEnergy(compared, run.energies?.vanDerWaalsCorrected);
}

/** Whether the run's energy was computed for another geometry than its final one, as when it was killed. */
export function hasStrayEnergy({ energy, final }: ComparedRun): boolean {
  return energy !== null && final !== null && final.energy !== energy;
}

/** Without an `input.log`, a key that the input leaves out had CONQUEST's default. Without either, nothing is known. */
export function hasSettings({ parameters }: ComparedRun): boolean {
  return parameters.get('General.NumberOfSpecies') !== null || parameters.get('IO.Coordinates') !== null;
}

export function formulaOf({ final }: ComparedRun): string | null {
  return final?.composition.formula.toString() ?? null;
}

export function speciesInUse({ final }: ComparedRun): Species[] {
  return final?.composition.species.filter(({ isGhost }, at) => !isGhost && final.composition.counts[at] > 0) ?? [];
}
