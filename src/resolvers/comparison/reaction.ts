import * as v from 'valibot';
import { reaction, type Reaction } from '../../domain/comparison/reaction.js';
import { badInput } from '../../domain/errors.js';
import { numericValue } from '../../domain/run/parameters.js';
import { toUnit } from '../../domain/units.js';
import { words } from '../../formats/text/option-values.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { ENERGY_UNIT_ENUM } from '../analysis/common-parameters.js';
import { choice, parameter } from '../analysis/parameter-types.js';
import { defineResult } from '../analysis/result.js';
import { COMPARISON_SUBJECT } from './subject.js';

/** A number, or a fraction like `1/3`. */
function fraction(text: string): number {
  const [above, below = 1, ...more] = text.split('/').map(numericValue);
  if (above === null || !below || more.length > 0) throw badInput(`"${text}" is not a number.`);
  return above / below;
}

const ENERGY = {
  decimals: 6,
  parameters: { unit: choice(ENERGY_UNIT_ENUM, { default: 'EV', option: [], help: 'The unit of the energy.' }) },
};

defineAnalysis({
  of: COMPARISON_SUBJECT,
  name: 'reaction',
  group: 'Fits',
  title: 'Reaction energy',
  help: 'A reaction, formation or binding energy. It is an error if an element does not balance.',
  parameters: {
    coefficients: parameter(
      {
        type: { list: 'Float' },
        schema: v.array(v.pipe(v.number(), v.finite())),
        placeholder: '-1,-1/2,1',
        parse: (text) => words(text).map(fraction),
      },
      {
        required: true,
        option: 'reaction',
        label: 'Coefficients',
        help: 'The number of whole cells of each run: negative for a reactant, positive for a product, and 0 to leave the run out.',
      },
    ),
  },
  result: defineResult<Reaction>({
    name: 'Reaction',
    help: 'A balanced sum of total energies.',
    warnings: 'Of the runs that take part.',
    fields: (f) => ({
      equation: f.text({ help: 'Like `2 H2 + O2 → 2 H2O`.' }),
      energy: f.number({
        ...ENERGY,
        label: 'ΔE',
        unit: () => 'eV',
        help: 'The energy of the products minus that of the reactants. It is negative if energy is released.',
        of: ({ energy }, { unit }) => toUnit(energy, unit),
      }),
      energyPerAtom: f.number({
        ...ENERGY,
        label: 'ΔE per atom',
        unit: () => 'eV/atom',
        help: '`energy` divided by the number of atoms on one side of the reaction.',
        of: ({ energyPerAtom }, { unit }) => toUnit(energyPerAtom, unit),
      }),
    }),
  }),
  run: (runs, { coefficients }) => reaction(runs, coefficients),
});
