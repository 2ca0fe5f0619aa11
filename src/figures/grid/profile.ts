import type { Profile } from '../../domain/grid/slice.js';
import { listToUnit } from '../../domain/units.js';
import type { Axis, FigureSpec } from '../spec.js';

/** `distance` names what the positions are, like "Radius". */
export function profileFigure({ positions, values }: Profile, distance: string, y: Axis, title: string): FigureSpec {
  const isSigned = !y.log && values.some((value) => value < 0) && values.some((value) => value > 0);
  return {
    title,
    panels: [
      {
        type: 'lines',
        x: { label: distance, unit: 'Å' },
        y,
        series: [{ label: '', x: listToUnit(positions, 'ANGSTROM'), y: values }],
        rules: isSigned ? [{ axis: 'y', at: 0 }] : [],
      },
    ],
  };
}
