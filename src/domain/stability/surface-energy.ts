import type { ComparedRun } from '../comparison/compared-run.js';
import type { StructureSource } from '../comparison/structure-source.js';
import { namesOf, warning, warnOf, type ComparisonWarning } from '../comparison/warning.js';
import { badInput } from '../errors.js';
import { balances, energyOf } from './balance.js';
import { energyPerAtomOf, reasonsOf, reducedFormulaOf } from './phases.js';
import {
  areaOf,
  balancedRow,
  isSlab,
  namedSpecimen,
  rowWarnings,
  specimensOf,
  type BalancedRow,
  type Specimen,
} from './specimens.js';

export interface SurfaceEnergy extends BalancedRow {
  /** Of one face, in bohr². */
  readonly area: number;
  /** The mean of the two faces, in Ha/bohr². */
  readonly energy: number;
}

export interface SurfaceEnergies {
  readonly entries: readonly SurfaceEnergy[];
  readonly warnings: readonly ComparisonWarning[];
}

/** How many of the slab's atoms the bulk's formula accounts for. */
function atomsShared(slab: Specimen, { formula }: Specimen): number {
  const cells = [...formula.counts].map(([symbol, count]) => (slab.formula.counts.get(symbol) ?? 0) / count);
  return Math.round(1e6 * Math.min(...cells) * formula.atomCount) / 1e6;
}

/** The one that accounts for most of its atoms, and of those the lowest. */
function bulkOf(slab: Specimen, bulks: readonly Specimen[]): Specimen | undefined {
  return bulks
    .filter((each) => atomsShared(slab, each) > 0)
    .sort((a, b) => atomsShared(slab, b) - atomsShared(slab, a) || energyPerAtomOf(a) - energyPerAtomOf(b))[0];
}

function choiceWarnings(bulk: Specimen, bulks: readonly Specimen[]): ComparisonWarning[] {
  const alike = bulks.filter((each) => reducedFormulaOf(each) === reducedFormulaOf(bulk)).map(({ run }) => run);
  if (alike.length < 2) return [];
  const message = `The bulk is ${bulk.run.name}, the lowest of ${namesOf(alike)}. It has to be the crystal that the slab was cut from; \`bulk\` chooses another.`;
  return [warning('SEVERAL_BULK_RUNS', message, alike)];
}

/** γ = (E_slab − n·E_bulk − the references for any other atoms) / 2A, for each slab among the runs. */
export async function surfaceEnergies(
  runs: readonly ComparedRun[],
  structureOf: StructureSource,
  options: { readonly bulk?: string | null } = {},
): Promise<SurfaceEnergies> {
  const { specimens, warnings } = await specimensOf(runs, structureOf);
  const bulks = options.bulk
    ? [namedSpecimen(specimens, options.bulk, 'bulk')]
    : specimens.filter(({ vacuumAxes }) => vacuumAxes.length === 0);
  const slabs = specimens.filter((each) => isSlab(each) && !bulks.includes(each));
  if (slabs.length === 0 || bulks.length === 0) {
    throw badInput(
      `A surface energy needs a slab, with 5 Å of vacuum or more along one axis, and a bulk crystal. These runs have no ${slabs.length === 0 ? 'slab' : 'bulk crystal'}.${reasonsOf(warnings)}`,
    );
  }
  const references = specimens.filter((each) => !isSlab(each));
  const used = new Set<Specimen>();
  const entries = slabs.flatMap((slab) => {
    const bulk = bulkOf(slab, bulks);
    if (!bulk) return [];
    used.add(bulk);
    const area = areaOf(slab);
    return balances(slab.formula.counts, references, bulk).map((terms) => ({
      ...balancedRow(slab, terms),
      area,
      energy: (slab.energy - energyOf(terms)) / (2 * area),
    }));
  });
  const slabsWhere = (test: (own: SurfaceEnergy[]) => boolean): ComparedRun[] =>
    slabs.map(({ run }) => run).filter(({ id }) => test(entries.filter(({ runId }) => runId === id)));
  warnings.push(
    ...warnOf(
      slabsWhere((own) => own.length === 0),
      'RUN_LEFT_OUT',
      "Left out, as its atoms are not the bulk's formula and no other run gives or takes the rest",
    ),
  );
  if (entries.length === 0) throw badInput(`No slab has a surface energy.${reasonsOf(warnings)}`);
  const negative = slabsWhere((own) => own.some(({ energy }) => energy < 0));
  return {
    entries,
    warnings: [
      ...warnings,
      ...[...used].flatMap((bulk) => choiceWarnings(bulk, bulks)),
      ...warnOf(negative, 'NEGATIVE_ENERGY', 'The surface energy is negative. Check the bulk and its k-points for'),
      ...rowWarnings(runs, entries),
    ],
  };
}
