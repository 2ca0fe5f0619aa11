import type { Command } from 'commander';
import { badInput, UserError } from '../../domain/errors.js';
import { toUnit } from '../../domain/units.js';
import type { Trashed } from '../../resolvers/run/trash.js';
import { changeCommand, idsOf, withChanges, type ChangeFlags } from '../change-command.js';
import { STORED_RUN_HELP } from '../chosen-run.js';
import { databaseCommand, withContext } from '../database.js';
import { collect, words } from '../options.js';
import { formatTable } from '../terminal/table.js';

const undoHint = (ids: readonly string[]): string =>
  `\`conquestdb undelete ${ids.length > 3 ? 'RUN...' : ids.join(' ')}\` undoes this.`;

export function registerDelete(program: Command): void {
  changeCommand(program, 'delete')
    .description('move runs to the trash; their folders are not changed')
    .argument('<runs...>', `each by ${STORED_RUN_HELP}`)
    .action((names: string[], flags: ChangeFlags) =>
      withChanges(names, flags, async (changes, runs) => {
        const ids = await changes.delete(idsOf(runs));
        return [...runs.map(({ name }) => `Moved ${name} to the trash.`), undoHint(ids)];
      }),
    );
}

export function registerDrop(program: Command): void {
  changeCommand(program, 'drop')
    .description("move a run's earlier versions, or some of its results, to the trash")
    .argument('<run>', `${STORED_RUN_HELP}; or one version, like run@1`)
    .option('--versions', 'all of its earlier versions')
    .option('--results <names>', 'these results, like trajectory,density; `show` lists them', collect)
    .action((name: string, flags: ChangeFlags & { versions?: boolean; results?: string[] }) =>
      withChanges([name], flags, async (changes, [run], { catalogue }) => {
        if (flags.results) {
          if (flags.versions) throw badInput('Give --versions or --results, not both.');
          const results = flags.results.flatMap(words);
          const ids = await changes.dropResults(run.id, results);
          return [`Moved ${results.join(', ')} of ${run.name} to the trash.`, undoHint(ids)];
        }
        if (!flags.versions && run.currentId === null)
          throw badInput(`Say what to drop: --versions, --results NAMES, or one version like ${run.name}@1.`);
        const versions = flags.versions ? await catalogue.earlierVersions(run.id) : [run];
        if (versions.length === 0) return [`${run.name} has no earlier versions.`];
        const ids = await changes.dropVersions(idsOf(versions));
        return [...versions.map((each) => `Moved ${each.name} to the trash.`), undoHint(ids)];
      }),
    );
}

function formatTrash(entries: readonly Trashed[]): string {
  const rows = entries.map(({ name, project, kind, formula, energy, deletedAt, id }) => [
    name,
    project,
    kind.toLowerCase(),
    formula,
    toUnit(energy, 'EV')?.toFixed(6),
    deletedAt.toISOString().slice(0, 16).replace('T', ' '),
    id,
  ]);
  return formatTable(['Name', 'Project', 'What', 'Formula', 'Energy (eV)', 'Deleted (UTC)', 'Id'], rows);
}

export function registerTrash(program: Command): void {
  databaseCommand(program, 'trash')
    .description('list what was deleted or dropped, and can be brought back')
    .option('--project <name>', 'only this project')
    .option('--json', 'print JSON, in eV')
    .action(({ project, json, ...flags }: ChangeFlags & { json?: boolean }) =>
      withContext(flags, async (context) => {
        const { trashOf } = await import('../../resolvers/run/trash.js');
        const entries = await trashOf(context, project);
        if (!json) return console.log(entries.length > 0 ? formatTrash(entries) : 'The trash is empty.');
        const { expiryOf } = await import('../../store/history/trash.js');
        const listed = entries.map((entry) => {
          const { version: _version, currentId: _currentId, energy, ...rest } = entry;
          return { ...rest, energy: toUnit(energy, 'EV'), expiresAt: expiryOf(entry) };
        });
        console.log(JSON.stringify(listed, null, 2));
      }),
    );
}

function chosenEntry(entries: readonly Trashed[], text: string): Trashed {
  const wanted = text.replace(/^\.\/|\/+$/g, '');
  const tests = [
    ({ id }: Trashed) => id === text,
    ({ name }: Trashed) => name === wanted,
    ({ name }: Trashed) => name.endsWith(`/${wanted}`),
  ];
  for (const test of tests) {
    const found = entries.filter(test);
    if (found.length === 1) return found[0];
    if (found.length > 1)
      throw badInput(`The trash has ${found.length} entries called "${wanted}". Give an id:\n${formatTrash(found)}`);
  }
  throw new UserError('NOT_FOUND', `The trash has nothing called "${wanted}". \`conquestdb trash\` lists it.`);
}

export function registerUndelete(program: Command): void {
  changeCommand(program, 'undelete')
    .description('bring runs, versions or results back from the trash')
    .argument('<entries...>', 'names, ends of names or ids, as `trash` lists them')
    .action((names: string[], flags: ChangeFlags) =>
      withChanges([], flags, async (changes, _, context) => {
        const { trashOf } = await import('../../resolvers/run/trash.js');
        const entries = await trashOf(context, flags.project);
        const ids = await changes.restore(names.map((name) => chosenEntry(entries, name).id));
        const runs = await Promise.all(ids.map((id) => context.catalogue.run(id)));
        return runs.map((run) => `Brought back ${run!.name} (project ${run!.project}).`);
      }),
    );
}
