import { KEY_NAMES } from '../../domain/input/key-names.js';
import { INPUT_KEYS, isSpeciesKey, type InputKey, type KeyType } from '../../domain/input/keys.js';
import { builder } from '../builder.js';

const KeyTypeEnum = builder.enumType('InputKeyType', {
  values: Object.keys(KEY_NAMES) as KeyType[],
  description: 'How CONQUEST reads a value.',
});

const InputKeyType = builder.objectRef<InputKey>('InputKey').implement({
  description: 'A key of Conquest_input.',
  fields: (t) => ({
    name: t.exposeString('name', { description: "As CONQUEST's source spells it." }),
    type: t.expose('type', { type: KeyTypeEnum, description: 'Of its value.' }),
    ofSpecies: t.boolean({
      description: "Whether it goes in a species' block.",
      resolve: ({ name }) => isSpeciesKey(name),
    }),
  }),
});

builder.queryField('inputKeys', (t) =>
  t.field({
    type: [InputKeyType],
    description:
      'The keys that CONQUEST 1.0 to 1.4 and PostProcessCQ read, and some later ones, in alphabetical order.',
    resolve: () => INPUT_KEYS,
  }),
);
