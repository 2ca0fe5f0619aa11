// The runs of a phonon calculation: a supercell, and copies of it in which one atom is moved.

import { badInput } from '../errors.js';
import { limitExceeded } from '../limit-error.js';
import { normalise, scale, type Vector } from '../math/vector.js';
import { fewestDisplacements } from '../phonons/directions.js';
import { supercellNotes } from '../phonons/notes.js';
import { bareStructure, realRows, SupercellSymmetry } from '../phonons/supercell-symmetry.js';
import { MAX_DISPLACEMENT, withMove } from '../phonons/undisplaced.js';
import { USUAL_TOLERANCE } from '../structure/operations/transform.js';
import type { Structure } from '../structure/structure.js';
import { fromUnit } from '../units.js';
import { planCalculation, type PlannedCalculation } from './calculation.js';
import { givenGridPoints, GRID_POINT_KEYS, gridPointsFromCutoff, leastGridAbove } from './grid-points.js';
import type { CalculationOptions, Precedent, Setting } from './options.js';
import type { SeriesMember } from './series.js';

/** In bohr. */
export interface DisplacementOptions {
  readonly displacement?: number | null;
  readonly symmetryTolerance?: number | null;
}

const MAX_FOLDERS = 2000;
const USUAL_DISPLACEMENT = fromUnit(0.01, 'ANGSTROM');
/** A displacement changes the forces by about 1e-3 Ha/bohr, and far atoms' by a thousandth of that. */
const SCF_TOLERANCE = 1e-8;

/** They move the cell, or write large files that no force needs. */
const DROPPED_KEYS = [
  'AtomMove.OptCell',
  'AtomMove.OptCellMethod',
  'IO.DumpChargeDensity',
  'IO.outputWF',
  'IO.writeDOS',
  'IO.write_proj_DOS',
];

/** Forces of fixed positions, tightly converged. A setting of the user's comes later, and wins. */
function staticSettings({ scfTolerance }: CalculationOptions, precedent: Precedent | null): Setting[] {
  const inherited = precedent?.parameters.number('minE.SCTolerance') ?? Infinity;
  return [
    { key: 'AtomMove.TypeOfRun', value: 'static' },
    ...DROPPED_KEYS.map((key) => ({ key, value: null })),
    ...(scfTolerance == null ? [{ key: 'minE.SCTolerance', value: String(Math.min(inherited, SCF_TOLERANCE)) }] : []),
  ];
}

/** Equivalent atoms have the same forces only if each primitive cell lies on the grid in the same way. */
function fitGridToLattice(
  { settings }: PlannedCalculation,
  { supercell, lattice }: SupercellSymmetry,
  isUsers: boolean,
): string[] {
  const cell = supercell.cell!;
  const points = givenGridPoints(settings) ?? gridPointsFromCutoff(settings, cell.lengths);
  const fitted = points.map((count, axis) => {
    const steps = lattice.vectors.map((vector) => cell.toFractional(vector)[axis]);
    const suits = (each: number): boolean =>
      steps.every((step) => Math.abs(step * each - Math.round(step * each)) < 1e-4);
    if (suits(count)) return count;
    for (let each = leastGridAbove(count); each < 1.3 * count; each = leastGridAbove(each))
      if (suits(each)) return each;
    let each = 4 * Math.ceil(count / 4);
    while (!suits(each)) each += 4;
    return each;
  });
  if (fitted.join() === points.join()) return [];
  if (isUsers) return [`The grid does not repeat with the primitive cell, as ${fitted.join('×')} points would.`];
  for (const [axis, key] of GRID_POINT_KEYS.entries()) settings.set(key, fitted[axis]);
  return [`The grid is raised to ${fitted.join('×')} points, so that it repeats with the primitive cell.`];
}

/** Like `plus-x` or `plus-x-minus-z`. */
function nameOf(direction: Vector): string {
  const word = (value: number, axis: number): string[] =>
    value === 0 ? [] : [`${value > 0 ? 'plus' : 'minus'}-${Math.abs(value) > 1 ? Math.abs(value) : ''}${'xyz'[axis]}`];
  return direction.flatMap(word).join('-');
}

export function planDisplacements(
  given: Structure,
  { displacement, symmetryTolerance }: DisplacementOptions,
  options: CalculationOptions,
  precedent: Precedent | null,
): SeriesMember[] {
  const [size, tolerance] = [displacement ?? USUAL_DISPLACEMENT, symmetryTolerance ?? USUAL_TOLERANCE];
  if (!(size > tolerance && size <= MAX_DISPLACEMENT))
    throw badInput('`displacement` has to be above `symmetryTolerance`, and at most 0.26 Å.');
  const own = options.settings ?? [];
  const isOwn = ({ key }: Setting): boolean => own.some((each) => each.key.toLowerCase() === key.toLowerCase());
  const settings = [...staticSettings(options, precedent).filter((each) => !isOwn(each)), ...own];
  const plan = planCalculation(given.with({ fixed: null, velocities: null }), { ...options, settings }, precedent);
  const symmetry = new SupercellSymmetry(bareStructure(plan.structure), tolerance);
  const moves = fewestDisplacements(symmetry);
  if (moves.length > MAX_FOLDERS)
    throw limitExceeded(
      'seriesFolders',
      `That takes ${moves.length} displacements, and a series may have ${MAX_FOLDERS}.`,
    );

  const hasOwnGrid = own.some(({ key }) => /^Grid\.?PointsAlong/i.test(key));
  const notes = [...plan.notes, ...fitGridToLattice(plan, symmetry, hasOwnGrid), ...supercellNotes(symmetry)];
  if (given.fixed?.includes(1)) notes.push('All atoms are set free, since CONQUEST gives no force on a fixed one.');
  if (plan.settings.isOn('Diag.KspaceLines') || /^f/i.test(plan.settings.text('minE.SelfConsistent') ?? ''))
    notes.push('These are the settings of a band structure. Forces need a self-consistent run on a mesh of k-points.');
  notes.push(
    `Symmetry leaves ${moves.length} ${moves.length === 1 ? 'displacement' : 'displacements'}. The folder "undisplaced" gives the residual forces. ` +
      'Run them all, and then "conquestdb compare FOLDER --phonons".',
  );
  const rows = realRows(plan.structure);
  const digits = String(plan.structure.atomCount).length;
  return [
    { name: 'undisplaced', plan: () => ({ ...plan, notes }) },
    ...moves.map(({ row, direction }) => {
      const move = { row: rows[row], vector: scale(normalise(direction), size) };
      return {
        name: `atom-${String(move.row + 1).padStart(digits, '0')}-${nameOf(direction)}`,
        plan: () => ({ ...plan, notes, structure: withMove(plan.structure, move) }),
      };
    }),
  ];
}
