import { FIGURE_FORMATS, figureJson, type Figure } from '../resolvers/files/figure.js';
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
        width: t.arg.int({ description: 'In pixels at 96 to the inch. A PNG has three times as many.' }),
        height: t.arg.int(),
        title: t.arg.string({ description: 'In place of its own; "" for none.' }),
      },
      resolve: (figure, appearance) => figure.download(appearance),
    }),
    spec: t.string({
      description: 'What is drawn, as JSON, for a client that draws it itself.',
      resolve: ({ recipe }, _, { conquest }) => conquest.compute(figureJson([recipe], null)),
    }),
  }),
});
