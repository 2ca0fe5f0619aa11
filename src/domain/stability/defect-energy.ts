// Neutral defects in a supercell: Zhang and Northrup, Phys. Rev. Lett. 67, 2339 (1991).

import type { ComparedRun } from '../comparison/compared-run.js';
import type { StructureSource } from '../comparison/structure-source.js';
import { warnOf, type ComparisonWarning } from '../comparison/warning.js';
import { badInput } from '../errors.js';
import { primitiveOfElements } from '../structure/operations/element-primitive.js';
import { balances, energyOf, excessOf, type AtomCounts } from './balance.js';
import { energyPerAtomOf, reasonsOf } from './phases.js';
import {
  balancedRow,
  namedSpecimen,
  rowWarnings,
  samplingWarnings,
  specimensOf,
  tilingOf,
  type BalancedRow,
  type Specimen,
  type Tiling,
} from './specimens.js';

export interface DefectEnergy extends BalancedRow {
  /** The atoms that it has more and fewer than the host, like `+Al −Mg`. */
  readonly change: string;
  /** In the perfect cell of the same size. */
  readonly hostAtomCount: number;
  /** Of all the defects in the cell, in Ha. */
  readonly energy: number;
}

export interface DefectEnergies {
  readonly entries: readonly DefectEnergy[];
  readonly warnings: readonly ComparisonWarning[];
}

interface Hosting extends Tiling {
  readonly host: Specimen;
  readonly excess: AtomCounts;
}

/** A cell that was relaxed with its defect is strained a little. */
const MAX_MISFIT = 0.05;
/** Of the host's atoms. With more added and removed, it is another compound. */
const MAX_CHANGE = 0.25;

function hostingOf(defective: Specimen, host: Specimen): Hosting[] {
  const tiling = defective === host ? null : tilingOf(defective, host, MAX_MISFIT);
  if (!tiling) return [];
  const excess = excessOf(defective.formula, host.formula, tiling.copies);
  const changed = [...excess.values()].reduce((sum, count) => sum + Math.abs(count), 0);
  return changed <= MAX_CHANGE * tiling.copies * host.formula.atomCount ? [{ ...tiling, host, excess }] : [];
}

/** The perfect crystal is the one that repeats in a smaller cell. Of several, the one in the defect's own cell is best. */
function findHosting(defective: Specimen, periods: ReadonlyMap<Specimen, number>): Hosting | undefined {
  const found = [...periods]
    .filter(([, period]) => period < 0.75 * periods.get(defective)!)
    .flatMap(([host]) => hostingOf(defective, host));
  const least = Math.min(...found.map(({ host }) => periods.get(host)!));
  const strainOf = ({ misfit }: Hosting): number => Math.round(1e4 * misfit);
  return found
    .filter(({ host }) => periods.get(host)! < 1.5 * least)
    .sort(
      (a, b) => a.copies - b.copies || strainOf(a) - strainOf(b) || energyPerAtomOf(a.host) - energyPerAtomOf(b.host),
    )[0];
}

function describeChange(excess: AtomCounts): string {
  const parts = [...excess]
    .sort((a, b) => b[1] - a[1])
    .map(([symbol, count]) => `${count > 0 ? '+' : '−'}${Math.abs(count) > 1 ? Math.abs(count) : ''}${symbol}`);
  return parts.join(' ') || 'none';
}

/** E = E_defect − E_host − Σ nᵢ μᵢ, for each cell with a defect among the runs, and each choice of references. */
export async function defectEnergies(
  runs: readonly ComparedRun[],
  structureOf: StructureSource,
  options: { readonly host?: string | null } = {},
): Promise<DefectEnergies> {
  const { specimens, warnings } = await specimensOf(runs, structureOf);
  const given = options.host ? namedSpecimen(specimens, options.host, 'host') : null;
  const solids = specimens.filter(({ vacuumAxes }) => vacuumAxes.length < 3);
  const periods = new Map<Specimen, number>();
  for (const each of given ? [] : solids)
    periods.set(each, primitiveOfElements(await structureOf(each.run)).cell!.volume);
  const hostings = new Map(
    solids.flatMap((each) => {
      const hosting = given ? hostingOf(each, given).at(0) : findHosting(each, periods);
      return hosting ? [[each, hosting] as const] : [];
    }),
  );
  if (hostings.size === 0) {
    throw badInput(
      `A defect energy needs a cell with the defect, and the perfect crystal in that cell or in a part of it. ${given ? `No run is such a cell for ${given.run.name}.` : 'If the runs have both, name the perfect one with `host`.'}${reasonsOf(warnings)}`,
    );
  }
  const references = specimens.filter((each) => !hostings.has(each));
  const entries: DefectEnergy[] = [];
  for (const [defective, { host, copies, excess }] of hostings) {
    const ways = balances(excess, references, host);
    const change = describeChange(excess);
    const lead = `Left out, as no run gives or takes its atoms (${change}). Add a run of the element for`;
    if (ways.length === 0) warnings.push(...warnOf([defective.run], 'RUN_LEFT_OUT', lead));
    else warnings.push(...samplingWarnings(defective, host, copies));
    for (const way of ways) {
      const terms = [{ phase: host, cells: copies }, ...way];
      const [hostAtomCount, energy] = [copies * host.formula.atomCount, defective.energy - energyOf(terms)];
      entries.push({ ...balancedRow(defective, terms), change, hostAtomCount, energy });
    }
  }
  if (entries.length === 0) throw badInput(`No defect has a formation energy.${reasonsOf(warnings)}`);
  const used = new Set(entries.flatMap(({ referenceIds }) => referenceIds));
  const unused = references.map(({ run }) => run).filter(({ id }) => !used.has(id));
  return {
    entries,
    warnings: [
      ...warnings,
      ...warnOf(unused, 'RUN_LEFT_OUT', 'Left out, as neither a defect nor its host or reference'),
      ...rowWarnings(runs, entries),
    ],
  };
}
