import type { ComparedRun } from '../comparison/compared-run.js';
import type { StructureSource } from '../comparison/structure-source.js';
import { warnOf, type ComparisonWarning } from '../comparison/warning.js';
import { badInput } from '../errors.js';
import { Formula } from '../structure/formula.js';
import { balances, energyOf, excessOf, type Term } from './balance.js';
import { reasonsOf } from './phases.js';
import {
  areaOf,
  balancedRow,
  isSlab,
  namedSpecimen,
  rowWarnings,
  samplingWarnings,
  specimensOf,
  tilingOf,
  type BalancedRow,
  type Specimen,
} from './specimens.js';

export interface AdsorptionEnergy extends BalancedRow {
  /** The formula of one. */
  readonly adsorbate: string;
  readonly count: number;
  /** Of one face, in bohr²; null where the substrate is no slab. */
  readonly area: number | null;
  /** For one adsorbate, in Ha: negative if it binds. */
  readonly energy: number;
}

export interface AdsorptionEnergies {
  readonly entries: readonly AdsorptionEnergy[];
  readonly warnings: readonly ComparisonWarning[];
}

export interface AdsorptionOptions {
  readonly substrate?: string | null;
  readonly count?: number | null;
}

interface Covering {
  readonly substrate: Specimen;
  readonly copies: number;
  readonly added: Formula;
  readonly ways: Term[][];
}

const MAX_MISFIT = 0.01;

function coveringOf(
  covered: Specimen,
  substrate: Specimen,
  copies: number | undefined,
  references: readonly Specimen[],
): Covering[] {
  if (!copies) return [];
  const excess = excessOf(covered.formula, substrate.formula, copies);
  if (excess.size === 0 || [...excess.values()].some((count) => count < 0)) return [];
  const ways = balances(excess, references);
  return ways.length > 0 ? [{ substrate, copies, added: new Formula(excess), ways }] : [];
}

/** The cleanest substrate, then one in the same cell, then the lowest. Molecules are tried before solids. */
function findCovering(
  covered: Specimen,
  slabs: readonly Specimen[],
  others: readonly Specimen[],
): Covering | undefined {
  const among = (references: readonly Specimen[]): Covering | undefined =>
    slabs
      .flatMap((slab) => coveringOf(covered, slab, tilingOf(covered, slab, MAX_MISFIT)?.copies, references))
      .sort(
        (a, b) =>
          b.added.atomCount - a.added.atomCount || a.copies - b.copies || a.substrate.energy - b.substrate.energy,
      )[0];
  return among(others.filter(({ vacuumAxes }) => vacuumAxes.length > 0)) ?? among(others);
}

/** Whole molecules of a single reference, or else the smallest formula that repeats. */
function countOf(added: Formula, terms: readonly Term[]): number {
  const [{ phase, cells }] = terms;
  const isMolecule = terms.length === 1 && (phase as Specimen).vacuumAxes.length > 0;
  if (isMolecule && Math.abs(cells - Math.round(cells)) < 1e-6) return Math.round(cells);
  return added.atomCount / added.reduced().atomCount;
}

function rowsOf(
  covered: Specimen,
  { substrate, copies, added, ways }: Covering,
  given?: number | null,
): AdsorptionEnergy[] {
  return ways.map((way) => {
    const count = given ?? countOf(added, way);
    if ([...added.counts.values()].some((atoms) => atoms % count !== 0))
      throw badInput(
        `${covered.run.name} adds ${added.toString()}, which is not ${count} adsorbates. Change \`count\`.`,
      );
    const terms = [{ phase: substrate, cells: copies }, ...way];
    return {
      ...balancedRow(covered, terms),
      adsorbate: new Formula([...added.counts].map(([symbol, atoms]) => [symbol, atoms / count])).toString(),
      count,
      area: isSlab(covered) ? areaOf(covered) : null,
      energy: (covered.energy - energyOf(terms)) / count,
    };
  });
}

/** E = (E_covered − E_substrate − the references for the added atoms) / count, for each covered slab among the runs. */
export async function adsorptionEnergies(
  runs: readonly ComparedRun[],
  structureOf: StructureSource,
  options: AdsorptionOptions = {},
): Promise<AdsorptionEnergies> {
  const { specimens, warnings } = await specimensOf(runs, structureOf);
  const given = options.substrate ? namedSpecimen(specimens, options.substrate, 'substrate') : null;
  // A substrate that is named may be a cluster or a porous solid too.
  const copiesIn = (each: Specimen): number | undefined =>
    isSlab(given!) ? tilingOf(each, given!, MAX_MISFIT)?.copies : 1;
  const holdsGiven = ({ formula }: Specimen): boolean =>
    [...excessOf(formula, given!.formula, 1).values()].every((count) => count > 0);
  const candidates = specimens.filter((each) => (given && !isSlab(given) ? holdsGiven(each) : isSlab(each)));
  const others = specimens.filter((each) => !candidates.includes(each));
  const entries: AdsorptionEnergy[] = [];
  for (const covered of candidates) {
    const covering = given
      ? coveringOf(covered, given, copiesIn(covered), others).at(0)
      : findCovering(covered, candidates, others);
    if (!covering) continue;
    entries.push(...rowsOf(covered, covering, options.count));
    warnings.push(...samplingWarnings(covered, covering.substrate, covering.copies));
  }
  if (entries.length === 0) {
    throw badInput(
      `An adsorption energy needs a slab with the adsorbate, the clean slab in the same cell, and runs that give the added atoms, such as the free molecule. For a cluster or a porous solid, name it with \`substrate\`.${reasonsOf(warnings)}`,
    );
  }
  const used = new Set(entries.flatMap(({ runId, referenceIds }) => [runId, ...referenceIds]));
  const unused = candidates.map(({ run }) => run).filter(({ id }) => !used.has(id));
  return {
    entries,
    warnings: [
      ...warnings,
      ...warnOf(unused, 'RUN_LEFT_OUT', 'Left out, as it is not a substrate with atoms added that other runs give'),
      ...rowWarnings(runs, entries),
    ],
  };
}
