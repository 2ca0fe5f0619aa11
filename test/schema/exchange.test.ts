import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importFile, readRun } from '../../src/ingest/read-run.js';
import { MAGNET, read, rounded, textOf } from '../formats/structure/samples.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

const frame = (energy: number, x: number) =>
  `2\nProperties=species:S:1:pos:R:3 energy=${energy}\nH 0 0 0\nH ${x} 0 0\n`;
const folder = writeFiles(scratchFolder(), {
  'h2.xyz': frame(-1, 0.9) + frame(-2, 0.8) + frame(-3, 0.7),
  'cut.xyz': frame(-1, 0.9) + frame(-2, 0.8).slice(0, -10),
  'bare.dat': textOf(MAGNET, 'CONQUEST'),
});
const database = await testDatabase([join(EXAMPLES, 'mno-forces'), join(folder, 'h2.xyz'), join(folder, 'cut.xyz')]);
const codesOf = ({ diagnostics }: { diagnostics: readonly { code: string }[] }) => diagnostics.map(({ code }) => code);

test('an export has a name, notes and the numbers of the run', async () => {
  const { structure } = await database.select(
    'mno-forces',
    'structure { energy xyz: export(format: EXTXYZ) { name text } cif: export(format: CIF) { notes } }',
  );
  expect(structure.xyz.name).toBe('mno-forces.extxyz');
  expect(Number(/ energy=(\S+)/.exec(structure.xyz.text)![1])).toBeCloseTo(structure.energy, 9);
  expect(structure.cif.notes[0]).toMatch(/CIF cannot hold the species labels .* the forces/);
});

test('a supercell is exported in the unit and form asked for', async () => {
  const { structure } = await database.select(
    'mno-forces',
    'structure { supercell(repeats: [2, 1, 1]) { positions(unit: BOHR) export(format: CONQUEST, unit: ANGSTROM, fractional: false) { text } } }',
  );
  const { positions, export: file } = structure.supercell;
  expect(rounded(read(file.text, { unit: 'ANGSTROM', fractional: false }).structure.positions)).toEqual(
    rounded(positions),
  );
});

test('what cannot be written is refused before a download is offered', async () => {
  expect(await database.refusal('h2.xyz', 'structure { export(format: POSCAR) { url } }')).toMatch(
    /^NOT_AVAILABLE: POSCAR needs a cell/,
  );
  const { structureFormats } = await database.query('{ structureFormats { format needsCell } }');
  expect(structureFormats).toContainEqual({ format: 'POSCAR', needsCell: true });
});

test('the frames of a file are the steps of its run', async () => {
  const run = await database.select(
    'h2.xyz',
    'kind energy steps { energy } structure(at: INITIAL) { distance(atoms: [1, 2]) export(format: XSF) { name } }',
  );
  expect([run.kind, run.structure.export.name]).toEqual(['IMPORTED', 'h2.xsf']);
  expect(rounded([run.energy, run.structure.distance, ...run.steps.map(({ energy }: any) => energy)])).toEqual([
    -3, 0.9, -1, -2, -3,
  ]);
});

test('a frame that is cut short costs only itself', async () => {
  expect(await database.select('cut.xyz', 'energy diagnostics { severity code line }')).toEqual({
    energy: expect.closeTo(-1, 9),
    diagnostics: [{ severity: 'ERROR', code: 'TRUNCATED_FILE', line: 7 }],
  });
});

test('a bare CONQUEST file says what was assumed', async () => {
  const run = await importFile(join(folder, 'bare.dat'));
  expect(codesOf(run)).toEqual(['ASSUMED_FORM', 'UNKNOWN_ELEMENT']);
  expect(run.diagnostics[0].message).toContain('fractional coordinates and a cell in bohr');
});

test('a mistyped species number is reported', async () => {
  writeFiles(folder, { 'typo.dat': '9 0 0\n0 9 0\n0 0 9\n1\n0 0 0 9999 T T T\n' });
  expect(codesOf(await importFile(join(folder, 'typo.dat')))).toContain('MANY_SPECIES');
});

test('beside its input, coordinates are in its unit, and coord_next.dat in bohr', async () => {
  const water = join(EXAMPLES, 'water-relax');
  const run = await readRun(water);
  const names = { INITIAL: run.parameters.text('IO.Coordinates')!, FINAL: 'coord_next.dat' };
  for (const stage of ['INITIAL', 'FINAL'] as const) {
    const imported = (await importFile(join(water, names[stage]))).structure()!;
    expect([imported.formula, rounded(imported.positions, 4)]).toEqual([
      'H2O',
      rounded(run.structure(stage)!.positions, 4),
    ]);
  }
});

test('an input that names another file is used with a warning, and lets a PDB file be read', async () => {
  const files = smallRun({ settings: 'General.DistanceUnits A' });
  const pdb =
    'CRYST1    5.000    5.000    5.000  90.00  90.00  90.00\nATOM      1 Si   SIL     1       1.000   2.000   3.000  1.00  7.00\n';
  const beside = writeFiles(scratchFolder(), { ...files, 'other.dat': files['coords.dat'], 'si.pdb': pdb });
  const run = await importFile(join(beside, 'other.dat'));
  expect([codesOf(run), run.structure()!.cell!.lengths[0]]).toEqual([['ASSUMED_FORM'], expect.closeTo(18.89726, 5)]);
  expect((await importFile(join(beside, 'si.pdb'))).structure()!.formula).toBe('Si');
  await expect(importFile(join(writeFiles(folder, { 'si.pdb': pdb }), 'si.pdb'))).rejects.toThrow(
    'with the Conquest_input',
  );
});
