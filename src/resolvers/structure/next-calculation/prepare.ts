import { badInput } from '../../../domain/errors.js';
import { defineAnalysis, defineFile } from '../../analysis/analysis.js';
import { fileFormat } from '../../analysis/common-parameters.js';
import { enumType } from '../../analysis/parameter-types.js';
import type { Args } from '../../analysis/parameter.js';
import { defineResult } from '../../analysis/result.js';
import type { RequestContext } from '../../context.js';
import { Download } from '../../files/download.js';
import { runRecipe, runsOf } from '../../recipes/operation.js';
import type { StructureHandle } from '../handle.js';
import { STRUCTURE_SUBJECT } from '../subject.js';
import { NEXT_PARAMETERS } from './arguments.js';
import { archiveOf, manifestOf, type IonFileNeed, type Manifest } from './operations.js';
import { inheritedSetupOf } from './precedents.js';

interface NextCalculation extends Manifest {
  readonly archive: Download;
}

async function nextCalculation(
  handle: StructureHandle,
  args: Args<typeof NEXT_PARAMETERS>,
  context: RequestContext,
): Promise<NextCalculation> {
  const { name, parametersFrom, useDefaults, includeIonFiles, options, series } = args;
  const { phonons, displacement, symmetryTolerance } = args;
  if (phonons && (series || options?.bandPath))
    throw badInput('`phonons` goes with no other series, and no band path.');
  if (!phonons && (displacement ?? symmetryTolerance))
    throw badInput('`displacement` and `symmetryTolerance` go with `phonons`.');
  const model = parametersFrom ? (await context.findRun(parametersFrom)).id : handle.runId;
  const inputs = [
    handle.recipe,
    inheritedSetupOf([...new Set([model, ...runsOf(handle.recipe)])].map(runRecipe), null),
  ] as const;
  const formula = (await handle.outline()).composition.formula.toString();
  const request = {
    useDefaults,
    includeIonFiles,
    options: options ?? {},
    series,
    phonons: phonons ? { displacement, symmetryTolerance } : undefined,
    name: name ?? (formula.slice(0, 60) || 'calculation'),
  };
  const manifest = await context.compute(manifestOf(inputs, request));
  return { ...manifest, archive: new Download(`${request.name}.tar.gz`, archiveOf(inputs, request), manifest.notes) };
}

const FOLDER = defineResult<Manifest['folders'][number]>({
  name: 'CalculationFolder',
  help: 'One calculation of an archive.',
  fields: (f) => ({
    path: f.text({ label: 'Folder', help: 'The path of the folder in the archive.' }),
    input: f.text({ isHidden: true, help: 'The text of its Conquest_input.' }),
  }),
});

const ION_FILE = defineResult<IonFileNeed>({
  name: 'CalculationIonFile',
  help: 'The ion file that a species needs.',
  fields: (f) => ({
    name: f.text({ label: 'Ion file', help: 'The name of the file in each folder.' }),
    label: f.text({ label: 'Species', help: 'The label of the species in the input.' }),
    element: f.text({ nullable: true, help: 'The element of the species.' }),
    included: f.flag({ help: 'Whether the archive has it.' }),
  }),
});

const INPUT = { of: STRUCTURE_SUBJECT, name: 'input', group: 'Files', page: 'Next calculation' };

defineFile({
  ...INPUT,
  field: 'nextCalculationArchive',
  isOffered: async (handle) => (await handle.outline()).cell !== null,
  title: 'Input for the next calculation',
  help: 'A folder for CONQUEST to run next, or a series of them, as a .tar.gz.',
  parameters: {
    ...NEXT_PARAMETERS,
    format: fileFormat(
      enumType('ArchiveFormat', 'How folders are packed.', ['TAR_GZ']),
      { 'tar.gz': 'TAR_GZ', tgz: 'TAR_GZ' },
      { rank: 'alias', help: 'The format of the archive.', formatOfFile: () => undefined },
    ),
  },
  download: async ({ handle, args }, context) => (await nextCalculation(handle, args, context)).archive,
});

defineAnalysis({
  ...INPUT,
  field: 'nextCalculation',
  title: 'What the input holds',
  help: "Coordinates and a Conquest_input, from a run's parameters or from defaults, with overrides.",
  parameters: NEXT_PARAMETERS,
  isOffered: () => false,
  result: defineResult<NextCalculation>({
    name: 'NextCalculation',
    help: 'Folders for CONQUEST to run. `notes` list unknown keys, and what was left out, changed or assumed.',
    hasNotes: true,
    fields: (f) => ({
      archive: f.of({ existing: 'File', textOf: ({ name }: Download) => name })({ help: 'A .tar.gz of the folders.' }),
      folders: f.of(FOLDER, 'column')({ help: 'One, or one for each value of a series.' }),
      ionFiles: f.of(ION_FILE, 'column')({ help: 'In order of species.' }),
      filesToAdd: f.of(
        'String',
        'vector',
      )({ help: 'What each folder lacks: ion files by name, and restart files as shell patterns.' }),
    }),
  }),
  compute: nextCalculation,
});
