import type { Axis, FigureSpec } from '../spec.js';

export interface AtomValues {
  readonly axis: Axis;
  readonly values: Float64Array;
}

/** A panel for each quantity: its value for each atom, in a colour for each name. An atom with no name is left out. */
export function atomValuesFigure(
  title: string,
  names: readonly (string | null)[],
  quantities: readonly AtomValues[],
): FigureSpec {
  const groups = [...new Set(names)]
    .filter((label) => label !== null)
    .map((label) => ({ label, rows: names.flatMap((name, row) => (name === label ? [row] : [])) }));
  const ticks = names.length <= 12 ? names.map((_, row) => ({ at: row + 1, label: String(row + 1) })) : undefined;
  return {
    title,
    panels: quantities.map(({ axis, values }) => ({
      type: 'lines',
      x: { label: 'Atom', domain: [0.5, names.length + 0.5], ticks },
      y: axis,
      rules: [{ axis: 'y', at: 0 }],
      series: groups.map(({ label, rows }) => ({
        label,
        style: 'points',
        x: rows.map((row) => row + 1),
        y: rows.map((row) => values[row]),
      })),
    })),
  };
}
