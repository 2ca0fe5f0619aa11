import { inHartree } from '../../resolvers/spectra/arguments.js';
import { alignedDos, bandsOverlay, dosOverlay } from '../../resolvers/spectra/overlay.js';
import { builder } from '../builder.js';
import { rangeFromUnit } from '../common.js';
import { ComparisonType } from '../comparison/comparison.js';
import { FigureType } from '../figure.js';
import { DosSetType } from './dos.js';
import { bandsViewArgs, dosArgs, projectionArgs, projectionOf, zeroArg } from './inputs.js';

builder.objectFields(ComparisonType, (t) => ({
  dos: t.field({
    type: [DosSetType],
    nullable: true,
    description:
      'The DOS of each run on one list of energies, each from its own zero. Where all have eigenvalues, they are computed with one width.',
    args: dosArgs,
    resolve: ({ runs }, args, { conquest }) => alignedDos(conquest, runs, inHartree(args)),
  }),
  dosFigure: t.field({
    type: FigureType,
    nullable: true,
    description: 'The total DOS of the runs on one axis, or one projection of each.',
    args: {
      ...dosArgs,
      ...projectionArgs,
      perAtom: t.arg.boolean({
        required: true,
        defaultValue: false,
        description: 'Divides by the atoms in each cell.',
      }),
    },
    resolve: ({ runs }, args, { conquest }) =>
      dosOverlay(conquest, runs, { ...inHartree(args), ...projectionOf(args), perAtom: args.perAtom }),
  }),
  bandsFigure: t.field({
    type: FigureType,
    nullable: true,
    description: "The bands of runs with one path, each from its own zero and stretched to the first run's distances.",
    args: { ...zeroArg, ...bandsViewArgs },
    resolve: ({ runs }, { zero, within, labels }, { conquest }) =>
      bandsOverlay(conquest, runs, { zero, labels, ...rangeFromUnit(within, 'EV') }),
  }),
}));
