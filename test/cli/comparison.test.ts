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

it('gives the numbers of any analysis as JSON, with the severities of its warnings', () => {
  const fit = JSON.parse(run('compare', 'si-eos', '--eos', '--json').stdout);
  expect(fit.volume).toBeCloseTo(174.1344, 3);
  expect(fit.volumeError).toBeCloseTo(0.122, 3);
  expect(fit.points).toHaveLength(7);
  expect(fit.warnings).toMatchObject([{ severity: 'INFO', code: 'NOT_CHECKED' }]);
});

it('writes CSV of an analysis with no figure, and refuses to draw it', () => {
  const reaction = ['compare', 'a9.90', 'a10.50', '--reaction=-1,1', '-o'];
  expect(run(...reaction, '-').stdout).toMatch(/^Equation,ΔE \(eV\),.*\nSi8 → Si8,-1\.81055/);
  expect(run(...reaction, join(scratchFolder(), 'a.png'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('has no figure'),
  });
  expect(run('compare', 'a9.90', 'a10.50', '--displacements', '-o', '-').stdout).toMatch(
    /^Atom,Element,Δx \(Å\).*\n(\d,Si,.*\n){8}$/,
  );
});

it('warns of other settings beside an overlay', () => {
  const { stderr } = run('compare', 'si-cutoff/40', '20', '--dos', '--format', 'csv', '-o', '-');
  expect(stderr).toMatch(/^warning: The runs differ in the grid cutoff/);
});

it('lists keys that only change the output on request', () => {
  expect(run('compare', 'si-cutoff/40', 'water-relax').stdout).not.toContain('IO.Title');
  expect(run('compare', 'si-cutoff/40', 'water-relax', '--output-keys').stdout).toContain('IO.Title');
});

it('refuses two analyses at once', () => {
  expect(run('compare', 'si-eos', '--eos', '--dos').stderr).toContain('Give only one of --eos, --dos.');
});

it('lists chosen columns as CSV or JSON, with total energies among the usual ones', () => {
  const path = join(scratchFolder(), 'runs.csv');
  run('list', '--prefix', 'si-cutoff/40', '-o', path);
  expect(readFileSync(path, 'utf8')).toMatch(/^Run,.*Energy \(eV\).*\nsi-cutoff\/40,Si8,.*,-913\.205467\d+,/);
  const { stdout } = run('list', '--prefix', 'si-cutoff/40', '--columns', 'energy-per-atom,atoms', '--json');
  expect(JSON.parse(stdout)).toEqual([{ energyPerAtom: expect.closeTo(-913.205467 / 8, 5), atomCount: 8 }]);
  expect(run('list', '--columns', 'enrgy').stderr).toContain('There is no column "enrgy"');
});
