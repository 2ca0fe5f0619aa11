import { badInput } from '../../domain/errors.js';
import { modesAt, requireVector, type Modes } from '../../domain/phonons/modes.js';
import { FREQUENCY_UNITS } from '../../domain/phonons/units.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { integer, numbers, text } from '../analysis/parameter-types.js';
import { schemaOf } from '../analysis/parameter.js';
import { defineResult } from '../analysis/result.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { MODE } from './mode-type.js';
import { direction, PER_ANGSTROM, unit, WAVE_VECTOR } from './parameters.js';
import { OF_PHONONS, PHONONS } from './subject.js';

export const FREQUENCY_PARAMETERS = { q: numbers({ ...WAVE_VECTOR, required: true }), direction, unit };

export const frequenciesOf = defineOperation({
  name: 'phonons.frequencies',
  inputs: [PHONONS],
  args: schemaOf(FREQUENCY_PARAMETERS),
  output: { name: 'frequencies' } as Kind<number[]>,
  run: ([phonons], args) =>
    Array.from(
      phonons.frequencies(requireVector(args.q, 'q'), args.direction && requireVector(args.direction, 'direction')),
      (frequency) => frequency * FREQUENCY_UNITS[args.unit].factor,
    ),
});

defineAnalysis({
  ...OF_PHONONS,
  name: 'phonon-modes',
  field: 'modes',
  page: 'Modes',
  title: 'Phonon modes',
  help: "The phonon modes at one wave vector, or a molecule's.",
  parameters: {
    point: text({ placeholder: 'X', help: 'A special point of the zone, like X or L. Γ if there is no `q` either.' }),
    q: numbers({ ...WAVE_VECTOR, help: 'The wave vector: Cartesian, with its 2π.' }),
    direction,
    unit,
  },
  result: defineResult<Modes>({
    name: 'PhononModes',
    help: 'Three modes for each atom of the primitive cell.',
    hasNotes: true,
    fields: (f) => ({
      q: f.vector({ label: 'q', unit: PER_ANGSTROM, decimals: 5, help: 'Cartesian, with its 2π.' }),
      fractionalQ: f.vector({ label: 'Fractional q', decimals: 5, help: 'Of the reciprocal vectors of `primitive`.' }),
      modes: f.of(MODE, 'column')({ help: 'By rising frequency.' }),
      mode: f.of(MODE)({
        isHidden: true,
        help: 'One of them.',
        parameters: { number: integer({ min: 1, help: 'From 1; the highest if left out.' }) },
        of({ modes }, { number }) {
          if (number && number > modes.length) throw badInput(`There are only ${modes.length} modes.`);
          return modes[(number ?? modes.length) - 1];
        },
      }),
    }),
  }),
  run: modesAt,
});
