import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../src/package.js';
import { TemporaryChunkStore } from '../../src/store/arrays/temporary-chunk-store.js';
import { conquestdb } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

/** A folder with copies of examples, and a command that works in it with a temporary folder of its own. */
function workspace(examples: Record<string, string>) {
  const [cwd, temporary] = [scratchFolder(), scratchFolder()];
  for (const [name, example] of Object.entries(examples))
    cpSync(packagePath(`examples/${example}`), join(cwd, name), { recursive: true });
  const env = { ...process.env, CONQUESTDB_URL: '', TMPDIR: temporary };
  const run = (line: string, folder = '') => conquestdb(line.split(' '), { cwd: join(cwd, folder), env });
  const show = (line: string, folder = '') => {
    const { stdout, stderr } = run(`show ${line} --json`, folder);
    return { ...JSON.parse(stdout || JSON.stringify({ failed: stderr })), stderr };
  };
  return { at: (name = '') => join(cwd, name), temporary, run, show };
}

describe('a folder that was never ingested', { timeout: 120_000 }, () => {
  it('gives the answers of the database, and leaves nothing behind', () => {
    const { at, temporary, run } = workspace({ mno: 'mno-afm', md: 'si-md-npt', eos: 'si-eos' });
    const lines = [
      'plot mno pdos -o - --format csv',
      'export mno density --format cube -o -',
      'plot md rdf -o - --format csv',
      'compare eos --eos',
    ];
    const direct = lines.map((line) => run(line));
    expect(direct.map(({ status, stdout }) => [status, stdout.length > 200])).toEqual(lines.map(() => [0, true]));
    expect(run('query {runs{totalCount}}').stdout).toContain('"totalCount":0');
    expect([readdirSync(at()), readdirSync(temporary)]).toEqual([['eos', 'md', 'mno'], []]);
    run('ingest mno md eos');
    expect(lines.map((line) => run(line).stdout)).toEqual(direct.map(({ stdout }) => stdout));
  });

  it('reads only the files that the answer needs, and tells their faults', () => {
    const { at, run } = workspace({ mno: 'mno-afm' });
    writeFileSync(at('mno/chden_up.002'), 'no density\n');
    expect(run('plot . dos -o - --format csv', 'mno')).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining('chden'),
    });
    expect(run('export . -o a.cube', 'mno').stderr).toMatch(/error: mno\/chden_up/);
  });

  it('may be compressed, in an archive, or a single file', () => {
    const { at, temporary, run, show } = workspace({ 'all/mno': 'mno-afm', 'all/water': 'water-relax' });
    const { energy } = show('all/mno');
    const dos = run('plot all/mno pdos -o - --format csv').stdout;
    for (const name of readdirSync(at('all/mno'))) {
      writeFileSync(at(`all/mno/${name}.gz`), gzipSync(readFileSync(at(`all/mno/${name}`))));
      rmSync(at(`all/mno/${name}`));
    }
    spawnSync('tar', ['czf', 'all.tgz', 'all'], { cwd: at() });
    expect(show('all.tgz').failed).toMatch(/holds 2 runs[^]*all.tgz\/all\/mno/);
    expect(show('all.tgz/all/mno')).toMatchObject({ energy, structure: { formula: 'Mn4O4' } });
    expect(run('plot all.tgz/all/mno pdos -o - --format csv').stdout).toBe(dos);
    expect(show('all/water/trajectory.xsf')).toMatchObject({ kind: 'IMPORTED', structure: { formula: 'H2O' } });
    expect(readdirSync(temporary)).toEqual([]);
  });

  it('takes --species, also beside the filter of that name', () => {
    const { run, show } = workspace({ md: 'si-md-npt' });
    expect(show('md --species 1=Ge').structure.formula).toMatch(/^Ge/);
    expect(run('show md msd --species 1=Ge --species 1').status).toBe(0);
    expect(run('show md --species 1').status).toBe(2);
  });
});

describe('a folder that was ingested', { timeout: 120_000 }, () => {
  it('answers from the files once they change, and from the database once they are gone', () => {
    const { at, run, show } = workspace({ si: 'si-eos/a9.90' });
    run('ingest si');
    writeFileSync(at('si/figure.svg'), '<svg/>');
    const stored = show('./si');
    expect(stored).toMatchObject({ project: 'default', stderr: '' });

    cpSync(packagePath('examples/si-eos/a10.50'), at('si'), { recursive: true });
    const fresh = show('./si');
    expect(fresh).toMatchObject({ project: 'disk', stderr: expect.stringMatching(/have changed.*from the files/) });
    expect(fresh.energy).toBeCloseTo(-916.745658, 5);
    expect(show('si')).toMatchObject({
      energy: stored.energy,
      stderr: expect.stringMatching(/^warning.*have changed/),
    });
    expect(run('tag ./si mine').status).toBe(0);

    rmSync(at('si'), { recursive: true });
    expect(show(at('si'))).toMatchObject({ energy: stored.energy, tags: ['mine'], stderr: '' });
  });

  it('keeps its purged results beside new files, and mixes with others', () => {
    const { at, run, show } = workspace({ eos: 'si-eos', mno: 'mno-afm', copy: 'mno-afm' });
    run('ingest eos/a9.90 eos/a10.05 mno');
    rmSync(at('eos/a9.90'), { recursive: true });
    expect(run('compare eos/ --eos').stdout.match(/^\S*a\d+\.\d\d /gm)).toHaveLength(7);

    rmSync(at('mno/chden_up.001'));
    appendFileSync(at('mno/DOS.dat'), '\n');
    expect(show('./mno')).toMatchObject({
      project: 'default',
      stderr: expect.stringMatching(/DOS.dat.*Other files are gone/),
    });
    const difference = run('plot ./copy profile --minus mno -o - --format csv').stdout.trim().split('\n').slice(1);
    expect(new Set(difference.map((row) => Number(row.split(',')[1])))).toEqual(new Set([0]));
  });

  it('is not taken for another folder of its name', () => {
    const { at, run, show } = workspace({ 'old/si': 'si-eos/a9.90', si: 'si-eos/a10.50' });
    run('ingest old');
    expect(show('si')).toMatchObject({ name: 'old/si', stderr: expect.stringContaining('write ./si') });
    expect(show('si/').energy).toBeCloseTo(-916.745658, 5);
    mkdirSync(at('empty'));
    expect(show('./empty').failed).toMatch(/no CONQUEST run in/);
  });
});

it('temporary chunks read back the same from memory and from the file', async () => {
  const store = new TemporaryChunkStore(null, 5);
  const texts = ['one', 'second', 'the third'];
  const reused = Buffer.alloc(9);
  for (const text of texts) await store.put(text, reused.subarray(0, reused.write(text)));
  expect(await Promise.all(texts.map(async (text) => String(await store.get(text))))).toEqual(texts);
  await store.close();
});
