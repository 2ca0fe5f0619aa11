import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { badInput, UserError } from '../../domain/errors.js';
import type { Stage } from '../../domain/run/run.js';
import type { StructureFormat } from '../../formats/structure/codec.js';
import { formatChoices, outputFormat } from '../../formats/structure/registry.js';
import type { RequestContext } from '../../resolvers/context.js';
import { structureDownload } from '../../resolvers/exchange/export.js';
import { Download } from '../../resolvers/files/download.js';
import { sourceContent } from '../../resolvers/files/sources.js';
import { runRecipe } from '../../resolvers/recipes/operation.js';
import { supercellOf } from '../../resolvers/structure/cell-changes.js';
import { storedStructure } from '../../resolvers/structure/stored.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { addStructureOptions, conquestForm, stageOption, type StructureFlags } from '../exchange/options.js';
import { wholeNumber } from '../options.js';
import type { OutputFlags, Outputs, RunOutput } from '../run-output.js';

interface ExportFlags extends StructureFlags {
  readonly stage?: Stage;
  readonly ionicStep?: number;
}

/** Extended XYZ, which loses least, where nothing names a format. */
function formatOf({ format, output = '-' }: OutputFlags): StructureFormat {
  const isUnnamed = output === '-' || (existsSync(output) && !statSync(output).isFile());
  return isUnnamed && !format ? 'EXTXYZ' : outputFormat(output, format);
}

async function structureKey(
  context: RequestContext,
  run: StoredRun,
  { stage = 'FINAL', ionicStep }: ExportFlags,
): Promise<string> {
  if (ionicStep === undefined) {
    if (!run.structureKeys[stage]) throw new UserError('NOT_AVAILABLE', `The run ${run.name} has no structure.`);
    return stage;
  }
  const steps = await (await context.reader(run.id)).steps();
  const key = steps[ionicStep - 1]?.structureKey;
  if (!key)
    throw new UserError(
      'NOT_AVAILABLE',
      `The run ${run.name} has ${steps.length} ionic steps, and no structure for step ${ionicStep}.`,
    );
  return key;
}

const structure: RunOutput<Download, ExportFlags> = {
  name: 'structure',
  description: `its structure: ${formatChoices()}`,
  options: (command) =>
    addStructureOptions(command, 'a CONQUEST file')
      .addOption(stageOption().conflicts('ionicStep'))
      .option('--ionic-step <number>', 'that of a step of a relaxation, the start being 1', wholeNumber(1, 1e9)),
  async make(context, run, flags) {
    const { supercell: repeats, order = 'TILE', vectors, units, form } = flags;
    const format = formatOf(flags);
    const stored = storedStructure([runRecipe(run.id)], await structureKey(context, run, flags));
    const recipe = repeats ? supercellOf([stored], { repeats, order }) : stored;
    return structureDownload(context, recipe, { format, vectors, ...conquestForm(units, form) });
  },
};

const source: RunOutput<Download, { readonly name?: string }> = {
  name: 'source',
  description: 'an input or the log, byte for byte: `source NAME`',
  options: (command) =>
    command
      .usage('RUN source NAME [options]')
      .argument('[name]', 'as the run has it, like Conquest_input')
      .action((_run, _what, name?: string) => void command.setOptionValue('name', name)),
  async make(context, run, { name }) {
    const names = (await (await context.reader(run.id)).sources()).map((file) => file.name);
    const found = names.find((each) => each === name) ?? names.find((each) => basename(each) === name);
    if (found) return new Download(basename(found), sourceContent([runRecipe(run.id)], found));
    const stored = `Stored with ${run.name}: ${names.join(', ') || 'nothing'}.`;
    throw name === undefined
      ? badInput(`Name a file after "source". ${stored}`)
      : new UserError('NOT_FOUND', `There is no file "${name}". ${stored}`);
  },
};

export const exchangeOutputs: Outputs = { exports: [structure, source] };
