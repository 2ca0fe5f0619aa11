// Writes docs/analyses.md from the declarations.

import type { Analysis, Subject } from '../../resolvers/analysis/analysis.js';
import { AnalysisCommand, type Verb } from '../../resolvers/analysis/commands.js';
import { usageOfComparison } from '../comparison/options.js';
import { flagOf, helpOf, usageOf } from './options.js';

const cell = (text: string): string => text.replaceAll('|', '\\|');

function fieldOf({ of, graphqlField, fields }: Analysis): string[] {
  return (graphqlField === null ? Object.keys(fields) : [graphqlField]).map((field) => `\`${of.type}.${field}\``);
}

/** The options of a command as a Markdown table; empty if it has none. */
export function optionTable(command: AnalysisCommand): string {
  const rows = command.options.map((option) => `| \`${cell(usageOf(option))}\` | ${cell(helpOf(command, option))} |`);
  return rows.length > 0 ? ['| Option | Meaning |', '| --- | --- |', ...rows].join('\n') : '';
}

function sectionOf(command: AnalysisCommand, verb: Verb, from: Subject['from']): string {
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
    optionTable(command),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function referencePage(): string {
  const groups = new Map<string, string[]>();
  for (const from of ['run', 'runs'] as const) {
    for (const verb of ['show', 'export'] as const) {
      for (const command of AnalysisCommand.all(verb, from, false)) {
        const group = from === 'run' ? command.variants[0].group : 'Several runs';
        groups.set(group, [...(groups.get(group) ?? []), sectionOf(command, verb, from)]);
      }
    }
  }
  const lead =
    'This page lists every analysis with its options. `npm run schema` writes it from the declarations in the code, so do not edit it.';
  return `${['# All analyses', lead, ...[...groups].flatMap(([group, sections]) => [`## ${group}`, ...sections])].join('\n\n')}\n`;
}
