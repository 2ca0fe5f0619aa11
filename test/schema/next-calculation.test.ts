import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { extract } from 'tar';
import { expect, test } from 'vitest';
import { parseConquestInput } from '../../src/formats/conquest/input.js';
import { Diagnostics } from '../../src/formats/diagnostics.js';
import { memoryFile } from '../../src/formats/input-file.js';
import {
  Cell,
  nearestKey,
  planCalculation,
  Species,
  Structure,
  writeConquestInput,
} from '../../src/library/structures.js';
import { parseId } from '../../src/resolvers/recipes/recipe.js';
import { conquestdb } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder, smallRun, writeFiles } from '../support/scratch.js';

const ION = 'Si\nSi\n14\n4.0\n28.09\n0\n1 2\n0 0\n# PAOs\n0 3 1 0 2.0\n1 0.1 5.0\n0 1\n1 3 1 0 2.0\n1 0.1 6.0\n0 1\n';
const STALE =
  'AtomMove.RestartRun T\nGeneral.LoadDM T\nGrid.PointsAlongX 40\nGrid.PointsAlongY 40\nGrid.PointsAlongZ 40\nDiag.dk 0.1\nSpin.SpinPolarised T\nSpin.FixSpin T\nSpin.Magn 2';
const stale = writeFiles(join(scratchFolder(), 'stale'), { ...smallRun({ settings: STALE }), 'Si.ion': ION });
const examples = ['mno-forces', 'water-relax', 'si-bands', 'si-cell-relax'].map((name) => join(EXAMPLES, name));
const { select, refusal, ingest, context, location } = await testDatabase([...examples, stale]);

async function next(run: string, args = '', operation = 'wrapped') {
  const fields = 'notes filesToAdd folders { path input } archive { name url }';
  const { structure } = await select(
    run,
    `structure { made: ${operation} { nextCalculation${args && `(${args})`} { ${fields} } } }`,
  );
  const made = structure.made.nextCalculation;
  return { ...made, input: made.folders[0].input, notes: made.notes.join('\n') };
}

async function unpack({ archive }: any) {
  const [file, cwd] = [join(scratchFolder(), archive.name), scratchFolder()];
  await context().save(parseId(archive.url.split('/')[2]) as any, file);
  await extract({ file, cwd, strict: true });
  return cwd;
}

test('a folder reads back as the structure that it was made from, in the units of its run', async () => {
  const swap = 'edit(steps: [{ swapSpecies: [1, 2] }])';
  const made = await next('water-relax', 'name: "again"', swap);
  expect(made.filesToAdd).toEqual(['hydrogen.ion', 'O_DZP.ion']);
  await ingest([join(await unpack(made), 'again')]);
  const atoms = 'positions atoms { nodes { element canMove } }';
  const [before, after] = await Promise.all(
    ['water-relax', 'again'].map((name) =>
      select(name, `structure { ${atoms} } parameter(key: "Grid.GridCutoff") { value }`),
    ),
  );
  before.structure.positions = before.structure.positions.map((x: number) => expect.closeTo(x, 9));
  expect(after).toEqual(before);
});

test('blocks follow their species, and none goes to another element', async () => {
  const steps =
    '{ replace: { atoms: { species: [1] }, with: { element: "Ni", label: "Ni1" } } }, { swapSpecies: [2, 3] }';
  const { input, notes } = await next('mno-forces', '', `edit(steps: [${steps}])`);
  expect(input).toMatch(/NumberOfSpecies 3\n[^]*\n1 15.999 O\n2 54.938 Mn_SpinDown\n3 58.69\d* Ni1\n/);
  expect(input).toContain('%block Mn_SpinDown\nAtom.SpinNeUp 5.0\nAtom.SpinNeDn 10.0\n%endblock');
  expect(input).not.toMatch(/Mn_SpinUp|%block Ni1/);
  expect(notes).toContain('No moment is set for Ni1');
});

