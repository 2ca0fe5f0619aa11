import { argsFromValues } from '../resolvers/analysis/parameter.js';
import { APPEARANCE } from '../resolvers/files/appearance.js';
import { FIGURE_FORMATS, figureJson, type Figure } from '../resolvers/files/figure.js';
import { argsOf } from './analysis/inputs.js';
import { builder } from './builder.js';
import { FileType } from './file.js';

const FigureFormat = builder.enumType('FigureFormat', {
  values: FIGURE_FORMATS,
  description: 'CSV holds the numbers that are drawn.',
});

export const FigureType = builder.objectRef<Figure>('Figure').implement({
  description: 'A plot, and the numbers behind it.',
  fields: (t) => ({
    export: t.field({
      type: FileType,
      description: 'As a picture or a table.',
      args: {
        format: t.arg({ type: FigureFormat, required: true, defaultValue: 'SVG' }),
        ...argsOf(APPEARANCE),
      },
      resolve: (figure, { format, ...values }) => figure.download({ format, ...argsFromValues(APPEARANCE, values) }),
    }),
    spec: t.string({
      description: 'What is drawn, as JSON, for a client that draws it itself.',
      resolve: ({ recipe, appearance }, _, { conquest }) => conquest.compute(figureJson([recipe], appearance)),
    }),
  }),
});
