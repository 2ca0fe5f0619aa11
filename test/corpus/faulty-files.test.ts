import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findSpaceGroup } from '../../src/domain/structure/symmetry.js';
import { diskFile } from '../../src/formats/disk-file.js';
import { loadMoyo } from '../../src/formats/structure/moyo.js';
import { readStructure } from '../../src/formats/structure/read.js';
import { importFile, readRun } from '../../src/ingest/read-run.js';
import { SHARED } from '../support/scratch.js';

const FAULTS = join(SHARED, 'corpus/faults');
const structureOf = (name: string) => readStructure(diskFile(join(FAULTS, 'files', name)));

test.each([
  ['NH4.cif', 'ClN', /"NH4" is taken to be N\b/],
  ['OS-SB-PB.cif', 'O3PSSi', /"OS" is taken to be O, but it may be Os/],
  ['hash-title.vasp', 'MnO', /from its title: Mn, O/],
  ['identity-only.cif', 'Cl4Na4', /lists 1 of the 192 operations/],
  ['tin.cell', 'OSn', /PostProcessCQ/],
])('%s is %s, with a warning', async (name, formula, warning) => {
  const run = await importFile(join(FAULTS, 'files', name));
  expect(run.structure()!.formula).toBe(formula);
  expect(run.diagnostics).toContainEqual(
    expect.objectContaining({ severity: 'WARNING', message: expect.stringMatching(warning) }),
  );
});

test.each([
  ['extra-atom.vasp', ':11: more positions follow'],
  ['mixed-site.cif', 'partial occupancy'],
])('%s is refused', (name, message) => expect(() => structureOf(name)).toThrow(message));

test('text after the atoms of an XYZ file is noted, and costs nothing', async () => {
  const run = await importFile(join(FAULTS, 'files/charges.xyz'));
  expect([run.structure()!.formula, run.diagnostics[0].code]).toEqual(['ClNa', 'TEXT_LEFT_OUT']);
});

test('tellurium in a left-handed cell is group 152', () => {
  expect(findSpaceGroup(structureOf('te-left.vasp'), {}, loadMoyo())!.number).toBe(152);
});

test("the log's symbol outranks a careless mass", async () => {
  const run = await readRun(join(FAULTS, 'element-in-log'));
  expect(run.structure()!.formula).toBe('Cr2');
  expect(run.diagnostics.map(({ message }) => message).join()).toContain('Cr, from the log, but its mass');
});
