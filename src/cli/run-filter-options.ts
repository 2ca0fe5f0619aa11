import type { Command } from 'commander';
import { RUN_KINDS, RUN_STATUSES, type RunKind, type RunStatus } from '../domain/run/run.js';
import type { RunFilter } from '../store/runs/run-filter.js';
import { collect, collectChoices } from './options.js';

export interface RunFilterFlags {
  readonly project?: string;
  readonly prefix?: string;
  readonly search?: string;
  readonly formula?: string;
  readonly element?: string[];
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
    .option('--element <symbol>', 'only runs with this element; may be repeated', collect)
    .option('--tag <tag>', 'only runs with this tag; may be repeated', collect)
    .option('--kind <kinds>', `any of ${RUN_KINDS.join(', ')}`, collectChoices(RUN_KINDS))
    .option('--status <statuses>', `any of ${RUN_STATUSES.join(', ')}`, collectChoices(RUN_STATUSES))
    .option('--parameter <key=value>', 'only runs with this setting; may be repeated', collect);
}

export function runFilterOfFlags(flags: RunFilterFlags): RunFilter {
  const { project, prefix, search, formula, element, tag, kind, status, parameter } = flags;
  const parameters = parameter?.map((setting) => {
    const [key, equals] = setting.split(/=(.*)/s);
    return { key: key.trim(), equals };
  });
  const elements = element?.flatMap((symbols) => symbols.split(','));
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
