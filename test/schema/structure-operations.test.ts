import { join } from 'node:path';
import { expect, test } from 'vitest';
import { testDatabase } from '../support/database.js';
import { EXAMPLES } from '../support/scratch.js';

const paths = ['mno-forces', 'water-relax'].map((name) => join(EXAMPLES, name));
const { select, query, refusal } = await testDatabase(paths, { limits: { structureAtoms: 5000 } });
const ofMnO = async (selection: string) => (await select('mno-forces', `structure { ${selection} }`)).structure;

test('a derived structure is found again by its id, and can take in another', async () => {
  const water = (await select('water-relax', 'structure { id positions }')).structure;
  const { edit } = await ofMnO(
    `edit(steps: [{ append: { structure: "${water.id}" } }, { keep: { numbers: [11, 1] } }]) { id }`,
  );
  const { structure } = await query(
    `{ structure(id: "${edit.id}") { formula energy positions speciesNumbers likeness(to: "${edit.id}") { equal } } }`,
  );
  expect(structure).toMatchObject({ formula: 'HMn', energy: null, speciesNumbers: [5, 1], likeness: { equal: true } });
  expect(structure.positions.slice(0, 3)).toEqual(water.positions.slice(6));
});

test('lengths are in the unit given', async () => {
  const found = await ofMnO(`
    scale(volume: 1000, unit: BOHR) { cell { volume(unit: BOHR) } }
    translate(vector: [1, 2, 3]) { atom(number: 1) { position } }
    half: translate(vector: [0.5, 0, 0], fractional: true) { atom(number: 1) { fractional } }
    edit(steps: [{ prepend: { atoms: [{ species: { element: "H" }, position: [1, 1, 1] }] } }]) { atom(number: 1) { position } }`);
  expect(found.scale.cell.volume).toBeCloseTo(1000, 9);
  expect(found.translate.atom.position[2]).toBeCloseTo(3, 9);
  expect(found.half.atom.fractional[0]).toBeCloseTo(0.5, 9);
  expect(found.edit.atom.position[1]).toBeCloseTo(1, 12);
});

test('spin species lower the symmetry only when asked to', async () => {
  const { scale } = await ofMnO(
    `scale(factor: 1) { a: spaceGroup(tolerance: 0.2) { symbol } b: spaceGroup(tolerance: 0.2, bySpecies: true) { symbol } }`,
  );
  expect([scale.a.symbol, scale.b.symbol]).toEqual(['Fm-3m', 'P4/mmm']);
});

test('flat lists agree with the atoms, and a sample keeps every species', async () => {
  const where = 'where: { box: { min: [3, 3, 3], max: [9, 9, 9] } }';
  const { supercell } = await ofMnO(`supercell(repeats: [8, 8, 8]) {
    atoms(${where}) { nodes { number position force moment species { index } } }
    region(${where}) { numbers positions forces moments speciesNumbers momentVectors }
    sample: region(limit: 512) { totalCount count speciesNumbers } }`);
  const column = (of: (atom: any) => unknown) => supercell.atoms.nodes.flatMap(of);
  expect(supercell.atoms.nodes.length).toBeGreaterThan(8);
  expect(supercell.region).toEqual({
    numbers: column((atom) => atom.number),
    positions: column((atom) => atom.position),
    forces: column((atom) => atom.force),
    moments: column((atom) => atom.moment),
    speciesNumbers: column((atom) => atom.species.index),
    momentVectors: null,
  });
  expect(supercell.sample).toMatchObject({ totalCount: 4096, count: 512 });
  expect(supercell.sample.speciesNumbers.filter((number: number) => number === 3).length).toBeCloseTo(256, -1);
});

test("the server's atom limit holds", async () => {
  expect(await refusal('mno-forces', 'structure { supercell(repeats: [9, 9, 9]) { id } }')).toMatch(
    /^LIMIT_EXCEEDED.*5832 atoms/,
  );
});

test('a worker thread makes the same structure', async () => {
  const selection =
    'structure { supercell(repeats: [2, 1, 1]) { primitive { formula forces spaceGroup { number } cell { volume } } } }';
  const threaded = await testDatabase(paths.slice(0, 1), { threads: 1 });
  expect(await threaded.select('mno-forces', selection)).toEqual(await select('mno-forces', selection));
}, 30_000);

test('atoms come in the order of their numbers, on every page', async () => {
  const where = 'where: { numbers: [5, 1, 8] }';
  const page = async (after = '') =>
    (await ofMnO(`atoms(${where}, first: 2 ${after}) { nodes { number } pageInfo { endCursor } }`)).atoms;
  const first = await page();
  const second = await page(`after: "${first.pageInfo.endCursor}"`);
  expect([...first.nodes, ...second.nodes].map(({ number }) => number)).toEqual([5, 1, 8]);
  const { region, atom } = await ofMnO(`region(${where}) { numbers positions } atom(number: 5) { position }`);
  expect([region.numbers, region.positions.slice(0, 3)]).toEqual([[5, 1, 8], atom.position]);
});
