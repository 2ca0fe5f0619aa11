// A multiple or a part of a run's cell is the same calculation only with the same grid spacing and k-points.

import { speciesKeys } from './blocks.js';
import { givenGridPoints, GRID_POINT_KEYS, gridPointsFromCutoff, leastGridAbove } from './grid-points.js';
import type { Precedent } from './options.js';
import type { Settings } from './settings.js';

export const MESH_KEYS = ['Diag.MPMeshX', 'Diag.MPMeshY', 'Diag.MPMeshZ'];

const AXES = ['X', 'Y', 'Z'];

export interface CellChange {
  /** The lengths of the run's first cell, for which CONQUEST chose the grid and the mesh. */
  readonly first: readonly number[];
  /** Those of its first or last cell, whichever the new one was made from. */
  readonly before: readonly number[];
  readonly now: readonly number[];
  /** New length over old along each axis, where that is a fraction such as 2, 1 or 1/2; else null. */
  readonly ratios: readonly (number | null)[];
}

/** The whole number that it is, within the digits that cells are written with; else null. */
export function wholeNumber(value: number): number | null {
  return Math.abs(value - Math.round(value)) <= 1e-6 * value ? Math.round(value) : null;
}

function simpleFraction(value: number): number | null {
  const below = [1, 2, 3, 4, 5, 6, 8].find((each) => wholeNumber(value * each));
  if (below) return wholeNumber(value * below)! / below;
  const inverse = wholeNumber(1 / value);
  return inverse && 1 / inverse;
}

export function cellChange({ structure, final }: Precedent, now: readonly number[]): CellChange | null {
  if (!structure?.cell) return null;
  const first = structure.cell.lengths;
  const [fromFirst, fromLast] = [first, final?.cell?.lengths ?? first].map((before) => ({
    first,
    before,
    now,
    ratios: now.map((length, axis) => simpleFraction(length / before[axis])),
  }));
  return fromFirst.ratios.filter(Boolean).length > fromLast.ratios.filter(Boolean).length ? fromFirst : fromLast;
}

function blipSpacingOf({ parameters, structure }: Precedent): number {
  if (!/^blip/i.test(parameters.text('Basis.BasisSet') ?? '')) return Infinity;
  const blocks = structure!.composition.species.map(({ label }) => speciesKeys(parameters, label));
  return Math.min(...blocks.map((block) => block.number('Atom.SupportGridSpacing') || Infinity));
}

const times = (counts: readonly number[]): string => counts.join('×');

/** Sets the points where the run's cutoff or points would give this cell another spacing. Gives the notes. */
export function fitGrid(
  settings: Settings,
  { first, before, now, ratios }: CellChange,
  precedent: Precedent,
): string[] {
  const given = givenGridPoints(settings);
  const blipSpacing = blipSpacingOf(precedent);
  const chosenFor = (lengths: readonly number[]): number[] => gridPointsFromCutoff(settings, lengths, blipSpacing);
  const [used, old, unchanged] = [first, before, now].map((lengths) => given ?? chosenFor(lengths));
  const exact = ratios.map((ratio, axis) => {
    const count = ratio && wholeNumber(ratio * old[axis]);
    return count && count % (settings.number(`Grid.InBlock${AXES[axis]}`) || 4) === 0 ? count : null;
  });
  const points = exact.map(
    (count, axis) => count ?? (given ? leastGridAbove((old[axis] * now[axis]) / before[axis] - 1e-3) : unchanged[axis]),
  );
  const isSet = times(points) !== times(unchanged);
  if (isSet) for (const [axis, key] of GRID_POINT_KEYS.entries()) settings.set(key, points[axis]);
  const lead = `The grid has ${times(points)} points, where the run had ${times(used)}.`;
  if (exact.every(Boolean) && times(old) === times(used)) return isSet ? [`${lead} The spacing is the same.`] : [];
  if (!given && !ratios.every(Boolean)) return isSet ? [`${lead} Not every spacing is the same.`] : [];
  return [`${lead} The spacing is not the same, which shifts the energy.`];
}

export function meshFromSpacing(spacing: number, lengths: readonly number[]): number[] {
  return lengths.map((length) => Math.ceil((2 * Math.PI) / (spacing * length)));
}

