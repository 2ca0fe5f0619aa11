import type { Command } from 'commander';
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
    .option('--parameter <key=value>', 'only runs with this setting; may be repeated', collect);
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
  };
}
