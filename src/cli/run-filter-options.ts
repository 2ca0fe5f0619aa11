import { InvalidArgumentError, type Command } from 'commander';
import { parseResultFilter, type ResultFilter } from '../domain/run/result-filter.js';
import { RUN_KINDS, RUN_STATUSES, type RunKind, type RunStatus } from '../domain/run/run.js';
import type { RunFilter } from '../store/runs/run-filter.js';
import { collect, collectChoices, spelt, words } from './options.js';

export interface RunFilterFlags {
  readonly project?: string;
  readonly prefix?: string;
  readonly search?: string;
  readonly formula?: string;
  readonly elements?: string[];
  readonly tag?: string[];
  readonly kind?: RunKind[];
  readonly status?: RunStatus[];
  readonly parameter?: string[];
  readonly result?: ResultFilter[];
}

function collectResultFilter(text: string, earlier: readonly ResultFilter[] = []): ResultFilter[] {
  const filter = parseResultFilter(text);
  if (!filter) throw new InvalidArgumentError("Write it like 'pressure<=1.5', with a number and no unit.");
  return [...earlier, filter];
}

export function addRunFilterOptions(command: Command): Command {
  return command
    .option('--project <name>', 'only runs of this project')
    .option('--prefix <text>', 'only names that start with this')
    .option('--search <words>', 'only runs with these words in their name, title, formula or note')
    .option('--formula <formula>', 'only this formula, full or reduced')
    .option('--element, --elements <symbols>', 'only runs with all of these, like Mn,O', collect)
    .option('--tag <tag>', 'only runs with this tag; may be repeated', collect)
    .option('--kind <kinds>', `any of ${spelt(RUN_KINDS)}`, collectChoices(RUN_KINDS))
    .option('--status <statuses>', `any of ${spelt(RUN_STATUSES)}`, collectChoices(RUN_STATUSES))
    .option('--parameter <key=value>', 'only runs with this setting; may be repeated', collect)
    .option(
      '--result <condition>',
      "only runs with such a result, like 'band-gap>0' or space-group=Fd-3m; may be repeated",
      collectResultFilter,
    );
}

export function runFilterOfFlags(flags: RunFilterFlags): RunFilter {
  const { project, prefix, search, formula, tag, kind, status, parameter } = flags;
  const parameters = parameter?.map((setting) => {
    const [key, equals] = setting.split(/=(.*)/s);
    return { key: key.trim(), equals };
  });
  const elements = flags.elements?.flatMap(words);
  return {
    project,
    namePrefix: prefix,
    search,
    formula,
    elements,
    tags: tag,
    kinds: kind,
    statuses: status,
    parameters,
    results: flags.result,
  };
}
