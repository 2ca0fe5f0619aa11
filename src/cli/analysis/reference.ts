// Writes docs/analyses.md, and the tables of options in other pages, from the declarations.

import type { Analysis, Subject } from '../../resolvers/analysis/analysis.js';
import { AnalysisCommand, type Verb } from '../../resolvers/analysis/commands.js';
import { usageOfComparison } from '../comparison/options.js';
import { flagOf, helpOf, usageOf } from './options.js';

const cell = (text: string): string => text.replaceAll('|', '\\|');

function fieldOf({ of, graphqlField, fields }: Analysis): string[] {
  return (graphqlField === null ? Object.keys(fields) : [graphqlField]).map((field) => `\`${of.type}.${field}\``);
}

/** The options of a command as a Markdown table; empty if it has none. */
function optionTable(command: AnalysisCommand): string {
  const rows = command.options.map((option) => `| \`${cell(usageOf(option))}\` | ${cell(helpOf(command, option))} |`);
  return rows.length > 0 ? ['| Option | Meaning |', '| --- | --- |', ...rows].join('\n') : '';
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
    const found = allCommands().find((each) => keyOf(...each) === key);
    if (!found) throw new Error(`${page} asks for the options of "${key}", and there is no such command.`);
    return `<!-- options: ${key} -->\n<!-- prettier-ignore -->\n${optionTable(found[0])}\n\n<!-- end -->`;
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
