import { join } from 'node:path';
import { expect, it } from 'vitest';
import { idOf } from '../../src/resolvers/recipes/recipe.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES } from '../support/scratch.js';

const paths = ['mno-forces', 'water-relax'].map((name) => join(EXAMPLES, name));
const { select, query, refusal } = await testDatabase(paths);
const ofMno = async (selection: string) => (await select('mno-forces', `structure { ${selection} }`)).structure;

it('measures the input of the water run as written, in either unit', async () => {
  const { structure } = await select(
    'water-relax',
    `structure(at: INITIAL) {
    distance(atoms: [1, 3]) atom(number: 1) { neighbours(cutoff: 2, unit: BOHR) { distance image atom { number } } } }`,
  );
  const expected = Math.hypot(0.78, 0.65, 0.05);
  expect(structure.distance).toBeCloseTo(expected, 12);
  expect(structure.atom.neighbours).toEqual([
    { distance: expect.closeTo(expected / 0.52917721067, 12), image: [-1, 0, 0], atom: { number: 3 } },
    { distance: expect.closeTo(Math.hypot(0.82, 0.61) / 0.52917721067, 12), image: [0, 0, 0], atom: { number: 2 } },
  ]);
});

it('gives rock salt six bonds at each atom', async () => {
  const rule = 'cutoffs: [{ elements: ["O", "Mn"], cutoff: 3.3 }]';
  expect(
    await ofMno(
      `coordinationNumbers(${rule}) atom(number: 1) { coordination(${rule}) } bonds(${rule}) { elements count }`,
    ),
  ).toEqual({
    coordinationNumbers: [6, 6, 6, 6, 6, 6, 6, 6],
    atom: { coordination: 6 },
    bonds: [{ elements: ['Mn', 'O'], count: 24 }],
  });
});

it.each([
  ['bondList', 'cutoff: 4.5', 'from { number } to { number } image length'],
  ['atoms', 'where: { elements: ["O"] }', 'number'],
])('pages through %s', async (field, args, selection) => {
  const whole = (await ofMno(`${field}(${args}) { totalCount nodes { ${selection} } }`))[field];
  const seen = [];
  for (let page = { hasNextPage: true, endCursor: null }; page.hasNextPage;) {
    const paging = `first: 3, after: ${JSON.stringify(page.endCursor)}`;
    const part = (
      await ofMno(`${field}(${args}, ${paging}) { nodes { ${selection} } pageInfo { hasNextPage endCursor } }`)
    )[field];
    seen.push(...part.nodes);
    page = part.pageInfo;
  }
  expect(seen).toEqual(whole.nodes);
  expect(seen).toHaveLength(whole.totalCount);
});

it('finds a structure again by its id, and nothing by a made-up one', async () => {
  const { id, steps } = await select('water-relax', 'id steps { structure { id positions } }');
  const byId = async (text: string) =>
    (await query('query ($id: ID!) { structure(id: $id) { id positions } }', { id: text })).structure;
  expect(await byId(steps[1].structure.id)).toEqual(steps[1].structure);
  const run = { operation: 'run', inputs: [], args: id };
  const forged = [
    run,
    { operation: 'structure', inputs: [run], args: 'step/99' },
    { operation: 'structure', inputs: [], args: 7 },
  ];
  for (const text of ['', 'zzzz', ...forged.map(idOf)]) expect(await byId(text)).toBeNull();
});

it('says what is wrong with a question', async () => {
  expect(await refusal('mno-forces', 'structure { atom(number: 1) { neighbours { distance } } }')).toMatch(
    /^BAD_INPUT: Give `k`/,
  );
  expect(await refusal('mno-forces', 'structure { atoms(where: { elements: ["Qq"] }) { totalCount } }')).toMatch(
    /"Qq"/,
  );
});

it('gives the same from a worker, errors included, and ends one that is late', async () => {
  const wide = 'structure { bonds(cutoff: 40) { elements count mean } }';
  const threaded = await testDatabase(paths, { threads: 1 });
  expect(await threaded.select('mno-forces', wide)).toEqual(await select('mno-forces', wide));
  expect(await threaded.refusal('mno-forces', 'structure { bonds(cutoff: 1e5) { count } }')).toMatch(
    /^LIMIT_EXCEEDED: .*too many pairs/,
  );
  const hurried = await testDatabase(paths, { threads: 1, limits: { computeSeconds: 0.001 } });
  expect(await hurried.refusal('mno-forces', wide)).toMatch(/^LIMIT_EXCEEDED: That took more than/);
});
