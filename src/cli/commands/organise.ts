import type { Command } from 'commander';
import { badInput } from '../../domain/errors.js';
import { changeCommand, idsOf, withChanges, type ChangeFlags } from '../change-command.js';
import { STORED_RUN_HELP } from '../chosen-run.js';

export function registerTag(program: Command): void {
  changeCommand(program, 'tag')
    .description('add tags to a run, or remove them')
    .argument('<run>', STORED_RUN_HELP)
    .argument('<tags...>')
    .option('--remove', 'remove these tags')
    .action((name: string, tags: string[], flags: ChangeFlags & { remove?: boolean }) =>
      withChanges([name], flags, async (changes, [run], { catalogue }) => {
        await (flags.remove ? changes.untag([run.id], tags) : changes.tag([run.id], tags));
        return [`${run.name}: ${(await catalogue.tags(run.id)).join(', ') || 'no tags'}`];
      }),
    );
}

export function registerNote(program: Command): void {
  changeCommand(program, 'note')
    .description("write a run's note, or print it")
    .argument('<run>', STORED_RUN_HELP)
    .argument('[text]', 'the new note; "" removes the note')
    .action((name: string, text: string | undefined, flags: ChangeFlags) =>
      withChanges([name], flags, async (changes, [run]) => {
        if (text === undefined) return run.note?.split('\n') ?? [];
        await changes.annotate(run.id, text);
        return [`${text.trim() ? 'Wrote' : 'Removed'} the note of ${run.name}.`];
      }),
    );
}

export function registerRename(program: Command): void {
  changeCommand(program, 'rename')
    .description('give a run another name; its folder is not changed')
    .argument('<run>', STORED_RUN_HELP)
    .argument('<name>')
    .action((old: string, name: string, flags: ChangeFlags) =>
      withChanges([old], flags, async (changes, [run]) => {
        await changes.rename(run.id, name);
        return [`Renamed ${run.name} to ${name.trim()}.`];
      }),
    );
}

export function registerMove(program: Command): void {
  changeCommand(program, 'move')
    .description('move runs to another project')
    .usage('RUN... PROJECT [options]')
    .argument('<words...>', 'the runs, and then the project, which may be new')
    .action((words: string[], flags: ChangeFlags) => {
      if (words.length < 2) throw badInput('Give the runs, and then the project: conquestdb move RUN... PROJECT');
      const project = words.at(-1)!;
      return withChanges(words.slice(0, -1), flags, async (changes, runs) => {
        await changes.move(idsOf(runs), project);
        return runs.map(({ name }) => `Moved ${name} to the project ${project.trim()}.`);
      });
    });
}
