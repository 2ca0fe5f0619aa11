import type { ChargeGrid, ChargeGridData } from './charge-grid.js';
import { derivedValues, type GridValues } from './values.js';

export const GRID_OPERATIONS = ['ADD', 'SUBTRACT', 'MULTIPLY', 'DIVIDE'] as const;
export type GridOperation = (typeof GRID_OPERATIONS)[number];

export const GRID_PARTS = ['REAL', 'IMAGINARY', 'MAGNITUDE'] as const;
export type GridPart = (typeof GRID_PARTS)[number];

type Parts = Pick<ChargeGridData, 'real' | 'imaginary'>;
/** Of a + ib and c + id. */
type Formula = (a: number, b: number, c: number, d: number) => number;

interface Rule {
  readonly word: string;
  readonly plain: (a: number, c: number) => number;
  readonly real: Formula;
  readonly imaginary: Formula;
}

const RULES: Readonly<Record<GridOperation, Rule>> = {
  ADD: { word: 'plus', plain: (a, c) => a + c, real: (a, _b, c) => a + c, imaginary: (_a, b, _c, d) => b + d },
  SUBTRACT: { word: 'minus', plain: (a, c) => a - c, real: (a, _b, c) => a - c, imaginary: (_a, b, _c, d) => b - d },
  MULTIPLY: {
    word: 'times',
    plain: (a, c) => a * c,
    real: (a, b, c, d) => a * c - b * d,
    imaginary: (a, b, c, d) => a * d + b * c,
  },
  DIVIDE: {
    word: 'over',
    plain: (a, c) => a / c,
    real: (a, b, c, d) => (a * c + b * d) / (c * c + d * d),
    imaginary: (a, b, c, d) => (b * c - a * d) / (c * c + d * d),
  },
};

const ZEROS = derivedValues([], () => {});

/** A formula of up to four grids' values at each point. What overflows, or is divided by 0, is lost. */
export function pointwise(sources: readonly GridValues[], formula: Formula): GridValues {
  return derivedValues(sources, (target, [a, b = a, c = a, d = a]) => {
    for (let at = 0; at < target.length; at++) {
      const value = formula(a[at], b[at], c[at], d[at]);
      target[at] = Number.isFinite(value) ? value : NaN;
    }
  });
}

/** The grids have to match. */
export function combined(left: ChargeGrid, operation: GridOperation, right: ChargeGrid): Parts & { name: string } {
  const { word, plain, real, imaginary } = RULES[operation];
  const name = `${left.name}-${word}-${right.name}`;
  if (!left.isComplex && !right.isComplex) return { name, real: pointwise([left.real, right.real], plain) };
  const sources = [left.real, left.imaginary ?? ZEROS, right.real, right.imaginary ?? ZEROS];
  return { name, real: pointwise(sources, real), imaginary: pointwise(sources, imaginary) };
}

export function squaredMagnitude({ real, imaginary }: ChargeGrid): GridValues {
  return pointwise([real, imaginary ?? ZEROS], (a, b) => a * a + b * b);
}

export function partOf({ real, imaginary }: ChargeGrid, part: GridPart): GridValues {
  if (part === 'MAGNITUDE') return pointwise([real, imaginary ?? ZEROS], (a, b) => Math.hypot(a, b));
  return part === 'REAL' ? real : (imaginary ?? ZEROS);
}
