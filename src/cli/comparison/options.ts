// The flags of `compare`: one for each declared analysis of runs, and the options of the one that is chosen.

import { Option, type Command } from 'commander';
import { badInput } from '../../domain/errors.js';
import { AnalysisCommand } from '../../resolvers/analysis/commands.js';
import type { TextOption } from '../../resolvers/analysis/parameter.js';
import { addAnalysisOptions, flagOf, usageOf } from '../analysis/options.js';

const USUAL = 'overview';

/** A file that shares its name with an analysis of numbers is `--NAME-file`. */
export function flagOfComparison({ name, variants }: AnalysisCommand): string {
  const isShared = variants[0].download && AnalysisCommand.all('show', 'runs').some((each) => each.name === name);
  return `--${name}${isShared ? '-file' : ''}`;
}

/** An option with the name of its analysis gives that flag a value, as in `--convergence KEY`. */
function valueOption(analysis: AnalysisCommand): TextOption | undefined {
  return analysis.options.find((option) => flagOf(option) === flagOfComparison(analysis));
}

export function usageOfComparison(analysis: AnalysisCommand): string {
  const option = valueOption(analysis);
  return option ? usageOf(option) : flagOfComparison(analysis);
}

function allComparisons(): AnalysisCommand[] {
  return [...AnalysisCommand.all('show', 'runs'), ...AnalysisCommand.all('export', 'runs')];
}

function flagsIn(words: readonly string[]): string[] {
  const end = words.indexOf('--');
  return words
    .slice(0, end < 0 ? undefined : end)
    .filter((word) => word.startsWith('--'))
    .map((word) => word.split('=')[0]);
}

const takes = ({ options }: AnalysisCommand, flag: string): boolean => options.some((each) => flagOf(each) === flag);

/** Gives the analyses that `words` choose. Analyses share names of options, so only the first one's are added. */
export function addComparisonOptions(command: Command, words: readonly string[]): AnalysisCommand[] {
  const all = allComparisons();
  const named = all.filter((each) => flagsIn(words).includes(flagOfComparison(each)));
  // The name of one analysis may be an option of another.
  const own = named.filter((each) => !named.some((other) => other !== each && takes(other, flagOfComparison(each))));
  const chosen = named.length === 0 ? all.filter(({ name }) => name === USUAL) : own.length > 0 ? own : named;
  const [first] = chosen;

  command.optionsGroup(`${first.variants[0].title}:`);
  addAnalysisOptions(command, first);
  command.optionsGroup('Analyses (`compare --eos --help` lists the options of one):');
  for (const analysis of all.filter((each) => !takes(first, flagOfComparison(each)))) {
    const option = new Option(usageOfComparison(analysis), analysis.respell(analysis.summary, flagOf));
    command.addOption(option.hideHelp(named.length > 0 && analysis !== first));
  }
  return chosen;
}

/** `addComparisonOptions`, which then refuses two analyses at once, and an option that would have no effect. */
export function chooseComparison(command: Command, words: readonly string[]): AnalysisCommand {
  const chosen = addComparisonOptions(command, words);
  if (chosen.length > 1) throw badInput(`Give only one of ${chosen.map(flagOfComparison).join(', ')}.`);
  for (const flag of flagsIn(words).filter((each) => !command.options.some(({ long }) => long === each))) {
    const takers = allComparisons().filter((each) => takes(each, flag));
    if (takers.length > 0) throw badInput(`${flag} goes with ${takers.map(flagOfComparison).join(' or ')}.`);
  }
  return chosen[0];
}
