// Every declared analysis, and each of its parameters, reaches every front end.

import { Command } from 'commander';
import { getNamedType, type GraphQLObjectType } from 'graphql';
import { describe, expect, it } from 'vitest';
import { flagOf } from '../../src/cli/analysis/options.js';
import { whatsOf } from '../../src/cli/analysis/outputs.js';
import { generatedPages } from '../../src/cli/analysis/reference.js';
import { registerCompare } from '../../src/cli/commands/compare.js';
import { chooseComparison, flagOfComparison } from '../../src/cli/comparison/options.js';
import { ANALYSES } from '../../src/resolvers/analysis/analysis.js';
import { allOptionsOf, AnalysisCommand } from '../../src/resolvers/analysis/commands.js';
import { APPEARANCE_OPTIONS } from '../../src/resolvers/files/appearance.js';
import { schema } from '../../src/schema/schema.js';
import { testDatabase } from '../support/database.js';
import { PAGES, textOf } from '../support/docs.js';
import { EXAMPLES } from '../support/scratch.js';

const fieldsOf = (type: string) => (schema.getType(type) as GraphQLObjectType).getFields();
const argsOf = (field: { args: readonly { name: string }[] }) => field.args.map(({ name }) => name).sort();

describe.each(ANALYSES.map((each) => [`${each.of.type} ${each.name}`, each] as const))('%s', (_, analysis) => {
  const { of, graphqlField, parameters, fields } = analysis;

  it('is in GraphQL with its parameters', () => {
    const own = graphqlField === null ? null : fieldsOf(of.type)[graphqlField];
    expect(own === null ? [] : argsOf(own)).toEqual(expect.arrayContaining(Object.keys(parameters)));
    const owner = own ? getNamedType(own.type).name : of.type;
    for (const [name, field] of Object.entries(fields))
      expect(argsOf(fieldsOf(owner)[name])).toEqual(Object.keys(field.parameters ?? {}).sort());
  });

  it('has an option for each parameter', () => {
    expect(Object.keys(parameters).filter((name) => parameters[name].options(name).length === 0)).toEqual([]);
  });

  it.runIf(of.from === 'runs')('is a flag of compare with its options, none of which compare has for itself', () => {
    const program = new Command();
    registerCompare(program);
    const [command] = program.commands;
    const flags = () => command.options.map((option) => option.attributeName());
    const names = allOptionsOf(analysis).map(({ name }) => name);
    expect(flags().filter((name) => name !== 'format' && [...names, analysis.name].includes(name))).toEqual([]);
    const own = AnalysisCommand.all(analysis.download ? 'export' : 'show', 'runs').find(
      ({ name }) => name === analysis.name,
    )!;
    expect(chooseComparison(command, [flagOfComparison(own)]).variants).toContain(analysis);
    expect(flags()).toEqual(expect.arrayContaining(names));
    expect(command.helpInformation()).toContain(flagOfComparison(own));
  });

  it.runIf(analysis.figure)("has no option that a figure's appearance has", () => {
    const taken = APPEARANCE_OPTIONS.options.map(({ name }) => name);
    expect(allOptionsOf(analysis).filter(({ name }) => taken.includes(name))).toEqual([]);
  });

  it.runIf(of.from === 'run')('is on the command line with its options', () => {
    for (const verb of analysis.download
      ? (['export'] as const)
      : (['show', ...(analysis.figure ? (['plot'] as const) : [])] as const)) {
      const command = new Command();
      whatsOf(verb)
        .find(({ name }) => name === analysis.name)!
        .options(command);
      const flags = command.options.map(({ long }) => long);
      expect(flags).toEqual(expect.arrayContaining(allOptionsOf(analysis).map(flagOf)));
    }
  });
});

it('has a reference page and tables of options that are up to date', () => {
  const pages = Object.fromEntries(
    PAGES.filter((page) => page.startsWith('docs/')).map((page) => [page.slice(5), textOf(page)]),
  );
  expect(generatedPages(pages)).toEqual(pages);
});

describe('a report', async () => {
  const db = await testDatabase([`${EXAMPLES}/si-md-npt`]);
  const report = (name: string, options: Record<string, string>) => {
    const values = Object.entries(options).map(([key, value]) => `{ name: "${key}", value: "${value}" }`);
    return `report(name: "${name}", options: [${values.join()}]) { values { name text } tables { rowCount csv } }`;
  };

  it("has the numbers of the analysis's typed field", async () => {
    const { report: made, trajectory } = await db.select(
      'si-md-npt',
      `${report('rdf', { cutoff: '4', bins: '8', to: '10' })} trajectory { rdf(cutoff: 4, bins: 8, window: { to: 10 }) { values } }`,
    );
    const column = made.tables[0].csv
      .trim()
      .split('\n')
      .slice(1)
      .map((row: string) => Number(row.split(',')[1]));
    expect(column).toEqual(trajectory.rdf.values);
    expect(made.values).toEqual([{ name: 'frameCount', text: '6' }]);
  });

  it('names a control of the page in its errors', async () => {
    expect(await db.refusal('si-md-npt', report('rdf', { cutoff: '-1' }))).toBe(
      'BAD_INPUT: "Cutoff": It has to be above 0 Å.',
    );
    expect(await db.refusal('si-md-npt', report('rdf', { sigma: '1' }))).toMatch(/has no option "sigma"/);
  });
});
