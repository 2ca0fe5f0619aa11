import * as v from 'valibot';
import type { FigureSpec, Table } from '../../figures/spec.js';
import { csvOf } from '../../figures/csv.js';
import { tableOf } from '../../figures/table.js';
import { schemaOf } from '../analysis/parameter.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { APPEARANCE, appearanceOf, type AppearanceArgs } from './appearance.js';
import { CONTENT } from './content.js';
import { Download } from './download.js';

/** The output of every operation that makes a figure. */
export const FIGURE: Kind<FigureSpec> = { name: 'figure' };

export const FIGURE_FORMATS = ['SVG', 'PNG', 'CSV', 'PDF'] as const;

type FigureFormat = (typeof FIGURE_FORMATS)[number];

/** It brings in the drawing library, so a figure that is left as it is does without it. */
async function styled(spec: FigureSpec, args: AppearanceArgs): Promise<FigureSpec> {
  return (await import('../../figures/appearance.js')).withAppearance(spec, appearanceOf(args));
}

const figureContent = defineOperation({
  name: 'figure.export',
  inputs: [FIGURE],
  args: v.intersect([
    v.object({ format: v.picklist(FIGURE_FORMATS) }),
    schemaOf(APPEARANCE) as v.GenericSchema<AppearanceArgs>,
  ]),
  output: CONTENT,
  async run([spec], { format, ...appearance }) {
    if (format === 'CSV') return () => csvOf(tableOf(spec));
    const { renderFile } = await import('./render.js');
    const file = await renderFile(await styled(spec, appearance), format, appearance.dpi ?? undefined);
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
  args: v.nullable(schemaOf(APPEARANCE) as v.GenericSchema<AppearanceArgs>),
  output: { name: 'text' } as Kind<string>,
  async run([spec], appearance) {
    const { table: _table, ...drawn } = appearance ? await styled(spec, appearance) : spec;
    return JSON.stringify(drawn, (_key, value: unknown) =>
      ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value,
    );
  },
});

/** A figure that can be asked for. Nothing is computed until one of its files is. */
export class Figure {
  /** `stem` is its file name without the ending, like `runs/si-dos`. */
  constructor(
    readonly stem: string,
    readonly recipe: Recipe<FigureSpec>,
    readonly notes: readonly string[] = [],
    readonly appearance: AppearanceArgs | null = null,
  ) {}

  /** What `changes` gives goes before the figure's own appearance. */
  download({ format, ...changes }: AppearanceArgs & { readonly format: FigureFormat }): Download {
    const { legend, ...appearance } = { ...this.appearance, ...changes };
    const isOff = legend === false || this.appearance?.legend === false;
    return new Download(
      `${this.stem}.${format.toLowerCase()}`,
      figureContent([this.recipe], { format, ...appearance, ...(isOff && { legend: false }) }),
      this.notes,
    );
  }
}
