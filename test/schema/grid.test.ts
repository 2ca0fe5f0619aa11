import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { StoredGrid } from '../../src/domain/grid/stored-grid.js';
import { ChunkReader } from '../../src/store/arrays/chunk-reader.js';
import { unpackRecord } from '../../src/store/arrays/record-codec.js';
import { testDatabase } from '../support/database.js';
import { fileOf, gridOf, largestDifference, wave } from '../support/grids.js';
import { copyExample, EXAMPLES, scratchFolder, writeFiles } from '../support/scratch.js';

let next = 0;
const folder = writeFiles(scratchFolder(), {
  'large.cube': await fileOf(
    gridOf(() => next++, { shape: [70, 100, 130] }),
    'CUBE',
  ),
  'wave.cube': await fileOf(gridOf(wave), 'CUBE'),
  'lost.cube': 'a\nb\n0 0.0 0.0 0.0\n1 1.0 0.0 0.0\n1 0.0 1.0 0.0\n4 0.0 0.0 1.0\n1 Inf 3 4\n',
});
const files = ['large', 'wave', 'lost'].map((name) => join(folder, `${name}.cube`));
const db = await testDatabase([join(EXAMPLES, 'mno-afm'), join(EXAMPLES, 'si-bands'), ...files], {
  limits: { listValues: 500_000 },
});
const onSpin = async (selection: string) =>
  (await db.select('mno-afm', `density(spin: DIFFERENCE) { ${selection} }`)).density;

test("a density holds the run's electrons, and its spins add up", async () => {
  const run = await db.select(
    'mno-afm',
    'electronCount { expected difference } total: density { integral unit } up: density(spin: UP) { integral } down: density(spin: DOWN) { integral }',
  );
  expect(run.electronCount).toEqual({ expected: 84, difference: expect.closeTo(0, 3) });
  expect(run.total).toEqual({ integral: expect.closeTo(run.up.integral + run.down.integral, 9), unit: 'e/bohr³' });
  expect(await db.select('si-bands', 'density { id } grids { id } electronCount { integral }')).toEqual({
    density: null,
    grids: [],
    electronCount: null,
  });
});

test('a density of other electrons is reported', async () => {
  const copy = copyExample('mno-afm', join(scratchFolder(), 'charged'));
  const log = join(copy, 'input.log');
  writeFileSync(log, readFileSync(log, 'utf8').replace(/(General.NetCharge\s+)\S+.*/, '$11.0'));
  appendFileSync(join(copy, 'Conquest_input'), '\nGeneral.NetCharge 1.0\n');
  await db.ingest([copy]);
  const { diagnostics } = await db.select('charged', 'diagnostics { message }');
  expect(diagnostics).toContainEqual({ message: expect.stringContaining('84.0001 electrons, but the run has 85') });
});

test('a derived grid has an id, and the atoms of its source', async () => {
  const { mask, sphereIntegral } = await onSpin(
    'mask(keep: [{ atom: 1, radius: 1.1 }]) { id } sphereIntegral(sphere: { atom: 1, radius: 1.1 }, points: 1) { positions values }',
  );
  const { grid } = await db.query('query ($id: ID!) { grid(id: $id) { integral structure { id formula } } }', {
    id: mask.id,
  });
  expect(grid.integral).toBeCloseTo(4.2593, 3);
  // The Fourier series of the grid, integrated over the sphere, gives 4.2481.
  expect(sphereIntegral).toEqual({ positions: [expect.closeTo(1.1, 12)], values: [expect.closeTo(4.2481, 2)] });
  expect(
    await db.query('query ($id: ID!) { structure(id: $id) { formula } grid(id: $id) { name } }', grid.structure),
  ).toEqual({ structure: { formula: 'Mn4O4' }, grid: null });
});

test('grids of two runs combine only on the same points, or by resampling', async () => {
  const {
    grids: [{ id, resample }],
  } = await db.select('wave.cube', 'grids { id resample(shape: [30, 30, 30]) { id } }');
  const subtract = (other: string, more = '') =>
    `combine(operation: SUBTRACT, with: "${other}" ${more}) { absoluteIntegral max }`;
  expect(await db.refusal('mno-afm', `density { ${subtract(id)} }`)).toMatch(/^BAD_INPUT: The grids do not match/);
  expect(await db.refusal('mno-afm', `density { ${subtract('nothing')} }`)).toMatch(/^NOT_FOUND/);
  const { grids } = await db.select('wave.cube', `grids { ${subtract(resample.id, 'resample: true')} }`);
  expect(grids[0].combine.max).toBeLessThan(5e-4);
});

test.each([
  [[1, 0, 0], 4 * 5],
  [[0, 1, 0], 3 * 5],
  [[0, 0, 1], 3 * 4],
] as const)('a slice across %s of 3×4×5 bricks fetches one layer of them', async (hkl, layer) => {
  const context = db.context();
  const [{ json }] = await context.catalogue.datasets((await context.runByName('default', 'large.cube'))!.id, 'grid');
  const chunks = new ChunkReader(db.store.chunks.store);
  const grid = StoredGrid.fromRecord(await unpackRecord(json, chunks));
  expect(await grid.integral()).toBeGreaterThan(0);
  expect(chunks.fetchCount).toBe(0);
  await grid.slice({ hkl, offset: 0.113 });
  expect(chunks.fetchCount).toBe(layer);
});

