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
/** How many characters of labels fit along an axis. */
const LABEL_ROOM = 56;

/** An axis, and where each point lies on it. */
type Placing = readonly [axis: Axis, places: number[]];

function placeValues({ parameter, points }: Convergence): Placing {
  const values = points.map(({ value }) => value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  // An underscore would start a subscript.
  const label = parameter.replaceAll('_', ' ');
  return [{ label, unit: UNITS[parameter], log: least > 0 && most >= WIDE * least }, values];
}

/** Evenly, since their sizes would crowd the labels of the finest. */
function placeMeshes({ points }: Convergence): Placing {
  const labels = [...new Set(points.map(({ label }) => label))];
  const widest = Math.max(...labels.map(({ length }) => length));
  const stride = Math.ceil((labels.length * (widest + 1)) / LABEL_ROOM);
  const ticks = labels.map((label, at) => ({ at, label: (labels.length - 1 - at) % stride === 0 ? label : '' }));
  const axis: Axis = { label: 'k-mesh', ticks, domain: [-0.5, labels.length - 0.5] };
  return [axis, points.map(({ label }) => labels.indexOf(label))];
}

/** The signed errors, above their sizes on a logarithmic scale, where those near the tolerance can be told apart. */
export function convergenceFigure(study: Convergence): FigureSpec {
  const { parameter, points } = study;
  const [x, values] = parameter === K_MESH ? placeMeshes(study) : placeValues(study);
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
