import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Access } from '../../src/resolvers/access.js';
import { backUp } from '../../src/store/maintenance/backup.js';
import { collectGarbage } from '../../src/store/maintenance/collect-garbage.js';
import { restoreRun } from '../../src/store/maintenance/restore-run.js';
import { verifyStore } from '../../src/store/maintenance/verify.js';
import { Store } from '../../src/store/store.js';
import { afterFile } from '../support/clean-up.js';
import { fresh, stored } from '../support/history.js';
import { RESULTS } from '../support/results.js';
import { copyExample, scratchFolder } from '../support/scratch.js';

/** A tagged and noted run, whose folder has held each of the examples in turn. */
async function labelled(first: string, ...later: string[]) {
  const run = await stored(first);
  const rerun = (example: string) => (copyExample(example, run.folder), run.again());
  for (const example of later) await rerun(example);
  const { id } = await run.show('id');
  const mutate = (field: string) => run.query(`mutation { ${field} }`);
  await mutate(`tagRuns(ids: ["${id}"], tags: ["paper"]) { id } annotateRun(id: "${id}", note: "Figure 2") { id }`);
  const trash = async () => (await run.query('{ trash { nodes { id kind name } } }')).trash.nodes;
  return {
    ...run,
    id,
    rerun,
    mutate,
    trash,
    whole: () => run.show(`id tags note version ${RESULTS} earlierVersions { id name ${RESULTS} }`),
    delete: () => mutate(`deleteRuns(ids: ["${id}"])`),
    restoreAll: async () => {
      const ids = JSON.stringify((await trash()).map((entry: any) => entry.id));
      return (await mutate(`restoreRuns(ids: ${ids}) { id name }`)).restoreRuns;
    },
    gc: (options = {}) => collectGarbage(run.store, { graceMinutes: 0, ...options }),
    backup: async () => {
      const folder = join(scratchFolder(), 'backup');
      const report = await backUp(run.store, folder);
      const store = await Store.open(folder, { mustExist: true });
      afterFile(() => store.close());
      return { report, restore: () => restoreRun(store, run.store, id, Access.FULL) };
    },
  };
}

describe('a deleted run', () => {
  it('comes back with its versions, tags and note, after gc too', async () => {
    const run = await labelled('mno-afm', 'mno-forces');
    const before = await run.whole();
    await run.delete();
    expect(await run.trash()).toEqual([{ id: run.id, kind: 'RUN', name: 'calcs/run' }]);
    expect(await run.gc()).toMatchObject({ emptied: 0, inTrash: 2, chunks: 0 });
    expect(await verifyStore(run.store)).toMatchObject({ ok: true, runs: 0, earlierVersions: 0, inTrash: 2 });
    await run.restoreAll();
    expect(await run.whole()).toEqual(before);
    expect(await run.trash()).toEqual([]);
  });

  it('is emptied by gc after 30 days, and not before', async () => {
    const run = await labelled('mno-afm', 'mno-forces');
    await run.delete();
    const client = await run.store.database.client();
    const age = (days: number) => client.run.updateMany({ data: { deletedAt: new Date(Date.now() - days * 864e5) } });
    await age(29.9);
    expect(await run.gc()).toMatchObject({ emptied: 0, chunks: 0 });
    await age(30.1);
    const foretold = await run.gc({ dryRun: true });
    expect(foretold.chunks).toBeGreaterThan(0);
    expect(await run.trash()).toHaveLength(1);
    expect(await run.gc()).toEqual({ ...foretold, emptied: 2 });
    expect(await verifyStore(run.store)).toMatchObject({ runs: 0, inTrash: 0, chunks: 0 });
  });

  it('gets ~2 where its name is taken', async () => {
    const run = await labelled('si-eos/a9.90', 'si-eos/a10.50');
    await run.delete();
    await run.ingest([join(copyExample('water-relax', join(scratchFolder(), 'calcs', 'run')), '..')]);
    expect(await run.restoreAll()).toEqual([{ id: run.id, name: 'calcs/run~2' }]);
    expect(await run.show(RESULTS, 'calcs/run~2@1')).toEqual(run.before);
  });

  it('takes the place of the same calculation, stored again', async () => {
    const run = await labelled('si-eos/a9.90', 'si-eos/a10.50');
    const before = await run.whole();
    await run.delete();
    await run.again({ tags: ['new'] });
    await run.restoreAll();
    expect(await run.whole()).toEqual({ ...before, tags: ['new', 'paper'] });
    expect(await run.again()).toMatchObject({ added: 0, unchanged: 1 });
    expect(await run.names()).toEqual(['calcs/run']);
  });

  it('stays current where its folder was stored again after a purge', async () => {
    const run = await labelled('mno-afm');
    await run.delete();
    run.remove('eigenvalues.dat', 'chden_up.001');
    await run.again();
    await run.restoreAll();
    await run.again();
    expect(await run.show(`id ${RESULTS}`)).toEqual({ id: run.id, ...run.before });
  });

  it('becomes an earlier version of what its folder holds now', async () => {
    const run = await labelled('si-eos/a9.90');
    await run.delete();
    await run.rerun('si-eos/a10.05');
    await run.rerun('si-eos/a10.50');
    await run.restoreAll();
    expect(await run.again()).toMatchObject({ added: 0, unchanged: 1 });
    expect(await run.show(`id version ${RESULTS}`)).toEqual({
      id: run.id,
      version: 3,
      ...(await fresh('si-eos/a10.50')),
    });
    expect(await run.versions()).toEqual([await fresh('si-eos/a10.05'), run.before]);
    const { compare } = await run.query('{ compare(where: { tags: ["paper"] }) { warnings { code message } } }');
    expect(compare.warnings[0]).toEqual({
      code: 'TAG_OF_EARLIER_VERSION',
      message: expect.stringContaining('calcs/run@1'),
    });
    await run.mutate(`tagRuns(ids: ["${run.id}"], tags: ["paper"]) { id }`);
    expect((await run.query('{ compare(where: { tags: ["paper"] }) { warnings { code } } }')).compare.warnings).toEqual(
      [],
    );
  });

  it('is seen and restored only by those who may change its project', async () => {
    const run = await labelled('si-eos/a9.90');
    await run.delete();
    for (const [access, code] of [
      [new Access(null, []), 'FORBIDDEN'],
      [new Access(['other'], ['other']), 'NOT_FOUND'],
    ] as const) {
      for (const field of ['trash', 'trash(project: "default")'])
        expect((await run.execute(`{ trash: ${field} { totalCount } }`, {}, { access })).data.trash.totalCount).toBe(0);
      const { errors } = await run.execute(`mutation { restoreRuns(ids: ["${run.id}"]) { id } }`, {}, { access });
      expect(errors[0].extensions.code).toBe(code);
    }
  });
});

