import { InvalidArgumentError, type Command } from 'commander';
import { CONVERGENCE_LIMITS } from '../../domain/comparison/convergence.js';
import { EOS_MODELS, type EosModel } from '../../domain/comparison/eos-models.js';
import { MD_QUANTITIES, type MdQuantity } from '../../domain/dynamics/quantities.js';
import type { Window } from '../../domain/dynamics/step-table.js';
import { badInput } from '../../domain/errors.js';
import { numericValue } from '../../domain/run/parameters.js';
import { ENERGY_ZEROS, type EnergyZero } from '../../domain/spectra/energy-zero.js';
import { addWindowOptions } from '../dynamics/options.js';
import { collectChoices, oneOf, spelt, words } from '../options.js';

/** Energies are in eV. */
export interface ViewFlags extends Window {
  readonly eos?: boolean;
  readonly model?: EosModel;
  readonly convergence?: string;
  readonly tolerance?: number;
  readonly towards?: (typeof CONVERGENCE_LIMITS)[number];
  readonly reaction?: number[];
  readonly displacements?: boolean;
  readonly removeDrift?: boolean;
  readonly dos?: boolean;
  readonly bands?: boolean;
  readonly zero?: EnergyZero;
  readonly min?: number;
  readonly max?: number;
  readonly sigma?: number;
  readonly onElements?: string[];
  readonly orbitals?: string[];
  readonly perAtom?: boolean;
  readonly md?: boolean;
  readonly quantities?: MdQuantity[];
  readonly labels?: string[];
}

type Flag = keyof ViewFlags;

/** Each view, which replaces the table, with the flags that only it heeds. */
const VIEWS: ReadonlyMap<Flag, readonly Flag[]> = new Map<Flag, Flag[]>([
  ['eos', ['model']],
  ['convergence', ['tolerance', 'towards']],
  ['reaction', []],
  ['displacements', ['removeDrift']],
  ['dos', ['zero', 'min', 'max', 'sigma', 'onElements', 'orbitals', 'perAtom']],
  ['bands', ['zero', 'min', 'max', 'labels']],
  ['md', ['quantities', 'labels', 'from', 'to', 'stride']],
]);

/** A number, or a fraction like `1/3`. */
function fraction(text: string): number {
  const [above, below = 1, ...more] = text.split('/').map(numericValue);
  if (above === null || !below || more.length > 0) throw new InvalidArgumentError(`"${text}" is not a number.`);
  return above / below;
}

export function addViewOptions(command: Command): Command {
  command
    .optionsGroup('Equation of state:')
    .option('--eos', 'fit an equation of state')
    .option('--model <form>', 'birch-murnaghan (the default), murnaghan or vinet', oneOf(EOS_MODELS))
    .optionsGroup('Convergence:')
    .option('--convergence <key>', 'show how the energy converges in a parameter, or in kMesh')
    .option('--tolerance <eV>', 'of convergence, for an atom (default: 0.001)', fraction)
    .option('--towards <end>', 'the most accurate value: highest (the default) or lowest', oneOf(CONVERGENCE_LIMITS))
    .optionsGroup('Reactions and displacements:')
    .option('--reaction <coefficients>', 'one for each run, negative for reactants, like -1,-1/2,1', (text) =>
      words(text).map(fraction),
    )
    .option('--displacements', "measure how the atoms move from the first run's final structure to the second's")
    .option('--remove-drift', 'take a shift of all the atoms out of the displacements')
    .optionsGroup('DOS and bands:')
    .option('--dos', 'draw the densities of states on one axis')
    .option('--sigma <eV>', "the standard deviation of the DOS's Gaussians", fraction)
    .option('--on-elements <symbols>', 'project the DOS on these, like Mn,O', words)
    .option('--orbitals <names>', 'project the DOS on these, like s,d_xy', words)
    .option('--per-atom', 'divide each DOS by the atoms in its cell')
    .option('--bands', 'draw the band structures on one axis')
    .option('--zero <zero>', "of each run's DOS or bands: fermi (the default), vbm or absolute", oneOf(ENERGY_ZEROS))
    .option('--min <eV>', 'the lowest energy, from the zero', fraction)
    .option('--max <eV>', 'the highest energy, from the zero', fraction)
    .option('--labels <names>', 'for the corners of the path of --bands, or for the runs of --md', words)
    .optionsGroup('Molecular dynamics:')
    .option('--md', 'draw the statistics of MD runs against time')
    .option('--quantities <names>', `any of ${spelt(MD_QUANTITIES)}`, collectChoices(MD_QUANTITIES));
  return addWindowOptions(command);
}

/** Refuses two views at once, and a flag that would have no effect. */
export function checkViewFlags(flags: ViewFlags): void {
  const flagOf = (flag: Flag): string => `--${flag.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
  const isGiven = (flag: Flag): boolean => flags[flag] !== undefined;
  const views = [...VIEWS.keys()];
  const chosen = views.filter(isGiven);
  if (chosen.length > 1) throw badInput(`Give only one of ${chosen.map(flagOf).join(', ')}.`);
  const idle = [...VIEWS.values()].flat().find((flag) => isGiven(flag) && !VIEWS.get(chosen[0])?.includes(flag));
  if (!idle) return;
  const heeding = views.filter((view) => VIEWS.get(view)!.includes(idle));
  throw badInput(`${flagOf(idle)} goes with ${heeding.map(flagOf).join(' or ')}.`);
}
