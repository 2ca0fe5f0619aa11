import { densityDataset } from '../../domain/grid/density.js';
import type { StoredGrid } from '../../domain/grid/stored-grid.js';
import type { Dataset } from '../../domain/run/dataset.js';
import type { Diagnostics } from '../../formats/diagnostics.js';
import type { Calculation } from '../calculation/index.js';

export const USUAL_STUB = 'chden';

/** The grids of one source, such as the raw files, by the stem of their files' names. */
export type Channels = ReadonlyMap<string, StoredGrid>;

/** Of the electrons. Six digits a value, on CONQUEST's own grid, lose far less. */
const COUNT_TOLERANCE = 2e-3;

/** The stems of the total, the up and the down density. */
export function stemsOf(stub: string): [string, string, string] {
  return [stub, `${stub}_up`, `${stub}_dn`];
}

/** Process.ChargeStub renames the files that PostProcessCQ reads and writes, but not those of CONQUEST. */
export function stubsOf({ settings }: Calculation): string[] {
  const given = settings.parameters.text('Process.ChargeStub');
  return given && given !== USUAL_STUB ? [USUAL_STUB, given] : [USUAL_STUB];
}

function expectedElectrons({ run: { final, parameters }, settings }: Calculation): number | null {
  if (!final || !settings.known) return null;
  const charges = final.species.map(({ isGhost, valenceCharge }) => (isGhost ? 0 : (valenceCharge ?? NaN)));
  const valence = final.speciesIndices.reduce((sum, kind) => sum + charges[kind], 0);
  return Number.isNaN(valence) ? null : valence + (parameters.number('General.NetCharge') ?? 0);
}

interface Candidate {
  readonly total?: StoredGrid;
  readonly up?: StoredGrid;
  readonly down?: StoredGrid;
}

function isWhole({ total, up, down }: Candidate): boolean {
  return Boolean(total ?? (up && down));
}

/** Each stub of each source gives a total and a pair of spins. Those that agree with the run's spin come first. */
function candidatesOf(sources: readonly Channels[], stubs: readonly string[], isPolarised: boolean): Candidate[] {
  const found = sources.flatMap((source) => stubs.map((stub) => stemsOf(stub).map((stem) => source.get(stem))));
  const totals = found.flatMap(([total]) => (total ? [{ total }] : []));
  const pairs = found.flatMap(([, up, down]) => (up || down ? [{ up, down }] : []));
  return isPolarised ? pairs : [...totals, ...pairs];
}

/** Names the grids that are the density, and holds its integral against the run's electrons. Earlier sources win. */
export function densityOf(
  sources: readonly Channels[],
  calculation: Calculation | null,
  diagnostics: Diagnostics,
): Dataset[] {
  const stubs = calculation ? stubsOf(calculation) : [USUAL_STUB];
  const candidates = candidatesOf(sources, stubs, calculation?.run.spinPolarised ?? false);
  const chosen = candidates.find(isWhole) ?? candidates.at(0);
  if (!chosen) {
    const message = `The run is spin-polarised, but its density has no ${USUAL_STUB}_up and ${USUAL_STUB}_dn. Is it left from an earlier job? It is kept as a grid only.`;
    if (sources.some(({ size }) => size > 0)) diagnostics.warning('STALE_FILE', message);
    return [];
  }
  const { total, up, down } = chosen;
  const grids = [total, up, down].filter((grid) => grid !== undefined);
  if (!isWhole(chosen)) {
    const message = `Only the spin-${up ? 'up' : 'down'} density is there (${grids[0].name}), so there is no total and no spin density.`;
    diagnostics.warning('MISSING_SPIN', message);
  }
  const isKnown = isWhole(chosen) && grids.every(({ bricks }) => bricks.summary.lostCount === 0);
  const electrons = isKnown
    ? grids.reduce((sum, { bricks, voxelVolume }) => sum + bricks.summary.sum * voxelVolume, 0)
    : null;
  const expected = calculation && expectedElectrons(calculation);
  if (electrons !== null && expected !== null && Math.abs(electrons - expected) > COUNT_TOLERANCE * expected) {
    const names = grids.map(({ name }) => name).join(' and ');
    const message = `The density (${names}) holds ${electrons.toFixed(4)} electrons, but the run has ${expected}. Is it from another run or cell, or on too coarse a grid?`;
    diagnostics.warning('ELECTRON_COUNT', message);
  }
  const [totalName, upName, downName] = [total, up, down].map((grid) => grid?.name ?? null);
  return [densityDataset({ total: totalName, up: upName, down: downName, electrons, expectedElectrons: expected })];
}
