import { expect, it } from 'vitest';
import { COMMANDS } from '../../src/cli/commands/index.js';
import { collect, numberRanges, speciesOption } from '../../src/cli/options.js';
import { StrictCommand } from '../../src/cli/strict-command.js';

const quiet = () => new StrictCommand('test').exitOverride().configureOutput({ writeErr() {} });

function flagsOf(line: string) {
  const program = quiet();
  const command = program
    .command('plot')
    .option('-o, --output <file>', '', 'usual.svg')
    .option('--atoms <numbers>', '', numberRanges)
    .option('--spin')
    .option('--no-spin')
    .option('--tag <tag>', '', collect)
    .addOption(speciesOption());
  program.parse(['plot', ...line.split(' ')], { from: 'user' });
  return command.opts();
}

it.each(['--atoms 1 --atoms 2', '--atoms 1 --atoms=1,2', '-o a --output b', '--spin --no-spin'])(
  'refuses %s',
  (line) => {
    expect(() => flagsOf(line)).toThrow(/cannot both count/);
  },
);

it('takes what loses nothing', () => {
  expect(flagsOf('-o a -o a --spin --spin --tag x --tag x --tag y --species 1=O --species 2=H')).toEqual({
    output: 'a',
    spin: true,
    tag: ['x', 'x', 'y'],
    species: new Map([
      [1, 'O'],
      [2, 'H'],
    ]),
  });
});

it.each([
  'list --db a --db b',
  'plot run profile -o a.svg -o b.svg',
  'plot run profile --around 1 --around 2',
  'export run input --cutoff 50 --cutoff 60',
  'token create name --db a --db b',
])('holds for conquestdb %s', async (line) => {
  const program = quiet();
  for (const register of COMMANDS) register(program);
  await expect(program.parseAsync(line.split(' '), { from: 'user' })).rejects.toThrow(/cannot both count/);
});