test('with defaults, species start from their moments', async () => {
  const { input } = await next('mno-forces', 'useDefaults: true');
  expect(input).toMatch(/GridCutoff 100\n[^]*MPMeshX 5\n[^]*SpinPolarised T\n/);
  expect(input).toMatch(/%block Mn_SpinDown\nAtom.SpinNeUp 5\.\d+\nAtom.SpinNeDn 9\.\d+/);
});

test("a structure with moments takes a run's settings and its valence charges", async () => {
  const { id } = await select('mno-forces', 'id');
  const atom = '{ species: { element: "Mn" }, position: [1, 1, 1], moment: -3 }';
  const operation = `edit(steps: [{ append: { atoms: [${atom}] } }, { keep: { elements: ["Mn"] } }])`;
  const { input } = await next('stale', `parametersFrom: "${id}"`, operation);
  expect(input).toMatch(/GridCutoff 70\n[^]*\n%block Mn\nAtom.SpinNeUp 6\nAtom.SpinNeDn 9\n/);
});

test('keys that belong to the old folder, cell or atoms are not copied as they are', async () => {
  const made = await next('stale', '', 'supercell(repeats: [3, 1, 1])');
  expect(made.input).not.toMatch(/RestartRun|LoadDM/);
  expect(made.input).toMatch(/PointsAlongX 120\nGrid.PointsAlongY 40\n[^]*Spin.Magn 6\n/);
  expect(readFileSync(join(await unpack(made), 'Si6/Si.ion'), 'utf8')).toBe(ION);
  expect(
    (await next('stale', '', 'edit(steps: [{ replace: { atoms: { numbers: [1] }, with: { element: "C" } } }])')).input,
  ).not.toMatch(/Magn|FixSpin/);
  expect((await next('si-bands')).filesToAdd).toEqual(['Si.ion', 'chden*.[0-9]*']);
});

test('an override takes out the keys that would defeat it', async () => {
  const species = 'species: [{ element: "Si", supportCount: 4, multisiteRangeBohr: 5, ionFile: "Si_DZP.ion" }]';
  const { input, filesToAdd } = await next(
    'stale',
    `options: { gridCutoffHartree: 80, kPoints: [2, 3, 4], restart: true, ${species} }`,
  );
  expect(input).not.toMatch(/PointsAlong|Diag.dk/);
  for (const line of [
    'Grid.GridCutoff 80',
    'Diag.MPMesh T',
    'Diag.MPMeshZ 4',
    'Basis.LoadCoeffs T',
    'General.PAOFromFiles T',
    'Atom.MultisiteRange 5',
  ])
    expect(input).toContain(`\n${line}\n`);
  expect(filesToAdd).toEqual(['Si_DZP.ion', 'Kmatrix2.*', 'SFcoeffmatrix2.*', 'InfoGlobal.*']);
});

test('a series of volumes scales the cell and holds it', async () => {
  const made = await next('si-cell-relax', 'name: "eos", series: { volumes: [0.9, 1.05] }');
  expect(made.input).not.toContain('OptCell');
  await ingest([join(await unpack(made), 'eos')]);
  const volumeOf = async (name: string) => (await select(name, 'structure { cell { volume } }')).structure.cell.volume;
  expect((await volumeOf('eos/volume-0.900')) / (await volumeOf('si-cell-relax'))).toBeCloseTo(0.9, 10);
  expect((await volumeOf('eos/volume-1.050')) / (await volumeOf('si-cell-relax'))).toBeCloseTo(1.05, 10);
});

test('the values of a series cannot name a path', async () => {
  const made = await next('stale', 'series: { key: "IO.Title", values: ["../../a", "..//../a"] }');
  expect(readdirSync(join(await unpack(made), 'Si2')).sort()).toEqual([
    '1-IO.Title-.._.._a',
    '2-IO.Title-.._.._a',
    'NOTES.txt',
  ]);
});

