import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import type { Command, Option } from 'commander';
import { catalogueFileIn, isUrl } from '../../store/locations.js';
import { databaseLocation } from '../database.js';
import { addSpeciesMapOption } from '../folders/species-option.js';
import { choicesOf } from '../options.js';
import { LATE_OPTIONS, WHATS_OF } from '../run-output.js';

export interface Completion {
  readonly words: readonly string[];
  /** Whether a file or folder may stand there too. */
  readonly files: boolean;
}

const MAX_NAMES = 500;
const RUN = /^runs?$/i;
const PATH = /^(?:files?|folders?|paths?|location|in|out|target|query)$/i;

/** Not through the store: a key press must not upgrade a database, or wait for a network. */
async function runNames(db: string | undefined, start: string): Promise<string[]> {
  const location = databaseLocation({ db: db?.replace(/^~(?=\/)/, homedir()) });
  if (isUrl(location) || !existsSync(catalogueFileIn(location))) return [];
  const connection = new (await import('../../store/database/sqlite-connection.js')).SqliteConnection(
    catalogueFileIn(location),
  );
  try {
    const canBeUnlisted =
      connection.rows({ text: `SELECT name FROM pragma_table_info('Run') WHERE name = 'isListed'`, values: [] })
        .length > 0;
    const text = `SELECT "name" FROM "Run" WHERE instr('/' || "name", ?) > 0 ${canBeUnlisted ? 'AND "isListed" IS NOT NULL' : ''} ORDER BY "name" LIMIT ${MAX_NAMES}`;
    const names = connection.rows({ text, values: [`/${start}`] }).map(({ name }) => `/${name as string}`);
    // The end of a name is enough to choose a run.
    return names.map((name) => name.slice(name.indexOf(`/${start}`) + 1));
  } catch {
    return [];
  } finally {
    connection.close();
  }
}

/** Bash gives `--db=x` as three words, and the other shells give it as one. */
function splitValues(words: readonly string[]): string[] {
  return words.flatMap((word, at) => {
    if (word === '=' && words[at - 1]?.startsWith('--')) return at === words.length - 1 ? [''] : [];
    return /^(--[^=]+)=(.*)$/s.exec(word)?.slice(1) ?? [word];
  });
}

/** What may stand for the last of `typed`, which are the words after `conquestdb` up to the cursor. */
export async function complete(program: Command, typed: readonly string[]): Promise<Completion> {
  const words = splitValues(typed);
  const current = words.pop() ?? '';
  const db = words.includes('--db') ? words[words.lastIndexOf('--db') + 1] : undefined;
  const offer = (all: readonly string[], files = false): Completion => ({
    words: [...new Set(all)].filter((word) => word.startsWith(current) && !/\p{Cc}/u.test(word)),
    files,
  });
  const valuesFor = async (name: string, choices?: readonly string[]): Promise<Completion> => {
    if (!choices) return RUN.test(name) ? offer(await runNames(db, current), true) : offer([], PATH.test(name));
    const earlier = current.slice(0, current.lastIndexOf(',') + 1);
    return offer(choices.map((choice) => earlier + choice));
  };

  let command = program;
  let waiting: Option | undefined;
  const given: string[] = [];
  for (const word of words[0] === 'help' ? words.slice(1) : words) {
    const inner = command.commands.find((each) => each.name() === word);
    if (waiting) waiting = undefined;
    else if (word.startsWith('-'))
      waiting = command.options.find((each) => each.required && [each.long, each.short].includes(word));
    else if (inner) await LATE_OPTIONS.get((command = inner))?.(words);
    else if (given.push(word) === 2)
      (await WHATS_OF.get(command)?.all())?.find(({ name }) => name === word)?.options(command);
  }

  const help = command.createHelp();
  if (waiting) {
    const placeholder = /<([^>]*)/.exec(waiting.flags)![1];
    const listed = /^[a-z-]+(?:\|[a-z-]+)+$/.test(placeholder) ? placeholder.split('|') : undefined;
    return valuesFor(placeholder, waiting.argChoices ?? choicesOf(waiting.parseArg) ?? listed);
  }
  const whats = WHATS_OF.get(command);
  if (current.startsWith('-')) {
    if (whats && given.length < 2) (await whats.all()).find(({ name }) => name === whats.usual)?.options(command);
    if (whats) addSpeciesMapOption(command);
    return offer([...help.visibleOptions(command).flatMap(({ long }) => long ?? []), '--help']);
  }
  if (whats)
    return given.length === 0
      ? valuesFor('run')
      : offer(given.length === 1 ? (await whats.all()).map(({ name }) => name) : []);
  if (command.commands.length > 0) return offer(help.visibleCommands(command).map((each) => each.name()));
  const declared = command.registeredArguments;
  const argument = declared[given.length] ?? declared.find(({ variadic }) => variadic);
  return argument ? valuesFor(argument.name(), argument.argChoices) : offer([]);
}
