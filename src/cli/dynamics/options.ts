import { InvalidArgumentError, type Command } from 'commander';
import type { Window } from '../../domain/dynamics/step-table.js';
import { numericValue } from '../../domain/run/parameters.js';
import type { AtomFilter } from '../../domain/structure/atom-filter.js';
import { numberRanges, wholeNumber, words } from '../options.js';

export interface AtomFlags {
  readonly atoms?: readonly number[];
  readonly elements?: readonly string[];
}

const LAST_STEP = 2 ** 31 - 1;

export function notNegative(text: string): number {
  const value = numericValue(text);
  if (value === null || value < 0) throw new InvalidArgumentError('It has to be a number, and not negative.');
  return value;
}

export function addWindowOptions(command: Command): Command {
  return command
    .option('--from <step>', 'the first MD step to take', wholeNumber(0, LAST_STEP))
    .option('--to <step>', 'the last MD step to take', wholeNumber(0, LAST_STEP))
    .option('--stride <n>', 'take every n-th record of those', wholeNumber(1, LAST_STEP));
}

export function addAtomOptions(command: Command): Command {
  return addWindowOptions(command)
    .option('--atoms <numbers>', 'only these atoms, like 1,3,5-8', numberRanges)
    .option('--elements <symbols>', 'only atoms of these elements, like Mn,O', words);
}

export function windowOf({ from, to, stride }: Window): Window {
  return { from, to, stride };
}

/** The window and the atoms that the flags choose. */
export function choiceOf(flags: Window & AtomFlags): { window: Window; atoms: AtomFilter } {
  return { window: windowOf(flags), atoms: { numbers: flags.atoms, elements: flags.elements } };
}
