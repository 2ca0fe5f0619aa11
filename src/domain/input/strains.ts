// The strained cells for elastic constants. CONQUEST's cell keeps its right angles, so each is stretched along one axis.

import { badInput } from '../errors.js';
import type { Structure } from '../structure/structure.js';
import type { PlannedCalculation } from './calculation.js';
import { givenGridPoints, GRID_POINT_KEYS, gridPointsFromCutoff } from './grid-points.js';
import { MESH_KEYS, meshFromSpacing } from './sampling.js';

const AXES = 'xyz';
const LARGEST = 0.1;

/** A change in the number of grid points or k-points would make the stress jump between strains. */
function fixSampling({ settings, structure }: PlannedCalculation, notes: string[]): void {
  const { lengths } = structure.cell!;
  if (/^blip/i.test(settings.text('Basis.BasisSet') ?? '')) {
    if (!givenGridPoints(settings))
      notes.push('With blips, set Grid.PointsAlongX, Y and Z, so that all strains have one grid.');
  } else if (!givenGridPoints(settings)) {
    const points = gridPointsFromCutoff(settings, lengths);
    for (const [axis, key] of GRID_POINT_KEYS.entries()) settings.set(key, points[axis]);
    notes.push(`All strains have the ${points.join('×')} grid points of the unstrained cell.`);
  }
  const spacing = settings.isOn('Diag.MPMesh') && settings.number('Diag.dk');
  if (!spacing) return;
  const mesh = meshFromSpacing(spacing, lengths);
  settings.remove('Diag.dk');
  for (const [axis, key] of MESH_KEYS.entries()) settings.set(key, mesh[axis]);
  notes.push(`All strains have the ${mesh.join('×')} k-mesh of the unstrained cell.`);
}

function atStrain(plan: PlannedCalculation, axis: number, strain: number): PlannedCalculation {
  const { settings, structure } = plan;
  if (!structure.cell!.isOrthorhombic)
    throw badInput('`strains` need a cell with right angles. Use `transform` to reach one.');
  const notes = [...plan.notes];
  if (settings.isOn('AtomMove.OptCell')) notes.push('Left out AtomMove.OptCell, which would undo the strain.');
  settings.remove('AtomMove.OptCell', 'AtomMove.OptCellMethod', 'AtomMove.OptCell.Constraint', 'AtomMove.CalcStress');
  if (settings.text('AtomMove.FullStress') === null) settings.set('AtomMove.FullStress', true);
  fixSampling(plan, notes);
  if (!/^(?:cg|sqnm|lbfgs|pulay)/i.test(settings.text('AtomMove.TypeOfRun') ?? ''))
    notes.push('These runs do not relax the atoms. Unless symmetry holds them in place, set AtomMove.TypeOfRun to cg.');
  const factors = [0, 1, 2].map((each) => (each === axis ? 1 + strain : 1));
  return { ...plan, structure: structure.scale(factors), notes };
}

/** The unstrained cell, and each size in both directions along each axis: by default, along every periodic one. */
export function strainsOf(
  { cell }: Structure,
  strains: readonly number[],
  axes?: readonly number[] | null,
): { name: string; change: (plan: PlannedCalculation) => PlannedCalculation }[] {
  const sizes = [...new Set(strains.map(Math.abs))].filter((size) => size !== 0).sort((a, b) => a - b);
  if (sizes.length === 0 || !(sizes.at(-1)! < LARGEST))
    throw badInput(`\`strains\` are sizes over 0 and under ${LARGEST}: 0.01 stretches and shrinks by 1%.`);
  const signed = [...sizes.map((size) => -size).reverse(), ...sizes];
  const along = [0, 1, 2].filter((axis) => (axes ? axes.includes(axis) : (cell?.periodic[axis] ?? true)));
  if (along.length === 0) throw badInput('There is no axis to strain along.');
  return [
    { name: 'unstrained', change: (plan) => atStrain(plan, 0, 0) },
    ...along.flatMap((axis) =>
      signed.map((strain) => ({
        name: `${AXES[axis]}${strain > 0 ? '+' : ''}${strain}`,
        change: (plan: PlannedCalculation) => atStrain(plan, axis, strain),
      })),
    ),
  ];
}
