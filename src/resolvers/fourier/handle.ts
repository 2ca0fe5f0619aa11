// Requests are in Å and 1/Å, as the API and the command line both give them.

import { badInput } from '../../domain/errors.js';
import type {
  FourierCurve,
  FourierPlane,
  FourierTransform,
  StructureFactor,
} from '../../domain/fourier/fourier-transform.js';
import { fromPerAngstrom, type FourierNormalisation, type FourierReading } from '../../domain/fourier/quantities.js';
import { dot, type Vector } from '../../domain/math/vector.js';
import type { Colouring } from '../../figures/grid/slice.js';
import type { RequestContext } from '../context.js';
import { Download } from '../files/download.js';
import { Figure } from '../files/figure.js';
import { lengthsInBohr, vectorOfArgument } from '../grid/arguments.js';
import { GridHandle } from '../grid/handle.js';
import type { Recipe } from '../recipes/recipe.js';
import { cutFigureOf, formFactorFigureOf, planeFigureOf } from './figures.js';
import {
  cutOf,
  edgeRatioOf,
  formFactorOf,
  planeOf,
  reciprocalGridOf,
  structureFactorsOf,
  transformOf,
} from './transform.js';

type Numbers = readonly number[];
export type ReciprocalCoordinates = 'HKL' | 'CARTESIAN';

export interface TransformRequest {
  readonly padding: number;
  readonly atom?: number | null;
  readonly centre?: Numbers | null;
}

export interface VolumeRequest extends FourierReading {
  readonly qMax?: number | null;
}

export interface PlaneRequest extends VolumeRequest {
  readonly axis: 0 | 1 | 2;
  readonly index?: number | null;
  readonly k?: number | null;
}

export interface MapOptions extends Colouring {
  readonly cuts?: readonly { readonly from: Numbers; readonly to: Numbers }[] | null;
  readonly coordinates: ReciprocalCoordinates;
}

export interface CutRequest extends FourierReading {
  readonly from: Numbers;
  readonly to: Numbers;
  readonly coordinates: ReciprocalCoordinates;
  readonly points: number;
}

export interface PlaneHandle {
  readonly level: number;
  load(): Promise<FourierPlane>;
  figure(options: MapOptions): Promise<Figure>;
}

export interface CurveHandle {
  load(): Promise<FourierCurve>;
  figure(log: boolean): Promise<Figure>;
}

/** Above this `edgeRatio`, values between whole indices show the cell's faces. */
const CUT_THROUGH = 0.01;

const perBohr = (qMax: number | null | undefined): number | undefined =>
  qMax == null ? undefined : fromPerAngstrom(qMax);

/** A grid's transform as a request holds it. Nothing is summed until numbers or a file are asked for. */
export class FourierHandle {
  readonly padding: number;
  readonly #recipe: Recipe<FourierTransform>;

  constructor(
    private readonly grid: GridHandle,
    { padding, atom, centre }: TransformRequest,
    private readonly context: RequestContext,
  ) {
    this.padding = padding;
    this.#recipe = transformOf([grid.recipe], lengthsInBohr({ padding, atom, centre }));
  }

  /** The largest whole h, k and l that the grid resolves. */
  async maxHkl(): Promise<number[]> {
    return (await this.grid.outline()).shape.map((count) => Math.floor((count - 1) / 2));
  }

  edgeRatio(): Promise<number> {
    return this.context.compute(edgeRatioOf([this.#recipe], null));
  }

  at(hkl: Numbers[]): Promise<StructureFactor[]> {
    return this.context.compute(structureFactorsOf([this.#recipe], { hkl }));
  }

  async plane({ axis, index, k, qMax, quantity, normalisation }: PlaneRequest): Promise<PlaneHandle> {
    if (index != null && k != null) throw badInput('Give the plane as `index` or as `k`, not both.');
    if (!Number.isInteger(index ?? 0)) throw badInput('`index` counts samples. Give `k` for a plane between them.');
    const { cell } = await this.grid.geometry();
    const level = k == null ? (index ?? 0) / this.padding : (fromPerAngstrom(k) * cell.lengths[axis]) / (2 * Math.PI);
    const args = { axis, level, qMax: perBohr(qMax), quantity, normalisation };
    return {
      level,
      load: this.#loader(planeOf([this.#recipe], args)),
      figure: async ({ cuts, coordinates, ...colouring }) => {
        const inIndices = coordinates === 'HKL';
        const point = (given: Numbers): number[] => given.map((value) => (inIndices ? value : fromPerAngstrom(value)));
        const lines = cuts?.map(({ from, to }) => ({ from: point(from), to: point(to) }));
        const recipe = planeFigureOf([this.#recipe], { ...args, ...colouring, cuts: lines, inIndices });
        const isOnLattice = this.padding === 1 && Number.isInteger(level) && !cuts?.length;
        return new Figure(await this.#stem('fourier'), recipe, isOnLattice ? [] : await this.#edgeNotes());
      },
    };
  }

  async cut({ coordinates, points, quantity, normalisation, ...ends }: CutRequest): Promise<CurveHandle> {
    const given = [vectorOfArgument('from', ends.from), vectorOfArgument('to', ends.to)];
    const { cell } = await this.grid.geometry();
    const indicesOf = (q: Vector): Numbers =>
      cell.vectors.map((vector) => fromPerAngstrom(dot(q, vector)) / (2 * Math.PI));
    const [from, to] = given.map((end) => (coordinates === 'HKL' ? end : indicesOf(end)));
    const curve = cutOf([this.#recipe], { from, to, points, quantity, normalisation });
    return {
      load: this.#loader(curve),
      figure: async (log) =>
        new Figure(await this.#stem('fourier-cut'), cutFigureOf([curve], { from, to, log }), await this.#edgeNotes()),
    };
  }

  formFactor({
    qMax,
    points,
    normalisation,
  }: {
    qMax?: number | null;
    points: number;
    normalisation: FourierNormalisation;
  }): CurveHandle {
    const curve = formFactorOf([this.#recipe], { qMax: perBohr(qMax), points, normalisation });
    return {
      load: this.#loader(curve),
      figure: async (log) =>
        new Figure(await this.#stem('form-factor'), formFactorFigureOf([curve], { log }), await this.#edgeNotes()),
    };
  }

  /** `write` makes the file of the transform as a grid. */
  async download(
    { qMax, quantity, normalisation }: VolumeRequest,
    write: (grid: GridHandle) => Promise<Download>,
  ): Promise<Download> {
    const volume = reciprocalGridOf([this.#recipe], { qMax: perBohr(qMax), quantity, normalisation });
    const { name, content } = await write(new GridHandle(volume, this.context));
    return new Download(name, content, [
      'This is reciprocal space, with q = 0 at the middle point. What a viewer shows as Å is 1/Å.',
      ...(this.padding > 1 ? await this.#edgeNotes() : []),
    ]);
  }

  #loader<T>(recipe: Recipe<T>): () => Promise<T> {
    let value: Promise<T> | undefined;
    return () => (value ??= this.context.compute(recipe));
  }

  async #stem(ending: string): Promise<string> {
    return `${await this.grid.stem()}-${ending}`;
  }

  async #edgeNotes(): Promise<string[]> {
    const ratio = await this.edgeRatio();
    if (ratio <= CUT_THROUGH) return [];
    return [
      `The cell's faces cut through values of up to ${Math.round(100 * ratio)}% of the peak, which shapes the transform between whole (h, k, l). For one atom, mask the grid and centre the transform on that atom.`,
    ];
  }
}
