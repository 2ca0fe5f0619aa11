import { Buffers, COMPLEX_BYTES, FACTOR_BYTES, Workspace, type Kernel, type Pass } from './workspace.js';

/** Transforms each of the `width` columns of `buffers.data`. */
export type ColumnTransform = (buffers: Buffers, width: number) => void;

/** How to transform one length. */
export interface Plan {
  /** The rows that the buffers need room for. */
  readonly rows: number;
  load(workspace: Workspace): ColumnTransform;
}

/** A pass costs about its radix for each number, so above this a convolution is faster. */
const LARGEST_RADIX = 31;
const PLANS_KEPT = 8;

const plans = new Map<number, Plan>();

export function planOf(length: number): Plan {
  let plan = plans.get(length);
  if (!plan) {
    if (!Number.isInteger(length) || length < 1) throw new RangeError(`No transform has the length ${length}.`);
    const radices = radicesOf(length);
    plan = radices ? mixedRadixPlan(length, radices) : bluesteinPlan(length);
    if (plans.size === PLANS_KEPT) plans.clear();
    plans.set(length, plan);
  }
  return plan;
}

/** The least length from `least` on whose only prime factors are 2, 3 and 5: the one to pad to. */
export function fastLength(least: number): number {
  let best = Infinity;
  for (let fives = 1; fives < 5 * Math.max(least, 1); fives *= 5) {
    for (let odd = fives; odd < best; odd *= 3) {
      let length = odd;
      while (length < least) length *= 2;
      best = Math.min(best, length);
    }
  }
  return best;
}

/** Null where a prime factor is too large. */
function radicesOf(length: number): number[] | null {
  const radices: number[] = [];
  let rest = length;
  for (const radix of [8, 6, 4]) for (; rest % radix === 0; rest /= radix) radices.push(radix);
  for (let radix = 2; radix <= LARGEST_RADIX; radix++) {
    for (; rest % radix === 0; rest /= radix) radices.push(radix);
  }
  return rest === 1 ? radices : null;
}

/** In the layout of the kernel's `times`. */
function factorTable(count: number, factor: (index: number) => readonly [re: number, im: number]): Float64Array {
  const table = new Float64Array(4 * count);
  for (let index = 0; index < count; index++) {
    const [re, im] = factor(index);
    table[4 * index] = table[4 * index + 1] = re;
    table[4 * index + 2] = -im;
    table[4 * index + 3] = im;
  }
  return table;
}

/** exp(−2πi·power / order) */
function root(power: number, order: number): [re: number, im: number] {
  const angle = (-2 * Math.PI * power) / order;
  return [Math.cos(angle), Math.sin(angle)];
}

function passOf({ radix2, radix3, radix4, radix5, radix6, radix8, radixOdd }: Kernel, radix: number): Pass {
  return [radix2, radix3, radix4, radix5, radix6, radixOdd, radix8][radix - 2] ?? radixOdd;
}

function mixedRadixPlan(length: number, radices: readonly number[]): Plan {
  const table = factorTable(length, (power) => root(power, length));
  return {
    rows: length,
    load(workspace) {
      const roots = workspace.store(table);
      return (buffers, width) => {
        let done = 1;
        for (const radix of radices) {
          const pass = passOf(workspace.kernel, radix);
          const row = done * width * COMPLEX_BYTES;
          pass(buffers.data, buffers.spare, length / done / radix, row, roots, done * FACTOR_BYTES, radix);
          buffers.swap();
          done *= radix;
        }
      };
    },
  };
}

/** Since 2jk = j² + k² − (k − j)², a transform is a convolution with a chirp, which a longer, fast one can do. */
function bluesteinPlan(length: number): Plan {
  const rows = fastLength(2 * length - 1);
  const fast = planOf(rows);
  const chirpAt = (index: number): [number, number] =>
    root(Number(BigInt(index) ** 2n % BigInt(2 * length)), 2 * length);
  const chirp = factorTable(length, chirpAt);

  // A forward transform in place of the inverse reverses the rows. The filter is shifted to leave result k in row
  // length − 1 − k.
  const scratch = new Workspace();
  const transformFilter = fast.load(scratch);
  const filterBuffers = new Buffers(scratch, rows);
  const taps = scratch.view(filterBuffers.data, rows).fill(0);
  for (let lag = 1 - length; lag < length; lag++) {
    const [re, im] = chirpAt(lag);
    taps.set([re / rows, -im / rows], 2 * ((lag - (length - 1) + rows) % rows));
  }
  transformFilter(filterBuffers, 1);
  const response = scratch.view(filterBuffers.data, rows);
  const filter = factorTable(rows, (index) => [response[2 * index], response[2 * index + 1]]);

  return {
    rows,
    load(workspace) {
      const { scaleRows } = workspace.kernel;
      const transform = fast.load(workspace);
      const chirpAddress = workspace.store(chirp);
      const filterAddress = workspace.store(filter);
      return (buffers, width) => {
        const row = width * COMPLEX_BYTES;
        scaleRows(buffers.data, buffers.data, length, width, chirpAddress);
        workspace.view(buffers.data + length * row, (rows - length) * width).fill(0);
        transform(buffers, width);
        scaleRows(buffers.data, buffers.data, rows, width, filterAddress);
        transform(buffers, width);
        for (let k = 0; k < length; k++) {
          scaleRows(
            buffers.data + (length - 1 - k) * row,
            buffers.spare + k * row,
            1,
            width,
            chirpAddress + k * FACTOR_BYTES,
          );
        }
        buffers.swap();
      };
    },
  };
}
