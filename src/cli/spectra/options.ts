// Options that outputs of spectra share, and what their flags mean. Flags are in eV.

import { InvalidArgumentError, type Command } from 'commander';
import { MOST_DOS_POINTS } from '../../domain/spectra/dos-set.js';
import { ENERGY_ZEROS, type EnergyZero } from '../../domain/spectra/energy-zero.js';
import type { AtomFilter } from '../../domain/structure/atom-filter.js';
import { fromUnit } from '../../domain/units.js';
import type { EnergyView } from '../../figures/spectra/energy-axis.js';
import type { RequestContext } from '../../resolvers/context.js';
import { inHartree, type Curve } from '../../resolvers/spectra/arguments.js';
import { BandsHandle, DosHandle } from '../../resolvers/spectra/handles.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { anyNumber, numberRanges, oneOf, wholeNumber, words } from '../options.js';

interface EnergyFlags {
  readonly min?: number;
  readonly max?: number;
  readonly zero?: EnergyZero;
}

export interface DosFlags extends EnergyFlags {
  readonly sigma?: number;
  readonly points?: number;
}

export interface BandsFlags extends EnergyFlags {
  readonly fermiEnergy?: number;
  readonly labels?: string[];
}

export interface AtomFlags {
  readonly atoms?: number[];
  readonly elements?: string[];
  readonly species?: number[];
}

export interface CurveFlags extends AtomFlags {
  readonly orbitals?: string[];
  readonly curve?: Curve[];
}

/** Like `Mn:d`, `1-4:d_xy,d_yz`, `O` or `:p`. */
function collectCurve(text: string, earlier: readonly Curve[] = []): Curve[] {
  const [who, orbitals, ...more] = text.split(':');
  if (more.length > 0) throw new InvalidArgumentError('Write it like Mn:d or 1-4:d_xy,d_yz.');
  const atoms = who === '' ? null : /^\d/.test(who) ? { numbers: numberRanges(who) } : { elements: words(who) };
  return [...earlier, { atoms, orbitals: orbitals ? words(orbitals) : null }];
}

function addEnergyOptions(command: Command): Command {
  return command
    .option('--zero <zero>', 'of energy: fermi (the default), vbm or absolute', oneOf(ENERGY_ZEROS))
    .option('--min <eV>', 'the lowest energy, from the zero', anyNumber)
    .option('--max <eV>', 'the highest energy, from the zero', anyNumber);
}

export function addSigmaOption(command: Command): Command {
  return command.option(
    '--sigma <eV>',
    "compute the DOS with Gaussians of this standard deviation (default: the run's files, else 0.1)",
    anyNumber,
  );
}

export function addDosOptions(command: Command): Command {
  return addSigmaOption(addEnergyOptions(command)).option(
    '--points <count>',
    'of energy',
    wholeNumber(2, MOST_DOS_POINTS),
  );
}

export function addBandsOptions(command: Command): Command {
  return addEnergyOptions(command).option('--fermi-energy <eV>', "absolute, in place of the file's", anyNumber);
}

export function addLabelsOption(command: Command): Command {
  return command.option('--labels <names>', 'for the corners of the path, like L,Γ,X', words);
}

export function addAtomOptions(command: Command): Command {
  return command
    .option('--atoms <numbers>', 'like 1,3,5-8', numberRanges)
    .option('--elements <symbols>', 'like Mn,O', words)
    .option('--species <numbers>', 'like 1,2', numberRanges);
}

export function addCurveOptions(command: Command): Command {
  return addAtomOptions(command)
    .option('--orbitals <names>', 'a curve for each on those atoms, like s,p,d_xy', words)
    .option('--curve <atoms:orbitals>', 'one sum, like Mn:d or 1-4:d_xy,d_yz; may be repeated', collectCurve);
}

export function rangeOf({ min, max }: EnergyFlags): EnergyView {
  return { min: fromUnit(min ?? null, 'EV'), max: fromUnit(max ?? null, 'EV') };
}

export function atomsOf({ atoms, elements, species }: AtomFlags): AtomFilter | null {
  return atoms || elements || species ? { numbers: atoms, elements, species } : null;
}

export function curvesOf(flags: CurveFlags): Curve[] {
  const atoms = atomsOf(flags);
  const chosen = flags.orbitals?.map((orbital) => ({ atoms, orbitals: [orbital] })) ?? (atoms ? [{ atoms }] : []);
  return [...chosen, ...(flags.curve ?? [])];
}

export function dosFor(context: RequestContext, run: StoredRun, flags: DosFlags): Promise<DosHandle> {
  return DosHandle.open(context, run, inHartree({ ...flags, zero: flags.zero ?? 'FERMI' }));
}

export function bandsFor(
  context: RequestContext,
  run: StoredRun,
  { zero = 'FERMI', fermiEnergy }: BandsFlags,
): Promise<BandsHandle> {
  return BandsHandle.open(context, run, { zero, fermiEnergy: fromUnit(fermiEnergy ?? null, 'EV') });
}
