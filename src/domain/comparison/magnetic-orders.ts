import { badInput } from '../errors.js';
import { speciesKeys } from '../input/blocks.js';
import { norm } from '../math/vector.js';
import { primitiveOfElements } from '../structure/operations/element-primitive.js';
import type { Structure } from '../structure/structure.js';
import { comparabilityWarnings } from './comparability.js';
import type { ComparedRun } from './compared-run.js';
import { withStructures, type StructureSource } from './structure-source.js';
import { groupRuns, requireOneSubstance, warnOf, type ComparisonWarning } from './warning.js';

export const MAGNETIC_ORDERS = ['NON_MAGNETIC', 'FERROMAGNETIC', 'FERRIMAGNETIC', 'ANTIFERROMAGNETIC'] as const;

/** For one formula unit, in Ha and μB. */
export interface MagneticState {
  readonly runId: string;
  readonly name: string;
  /** What the run ended in; null if it did not write the atoms' moments. */
  readonly order: (typeof MAGNETIC_ORDERS)[number] | null;
  readonly energyAboveLowest: number;
  readonly totalMoment: number | null;
  readonly absoluteMoment: number | null;
}

export interface MagneticOrders {
  readonly formula: string;
  /** The lowest first. */
  readonly states: readonly MagneticState[];
  readonly warnings: readonly ComparisonWarning[];
}

/** In μB. Less is what an atom takes up from its neighbours, or what self-consistency leaves. */
const SMALL_MOMENT = 0.1;

function orderOf({ spinPolarised }: ComparedRun, moments: Float64Array | null): MagneticState['order'] {
  if (!moments) return spinPolarised === false ? 'NON_MAGNETIC' : null;
  const largest = moments.reduce((most, moment) => Math.max(most, Math.abs(moment)), 0);
  if (largest < SMALL_MOMENT) return 'NON_MAGNETIC';
  const carried = moments.filter((moment) => Math.abs(moment) > 0.2 * largest);
  const [up, down] = [1, -1].map((sign) => carried.reduce((sum, moment) => sum + Math.max(0, sign * moment), 0));
  if (up === 0 || down === 0) return 'FERROMAGNETIC';
  return Math.abs(up - down) < 0.02 * (up + down) ? 'ANTIFERROMAGNETIC' : 'FERRIMAGNETIC';
}

/** The runs by energy, with the order that each ended in. */
export async function magneticOrders(
  runs: readonly ComparedRun[],
  structureOf: StructureSource,
): Promise<MagneticOrders> {
  const used = runs.filter(({ energyPerAtom, final }) => energyPerAtom !== null && final);
  if (used.length === 0) throw badInput('Magnetic orders need runs with energies.');
  requireOneSubstance(used, 'A comparison of magnetic orders');
  used.sort((a, b) => a.energyPerAtom! - b.energyPerAtom!);
  const unit = used[0].final!.composition.formula.reduced();
  const states: MagneticState[] = [];
  for await (const [run, { moments, composition }] of withStructures(used, structureOf)) {
    const units = composition.formula.atomCount / unit.atomCount;
    states.push({
      runId: run.id,
      name: run.name,
      order: orderOf(run, moments),
      energyAboveLowest: (run.energyPerAtom! - used[0].energyPerAtom!) * unit.atomCount,
      totalMoment: run.totalMoment === null ? null : run.totalMoment / units,
      absoluteMoment: moments && moments.reduce((sum, moment) => sum + Math.abs(moment), 0) / units,
    });
  }
  const isOfSpin = ({ code, message }: ComparisonWarning): boolean =>
    code === 'DIFFERENT_SPIN' || /^The runs differ in (?:Spin\.|Atom\.SpinNe)/.test(message);
  const warnings = [
    ...warnOf(
      runs.filter((run) => !used.includes(run)),
      'RUN_LEFT_OUT',
      'Left out, for want of an energy',
    ),
    ...comparabilityWarnings(used).filter((each) => !isOfSpin(each)),
  ];
  return { formula: unit.toString(), states, warnings };
}

/** The same for two runs that start from one order, or that end in one where the start is not known. */
function startOf({ parameters, spinPolarised }: ComparedRun, structure: Structure): string {
  const { species, speciesIndices, moments, atomCount } = structure;
  if (!spinPolarised && !moments) return '';
  const starts = species.map(({ label }) => {
    const keys = speciesKeys(parameters, label);
    return (keys.number('Atom.SpinNeUp') ?? 0) - (keys.number('Atom.SpinNeDn') ?? 0);
  });
  const momentAt = (place: number, row: number): number =>
    starts.some(Boolean) ? starts[place] : Math.round(moments?.[row] ?? 0);
  const atoms = Array.from(speciesIndices, (place, row) => `${species[place].symbol} ${momentAt(place, row)}`);
  const kinds = [...new Set(atoms)].sort();
  const isUniform = kinds.length === new Set(species.map(({ symbol }) => symbol)).size;
  const total =
    parameters.number('Spin.Magn') || (parameters.number('Spin.NeUP') ?? 0) - (parameters.number('Spin.NeDN') ?? 0);
  return `${total / atomCount} ${(isUniform ? kinds : atoms).join()}`;
}

/** Numbers that are nearly the same for one crystal, whatever its supercell, the order of its atoms and their spins. */
function latticeOf(structure: Structure): number[] {
  if (!structure.cell?.periodic.every(Boolean)) return [structure.atomCount];
  const { cell, atomCount } = primitiveOfElements(structure);
  const lengths = cell!.reducedBasis.map(norm).sort((a, b) => a - b);
  return [atomCount, cell!.volume / (lengths[0] * lengths[1] * lengths[2]), ...lengths];
}

/** The sets of runs that are one crystal with two or more magnetic orders. */
export async function magneticSets(
  runs: readonly ComparedRun[],
  structureOf: StructureSource,
): Promise<ComparedRun[][]> {
  const sets: { lattice: number[]; runs: ComparedRun[]; starts: Set<string> }[] = [];
  for (const alike of groupRuns(runs, ({ reducedFormula }) => reducedFormula).values()) {
    if (alike.length < 2 || !alike.some(({ spinPolarised }) => spinPolarised)) continue;
    const first = sets.length;
    for await (const [run, structure] of withStructures(alike, structureOf)) {
      const lattice = latticeOf(structure);
      const isLike = (other: readonly number[]): boolean =>
        other.length === lattice.length && other.every((value, at) => Math.abs(Math.log(value / lattice[at])) < 0.05);
      let set = sets.slice(first).find((each) => isLike(each.lattice));
      if (!set) sets.push((set = { lattice, runs: [], starts: new Set() }));
      set.runs.push(run);
      set.starts.add(startOf(run, structure));
    }
  }
  return sets.filter(({ starts }) => starts.size > 1).map((set) => set.runs);
}
