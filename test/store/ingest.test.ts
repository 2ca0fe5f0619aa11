import { appendFileSync, mkdirSync, readFileSync, renameSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { LineReader } from '../../src/formats/text/line-reader.js';
import { testDatabase } from '../support/database.js';
import { copyExample, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

const newRun = (name = 'si', options = {}) => writeFiles(join(scratchFolder(), name), smallRun(options));

it('skips an unchanged run without parsing it', async () => {
  const folder = copyExample('water-relax', join(scratchFolder(), 'water'));
  const { ingest, select } = await testDatabase([folder]);
  const before = await select('water', 'id ingestedAt energy');
  const reading = vi.spyOn(LineReader.prototype, 'nextLine');
  expect(await ingest([folder], { tags: ['again'] })).toMatchObject({ added: 0, updated: 0, unchanged: 1 });
  expect(reading).not.toHaveBeenCalled();
  utimesSync(join(folder, 'relax.log'), 1, 1);
  expect(await ingest([folder])).toMatchObject({ unchanged: 1 });
  expect(reading).toHaveBeenCalled();
  expect(await select('water', 'id ingestedAt energy tags')).toEqual({ ...before, tags: ['again'] });
});

it('updates a changed run in place, even at the same size and time', async () => {
  const folder = newRun();
  const path = join(folder, 'coords.dat');
  utimesSync(path, 1, 1);
  const { ingest, select } = await testDatabase();
  const [{ id }] = (await ingest([folder], { tags: ['kept'] })).runs;
  const fields = 'id tags structure { distance(atoms: [1, 2], unit: BOHR) }';
  expect((await select('si', fields)).structure.distance).toBe(5);
  writeFileSync(path, smallRun({ side: 12 })['coords.dat']);
  utimesSync(path, 1, 1);
  expect(await ingest([folder])).toMatchObject({ updated: 1 });
  expect(await select('si', fields)).toEqual({ id, tags: ['kept'], structure: { distance: 6 } });
});

it('notices a file outside the folder that appears or changes', async () => {
  const { Conquest_input, 'coords.dat': coordinates } = smallRun({ settings: 'IO.Coordinates ../shared.dat' });
  const root = writeFiles(scratchFolder(), { 'si/Conquest_input': Conquest_input });
  const { ingest, select } = await testDatabase();
  expect(await ingest([join(root, 'si')])).toMatchObject({ ok: false, added: 1 });
  writeFiles(root, { 'shared.dat': coordinates });
  expect(await ingest([join(root, 'si')])).toMatchObject({ ok: true, updated: 1 });
  writeFiles(root, { 'shared.dat': smallRun({ atoms: 1 })['coords.dat'] });
  await ingest([join(root, 'si')]);
  expect(await select('si', 'formula')).toEqual({ formula: 'Si' });
});

it('keeps apart two folders with one name, in one ingest or several', async () => {
  const folders = [1, 2, 2].map((atoms) => newRun('si', { atoms }));
  const { ingest, query } = await testDatabase(folders.slice(0, 2));
  expect(await ingest(folders.toReversed())).toMatchObject({ added: 1, unchanged: 2 });
  expect((await query('{ runs { nodes { name formula } } }')).runs.nodes).toEqual([
    { name: 'si', formula: 'Si' },
    { name: 'si~2', formula: 'Si2' },
    { name: 'si~3', formula: 'Si2' },
  ]);
});

it('knows a run again from another root, or after its folder has moved', async () => {
  const folder = newRun('calcs/si');
  const { ingest } = await testDatabase();
  const [{ id }] = (await ingest([join(folder, '..')])).runs;
  expect((await ingest([folder])).runs).toMatchObject([{ id, name: 'calcs/si', outcome: 'unchanged' }]);
  const moved = join(scratchFolder(), 'calcs');
  renameSync(join(folder, '..'), moved);
  expect((await ingest([moved])).runs).toMatchObject([{ id, outcome: 'unchanged' }]);
});

it('knows a moved run under its first project and under its present one', async () => {
  const folder = newRun();
  const { ingest, store } = await testDatabase([folder]);
  await (await store.database.client()).run.updateMany({ data: { project: 'moved' } });
  for (const [atoms, project] of [
    [1, 'default'],
    [2, 'moved'],
  ] as const) {
    writeFiles(folder, smallRun({ atoms }));
    expect((await ingest([folder], { project })).runs).toMatchObject([{ project: 'moved', outcome: 'updated' }]);
  }
});

it('reads again what an older reader stored', async () => {
  const folder = newRun();
  const { ingest, store, select } = await testDatabase([folder]);
  await (
    await store.database.client()
  ).run.updateMany({ data: { readerVersion: 0, revision: 'older', formula: 'X2' } });
  expect(await ingest([folder])).toMatchObject({ updated: 1 });
  expect(await select('si', 'formula')).toEqual({ formula: 'Si2' });
});

it('remembers the elements that were named', async () => {
  const folder = newRun();
  const { ingest, select } = await testDatabase([folder]);
  expect(await ingest([folder], { species: new Map([[1, 'Ge']]) })).toMatchObject({ updated: 1 });
  appendFileSync(join(folder, 'Conquest_input'), 'IO.Title later\n');
  await ingest([folder]);
  expect(await select('si', 'formula title')).toEqual({ formula: 'Ge2', title: 'later' });
});

it('walks past loops, broken links, stray files and missing paths', async () => {
  const root = join(scratchFolder(), 'calcs');
  writeFiles(join(root, 'si'), smallRun());
  writeFiles(join(root, 'si/nested'), smallRun());
  writeFiles(join(root, '../beside'), smallRun());
  writeFiles(root, {
    'notes/todo.txt': 'converge it',
    'notes/input.log': 'of another program',
    core: Buffer.alloc(999, 7),
  });
  mkdirSync(join(root, 'empty'));
  const links = { 'si/loop': '..', up: '..', alias: 'si', self: 'self', broken: 'nowhere', linked: newRun() };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, name));
  const report = await (await testDatabase()).ingest([root, join(root, 'missing')]);
  expect(report.runs.map(({ name }) => name)).toEqual(['calcs/linked', 'calcs/si', 'calcs/si/nested']);
  expect(report).toMatchObject({ ok: false, problems: [{ message: expect.stringMatching(/no such file/) }] });
});

