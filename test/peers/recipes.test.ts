import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, vi } from 'vitest';
import { createToken } from '../../src/store/tokens.js';
import { testDatabase } from '../support/database.js';
import { examplesIn, pathWith } from '../support/docs.js';
import { PYTHON } from '../support/python.js';
import { EXAMPLES, scratchFolder } from '../support/scratch.js';
import { testServer } from '../support/server.js';

const PAGE = 'docs/recipes.md';
const [curl, slurm] = examplesIn(PAGE, 'bash');
const { store, query } = await testDatabase([EXAMPLES]);
const { url } = await testServer(store);
const { secret } = await createToken(store.database, { name: 'recipes', projects: null, canWrite: true });
const env = { ...process.env, CONQUESTDB_SERVER: url, CONQUESTDB_TOKEN: secret, XDG_CONFIG_HOME: scratchFolder() };
const run = promisify(execFile);

it('asks and downloads with curl', async () => {
  const cwd = scratchFolder();
  const { stdout } = await run('bash', ['-euo', 'pipefail', '-c', curl], { cwd, env });
  expect(JSON.parse(stdout).data.runs.nodes).toContainEqual({
    name: 'examples/si-eos/a9.90',
    energy: expect.closeTo(-33.6232451959682 * 27.21138602, 8),
  });
  expect(readFileSync(join(cwd, 'water.cif'), 'utf8')).toMatch(/_cell_length_b +7\.5/);
});

it('brings results into pandas, a structure into ASE and a grid into NumPy', async () => {
  const { stdout } = await run(PYTHON, ['-c', examplesIn(PAGE, 'python').join('\n')], { env });
  expect(stdout.trim().split('\n')).toEqual(['examples/si-eos/a10.50', 'Mn4O4 -13653.621', '(32, 32, 32) 84']);
});

it.each([
  ['ends', '', 'COMPLETED'],
  ['runs out of time', 'truncate --size 5000 relax.log; touch waiting; exec sleep 100', 'INCOMPLETE'],
])('has a Slurm job ingest itself when it %s', async (_, afterwards, status) => {
  const cwd = scratchFolder();
  const PATH = pathWith({ srun: `cp "${join(EXAMPLES, 'water-relax')}"/* .; ${afterwards}` });
  const job = spawn('bash', ['-c', slurm], { cwd, env: { ...env, PATH, SLURM_JOB_ID: status }, stdio: 'ignore' });
  const ended = once(job, 'exit');
  if (afterwards)
    await vi.waitUntil(() => existsSync(join(cwd, 'waiting')), { timeout: 30_000 }).then(() => job.kill('SIGTERM'));
  await ended;
  expect(
    (await query(`{ runs(where: { tags: ["slurm-${status}"] }) { nodes { project status } } }`)).runs.nodes,
  ).toEqual([{ project: 'oxides', status }]);
});
