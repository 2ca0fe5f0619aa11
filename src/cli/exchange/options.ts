import type { Command } from 'commander';
import type { SupercellOrder } from '../../domain/structure/operations/supercell.js';
import type { LengthUnit } from '../../domain/units.js';
import type { AtomVector, ConquestForm } from '../../formats/structure/codec.js';
import { choiceOption, perAxis } from '../options.js';

export type Form = 'FRACTIONAL' | 'CARTESIAN';

/** The flags of `convert` for structures. */
export interface StructureFlags {
  readonly supercell?: [number, number, number];
  readonly order?: SupercellOrder;
  readonly vectors?: AtomVector;
  readonly units?: LengthUnit;
  readonly form?: Form;
}

export const UNITS = ['BOHR', 'ANGSTROM'];
export const FORMS = ['FRACTIONAL', 'CARTESIAN'];
export const VECTORS = ['NONE', 'FORCES', 'SPINS'];

/** `conquestFile` says which file `--units` and `--form` describe. */
export function addStructureOptions(command: Command, conquestFile: string): Command {
  return command
    .option('--supercell <repeats>', 'make a supercell with this many cells along a, b and c, like 2,2,1', perAxis)
    .addOption(
      choiceOption('--order <order>', "the order of a supercell's atoms: tile gives ABAB, and repeat gives AABB", [
        'TILE',
        'REPEAT',
      ]),
    )
    .addOption(choiceOption('--vectors <what>', 'what an XSF or VESTA file draws on the atoms', VECTORS))
    .addOption(choiceOption('--units <unit>', `of ${conquestFile}`, UNITS))
    .addOption(choiceOption('--form <form>', "the form of that file's coordinates", FORMS));
}

export function conquestForm(unit: LengthUnit | undefined, form: Form | undefined): ConquestForm {
  return { unit, fractional: form && form === 'FRACTIONAL' };
}
