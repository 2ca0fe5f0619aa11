import { join } from 'node:path';
import { expect, it } from 'vitest';
import { MemoryArray, type ArraySink } from '../../src/domain/arrays/array-source.js';
import { readRun } from '../../src/ingest/read-run.js';
import { MemoryFolder } from '../../src/ingest/run-folder.js';
import { testDatabase } from '../support/database.js';
import { scratchFolder, smallRun, writeFiles } from '../support/scratch.js';
import { atomFile, dosText, worst } from './files.js';

const ATOMS = 2500;
const POINTS = 100;
const energies = Array.from({ length: POINTS }, (_, at) => at);
const files: Record<string, string> = smallRun({ atoms: ATOMS, side: 3 * ATOMS });
for (let atom = 1; atom <= ATOMS; atom++)
  files[atomFile(atom, '_l')] = dosText([0, energies.map((at) => [at, atom + at, atom, at])]);

it('reads one chunk of numbers for one atom of thousands', async () => {
  const db = await testDatabase([writeFiles(join(scratchFolder(), 'many'), files)]);
  await db.select('many', 'dos { projections { resolution } }');
  const before = db.services.chunks.fetchCount;
  expect(before).toBeLessThanOrEqual(3);
  const { dos } = await db.select('many', 'dos { projected(atoms: { numbers: [2345] }) }');
  expect(
    worst(
      dos.projected,
      energies.map((at) => 2345 + at),
    ),
  ).toBeLessThan(1e-9);
  expect(db.services.chunks.fetchCount - before).toBe(1);

  const all = await db.select('many', 'dos { projected(l: 0) }');
  expect(all.dos.projected[0]).toBeCloseTo((ATOMS * (ATOMS + 1)) / 2, 4);
  expect(db.services.chunks.fetchCount - before).toBeGreaterThan(ATOMS / 50);
});

it('hands each file to the store before it opens the next, and keeps none', async () => {
  let [opened, appended, mostHeld] = [0, 0, 0];
  const folder = new MemoryFolder(files);
  const open = folder.file.bind(folder);
  folder.file = (name) => {
    if (name.endsWith('DOS_l.dat')) mostHeld = Math.max(mostHeld, ++opened - Math.floor(appended / (3 * POINTS)));
    return open(name);
  };
  const sink = {
    open: () => ({
      append: async (values: Float64Array) => void (appended += values.length),
      close: async () => new MemoryArray(new Float64Array()),
    }),
  } as unknown as ArraySink;
  const [dataset] = (await readRun(folder, { sink })).datasets;
  expect([opened, mostHeld]).toEqual([ATOMS, 1]);
  expect(JSON.stringify(dataset.toRecord()).length).toBeLessThan(100 * ATOMS);
});