test('lengths are in Å', async () => {
  const grid = await onSpin(`cell { lengths } slice(hkl: [0, 0, 1], offset: 0.5) { origin u atoms { number at } }
    indicesAt(position: [1, 0, 0]) positionAt(indices: [32, 0, 0]) lineProfile(from: [0, 0, 0], to: [0, 0, 2], points: 3) { positions }
    centred: mask(keep: [{ centre: [2.2225443, 2.2225443, 0], radius: 1 }]) { integral } around: mask(keep: [{ atom: 2, radius: 1 }]) { integral }`);
  const [a, , c] = grid.cell.lengths;
  const given = [
    grid.slice.origin[2],
    grid.slice.u[0],
    grid.indicesAt[0],
    grid.positionAt[0],
    grid.lineProfile.positions[1],
    grid.centred.integral,
  ];
  expect(largestDifference(given, [c / 2, a / 32, 32 / a, a, 1, grid.around.integral])).toBeLessThan(1e-9);
  expect(grid.slice.atoms).toContainEqual({ number: 3, at: [expect.closeTo(16), expect.closeTo(0)] });
});

test('a lost value never becomes a number', async () => {
  expect((await db.select('lost.cube', 'grids { lostCount max valueAt(fractional: [0, 0, 0.5]) }')).grids).toEqual([
    { lostCount: 1, max: 4, valueAt: 3 },
  ]);
  for (const field of [
    'values',
    'integral',
    'valueAt(fractional: [0, 0, 0.1])',
    'planarAverage(axis: C) { values }',
    'slice(hkl: [1, 0, 0]) { values }',
    'isosurface(level: 2) { area }',
  ])
    expect(await db.refusal('lost.cube', `grids { ${field} }`)).toMatch(/^NOT_AVAILABLE: .* lost/);
});

test.each([
  ['values', /LIMIT_EXCEEDED.*`export`/],
  ['slice(hkl: [0, 0, 1], resolution: 100000) { shape }', /`resolution`.*2048/],
  ['slice(hkl: [0, 1]) { shape }', /`hkl`.*three/],
  ['resample(shape: [9000, 9000, 9000]) { id }', /LIMIT_EXCEEDED/],
  ['export(format: CUBE, repeats: [99, 99, 99]) { url }', /LIMIT_EXCEEDED/],
  ['export(format: CUBE, stride: [3, 1, 1]) { url }', /does not divide/],
  ['sphereIntegral(sphere: { centre: [0, 0, 0], radius: 1e6 }) { values }', /LIMIT_EXCEEDED/],
  ['mask(keep: [{ atom: 1, radius: 1 }]) { id }', /no atoms/],
  ['mask(keep: [{ radius: 1 }]) { id }', /either `atom` or `centre`/],
  ['mask(keep: [{ centre: [0, 0, 0], radius: -1 }]) { id }', /above 0/],
])('%s is refused', async (field, cause) =>
  expect(await db.refusal('large.cube', `grids { ${field} }`)).toMatch(cause),
);

test('figures put atoms in their places, and a stack on one scale', async () => {
  const grid = await onSpin(`sliceFigure(hkl: [0, 0, 1], showAtoms: true, cap: 0.2) { spec export { text } }
    sliceStackFigure(hkl: [0, 0, 2], count: 4, resolution: 32) { spec } max planarAverageFigure(axis: C) { export(format: CSV) { text } }`);
  const [map] = JSON.parse(grid.sliceFigure.spec).panels;
  expect(map.markers).toContainEqual({ label: 'Mn2', at: [expect.closeTo(2.2225, 3), expect.closeTo(2.2225, 3)] });
  expect(grid.sliceFigure.export.text).toContain('>Mn2<');
  const { panels } = JSON.parse(grid.sliceStackFigure.spec);
  expect(panels.map(({ title }: any) => title)).toEqual(['Offset 0', 'Offset 0.5', 'Offset 1', 'Offset 1.5']);
  for (const { colour } of panels)
    expect(colour).toMatchObject({
      diverging: true,
      domain: [expect.closeTo(-grid.max, 1), expect.closeTo(grid.max, 1)],
    });
  expect(grid.planarAverageFigure.export.text.trim().split('\n')).toHaveLength(33);
});

test("with workers, no chunk is read on the server's thread", async () => {
  const threaded = await testDatabase([files[0]], { threads: 1 });
  const before = threaded.store.chunks.fetchCount;
  const { grids } = await threaded.select(
    'large.cube',
    'grids { scale(factor: 2) { max structure { id } planarAverage(axis: A) { values } } }',
  );
  expect(grids[0].scale.max).toBe(2 * (70 * 100 * 130 - 1));
  expect(threaded.store.chunks.fetchCount).toBe(before);
});

test('a bounded grid has no values past its faces', async () => {
  const line = (field: string) =>
    `grids { bounded { lineProfile(from: [1, 1, 1], to: [1, 1, 9], points: 2) { ${field} } } }`;
  const { grids } = await db.select('wave.cube', line('valuesOrNull'));
  expect(grids[0].bounded.lineProfile.valuesOrNull).toEqual([expect.any(Number), null]);
  expect(await db.refusal('wave.cube', line('values'))).toMatch(/does not repeat. Ask for `valuesOrNull`/);
  const beyond = 'grids { bounded { sliceFigure(hkl: [0, 0, 1], offset: 2) { spec } } }';
  expect(await db.refusal('wave.cube', beyond)).toContain('nothing to draw');
});