/** Unshifted, a mesh with an even count lies half a step off Γ. */
const offsetOf = (count: number): number => (count % 2 === 0 ? 0.5 : 0);

/** Keeps the mesh as many steps off Γ as it was along the axes in `isExact`, and elsewhere keeps the shift in steps. */
function setMesh(settings: Settings, old: readonly number[], mesh: readonly number[], isExact: boolean[]): void {
  settings.remove('Diag.dk');
  for (const [axis, count] of mesh.entries()) {
    settings.set(MESH_KEYS[axis], count);
    if (count === old[axis] || settings.isOn('Diag.GammaCentred')) continue;
    const key = `Diag.MPShift${AXES[axis]}`;
    const steps = (settings.number(key) ?? 0) * old[axis] + (isExact[axis] ? offsetOf(old[axis]) - offsetOf(count) : 0);
    const shift = (steps - Math.floor(steps + 1e-9)) / count;
    if (shift > 1e-9) settings.set(key, shift);
    else settings.remove(key);
  }
}

function isResized({ before, now }: CellChange): boolean {
  return now.some((length, axis) => Math.abs(Math.log(length / before[axis])) > 0.15);
}

/** Divides the mesh as the cell was multiplied, so that it folds onto the run's k-points. Gives the notes. */
export function fitKPoints(settings: Settings, change: CellChange): string[] {
  if (/^ordern/i.test(settings.text('DM.SolutionMethod') ?? '')) return [];
  const { first, before, now } = change;
  const resized = isResized(change)
    ? ["The k-points are the run's, which had a cell of another size. Check that they suit this one."]
    : [];
  const isListed = settings.isOn('Diag.KspaceLines') || settings.text('Diag.Kpoints') !== null;
  const hasMesh = settings.isOn('Diag.MPMesh');
  if (!hasMesh && isListed) return resized;
  if (!hasMesh) {
    const note =
      'As in the run, Γ is the only k-point. In this cell that is another sampling, which shifts the energy of a crystal.';
    return resized.length > 0 ? [note] : [];
  }
  const spacing = settings.number('Diag.dk');
  const meshFor = (lengths: readonly number[]): number[] =>
    spacing ? meshFromSpacing(spacing, lengths) : MESH_KEYS.map((key) => settings.number(key) || 1);
  const [used, old, unchanged] = [first, before, now].map(meshFor);
  const ratios = change.ratios.map((ratio) => ratio ?? 1);
  const lead = (mesh: readonly number[]): string => `The k-mesh is ${times(mesh)}, where the run had ${times(used)}.`;
  const other = 'These are other k-points, which shifts the energy.';
  if (ratios.every((ratio) => ratio === 1)) {
    if (!spacing) return resized;
    return times(used) === times(unchanged) ? [] : [`${lead(unchanged)} ${other}`];
  }
  const isExact = ratios.map((ratio, axis) => wholeNumber(old[axis] / ratio) !== null);
  const mesh = ratios.map((ratio, axis) =>
    change.ratios[axis] ? Math.ceil(old[axis] / ratio - 1e-6) : unchanged[axis],
  );
  setMesh(settings, old, mesh, isExact);
  const isSame = isExact.every(Boolean) && change.ratios.every(Boolean) && times(old) === times(used);
  const notes = [`${lead(mesh)} ${isSame ? "These are the run's k-points, folded into this cell." : other}`];
  if ((settings.number('Diag.KProcGroups') ?? 1) > 1 && mesh.some((count, axis) => count < old[axis])) {
    const removed = settings.remove('Diag.KProcGroups', 'Diag.ProcRows', 'Diag.ProcCols');
    notes.push(`Left out ${removed.join(', ')}, which was set for a larger number of k-points.`);
  }
  return notes;
}

/** Partitions that the run set keep their size in a supercell. */
export function fitPartitions(settings: Settings, { ratios }: CellChange): void {
  for (const [axis, ratio] of ratios.entries()) {
    const key = `General.NPartitions${AXES[axis]}`;
    const count = settings.number(key);
    if (count && ratio && ratio !== 1) settings.set(key, Math.ceil(count * ratio - 1e-6));
  }
}
