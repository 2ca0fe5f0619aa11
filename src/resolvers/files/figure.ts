import * as v from 'valibot';
import type { FigureSpec, Table } from '../../figures/spec.js';
import { csvOf } from '../../figures/csv.js';
import { tableOf } from '../../figures/table.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { CONTENT } from './content.js';
import { Download } from './download.js';

/** The output of every operation that makes a figure. */
export const FIGURE: Kind<FigureSpec> = { name: 'figure' };

export const FIGURE_FORMATS = ['SVG', 'PNG', 'CSV'] as const;

const PIXELS = v.nullish(v.pipe(v.number(), v.minValue(150), v.maxValue(4000)));
const APPEARANCE = v.object({
  format: v.picklist(FIGURE_FORMATS),
  width: PIXELS,
  height: PIXELS,
  title: v.nullish(v.string()),
});

const figureContent = defineOperation({
  name: 'figure.export',
  inputs: [FIGURE],
  args: APPEARANCE,
  output: CONTENT,
  async run([spec], { format, width, height, title }) {
    if (format === 'CSV') return () => csvOf(tableOf(spec));
    const { renderPng, renderSvg } = await import('./render.js');
    const svg = renderSvg(
      { ...spec, title: title ?? spec.title },
      { width: width ?? undefined, height: height ?? undefined },
    );
    const file = format === 'SVG' ? svg : renderPng(svg);
    return () => [file];
  },
});

export const tableOfFigure = defineOperation({
  name: 'figure.table',
  inputs: [FIGURE],
  args: v.null(),
  output: { name: 'table' } as Kind<Table>,
  run: ([spec]) => tableOf(spec),
});

export const figureJson = defineOperation({
  name: 'figure.json',
  inputs: [FIGURE],
  args: v.null(),
  output: { name: 'text' } as Kind<string>,
  run: ([{ table: _table, ...drawn }]) =>
    JSON.stringify(drawn, (_key, value: unknown) =>
      ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value,
    ),
});

/** A figure that can be asked for. Nothing is computed until one of its files is. */
export class Figure {
  /** `stem` is its file name without the ending, like `runs/si-dos`. */
  constructor(
    readonly stem: string,
    readonly recipe: Recipe<FigureSpec>,
    readonly notes: readonly string[] = [],
  ) {}

  download(appearance: v.InferInput<typeof APPEARANCE>): Download {
    return new Download(
      `${this.stem}.${appearance.format.toLowerCase()}`,
      figureContent([this.recipe], appearance),
      this.notes,
    );
  }
}
