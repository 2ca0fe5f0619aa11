import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { conquestdb } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder } from '../support/scratch.js';

const { location } = await testDatabase(
  ['si-eos', 'si-cutoff', 'water-relax', 'si-md-npt'].map((name) => join(EXAMPLES, name)),
);
const run = (...args: string[]) => conquestdb([...args, '--db', location]);

it('prints a table of named runs, with its warnings apart', () => {
  const { status, stdout, stderr } = run('compare', 'si-cutoff/40', '20');
  expect(status).toBe(0);
  expect(stdout).toMatch(/si-cutoff\/40 .* -913\.205467 .*\n.*si-cutoff\/20[^]*Grid\.GridCutoff/);
  expect(stderr).toMatch(/^warning: The runs differ in the grid cutoff/);
});

it('fits a folder of runs and draws the fit', () => {
  const path = join(scratchFolder(), 'eos.svg');
  expect(run('compare', 'si-eos', '--eos', '--model', 'vinet', '-o', path).stdout).toMatch(/V₀ +174\.121 ±/);
  expect(readFileSync(path, 'utf8')).toContain('Vinet fit');
});

it('takes fractions in a reaction, and refuses one that does not balance', () => {
  const { status, stderr } = run('compare', '--prefix', 'si-cutoff/', '--reaction', '-1/2,-1/4,1,0');
  expect(stderr).toContain('Si is 6 on the left and 8 on the right');
  expect(status).toBe(2);
});

it("lists a relaxation's history", () => {
  const { stdout } = run('plot', 'water-relax', 'relaxation', '--format', 'csv', '-o', '-');
  expect(stdout).toMatch(/^Step,Energy \(eV\),Max force \(eV\/Å\)\n(\d,-[\d.]+,[\d.]+\n){4}$/);
});

it('overlays spectra and dynamics', () => {
  const csv = ['--format', 'csv', '-o', '-'];
  const dos = run('compare', 'a9.90', 'a10.80', '--dos', '--min', '-2', '--max', '1', ...csv).stdout.split('\n');
  expect(dos[0]).toMatch(/a9\.90.*a10\.80/);
  expect(parseFloat(dos[1])).toBeCloseTo(-2, 9);
  expect(run('compare', 'si-md-npt', '--md', '--quantities', 'temperature', '--labels', 'hot', ...csv).stdout).toMatch(
    /hot.*\(K\)/,
  );
});

it('refuses a flag that would have no effect', () => {
  expect(run('compare', 'si-eos', '--model', 'vinet')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--model goes with --eos'),
  });
});
