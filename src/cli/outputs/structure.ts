import { InvalidArgumentError, Option, type Command } from 'commander';
import { badInput, UserError } from '../../domain/errors.js';
import { FUNCTIONAL_CODES, type Functional, type Setting } from '../../domain/input/options.js';
import type { Stage } from '../../domain/run/run.js';
import { fromUnit } from '../../domain/units.js';
import type { Download } from '../../resolvers/files/download.js';
import { chosenRun } from '../chosen-run.js';
import { boxedOf, supercellOf } from '../../resolvers/structure/cell-changes.js';
import { StructureHandle } from '../../resolvers/structure/handle.js';
import type { Request } from '../../resolvers/structure/next-calculation/arguments.js';
import { nextCalculation } from '../../resolvers/structure/next-calculation/prepare.js';
import { stageOption } from '../exchange/options.js';
import { anyNumber, numberList, perAxis } from '../options.js';
import type { Outputs, RunOutput } from '../run-output.js';

interface InputFlags {
  readonly stage?: Stage;
  readonly supercell?: number[];
  readonly vacuum?: number;
  readonly from?: string;
  readonly defaults?: boolean;
  readonly title?: string;
  readonly cutoff?: number;
  readonly kpoints?: number[];
  readonly functional?: Functional;
  readonly scfTolerance?: number;
  readonly spin?: boolean;
  readonly restart?: boolean;
  readonly set?: Setting[];
  readonly setSpecies?: Request['options']['species'];
  readonly volumes?: number[];
  readonly vary?: Setting;
  readonly ionFiles: boolean;
  readonly name?: string;
}

function setting(text: string): Setting {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError('Write it like KEY=VALUE.');
  return { key: key.trim(), value: value === '' ? null : value };
}

function speciesSetting(text: string): { label: string; settings: Setting[] } {
  const [, label, rest] = /^([^:=]+):(.+)$/s.exec(text) ?? [];
  if (!label) throw new InvalidArgumentError('Write it like Mn_up:Atom.SpinNeUp=10.');
  return { label, settings: [setting(rest)] };
}

function repeatable<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

function addInputOptions(command: Command): void {
  const functionals = Object.keys(FUNCTIONAL_CODES).join(', ');
  command
    .addOption(stageOption())
    .option('--supercell <a,b,c>', 'repeat the cell', perAxis)
    .option('--vacuum <Å>', 'put a molecule in a box with this much room on each side', anyNumber)
    .option('--from <run>', 'take the settings of another run')
    .option('--defaults', "ignore the run's settings")
    .option('--title <text>', 'IO.Title')
    .option('--cutoff <Ha>', 'Grid.GridCutoff', anyNumber)
    .option('--k-points, --kpoints <a,b,c>', 'a Monkhorst-Pack mesh', perAxis)
    .option('--functional <name>', functionals, (text) => text.toUpperCase())
    .option('--scf-tolerance <number>', 'minE.SCTolerance', anyNumber)
    .option('--spin', 'with spin polarisation')
    .option('--no-spin', 'without it')
    .option('--restart', 'start from stored matrices, which you copy in')
    .option('--set <key=value>', 'any key; KEY= takes it out (repeatable)', repeatable(setting))
    .option('--set-species <label:key=value>', "a key of one species' block (repeatable)", repeatable(speciesSetting))
    .option('--volumes <list>', 'a series of multiples of the volume, like 0.96,1,1.04', numberList())
    .addOption(new Option('--vary <key=list>', 'a series of values of one key').argParser(setting).conflicts('volumes'))
    .option('--no-ion-files', "leave out the run's ion files")
    .option('--name <name>', 'of the top folder (default: the formula)');
}

function seriesOf({ volumes, vary }: InputFlags): Request['series'] {
  return vary ? { key: vary.key, values: vary.value?.split(',') ?? [] } : volumes && { volumes };
}

const input: RunOutput<Download, InputFlags> = {
  name: 'input',
  description: 'a folder for CONQUEST to run next, or a series of them, as a .tar.gz',
  options: addInputOptions,
  async make(context, run, flags) {
    if (flags.format && !/^(?:tar\.gz|tgz)$/.test(flags.format)) throw badInput('The folders come as tar.gz only.');
    const stage = flags.stage ?? 'FINAL';
    if (!run.structureKeys[stage]) throw new UserError('NOT_AVAILABLE', `The run ${run.name} has no structure.`);
    let { recipe } = StructureHandle.stored(run.id, stage, context);
    if (flags.vacuum !== undefined) recipe = boxedOf([recipe], fromUnit(flags.vacuum, 'ANGSTROM'));
    if (flags.supercell) recipe = supercellOf([recipe], { repeats: flags.supercell, order: 'TILE' });
    const request = {
      name: flags.name,
      parametersFrom: flags.from && (await chosenRun(context, flags.from, flags.project)).id,
      useDefaults: flags.defaults ?? false,
      includeIonFiles: flags.ionFiles,
      series: seriesOf(flags),
      options: {
        title: flags.title,
        gridCutoffHartree: flags.cutoff,
        kPoints: flags.kpoints,
        functional: flags.functional,
        scfTolerance: flags.scfTolerance,
        spinPolarised: flags.spin,
        restart: flags.restart,
        species: flags.setSpecies,
        settings: flags.set,
      },
    };
    return (await nextCalculation(new StructureHandle(recipe, context), request, context)).archive;
  },
};

export const structureOutputs: Outputs = { exports: [input] };
