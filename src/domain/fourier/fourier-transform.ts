import { badInput } from '../errors.js';
import { limitExceeded } from '../limit-error.js';
import { ChargeGrid, type GridQuantity } from '../grid/charge-grid.js';
import { matrixOf } from '../math/matrix.js';
import { add, norm, scale, subtract, vectorOf, type Vector } from '../math/vector.js';
import { Cell } from '../structure/cell.js';
import { ANGSTROM_PER_BOHR } from '../units.js';
import { sheetsAt, sumAt } from './direct-sum.js';
import { sumAlong } from './line-sum.js';
import { onPlane, tabulatePlane } from './plane.js';
import { describeReading, MEASURES, type FourierNormalisation, type FourierReading } from './quantities.js';
import { Spectrum } from './spectrum.js';
import { sphericalAverage } from './spherical-average.js';
import { axesAcross, CellWindow, product, type Complex } from './window.js';

export interface FourierOptions {
  /** Zeros make each axis this many times as long, so that samples lie 1/padding apart in h, k and l. */
  readonly padding?: number;
  /** Cartesian. The cell is cut out around it, and phases count from it. */
  readonly centre?: Vector | null;
  /** The most points that an FFT may have. */
  readonly maxPoints?: number;
}

export interface StructureFactor {
  readonly hkl: Vector;
  readonly re: number;
  readonly im: number;
  readonly q: number;
}

/** Sample (i, j) lies at the wavevector origin + i·u + j·v, and is `values[i * shape[1] + j]`. */
export interface FourierPlane {
  readonly quantity: GridQuantity;
  readonly shape: readonly [number, number];
  readonly origin: Vector;
  readonly u: Vector;
  readonly v: Vector;
  readonly values: Float64Array;
}

export interface FourierCurve {
  readonly quantity: GridQuantity;
  /** From the first point. */
  readonly positions: Float64Array;
  /** From the origin of reciprocal space. */
  readonly q: Float64Array;
  readonly values: Float64Array;
}

/** Up to this many reflections, plain sums are faster than an FFT. */
const FEW_REFLECTIONS = 12;
/** An integral below this share of the absolute integral is what is left when two signs cancel. */
const CANCELLED = 1e-3;

/** F(q) = ∫ ρ(r)·exp(−iq·r) dV over one cell. Wavevectors are in 1/bohr, with the factor 2π. */
export class FourierTransform {
  readonly padding: number;
  readonly window: CellWindow;
  readonly #maxPoints: number;
  #peak: Promise<number> | undefined;

  private constructor(
    readonly grid: ChargeGrid,
    { padding = 1, centre, maxPoints = Infinity }: FourierOptions,
  ) {
    if (!Number.isInteger(padding) || padding < 1) throw badInput('`padding` has to be a whole number, at least 1.');
    this.padding = padding;
    this.window = new CellWindow(grid, centre);
    this.#maxPoints = maxPoints;
  }

  static async of(grid: ChargeGrid, options: FourierOptions = {}): Promise<FourierTransform> {
    await grid.requireComplete('A Fourier transform');
    return new FourierTransform(grid, options);
  }

  async structureFactors(reflections: readonly Vector[]): Promise<StructureFactor[]> {
    for (const hkl of reflections) this.window.requireResolved(hkl);
    const needsFft = reflections.length > FEW_REFLECTIONS && reflections.flat().every(Number.isInteger);
    const reach = reflections.reduce((most, [, , l]) => Math.max(most, Math.abs(l)), 0);
    const factors = await (needsFft
      ? this.#withSpectrum(1, reach, (spectrum) => reflections.map((hkl) => spectrum.at(hkl)))
      : sumAt(this.window, reflections));
    return reflections.map((hkl, at) => {
      const [re, im] = factors[at];
      return { hkl, re, im, q: norm(this.window.wavevector(hkl)) };
    });
  }

  /** The largest sample along each axis that is resolved, and that a sphere of radius `qMax` needs. */
  reach(qMax?: number | null): Vector {
    const { shape, cell } = this.grid;
    return vectorOf((axis) => {
      const wanted = Math.ceil((this.padding * (qMax ?? Infinity) * cell.lengths[axis]) / (2 * Math.PI));
      return Math.min(wanted, Math.floor((this.padding * shape[axis] - 1) / 2));
    });
  }

  /** Where the Miller index along `axis` is `level`, whole or not. The plane is normal to that cell vector. */
  async plane(axis: number, level: number, reading: FourierReading, qMax?: number | null): Promise<FourierPlane> {
    return (await this.planes(axis, [level], reading))(qMax)[0];
  }

  /** Several planes from one pass over the grid. The result gives them out to any `qMax`, with no further pass. */
  async planes(
    axis: number,
    levels: readonly number[],
    reading: FourierReading,
  ): Promise<(qMax?: number | null) => FourierPlane[]> {
    const { padding, window, grid } = this;
    const [first, second] = axesAcross(axis);
    for (const level of levels) window.requireResolved(onPlane(axis, level, [0, 0]));
    this.#requireRoom([padding * grid.shape[first], padding * grid.shape[second]]);
    const measure = await this.#measure(reading);
    const sheets = await sheetsAt(window, axis, levels);
    return (qMax) => {
      const reach = this.reach(qMax);
      return levels.map((level, at) => ({
        quantity: describeReading(reading, grid.quantity),
        shape: [2 * reach[first] + 1, 2 * reach[second] + 1],
        origin: window.wavevector(onPlane(axis, level, [-reach[first] / padding, -reach[second] / padding])),
        u: window.wavevector(onPlane(axis, 0, [1 / padding, 0])),
        v: window.wavevector(onPlane(axis, 0, [0, 1 / padding])),
        values: tabulatePlane(window, sheets[at], { axis, level, padding, reach }, measure),
      }));
    };
  }