it('leaves the stored run whole when an update fails half way', async () => {
  const folder = newRun();
  const { ingest, store, select } = await testDatabase([folder]);
  const fields = 'formula structure { positions } sources { file { text } }';
  const before = await select('si', fields);
  await (
    await store.database.client()
  ).$executeRaw`CREATE UNIQUE INDEX "refuses_a_second" ON "Dataset" ("kind")`;
  writeFiles(folder, smallRun({ atoms: 1 }));
  await expect(ingest([folder, newRun('other')])).rejects.toThrow(/unique/i);
  expect(await select('si', fields)).toEqual(before);
});

it('keeps inputs and logs verbatim', async () => {
  const folder = copyExample('water-relax', join(scratchFolder(), 'water'));
  const { sources } = await (await testDatabase([folder])).select('water', 'sources { name file { text } }');
  expect(sources.map(({ name }: any) => name)).toEqual(
    expect.arrayContaining(['Conquest_input', 'relax.log', 'water.in']),
  );
  for (const { name, file } of sources) expect(file.text).toBe(readFileSync(join(folder, name), 'utf8'));
});

it('passes over the files in which macOS keeps attributes', async () => {
  const folder = copyExample('si-bands', join(scratchFolder(), 'si'));
  const { ingest } = await testDatabase([folder]);
  writeFiles(folder, { '._Conquest_out': '\0\x05\x16\x07', '._density.cube': '\0\x05\x16\x07' });
  expect(await ingest([folder], { force: true })).toMatchObject({ ok: true, unchanged: 1 });
});
