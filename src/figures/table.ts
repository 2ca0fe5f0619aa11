import { axisTitle } from './labels.js';
import type { FigureSpec, LinePanel, MapPanel, Table, Values } from './spec.js';

type Column = Table['columns'][number];

/**
 * The numbers that a figure draws, side by side. Series share the column of x before them for as long as their x is
 * the same; where it differs, a new one starts.
 */
export function tableOf(spec: FigureSpec): Table {
  if (spec.table) return spec.table;
  const columns: Column[] = [];
  let lastX: Column | undefined;
  const addX = (x: Column): void => {
    if (x.name !== lastX?.name || !isSame(x.values as Values, lastX.values as Values)) columns.push(x);
    lastX = x;
  };
  for (const panel of spec.panels) {
    if (panel.type === 'map') {
      const prefix = spec.panels.length > 1 && panel.title ? `${panel.title}: ` : '';
      columns.push(...mapColumns(panel).map(({ name, values }) => ({ name: prefix + name, values })));
      lastX = undefined;
    } else {
      for (const [x, y] of lineColumns(panel)) {
        addX(x);
        columns.push(y);
      }
    }
  }
  return { columns: withDistinctNames(columns) };
}

function isSame(a: Values, b: Values): boolean {
  return a === b || (a.length === b.length && Array.from(a).every((value, at) => Object.is(value, b[at])));
}

function lineColumns({ x, y, series, right }: LinePanel): [Column, Column][] {
  return [{ axis: y, series }, ...(right ? [right] : [])].flatMap((side) =>
    side.series.map((each): [Column, Column] => [
      { name: axisTitle(x), values: each.x },
      {
        name: axisTitle({ label: each.column ?? (each.label || side.axis.label), unit: side.axis.unit }),
        values: each.y,
      },
    ]),
  );
}

function mapColumns({ x, y, colour, shape, origin, u, v, values }: MapPanel): Column[] {
  const along = (axis: number): Float64Array =>
    Float64Array.from(
      { length: values.length },
      (_, at) => origin[axis] + Math.floor(at / shape[1]) * u[axis] + (at % shape[1]) * v[axis],
    );
  return [
    { name: axisTitle(x), values: along(0) },
    { name: axisTitle(y), values: along(1) },
    { name: axisTitle(colour), values },
  ];
}

function withDistinctNames(columns: readonly Column[]): Column[] {
  const uses = new Map<string, number>();
  return columns.map(({ name, values }) => {
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return { name: use === 1 ? name : `${name} #${use}`, values };
  });
}