  /** From one (h, k, l) to another, both included. The padding makes no difference. */
  async cut(from: Vector, to: Vector, count: number, reading: FourierReading): Promise<FourierCurve> {
    const { window } = this;
    for (const end of [from, to]) window.requireResolved(end);
    const step = scale(subtract(to, from), 1 / Math.max(1, count - 1));
    const points = Array.from({ length: count }, (_, at) => add(from, scale(step, at)));
    const measure = await this.#measure(reading);
    // Where an index stays the same, one plain sum along its axis serves every point.
    const factors = await (step.includes(0) ? sumAt(window, points) : sumAlong(window, from, step, count));
    return {
      quantity: describeReading(reading, this.grid.quantity),
      positions: Float64Array.from(points, (_, at) => at * norm(window.wavevector(step))),
      q: Float64Array.from(points, (hkl) => norm(window.wavevector(hkl))),
      values: Float64Array.from(factors, (factor) => measure(...factor)),
    };
  }

  /** F averaged over all directions about the centre, from q = 0 to `qMax`, or as far as the grid resolves. */
  async formFactor(qMax: number | null, count: number, reading: FourierReading): Promise<FourierCurve> {
    const { window, grid } = this;
    if (!window.centre) throw badInput('A form factor is taken about a point: give the transform an atom or a centre.');
    const resolved = Math.PI / Math.max(...grid.steps.map(norm));
    if (qMax !== null && qMax > resolved) {
      const limit = Math.floor((100 * resolved) / ANGSTROM_PER_BOHR) / 100;
      throw badInput(`This grid resolves q in every direction only up to ${limit} 1/Å.`);
    }
    const q = Float64Array.from({ length: count }, (_, at) => (at * (qMax ?? resolved)) / Math.max(1, count - 1));
    const measure = await this.#measure(reading);
    const re = await sphericalAverage(window, grid.real, q);
    const im = grid.imaginary && (await sphericalAverage(window, grid.imaginary, q));
    const values = re.map((value, at) => measure(value, im?.[at] ?? 0));
    const { label, unit } = describeReading(reading, grid.quantity);
    return {
      quantity: { label: label.replace(grid.isComplex ? 'F' : /(Re )?F/, '⟨F⟩'), unit },
      positions: q,
      q,
      values,
    };
  }

  /** The whole transform with q = 0 in the middle, scaled so that a program that shows lengths in Å shows q in 1/Å. */
  async toGrid(reading: FourierReading, qMax?: number | null): Promise<ChargeGrid> {
    const reach = this.reach(qMax);
    const shape = vectorOf((axis) => 2 * reach[axis] + 1);
    const factor = 1 / (this.padding * ANGSTROM_PER_BOHR ** 2);
    const needsPeak = reading.normalisation === 'PEAK';
    const real = await this.#withSpectrum(this.padding, needsPeak ? Infinity : reach[2], async (spectrum) => {
      if (needsPeak) this.#peak ??= Promise.resolve(spectrum.peak);
      return spectrum.tabulate(reach, await this.#measure(reading));
    });
    return new ChargeGrid({
      name: `${this.grid.name}-fourier`,
      quantity: describeReading(reading, this.grid.quantity),
      shape,
      cell: new Cell(
        matrixOf((axis) => scale(this.grid.cell.reciprocal[axis], factor * shape[axis])),
        [false, false, false],
      ),
      origin: scale(this.window.wavevector(reach), -factor),
      real,
    });
  }

  async #measure({ quantity, normalisation }: FourierReading): Promise<(re: number, im: number) => number> {
    const measure = MEASURES[quantity];
    if (normalisation === 'NONE') return measure;
    const [re, im] = await this.#reference(normalisation);
    const square = re * re + im * im;
    if (square === 0) throw badInput('The grid is 0 everywhere, so its transform cannot be normalised.');
    const inverse: Complex = [re / square, -im / square];
    return (...factor) => measure(...product(factor, inverse));
  }

  async #reference(normalisation: FourierNormalisation): Promise<Complex> {
    const [atOrigin] = await sumAt(this.window, [[0, 0, 0]]);
    const size = Math.hypot(...atOrigin);
    const bound = await this.grid.absoluteIntegral();
    if (normalisation === 'PEAK') {
      if (!this.grid.isComplex && size >= (1 - 1e-12) * bound) return [size, 0];
      return [await (this.#peak ??= this.#withSpectrum(this.padding, Infinity, ({ peak }) => peak)), 0];
    }
    if (size < CANCELLED * bound) {
      throw badInput(
        `F(0) is ${size.toPrecision(2)} against an absolute integral of ${bound.toPrecision(3)}: the two signs cancel, as in an antiferromagnet. Mask one site, or normalise to the PEAK.`,
      );
    }
    return atOrigin;
  }

  #withSpectrum<T>(padding: number, reach: number, use: (spectrum: Spectrum) => T | Promise<T>): Promise<T> {
    this.#requireRoom(this.grid.shape.map((count) => padding * count));
    return Spectrum.read(this.window, padding, reach, use);
  }

  #requireRoom(shape: readonly number[]): void {
    if (shape.reduce((count, each) => count * each) <= this.#maxPoints) return;
    throw limitExceeded(
      'gridPoints',
      `That needs an FFT of ${shape.join('×')} points, and the limit is ${this.#maxPoints}. Use less padding.`,
    );
  }
}
