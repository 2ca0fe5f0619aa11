import { PairSums, type LagGrid } from './lag-grid.js';

export type TimeOrigins = 'ALL' | 'FIRST';

/** x(0)·x(t), or (x(t) − x(0))². */
export type Measure = 'PRODUCT' | 'SQUARED_CHANGE';

/** Sums a measure over series that have a value for each record of a grid. */
export interface Correlator {
  /** In slots of the grid. */
  readonly lags: Float64Array;
  /** The time origins that each lag averages. */
  readonly counts: Float64Array;
  /** It may change `values`. */
  add(values: Float64Array): void;
  sums(): Float64Array;
}

function fromFirstOrigin({ slots, longestLag }: LagGrid, measure: Measure): Correlator {
  const lags = slots.filter((slot) => slot <= longestLag);
  const sums = new Float64Array(lags.length);
  return {
    lags,
    counts: lags.map(() => 1),
    add(values) {
      for (let at = 0; at < sums.length; at++) {
        sums[at] += measure === 'PRODUCT' ? values[0] * values[at] : (values[at] - values[0]) ** 2;
      }
    },
    sums: () => sums,
  };
}

function products(pairs: PairSums): Correlator {
  const { lags, counts } = pairs;
  return { lags, counts, add: (values) => pairs.add(values), sums: () => pairs.summedProducts() };
}

/** (a − b)² is a² + b² − 2ab. Each series is centred first, so that few digits cancel. */
function squaredChanges(pairs: PairSums, length: number): Correlator {
  const squares = new Float64Array(length);
  return {
    lags: pairs.lags,
    counts: pairs.counts,
    add(values) {
      let mean = 0;
      for (let at = 0; at < length; at++) mean += values[at];
      mean /= length;
      for (let at = 0; at < length; at++) {
        values[at] -= mean;
        squares[at] += values[at] * values[at];
      }
      pairs.add(values);
    },
    sums() {
      const ends = pairs.meanProducts(squares, new Float64Array(length).fill(1));
      return pairs.summedProducts().map((product, at) => (at === 0 ? 0 : Math.max(0, 2 * (ends[at] - product))));
    },
  };
}

export function correlatorOf(grid: LagGrid, origins: TimeOrigins, measure: Measure): Correlator {
  if (origins === 'FIRST') return fromFirstOrigin(grid, measure);
  const pairs = new PairSums(grid);
  return measure === 'PRODUCT' ? products(pairs) : squaredChanges(pairs, grid.slots.length);
}
