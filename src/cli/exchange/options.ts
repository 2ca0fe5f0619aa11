import { InvalidArgumentError, Option, type Command } from 'commander';
import type { SupercellOrder } from '../../domain/structure/operations/supercell.js';
import type { LengthUnit } from '../../domain/units.js';
import type { AtomVector, ConquestForm } from '../../formats/structure/codec.js';

export type Form = 'FRACTIONAL' | 'CARTESIAN';

/** The flags that `export` and `convert` share. */
export interface StructureFlags {
  readonly supercell?: [number, number, number];
  readonly order?: SupercellOrder;
  readonly vectors?: AtomVector;
  readonly units?: LengthUnit;
  readonly form?: Form;
}

export const UNITS = { bohr: 'BOHR', angstrom: 'ANGSTROM' } as const;
export const FORMS = { fractional: 'FRACTIONAL', cartesian: 'CARTESIAN' } as const;
export const VECTORS = { none: 'NONE', forces: 'FORCES', spins: 'SPINS' } as const;

/** Takes a word in any case, or its first letters, and gives the value that it stands for. */
export function choiceOption(flags: string, description: string, choices: Readonly<Record<string, string>>): Option {
  const words = Object.keys(choices);
  return new Option(flags, `${description}: ${words.join(', ')}`).argParser((text) => {
    const start = text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
    const word = words.find((each) => start !== '' && each.startsWith(start));
    if (!word) throw new InvalidArgumentError(`Choose from ${words.join(', ')}.`);
    return choices[word];
  });
}

function parseRepeats(text: string): number[] {
  const repeats = text.trim().split(/[\s,x×]+/i);
  if (repeats.length !== 3 || !repeats.every((count) => /^[1-9]\d*$/.test(count))) {
    throw new InvalidArgumentError('Write three whole numbers from 1, like 2,2,1.');
  }
  return repeats.map(Number);
}

/** `conquestFile` says which file `--units` and `--form` describe. */
export function addStructureOptions(command: Command, conquestFile: string): Command {
  return command
    .option('--supercell <repeats>', 'total repeats along a, b and c, like 2,2,1', parseRepeats)
    .addOption(
      choiceOption('--order <order>', "of a supercell's atoms, ABAB or AABB", { tile: 'TILE', repeat: 'REPEAT' }),
    )
    .addOption(choiceOption('--vectors <what>', 'what an XSF or VESTA file draws on the atoms', VECTORS))
    .addOption(choiceOption('--units <unit>', `of ${conquestFile}`, UNITS))
    .addOption(choiceOption('--form <form>', "of that file's coordinates", FORMS));
}

export function conquestForm(unit: LengthUnit | undefined, form: Form | undefined): ConquestForm {
  return { unit, fractional: form && form === 'FRACTIONAL' };
}
