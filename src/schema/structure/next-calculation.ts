import { KEY_NAMES } from '../../domain/input/key-names.js';
import { INPUT_KEYS, isSpeciesKey, type InputKey, type KeyType } from '../../domain/input/keys.js';
import type { IonFileNeed, Manifest } from '../../resolvers/structure/next-calculation/operations.js';
import { nextCalculation, type NextCalculation } from '../../resolvers/structure/next-calculation/prepare.js';
import { builder } from '../builder.js';
import { FileType } from '../file.js';
import { CalculationOptionsInput, CalculationSeriesInput } from './calculation-inputs.js';
import { StructureType } from './structure.js';

const FolderType = builder.objectRef<Manifest['folders'][number]>('CalculationFolder').implement({
  description: 'One calculation of an archive.',
  fields: (t) => ({
    path: t.exposeString('path', { description: 'In the archive.' }),
    input: t.exposeString('input', { description: 'The text of its Conquest_input.' }),
  }),
});

const IonFileNeedType = builder.objectRef<IonFileNeed>('CalculationIonFile').implement({
  description: 'The ion file that a species needs.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'In each folder.' }),
    label: t.exposeString('label', { description: 'Of the species, as the input has it.' }),
    element: t.exposeString('element', { nullable: true, description: 'Of the species.' }),
    included: t.exposeBoolean('included', { description: 'Whether the archive has it.' }),
  }),
});

const NextCalculationType = builder.objectRef<NextCalculation>('NextCalculation').implement({
  description: 'Folders for CONQUEST to run.',
  fields: (t) => ({
    archive: t.expose('archive', { type: FileType, description: 'A .tar.gz of the folders.' }),
    folders: t.expose('folders', { type: [FolderType], description: 'One, or one for each value of a series.' }),
    ionFiles: t.expose('ionFiles', { type: [IonFileNeedType], description: 'In order of species.' }),
    filesToAdd: t.exposeStringList('filesToAdd', {
      description: 'What each folder lacks: ion files by name, and restart files as shell patterns.',
    }),
    notes: t.exposeStringList('notes', { description: 'Unknown keys, and what was left out, changed or assumed.' }),
  }),
});

builder.objectField(StructureType, 'nextCalculation', (t) =>
  t.field({
    type: NextCalculationType,
    description: "Coordinates and a Conquest_input, from a run's parameters or from defaults, with overrides.",
    args: {
      options: t.arg({ type: CalculationOptionsInput }),
      series: t.arg({ type: CalculationSeriesInput }),
      parametersFrom: t.arg.id({
        description: "A run to take settings and ion files from. The structure's own if left out.",
      }),
      useDefaults: t.arg.boolean({
        required: true,
        defaultValue: false,
        description: "Whether to ignore the run's settings.",
      }),
      includeIonFiles: t.arg.boolean({ required: true, defaultValue: true, description: 'Those that are stored.' }),
      name: t.arg.string({ description: 'Of the archive and its top folder. The formula if left out.' }),
    },
    resolve: (handle, { options, ...rest }, { conquest }) =>
      nextCalculation(handle, { ...rest, options: options ?? {} }, conquest),
  }),
);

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