describe('dropping', () => {
  it('takes a version through the trash, and never a current run', async () => {
    const run = await labelled('si-eos/a9.90', 'si-eos/a10.50');
    const before = await run.whole();
    await expect(run.mutate(`dropVersions(ids: ["${run.id}"])`)).rejects.toThrow(/not an earlier version/);
    await run.mutate(`dropVersions(ids: ["${before.earlierVersions[0].id}"])`);
    await run.delete();
    await run.restoreAll();
    expect(await run.versions()).toEqual([]);
    expect(await run.trash()).toMatchObject([{ kind: 'VERSION', name: 'calcs/run@1' }]);
    await run.restoreAll();
    expect(await run.whole()).toEqual(before);
  });

  it('takes each result through the trash, and leaves the others', async () => {
    const run = await labelled('mno-afm');
    const before = await run.whole();
    const drop = (name: string) => run.mutate(`dropResults(id: "${run.id}", results: ["${name}"]) { id }`);
    await expect(drop('trajectory')).rejects.toThrow(/has no result "trajectory". It has .*bands/);
    await drop('density');
    expect(await run.whole()).toEqual({ ...before, grids: [] });
    await drop('bands');
    expect(await run.whole()).toMatchObject({ bands: null, bandGap: null, dos: before.dos });
    expect((await run.query('{ runs(where: { bandGap: { min: 0 } }) { totalCount } }')).runs.totalCount).toBe(0);
    expect(await run.trash()).toMatchObject([{ kind: 'RESULTS', name: 'calcs/run' }, { kind: 'RESULTS' }]);
    expect((await run.gc()).chunks).toBe(0);
    await run.restoreAll();
    expect(await run.whole()).toEqual(before);
    await drop('grid');
    expect((await run.gc({ trashDays: 0 })).chunks).toBeGreaterThan(0);
    expect(await run.whole()).toEqual({ ...before, grids: [] });
  });

  it('gives results back as a version once another calculation has come', async () => {
    const run = await labelled('mno-afm');
    await run.mutate(`dropResults(id: "${run.id}", results: ["density"]) { id }`);
    await run.rerun('mno-forces');
    await run.restoreAll();
    expect(await run.show(RESULTS)).toEqual(await fresh('mno-forces'));
    expect(await run.versions()).toContainEqual(run.before);
  });
});

describe('one run of a backup', () => {
  it('comes back whole when all else of it is gone', async () => {
    const run = await labelled('mno-afm', 'mno-forces');
    const [before, backup] = [await run.whole(), await run.backup()];
    expect(backup.report).toMatchObject({ runs: 1, earlierVersions: 1, inTrash: 0 });
    rmSync(run.folder, { recursive: true });
    await run.delete();
    await run.gc({ trashDays: 0 });
    for (let time = 0; time < 2; time++) {
      await backup.restore();
      expect(await run.whole()).toEqual(before);
      expect(await verifyStore(run.store)).toMatchObject({ ok: true, runs: 1, earlierVersions: 1, inTrash: 0 });
    }
  });

  it('gives a live run the versions that it has lost, under their numbers', async () => {
    const run = await labelled('si-eos/a9.90', 'si-eos/a10.05');
    const backup = await run.backup();
    await run.rerun('si-eos/a10.50');
    const before = await run.whole();
    await run.mutate(`dropVersions(ids: ${JSON.stringify(before.earlierVersions.map(({ id }: any) => id))})`);
    await run.gc({ trashDays: 0 });
    await backup.restore();
    const anyId = before.earlierVersions.map((version: object) => ({ ...version, id: expect.any(String) }));
    expect(await run.whole()).toEqual({ ...before, earlierVersions: anyId });
  });

  it('gives a live run the results that were dropped', async () => {
    const run = await labelled('mno-afm');
    const backup = await run.backup();
    await run.mutate(`dropResults(id: "${run.id}", results: ["density"]) { id }`);
    await run.gc({ trashDays: 0 });
    await backup.restore();
    expect(await run.show(`id ${RESULTS}`)).toEqual({ id: run.id, ...run.before });
  });
});
