import { K_MESH, type Convergence } from '../../domain/comparison/convergence.js';
import { toUnit } from '../../domain/units.js';
import { axisTitle } from '../labels.js';
import type { Axis, FigureSpec } from '../spec.js';
import { approachPanel } from './panels.js';
import { columnOf } from './tables.js';

const UNITS: Readonly<Record<string, string>> = {
  'Grid.GridCutoff': 'Ha',
  'Grid.GridSpacing': 'bohr',
  'Diag.kT': 'Ha',
};
/** Values that span this factor get a logarithmic axis. */
const WIDE = 30;
const MOST_LABELLED_MESHES = 7;

function axisOf({ parameter, points }: Convergence): Axis {
  const values = points.map(({ value }) => value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (parameter !== K_MESH) {
    // An underscore would start a subscript.
    return { label: parameter.replaceAll('_', ' '), unit: UNITS[parameter], log: least > 0 && most >= WIDE * least };
  }
  const labels = new Map(points.map(({ value, label }) => [value, label]));
  if (labels.size > MOST_LABELLED_MESHES) return { label: 'Points in the k-mesh', log: true };
  return { label: 'k-mesh', log: true, ticks: [...labels].map(([at, label]) => ({ at, label })) };
}

/** The signed errors, above their sizes on a logarithmic scale, where those near the tolerance can be told apart. */
export function convergenceFigure(study: Convergence): FigureSpec {
  const { parameter, points } = study;
  const x = axisOf(study);
  const values = points.map(({ value }) => value);
  const errors = points.map(({ energyErrorPerAtom }) => 1000 * toUnit(energyErrorPerAtom, 'EV'));
  const tolerance = 1000 * toUnit(study.tolerance, 'EV');
  const difference = `E − E_{${points.at(-1)!.label}}`;
  const unit = 'meV/atom';
  return {
    columns: 1,
    panels: [
      ...approachPanel(x, { label: difference, unit }, { x: values, y: errors }, [-tolerance, tolerance]),
      ...approachPanel(x, { label: `|${difference}|`, unit, log: true }, { x: values, y: errors.map(Math.abs) }, [
        tolerance,
      ]),
    ],
    table: {
      columns: [
        columnOf('Run', points, 'name'),
        ...(parameter === K_MESH
          ? [columnOf('k-mesh', points, 'label'), columnOf('Points in the k-mesh', points, 'value')]
          : [columnOf(axisTitle({ label: parameter, unit: x.unit }), points, 'value')]),
        columnOf('Energy (eV/atom)', points, 'energyPerAtom', 'EV'),
        columnOf('Error against the last row (eV/atom)', points, 'energyErrorPerAtom', 'EV'),
      ],
    },
  };
}
