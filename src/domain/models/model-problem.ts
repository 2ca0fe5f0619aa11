import { innerProduct, type Problem } from './least-squares.js';
import type { OrbitalModel } from './orbital-model.js';
import type { Orbital } from './orbital.js';
import type { Canvas } from './paint.js';
import { isWeight, valueIn, withValue, type Parameter } from './parameters.js';

/** Of central differences, as a share of a parameter's scale. */
const DIFFERENCE = 1e-4;
/** Two predictions that differ by less than this share differ by rounding. */
const ROUNDING = 1e-11;
/** Of a parameter's scale. Being under 1, it keeps widths and charges positive. */
const STRIDE = 0.4;
/** An orbital that has grown to reach this many cells is a flat background, and ever slower to sum. */
const MAX_CELLS = 4;

/** A model's values at some points, as a function of some of its parameters. */
export class ModelProblem implements Problem {
  constructor(
    private readonly model: OrbitalModel,
    private readonly parameters: readonly Parameter[],
    private readonly canvas: Canvas,
    readonly data: Float64Array,
  ) {}

  /** A shared parameter starts from the first of its orbitals. */
  get start(): number[] {
    return this.parameters.map((parameter) => valueIn(this.model.orbitals[parameter.orbitals[0]], parameter));
  }

  modelAt(values: readonly number[]): OrbitalModel {
    return this.model.withOrbitals(this.#orbitalsAt(values));
  }

  isWeight(parameter: Parameter): boolean {
    return isWeight(this.model.orbitals[parameter.orbitals[0]], parameter);
  }

  /** The change in each parameter that makes a quite different orbital; none does for an amplitude that only scales it. */
  scales(values: readonly number[]): number[] {
    const model = this.modelAt(values);
    return this.parameters.map((parameter, at) => {
      const {
        property,
        orbitals: [index],
      } = parameter;
      if (this.isWeight(parameter))
        return Math.hypot(...model.termsWith(index).map((term) => valueIn(model.orbitals[term], parameter))) || 1;
      if (property === 'AMPLITUDE') return Infinity;
      if (property === 'SHIFT') return model.sizeOf(index);
      if (property === 'COEFFICIENT') return Math.hypot(...model.orbitals[index].mix!.map((term) => term.coefficient));
      return property === 'ROTATION' || property === 'PHASE' ? 1 : values[at];
    });
  }

  strides(values: readonly number[]): number[] {
    return this.scales(values).map((scale) => STRIDE * scale);
  }

  isAstray(values: readonly number[]): boolean {
    const model = this.modelAt(values);
    const { cell, spacing } = this.canvas.geometry;
    const farthest = MAX_CELLS * Math.max(...cell.lengths);
    return model.orbitals.some((_, index) => {
      const reach = model.reachOf(index);
      return reach < spacing || reach > Math.max(farthest, 2 * this.model.reachOf(index));
    });
  }

  predict(values: readonly number[]): Float64Array {
    return this.#valuesOf(this.modelAt(values).orbitals);
  }

  derivatives(values: readonly number[]): (Float64Array | null)[] {
    const scales = this.scales(values);
    return this.parameters.map((parameter, at) => {
      const affected = new Set(parameter.orbitals.flatMap((index) => this.model.termsWith(index)));
      const partAt = (value: number): Float64Array =>
        this.#valuesOf(this.#orbitalsAt(values.with(at, value)).filter((_, index) => affected.has(index)));
      if (parameter.property === 'AMPLITUDE' && !this.isWeight(parameter)) return partAt(1);
      const step = DIFFERENCE * scales[at];
      const above = partAt(values[at] + step);
      const slope = partAt(values[at] - step).map((below, point) => (above[point] - below) / (2 * step));
      return innerProduct(slope, slope) * step ** 2 > ROUNDING ** 2 * innerProduct(above, above) ? slope : null;
    });
  }

  #orbitalsAt(values: readonly number[]): Orbital[] {
    const orbitals = [...this.model.orbitals];
    for (const [at, parameter] of this.parameters.entries()) {
      for (const index of parameter.orbitals) orbitals[index] = withValue(orbitals[index], parameter, values[at]);
    }
    return orbitals;
  }

  #valuesOf(orbitals: readonly Orbital[]): Float64Array {
    return this.model.withOrbitals(orbitals).addTo(new Float64Array(this.data.length), this.canvas);
  }
}
