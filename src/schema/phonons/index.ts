import { argsFromValues } from '../../resolvers/analysis/parameter.js';
import { FREQUENCY_PARAMETERS, frequenciesOf } from '../../resolvers/phonons/modes.js';
import { PHONON_PARAMETERS, PhononsHandle } from '../../resolvers/phonons/subject.js';
import { argsOf } from '../analysis/inputs.js';
import { builder } from '../builder.js';
import { ComparisonType } from '../comparison/comparison.js';
import { StructureType } from '../structure/structure.js';

const PhononsType = builder.objectRef<PhononsHandle>('Phonons').implement({
  description: 'The harmonic vibrations of a crystal or a molecule.',
  fields: (t) => ({
    frequencies: t.floatList({
      description:
        'In THz unless `unit` is another, ascending, three for each atom of the primitive cell. An imaginary one is negative.',
      args: argsOf(FREQUENCY_PARAMETERS),
      resolve: ({ recipe }, args, { conquest }) =>
        conquest.compute(frequenciesOf([recipe], argsFromValues(FREQUENCY_PARAMETERS, args))),
    }),
    primitive: t.field({
      type: StructureType,
      description: "The primitive cell, or the molecule, in the runs' own axes.",
      resolve: ({ primitive }) => primitive,
    }),
    notes: t.stringList({
      description: 'What to know before trusting the numbers, such as how far the sum rule was broken.',
      async resolve(phonons) {
        const [warnings, notes] = await Promise.all([phonons.warnings(), phonons.notes()]);
        return [...warnings.filter(({ severity }) => severity === 'WARNING').map(({ message }) => message), ...notes];
      },
    }),
  }),
});

builder.objectField(ComparisonType, 'phonons', (t) =>
  t.field({
    type: PhononsType,
    description:
      'From static runs that are one structure and small displacements of it, in any order. Symmetry supplies the rest.',
    args: argsOf(PHONON_PARAMETERS),
    resolve: ({ runs }, args, { conquest }) =>
      new PhononsHandle(runs, argsFromValues(PHONON_PARAMETERS, args), conquest),
  }),
);
