import { EOS_MODEL_NAMES, eosEnergy } from '../../domain/comparison/eos-models.js';
import type { EquationOfState } from '../../domain/comparison/equation-of-state.js';
import { listToUnit, toUnit } from '../../domain/units.js';
import type { FigureSpec, Table } from '../spec.js';
import { columnOf } from './tables.js';

const CURVE_POINTS = 200;
/** Of the range of volumes, on each side. */
const MARGIN = 0.04;

/** Like `V₀ = 174.13 Å³, B₀ = 81.4 GPa, B′ = 4.21`. */
function describeFit({ volume, bulkModulus, bulkModulusDerivative }: EquationOfState): string {
  const modulus = toUnit(bulkModulus, 'GPA').toPrecision(3);
  return `V₀ = ${toUnit(volume, 'CUBIC_ANGSTROM').toFixed(2)} Å³, B₀ = ${modulus} GPa, B′ = ${bulkModulusDerivative.toFixed(2)}`;
}

function tableOfFit({ points, model }: EquationOfState): Table {
  const rows = points.map((point) => ({ ...point, fitted: point.energy - point.residual }));
  return {
    columns: [
      columnOf('Run', rows, 'name'),
      columnOf('Volume (Å³)', rows, 'volume', 'CUBIC_ANGSTROM'),
      columnOf('Energy (eV)', rows, 'energy', 'EV'),
      columnOf(`${EOS_MODEL_NAMES[model]} fit (eV)`, rows, 'fitted', 'EV'),
      columnOf('Residual (eV)', rows, 'residual', 'EV'),
    ],
  };
}

/** The energies with their curve, above the residuals. */
export function equationOfStateFigure(fit: EquationOfState): FigureSpec {
  const { model, points } = fit;
  const [least, most] = [Math.min(fit.volume, points[0].volume), Math.max(fit.volume, points.at(-1)!.volume)];
  const [low, high] = [Math.max(least / 2, least - MARGIN * (most - least)), most + MARGIN * (most - least)];
  const along = Array.from({ length: CURVE_POINTS }, (_, at) => low + ((high - low) * at) / (CURVE_POINTS - 1));
  const curve = along.map((volume) => toUnit(eosEnergy(model, fit, volume) - fit.energy, 'EV'));
  const curveVolumes = listToUnit(along, 'CUBIC_ANGSTROM');
  const volumes = points.map(({ volume }) => toUnit(volume, 'CUBIC_ANGSTROM'));
  const energies = points.map(({ energy }) => toUnit(energy - fit.energy, 'EV'));
  const residuals = points.map(({ residual }) => 1000 * toUnit(residual, 'EV'));
  const x = {
    label: `Volume of ${fit.atomCount} ${fit.atomCount === 1 ? 'atom' : 'atoms'}`,
    unit: 'Å³',
    domain: [curveVolumes[0], curveVolumes.at(-1)!],
  } as const;
  const top = Math.max(...curve, ...energies);
  const reach = 1.2 * Math.max(1e-3, ...residuals.map(Math.abs));
  return {
    title: describeFit(fit),
    columns: 1,
    panels: [
      {
        type: 'lines',
        x,
        y: { label: 'E − E_0', unit: 'eV', domain: [Math.min(0, ...energies) - 0.05 * top, 1.05 * top] },
        series: [
          { label: `${EOS_MODEL_NAMES[model]} fit`, x: curveVolumes, y: curve, colour: 1 },
          { label: 'CONQUEST', x: volumes, y: energies, style: 'points', colour: 0 },
        ],
        rules: [{ axis: 'x', at: toUnit(fit.volume, 'CUBIC_ANGSTROM'), label: 'V_0' }],
      },
      {
        type: 'lines',
        x,
        y: { label: 'E − E_{fit}', unit: 'meV', domain: [-reach, reach] },
        series: [{ label: 'Residual', x: volumes, y: residuals, style: 'points' }],
        rules: [{ axis: 'y', at: 0 }],
      },
    ],
    table: tableOfFit(fit),
  };
}
