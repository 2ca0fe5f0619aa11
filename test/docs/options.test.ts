// The commands that no test runs, in `shell` blocks, tables and sentences, at least exist with their options.

import { Command } from 'commander';
import { expect, it } from 'vitest';
import { whatsOf } from '../../src/cli/analysis/outputs.js';
import { COMMANDS } from '../../src/cli/commands/index.js';
import { addComparisonOptions } from '../../src/cli/comparison/options.js';
import { addSpeciesMapOption } from '../../src/cli/folders/species-option.js';
import { examplesIn, PAGES, textOf } from '../support/docs.js';

const program = new Command();
for (const register of COMMANDS) register(program);
const OUTPUTS: Record<string, any[]> = {
  show: whatsOf('show'),
  plot: whatsOf('plot'),
  export: whatsOf('export'),
};
const flagsOf = (command: Command) => command.options.flatMap(({ short, long }) => [short, long]);

/** `call` is what follows `conquestdb`. */
function faultsOf(call: string) {
  const [name, ...words] = call.trim().split(/\s+/);
  const parent = program.commands.find((each) => each.name() === name);
  if (!parent) return [name];
  const command = parent.commands.length > 0 ? parent.commands.find((each) => each.name() === words[0]) : parent;
  if (!command) return words.slice(0, 1);
  const own = new Command();
  const outputs = OUTPUTS[name];
  if (outputs && words.length > 0 && !words.includes('--help')) {
    const what = /^[a-z]/.test(words[1] ?? '') ? words[1] : name === 'export' && 'structure';
    const output = outputs.find((each) => each.name === what);
    if (!output && what === words[1]) return [what];
    output?.options?.(own);
    addSpeciesMapOption(own);
  }
  if (name === 'compare') addComparisonOptions(own, words);
  const known = ['--help', ...flagsOf(command), ...flagsOf(own)];
  return words.filter((word) => /^--?[a-z]/.test(word) && !known.includes(word));
}

function callsIn(page: string) {
  const scripts = ['shell', 'bash'].flatMap((language) => examplesIn(page, language)).join('\n');
  const inScripts = [...scripts.matchAll(/(?:\bconquestdb|--rm server) ([^\n'#]+)/g)].map(([, call]) => call);
  const prose = textOf(page).replace(/^```.*?^```$/gms, '');
  const spans = [...prose.matchAll(/`([^`]+)`/g)].map(([, span]) => span);
  const inProse = spans.flatMap((span) => {
    if (span.startsWith('conquestdb ')) return [span.slice('conquestdb '.length)];
    return program.commands.some((command) => command.name() === span.split(' ')[0]) ? [span] : [];
  });
  return [...inScripts, ...inProse];
}

it('tells a wrong command, WHAT or option', () => {
  expect(['plod RUN', 'plot RUN dso', 'plot RUN dos --bins 3 --sigma 1', 'token make'].map(faultsOf)).toEqual([
    ['plod'],
    ['dso'],
    ['--bins'],
    ['make'],
  ]);
});

it('shows only commands and options that exist', () => {
  const faults = PAGES.flatMap((page) =>
    callsIn(page).flatMap((call) => faultsOf(call).map((word) => `${page}: ${word} in ${call}`)),
  );
  expect(faults).toEqual([]);
});

it('shows only npm scripts that exist', () => {
  const named = PAGES.flatMap((page) => [...textOf(page).matchAll(/\bnpm (?:run )?(?!install|packages?)([a-z-]+)/g)]);
  expect(Object.keys(JSON.parse(textOf('package.json')).scripts)).toEqual(
    expect.arrayContaining(named.map(([, script]) => script)),
  );
});
