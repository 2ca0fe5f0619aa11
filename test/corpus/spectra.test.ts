import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { atomFile, worst } from '../spectra/files.js';
import { testDatabase } from '../support/database.js';
import { scratchFolder, SHARED } from '../support/scratch.js';

const [RUNS, POST] = ['runs', 'postprocessed'].map((name) => join(SHARED, 'corpus', name));
const db = await testDatabase([join(RUNS, 'si-bands'), join(RUNS, 'v1.0/si-static')]);

async function addWith(name: string, run: string, post: string, files: string[]) {
  const folder = join(scratchFolder(), name);
  cpSync(join(RUNS, run), folder, { recursive: true });
  for (const file of files) cpSync(join(POST, run, post, file), join(folder, file));
  await db.ingest([folder]);
}

it("writes PostProcessCQ's BandStructure.dat to the byte", async () => {
  const { bands } = await db.select('si-bands', 'bands { export { text } }');
  const theirs = readFileSync(join(POST, 'si-bands/index/BandStructure.dat'), 'utf8');
  expect(bands.export.text.slice(0, theirs.length)).toBe(theirs);
});

it('projects atoms without a file from the coefficients, at the width of the files', async () => {
  await addWith('some', 'mno-afm', 'pdos-lm', ['DOS.dat', atomFile(1, '_lm')]);
  await db.ingest([join(POST, 'mno-afm/pdos-lm')]);
  const selection = 'dos { projected(atoms: { numbers: [1, 3, 6] }, orbitals: ["p_z", "d_xy"], spin: DOWN) }';
  const [ours, theirs] = await Promise.all(['some', 'pdos-lm'].map((name) => db.select(name, selection)));
  expect(Math.max(...theirs.dos.projected)).toBeGreaterThan(1);
  expect(worst(ours.dos.projected, theirs.dos.projected)).toBeLessThan(1e-3);
});

it("fills an atom's DOS with the electrons of AtomCharge.dat", async () => {
  await db.ingest([join(RUNS, 'mno-afm')]);
  const { dos, structure } = await db.select(
    'mno-afm',
    'dos { moments(atoms: { numbers: [5] }) { electrons } } structure { atom(number: 5) { electrons } }',
  );
  expect(dos.moments.electrons).toBeCloseTo(structure.atom.electrons, 2);
});

it('reads the files of version 1.0, whose atoms sum to the total', async () => {
  const { dos } = await db.select('si-static', 'dos { total projected integrated notes }');
  expect(worst(dos.projected, dos.total)).toBeLessThan(1e-8);
  expect(dos.integrated).toBeNull();
  expect(dos.notes.join()).toContain('misses states');
});
