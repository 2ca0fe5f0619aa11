// The type that stands for unfolded bands. Its other fields are declared analyses.

import { argsFromValues } from '../../resolvers/analysis/parameter.js';
import { hasStateWeights } from '../../resolvers/states/weights.js';
import { UNFOLDING_SUBJECT, type UnfoldingHandle } from '../../resolvers/unfolding/subject.js';
import { argsOf } from '../analysis/inputs.js';
import { builder } from '../builder.js';
import { RunType } from '../run/run.js';
import { KPointType } from '../spectra/k-points.js';

const UnfoldedBandsType = builder.objectRef<UnfoldingHandle>('UnfoldedBands').implement({
  description: "A run's states in the zone of a primitive cell, each at the wave vector of its k-point.",
  fields: (t) => ({
    kPoints: t.field({
      type: [KPointType],
      description: "The run's, with the labels and fractional coordinates of the primitive cell.",
      resolve: ({ kPoints }) => kPoints.all,
    }),
  }),
});

builder.objectField(RunType, 'unfoldedBands', (t) =>
  t.field({
    type: UnfoldedBandsType,
    nullable: true,
    description:
      "Onto the structure's own primitive cell, unless another is given. Null without S·c, which CONQUEST writes with IO.writeDOS T and IO.write_proj_DOS T.",
    args: argsOf(UNFOLDING_SUBJECT.parameters),
    resolve: async (run, args, { conquest }) =>
      (await hasStateWeights(await conquest.reader(run.id)))
        ? UNFOLDING_SUBJECT.open([run], argsFromValues(UNFOLDING_SUBJECT.parameters, args), conquest)
        : null,
  }),
);
