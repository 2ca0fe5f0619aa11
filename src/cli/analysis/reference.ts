// Writes docs/analyses.md, and the tables of options in other pages, from the declarations.

import type { Analysis, Subject } from '../../resolvers/analysis/analysis.js';
import { AnalysisCommand, type Verb } from '../../resolvers/analysis/commands.js';
import { optionsOf, type TextOption } from '../../resolvers/analysis/parameter.js';
import { STRUCTURE_SUBJECT } from '../../resolvers/structure/subject.js';
import { usageOfComparison } from '../comparison/options.js';
import { flagOf, helpOf, usageOf } from './options.js';

const cell = (text: string): string => text.replaceAll('|', '\\|');

function fieldOf({ of, graphqlField, fields }: Analysis): string[] {
  return (graphqlField === null ? Object.keys(fields) : [graphqlField]).map((field) => `\`${of.type}.${field}\``);
}

/** Empty if there are no options. */
function markdownTable(command: AnalysisCommand, options: readonly TextOption[]): string {
  const rows = options.map((option) => `| \`${cell(usageOf(option))}\` | ${cell(helpOf(command, option))} |`);
  return rows.length > 0 ? ['| Option | Meaning |', '| --- | --- |', ...rows].join('\n') : '';
}

const STRUCTURE_OPTIONS = optionsOf(STRUCTURE_SUBJECT.parameters);
const STRUCTURE_LINK =
  'The command also has the options that [choose and edit a structure](structure-operations.md#choose-a-structure).';

/** The options that all commands on a structure share are listed once, under the key `structure`. */
function optionTable(command: AnalysisCommand): string {
  if (!command.variants.some(({ of }) => of.type === STRUCTURE_SUBJECT.type))
    return markdownTable(command, command.options);
  const own = command.options.filter(({ name }) => !STRUCTURE_OPTIONS.some((shared) => shared.name === name));
  return [markdownTable(command, own), STRUCTURE_LINK].filter(Boolean).join('\n\n');
}

/** What a page calls a command: `show dos`, `export structure` or `compare eos`. */
const keyOf = ({ name }: AnalysisCommand, verb: Verb, from: Subject['from']): string =>
  `${from === 'run' ? verb : 'compare'} ${name}`;

function allCommands(): [command: AnalysisCommand, verb: Verb, from: Subject['from']][] {
  return (['run', 'runs'] as const).flatMap((from) =>
    (['show', 'export'] as const).flatMap((verb) =>
      AnalysisCommand.all(verb, from, false).map((command): [AnalysisCommand, Verb, Subject['from']] => [
        command,
        verb,
        from,
      ]),
    ),
  );
}

/** A page asks for a table with `<!-- options: show dos -->` and `<!-- end -->`, each on a line. */
const OPTION_TABLE = /^<!-- options: (.*) -->$[^]*?^<!-- end -->$/gm;

function withOptionTables(page: string, text: string): string {
  return text.replace(OPTION_TABLE, (_, key: string) => {
    const isShared = key === 'structure';
    const found = allCommands().find((each) => keyOf(...each) === (isShared ? 'export structure' : key));
    if (!found) throw new Error(`${page} asks for the options of "${key}", and there is no such command.`);
    const table = isShared ? markdownTable(found[0], STRUCTURE_OPTIONS) : optionTable(found[0]);
    return `<!-- options: ${key} -->\n<!-- prettier-ignore -->\n${table}\n\n<!-- end -->`;
  });
}

function sectionOf(command: AnalysisCommand, verb: Verb, from: Subject['from'], page: string | undefined): string {
  const { name, variants } = command;
  const verbs = verb === 'show' && variants.some(({ figure }) => figure) ? ['show', 'plot'] : [verb];
  const calls =
    from === 'run'
      ? verbs.map((each) => `\`conquestdb ${each} RUN ${name}\``)
      : [`\`conquestdb compare RUNS ${usageOfComparison(command)}\``];
  return [
    `### ${variants[0].title}`,
    ...variants.map(({ help }) => command.respell(help, (option) => `\`${flagOf(option)}\``)),
    `Command: ${calls.join(', ')}. GraphQL: ${variants.flatMap(fieldOf).join(', ')}.`,
    page ? `Its options are in [${page}](${page}).` : optionTable(command),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** Takes the pages of docs/ by their file names, and gives them as they should be. */
export function generatedPages(pages: Readonly<Record<string, string>>): Record<string, string> {
  const written = Object.entries(pages).filter(([page]) => page !== 'analyses.md');
  const pageOf = new Map(
    written.flatMap(([page, text]) => [...text.matchAll(OPTION_TABLE)].map(([, key]) => [key, page])),
  );
  const groups = new Map<string, string[]>();
  for (const [command, verb, from] of allCommands()) {
    const group = from === 'run' ? command.variants[0].group : 'Several runs';
    groups.set(group, [
      ...(groups.get(group) ?? []),
      sectionOf(command, verb, from, pageOf.get(keyOf(command, verb, from))),
    ]);
  }
  const lead =
    'This page lists every analysis. `npm run schema` writes it from the declarations in the code, so do not edit it.';
  const sections = [...groups].flatMap(([group, members]) => [`## ${group}`, ...members]);
  return {
    ...Object.fromEntries(written.map(([page, text]) => [page, withOptionTables(page, text)])),
    'analyses.md': `${['# All analyses', lead, ...sections].join('\n\n')}\n`,
  };
}