test.each([
  ['name: "../up"', /Use up to 60 letters/],
  ['options: { settings: [{ key: "IO.Title", value: "a\\nGeneral.NetCharge 1" }] }', /one line/],
  ['options: { settings: [{ key: "Grid.GridCutoff", value: "100 eV" }] }', /takes a number/],
  ['options: { settings: [{ key: "Diag.Kpoints", value: "%endblock" }] }', /without %block/],
  ['options: { settings: [{ key: "io_coordinates", value: "x" }] }', /cannot be set/],
  ['options: { species: [{ ionFile: "../Si.ion" }] }', /cannot name an ion file/],
  ['options: { species: [{ label: "Ge", moment: 1 }] }', /No atom is of the species Ge/],
  ['options: { species: [{ settings: [{ key: "Diag.kT", value: "1" }] }] }', /not a key of a species/],
  ['series: { key: "Diag.kT" }', /exactly one of/],
])('%s is refused', async (args, reason) => {
  expect(await refusal('stale', `structure { nextCalculation(${args}) { notes } }`)).toMatch(reason);
});

test('an unknown key is written, with a note of the nearest', async () => {
  const { input, notes } = await next('stale', 'options: { settings: [{ key: "Spin.SpinPolarized", value: "T" }] }');
  expect(input).toContain('Spin.SpinPolarized T');
  expect(notes).toMatch(/Spin.SpinPolarized is not a key.*The nearest is Spin.SpinPolarised/);
  expect(['GridCutoff', 'SC.SCTolerance'].map((key) => nearestKey(key).name)).toEqual([
    'Grid.GridCutoff',
    'minE.SCTolerance',
  ]);
});

test('no title or label adds a key or a block', () => {
  const text = fc.string({
    unit: fc.constantFrom(...'aB1 \n#!;%"\'/._é('.split(''), '%endblock', 'IO.Iprint'),
    minLength: 1,
    maxLength: 12,
  });
  const pair = Structure.of(
    [
      ['H', [0, 0, 0]],
      ['He', [2, 0, 0]],
    ],
    Cell.orthorhombic(9, 9, 9),
  );
  fc.assert(
    fc.property(text, fc.array(text, { minLength: 2, maxLength: 2 }), (title, labels) => {
      const structure = pair.with({ species: labels.map((label) => new Species({ label, element: 'H' })) });
      const written = writeConquestInput(
        planCalculation(structure, { title: `<${title}>`, species: [{ supportCount: 1 }] }),
      );
      const { entries, blocks } = parseConquestInput(memoryFile('Conquest_input', written), new Diagnostics());
      expect(entries).toHaveLength(14);
      expect(entries[11].value).toBe(`<${title.replace(/\s+/g, ' ')}>`.slice(0, 80).trimEnd());
      expect(blocks[0].rows.map((row) => row.text.split(' ')[2])).toEqual(blocks.slice(1).map(({ name }) => name));
      expect(blocks[1].name).not.toBe(blocks[2].name);
    }),
  );
});

test('the command line writes the same folders', async () => {
  const cwd = scratchFolder();
  const words = 'export mno-forces input --vary Grid.GridCutoff=50,80 --set-species O:Atom.InvSRange=7 --set Diag.kT=';
  const { status, stderr } = conquestdb([...words.split(' '), '--db', location], { cwd });
  expect([status, stderr]).toEqual([0, expect.stringContaining('Add to each folder: Mn_SpinUp.ion')]);
  await extract({ file: join(cwd, 'Mn4O4.tar.gz'), cwd });
  const input = readFileSync(join(cwd, 'Mn4O4/Grid.GridCutoff-80/Conquest_input'), 'utf8');
  expect(input).toMatch(/GridCutoff 80\n[^]*Atom.InvSRange 7\n%endblock\n$/);
  expect(input).not.toContain('Diag.kT');
}, 30_000);

test('a stored block of one row stays a block, and a group follows its atoms', async () => {
  const settings = [
    '%block Later.Block\n7\n%endblock',
    '%block cDFT.AtomGroups\n1 1 0.5 Left\n%endblock\n%block Left\n2\n%endblock',
  ].join('\n');
  await ingest([writeFiles(join(scratchFolder(), 'blocks'), smallRun({ settings }))]);
  const { input } = await next('blocks', '', 'supercell(repeats: [1, 2, 1], order: REPEAT)');
  expect(input).toContain('%block Later.Block\n7\n%endblock');
  expect(input).toMatch(/\n1 2 1 Left\n[^]*%block Left\n3\n4\n%/);
});
