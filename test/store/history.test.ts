import {
  appendFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { testDatabase } from '../support/database.js';
import { fresh, stored } from '../support/history.js';
import { RESULTS } from '../support/results.js';
import { copyExample, EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

const codesOf = (diagnostics: readonly { code: string }[]) => diagnostics.map(({ code }) => code);
const cutLog = (share: number) => (folder: string) => {
  const lines = readFileSync(join(folder, 'Conquest_out'), 'utf8').split('\n');
  writeFileSync(join(folder, 'Conquest_out'), `${lines.slice(0, Math.round(share * lines.length)).join('\n')}\n`);
};

describe('files that vanish', () => {
  const readings = {
    'the same reader': () => Promise.resolve(),
    'a new reader': (run: Awaited<ReturnType<typeof stored>>) => run.olderReader(),
    'a database without file lists': (run: Awaited<ReturnType<typeof stored>>) => run.withoutFileList(),
  };
  for (const [reading, prepare] of Object.entries(readings)) {
    it.each(['mno-afm', 'si-md-npt', 'water-relax', 'si-cell-relax'])(
      `take nothing from %s, one by one, with ${reading}`,
      async (example) => {
        const run = await stored(example);
        for (const [at, name] of readdirSync(run.folder).sort().reverse().entries()) {
          await (at === 0 || reading === 'a new reader' ? prepare(run) : null);
          run.remove(name);
          expect((await run.again()).ok, name).toBe(true);
          expect(await run.show(RESULTS), name).toEqual(run.before);
        }
        expect(await run.versions()).toEqual([]);
        expect((await run.show('goneFiles')).goneFiles).toContain('Conquest_input');
      },
    );
  }

  it('are named once in the report, and on the run until they come back', async () => {
    const run = await stored('si-md-npt');
    run.remove('Conquest_out', 'md.frames');
    const [{ diagnostics }] = (await run.again()).runs;
    expect(diagnostics.at(-1)).toMatchObject({
      severity: 'WARNING',
      message: expect.stringContaining('Conquest_out, md.frames'),
    });
    expect((await run.again()).runs[0].outcome).toBe('unchanged');
    expect((await run.show('goneFiles')).goneFiles).toEqual(['Conquest_out', 'md.frames']);
    expect(codesOf((await run.show('diagnostics { code }')).diagnostics)).toContain('FILES_GONE');
    copyExample('si-md-npt', run.folder);
    await run.again();
    expect(await run.show(`goneFiles earlierVersions { id } ${RESULTS}`)).toEqual({
      goneFiles: [],
      earlierVersions: [],
      ...run.before,
    });
    expect(codesOf((await run.show('diagnostics { code }')).diagnostics)).not.toContain('FILES_GONE');
  });

  it.each([
    ['si-md-npt', 'md.frames', 5000],
    ['si-md-npt', 'md.stats', 0],
    ['mno-afm', 'chden_up.002', 2000],
  ])('take nothing from %s when %s is cut to %i bytes', async (example, name, size) => {
    const run = await stored(example);
    truncateSync(join(run.folder, name), size);
    for (const force of [false, true]) {
      expect((await run.again({ force })).ok).toBe(true);
      expect(await run.show(`goneFiles earlierVersions { id } ${RESULTS}`)).toEqual({
        goneFiles: [name],
        earlierVersions: [],
        ...run.before,
      });
    }
  });

  it('include those that --exclude leaves out', async () => {
    const run = await stored('mno-afm');
    await run.again({ exclude: ['chden*', '*DOS*'], force: true });
    expect(await run.show(RESULTS)).toEqual(run.before);
  });

  it('leave room for results that come later', async () => {
    const run = await stored('mno-afm', (folder) =>
      readdirSync(folder)
        .filter((name) => name.includes('DOS'))
        .forEach((name) => rmSync(join(folder, name))),
    );
    run.remove('Conquest_out', 'chden_up.001');
    for (const name of readdirSync(join(EXAMPLES, 'mno-afm')).filter((each) => each.includes('DOS')))
      cpSync(join(EXAMPLES, 'mno-afm', name), join(run.folder, name));
    await run.again();
    expect(await run.show(RESULTS)).toEqual(await fresh('mno-afm'));
    expect(await run.versions()).toEqual([]);
  });

  it('may be a whole folder', async () => {
    const run = await stored('mno-afm');
    rmSync(run.folder, { recursive: true });
    expect(await run.again()).toMatchObject({ ok: true, vanished: ['calcs/run'] });
    expect((await run.again()).vanished).toEqual([]);
    expect((await run.show('goneFiles')).goneFiles).toEqual(expect.arrayContaining(['Conquest_out', 'DOS.dat']));
    expect(await run.show(RESULTS)).toEqual(run.before);
  });

  it('are not those that were compressed or touched', async () => {
    const run = await stored('mno-afm');
    for (const name of ['Conquest_out', 'DOS.dat']) {
      writeFileSync(join(run.folder, `${name}.gz`), gzipSync(readFileSync(join(run.folder, name))));
      run.remove(name);
    }
    for (const name of readdirSync(run.folder)) utimesSync(join(run.folder, name), 2e9, 2e9);
    expect((await run.again()).runs[0].outcome).toBe('unchanged');
    expect(await run.show('goneFiles version')).toEqual({ goneFiles: [], version: 1 });
  });
});

describe('another calculation in the folder', () => {
  it('leaves a whole earlier version, and the report gives both energies', async () => {
    const run = await stored('si-eos/a9.90');
    const { id } = await run.show('id');
    copyExample('si-eos/a10.50', run.folder);
    const now = await fresh('si-eos/a10.50');
    const expected = {
      id,
      outcome: 'updated',
      energy: now.energy,
      earlierVersion: { name: 'calcs/run@1', energy: run.before.energy },
    };
    expect((await run.again({ dryRun: true })).runs).toMatchObject([expected]);
    expect(await run.versions()).toEqual([]);
    expect((await run.again()).runs).toMatchObject([expected]);
    expect(await run.show(RESULTS)).toEqual(now);
    expect(await run.versions()).toEqual([run.before]);
    expect(await run.show('version currentVersion { id }', 'calcs/run@1')).toEqual({
      version: 1,
      currentVersion: { id },
    });
    expect(await run.names()).toEqual(['calcs/run']);
  });

  for (const isListed of [true, false]) {
    it(`does not take over the outputs that the one before left (file list: ${isListed})`, async () => {
      const run = await stored('mno-afm');
      if (!isListed) await run.withoutFileList();
      copyExample('mno-forces', run.folder);
      if (!isListed)
        for (const name of readdirSync(join(EXAMPLES, 'mno-forces'))) utimesSync(join(run.folder, name), 2e9, 2e9);
      await run.again();
      const now = await fresh('mno-forces');
      expect(await run.show(RESULTS)).toEqual(now);
      expect(await run.versions()).toEqual([run.before]);
      // Scratch disks are often touched against a purge.
      for (const name of readdirSync(run.folder)) utimesSync(join(run.folder, name), 2.1e9, 2.1e9);
      await run.again();
      expect(await run.show(RESULTS)).toEqual(now);
    });
  }

  it('may be a crash, which has none of the earlier results', async () => {
    const run = await stored('mno-afm');
    writeFileSync(join(run.folder, 'Conquest_out'), '');
    await run.again();
    expect(await run.show('status energy bands { notes } grids { name }')).toEqual({
      status: 'INCOMPLETE',
      energy: null,
      bands: null,
      grids: [],
    });
    expect(await run.versions()).toEqual([run.before]);
  });

  it("may write its log to a scheduler's new file", async () => {
    const toScheduler = (folder: string, name: string) => renameSync(join(folder, 'Conquest_out'), join(folder, name));
    const run = await stored('si-eos/a9.90', (folder) => toScheduler(folder, 'slurm-1.out'));
    toScheduler(copyExample('si-eos/a10.50', run.folder), 'slurm-2.out');
    await run.again();
    expect((await run.show('energy')).energy).toBe((await fresh('si-eos/a10.50')).energy);
    expect(await run.versions()).toEqual([run.before]);
  });

  it('may be one that has not started, in a folder that was emptied', async () => {
    const run = await stored('si-eos/a9.90');
    rmSync(run.folder, { recursive: true });
    writeFiles(run.folder, smallRun());
    await run.again();
    expect(await run.show('status formula')).toEqual({ status: 'NOT_STARTED', formula: 'Si2' });
    expect(await run.versions()).toEqual([run.before]);
  });

  it('may add its log to that of a job that was killed', async () => {
    const run = await stored('si-cell-relax', cutLog(0.6));
    const killed = readFileSync(join(run.folder, 'Conquest_out'));
    copyExample('si-eos/a10.50', run.folder);
    const log = join(run.folder, 'Conquest_out');
    writeFileSync(log, Buffer.concat([killed, readFileSync(log)]));
    await run.again();
    expect(await run.versions()).toEqual([run.before]);
    expect(await run.show(RESULTS)).toEqual(await fresh('si-eos/a10.50'));
  });

  it('does not take over outputs that were touched before it started', async () => {
    const run = await stored('mno-afm');
    for (const name of readdirSync(run.folder)) utimesSync(join(run.folder, name), 1e9, 1e9);
    cutLog(0.6)(run.folder);
    await run.again();
    expect(await run.show('bands { notes } grids { name }')).toEqual({ bands: null, grids: [] });
    expect(await run.versions()).toEqual([run.before]);
  });

  it('may be an imported file that has grown', async () => {
    const frame = (z: number) => `2\n\nH 0 0 0\nH 0 0 ${z}\n`;
    const path = join(writeFiles(scratchFolder(), { 'h2.xyz': frame(0.7) }), 'h2.xyz');
    const db = await testDatabase([path]);
    appendFileSync(path, frame(0.8));
    const [{ name }] = (await db.ingest([path])).runs;
    const { structure } = await db.select(`${name}@1`, 'structure { distance(atoms: [1, 2]) }');
    expect(structure.distance).toBeCloseTo(0.7, 9);
  });

  it('keeps a post-processed result that was written again', async () => {
    const run = await stored('mno-afm');
    run.edit('DOS.dat', /^( +\S+ +)\d\.\d+/m, '$17.77');
    await run.again();
    expect(await run.versions()).toEqual([run.before]);
  });

  it('says that tags and a note were written for the version before, until they are set again', async () => {
    const run = await stored('si-eos/a9.90');
    const { id, warningCount } = await run.show('id warningCount');
    const mutate = (field: string) => run.query(`mutation { ${field} { id } }`);
    await mutate(`tagRuns(ids: ["${id}"], tags: ["paper"])`);
    await mutate(`annotateRun(id: "${id}", note: "Figure 2")`);
    copyExample('si-eos/a10.50', run.folder);
    expect(codesOf((await run.again()).runs[0].diagnostics)).toContain('LABELS_OF_EARLIER_VERSION');
    const warning = async () =>
      (await run.show('diagnostics { code message }')).diagnostics.find(
        ({ code }: any) => code === 'LABELS_OF_EARLIER_VERSION',
      )?.message;
    expect(await warning()).toContain('the tag "paper" (calcs/run@1), the note (calcs/run@1)');
    expect(await run.show('warningCount earlierVersions { tags note warningCount }')).toEqual({
      warningCount: warningCount + 1,
      earlierVersions: [{ tags: ['paper'], note: 'Figure 2', warningCount }],
    });
    await mutate(`tagRuns(ids: ["${id}"], tags: ["paper"])`);
    expect(await warning()).not.toContain('paper');
    await mutate(`annotateRun(id: "${id}", note: "")`);
    expect(await warning()).toBeUndefined();
    expect((await run.show('warningCount')).warningCount).toBe(warningCount);
  });

  it('gives a version that cannot be changed, and that follows its run', async () => {
    const run = await stored('si-eos/a9.90');
    copyExample('si-eos/a10.50', run.folder);
    const [{ id, earlierVersion }] = (await run.again()).runs;
    const { errors } = await run.execute(`mutation { tagRuns(ids: ["${earlierVersion!.id}"], tags: ["x"]) { id } }`);
    expect(errors[0].message).toMatch(/calcs\/run@1 is an earlier version/);
    await run.query(
      `mutation { renameRun(id: "${id}", name: "best") { id } moveRuns(ids: ["${id}"], project: "p") { id } }`,
    );
    const { compare } = await run.query(
      `{ compare(where: { ids: ["${id}", "${earlierVersion!.id}"] }) { runs { project name } } }`,
    );
    expect(compare.runs).toEqual([
      { project: 'p', name: 'best' },
      { project: 'p', name: 'best@1' },
    ]);
  });
});

describe('the same calculation', () => {
  it.each(['si-cell-relax', 'si-md-npt'])('makes no version of %s as the job goes on', async (example) => {
    const run = await stored(example, cutLog(0.3));
    for (const share of [0.6, 1]) {
      copyExample(example, run.folder);
      if (share < 1) cutLog(share)(run.folder);
      await run.again();
    }
    expect(await run.show(RESULTS)).toEqual(await fresh(example));
    expect(await run.versions()).toEqual([]);
  });

  it('keeps the frames of a running job while its other files grow', async () => {
    const run = await stored('si-md-npt', (folder) => {
      cutLog(0.5)(folder);
      const rows = readFileSync(join(folder, 'md.stats'), 'utf8').split('\n');
      writeFileSync(join(folder, 'md.stats'), `${rows.slice(0, 20).join('\n')}\n`);
    });
    copyExample('si-md-npt', run.folder);
    run.remove('md.frames');
    await run.again();
    expect(await run.show('status version trajectory { steps }')).toEqual({
      status: 'COMPLETED',
      version: 1,
      trajectory: { steps: run.before.trajectory.steps },
    });
  });

  it('keeps its inputs while the next calculation is being set up', async () => {
    const run = await stored('si-cell-relax');
    const inputs = () => run.show('sources { name file { text } }');
    const before = await inputs();
    cpSync(join(run.folder, 'coord_next.dat'), join(run.folder, 'coords.dat'));
    appendFileSync(join(run.folder, 'Conquest_input'), 'General.NetCharge 1\n');
    writeFileSync(join(run.folder, 'input.log'), 'written over by PostProcessCQ\n');
    await run.again();
    expect(await run.show(RESULTS)).toEqual(run.before);
    expect(await inputs()).toEqual(before);
    expect(before.sources.map(({ name }: any) => name)).toContain('coord_next.dat');
    expect(codesOf((await run.show('diagnostics { code }')).diagnostics)).toContain('CHANGED_AFTER_START');
    expect(await run.versions()).toEqual([]);
  });

  it('is replaced in place while it has no result', async () => {
    const folder = writeFiles(join(scratchFolder(), 'run'), smallRun());
    const db = await testDatabase([folder]);
    writeFiles(folder, smallRun({ atoms: 3 }));
    await db.ingest([folder]);
    expect(await db.select('run', 'formula version')).toEqual({ formula: 'Si3', version: 1 });
  });
});

describe('a renamed folder', () => {
  const cases: Record<string, (run: Awaited<ReturnType<typeof stored>>) => unknown> = {
    'as it was': () => {},
    'for a new reader': (run) => run.withoutFileList(),
    'partly purged': (run) => run.remove('chden_up.001', 'DOS.dat'),
    'without its log': (run) => run.remove('Conquest_out'),
  };
  it.each(Object.keys(cases))('is the same run, %s', async (name) => {
    const run = await stored('mno-afm');
    const { id } = await run.show('id');
    await cases[name](run);
    renameSync(run.folder, join(run.root, 'better'));
    expect(await run.again()).toMatchObject({ added: 0, updated: 1, vanished: [] });
    expect(await run.names()).toEqual(['calcs/better']);
    expect(await run.show(`id ${RESULTS}`, 'calcs/better')).toEqual({ id, ...run.before });
  });

  it('takes its run along when a new calculation gets the old name', async () => {
    const run = await stored('si-eos/a9.90');
    const { id } = await run.show('id');
    renameSync(run.folder, `${run.folder}.old`);
    copyExample('si-eos/a10.50', run.folder);
    for (const dryRun of [true, false])
      expect((await run.again({ dryRun })).runs).toMatchObject([
        { name: 'calcs/run', outcome: 'added' },
        { name: 'calcs/run.old', id },
      ]);
    expect(await run.versions()).toEqual([]);
  });

  it('keeps a name that a user gave', async () => {
    const run = await stored('si-eos/a9.90');
    await run.query(`mutation { renameRun(id: "${(await run.show('id')).id}", name: "best") { id } }`);
    renameSync(run.folder, join(run.root, 'other'));
    await run.again();
    expect(await run.names()).toEqual(['best']);
  });

  it('is not a copy, nor another calculation', async () => {
    const run = await stored('si-eos/a9.90');
    cpSync(run.folder, join(run.root, 'copy'), { recursive: true });
    await run.again();
    rmSync(run.folder, { recursive: true });
    copyExample('si-eos/a10.50', join(run.root, 'other'));
    await run.again();
    expect(await run.names()).toEqual(['calcs/copy', 'calcs/other', 'calcs/run']);
  });
});
