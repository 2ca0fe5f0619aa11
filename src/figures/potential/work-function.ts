import { MAX_SPREAD, type WorkFunction } from '../../domain/potential/work-function.js';
import { listToUnit, toUnit } from '../../domain/units.js';
import type { FigureSpec, Rule, Series } from '../spec.js';

const inEv = (energy: number): string => `${toUnit(energy, 'EV').toFixed(2)} eV`;

/** The averages of the potential, with the Fermi level as the zero. */
export function workFunctionFigure(result: WorkFunction): FigureSpec {
  const { planarAverage, macroscopicAverage, fermiLevel, sides, value, axis } = result;
  const x = listToUnit(planarAverage.positions, 'ANGSTROM');
  const fromFermi = (energy: number): number => toUnit(energy - fermiLevel, 'EV');
  const series: Series[] = [{ label: 'Planar average', x, y: planarAverage.values.map(fromFermi) }];
  if (macroscopicAverage) series.push({ label: 'Macroscopic average', x, y: macroscopicAverage.map(fromFermi) });

  // Levels can lie too near each other for labels beside them, so the legend names them.
  const level = (label: string, energy: number): Series => ({
    label,
    style: 'dashed',
    x: [0, x.at(-1)!],
    y: [fromFermi(energy), fromFermi(energy)],
  });
  const vacua = sides?.map(({ side, vacuumLevel }) => level(`Vacuum, ${side.toLowerCase()}`, vacuumLevel));
  series.push(...(vacua ?? [level('Vacuum level', result.vacuumLevel)]));
  if (result.valenceBandMaximum !== null) series.push(level('Valence band maximum', result.valenceBandMaximum));
  if (result.conductionBandMinimum !== null)
    series.push(level('Conduction band minimum', result.conductionBandMinimum));
  const rules: Rule[] = [{ axis: 'y', at: 0, label: 'E_F' }];
  const values = sides?.map((each) => `${inEv(each.value)} (${each.side.toLowerCase()})`).join(', ') ?? inEv(value);
  return {
    title: `Work function: ${values}${result.vacuumSpread > MAX_SPREAD ? ', but the vacuum is not flat' : ''}`,
    panels: [
      {
        type: 'lines',
        x: { label: `Distance along ${'abc'[axis]}`, unit: 'Å' },
        y: { label: 'Potential energy − E_F', unit: 'eV' },
        series,
        rules,
      },
    ],
  };
}
