import type { Axis, FigureSpec, Series } from '../spec.js';

/** A value for each run. */
export interface Quantity {
  readonly label: string;
  readonly unit?: string;
  readonly values: readonly (number | string | null)[];
}

interface Run {
  readonly name: string;
  readonly reducedFormula: string | null;
  readonly status: string;
}

/** More formulas than this could not be told apart by colour. */
const MAX_FORMULAS = 8;

const inReadingOrder = new Intl.Collator('en', { numeric: true }).compare;

/** Where any value is a text, each value gets a tick of its own. */
function scaleOf(
  { label, unit, values }: Quantity,
  shown: readonly number[],
): { axis: Axis; placeOf: (run: number) => number } {
  if (shown.every((run) => typeof values[run] === 'number'))
    return { axis: { label, unit }, placeOf: (run) => values[run] as number };
  const texts = [...new Set(shown.map((run) => String(values[run])))].sort(inReadingOrder);
  const places = new Map(texts.map((text, at) => [text, at]));
  const ticks = texts.map((text, at) => ({ at, label: text }));
  return {
    axis: { label, ticks, domain: [-0.5, texts.length - 0.5] },
    placeOf: (run) => places.get(String(values[run]))!,
  };
}

/** A point for each run that has both values, coloured by its formula. Runs that did not complete stand apart. */
export function scatterFigure(runs: readonly Run[], x: Quantity, y: Quantity): FigureSpec {
  const shown = [...runs.keys()].filter((run) => x.values[run] !== null && y.values[run] !== null);
  const [across, up] = [scaleOf(x, shown), scaleOf(y, shown)];
  const isByFormula = new Set(shown.map((run) => runs[run].reducedFormula)).size <= MAX_FORMULAS;
  const labels = runs.map(({ status, reducedFormula }) =>
    status === 'COMPLETED' ? (isByFormula && reducedFormula) || 'Completed' : 'Not completed',
  );
  const series = [...new Set(shown.map((run) => labels[run]))].map((label): Series => {
    const own = shown.filter((run) => labels[run] === label);
    return {
      label,
      style: 'points',
      x: own.map(across.placeOf),
      y: own.map(up.placeOf),
      pointDetails: own.map((run) => runs[run].name),
    };
  });
  const columns = [x, y].map(({ label, unit, values }) => ({
    name: unit ? `${label} (${unit})` : label,
    values: shown.map((run) => values[run]),
  }));
  return {
    panels: [{ type: 'lines', x: across.axis, y: up.axis, series }],
    table: { columns: [{ name: 'Run', values: shown.map((run) => runs[run].name) }, ...columns] },
  };
}
