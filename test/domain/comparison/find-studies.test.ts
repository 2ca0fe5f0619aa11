import { expect, it } from 'vitest';
import type { ComparedRun } from '../../../src/domain/comparison/compared-run.js';
import { equationOfState } from '../../../src/domain/comparison/equation-of-state.js';
import { magneticOrders } from '../../../src/domain/comparison/magnetic-orders.js';
import { findStudies } from '../../../src/domain/comparison/studies.js';
import type { Structure } from '../../../src/domain/structure/structure.js';
import { diamond, faceCentred, rockSalt, runOf, structureOf } from '../../support/studies.js';

const found = async (runs: ComparedRun[]) =>
  (await findStudies(runs, structureOf)).map(
    ({ kind, parameter, runNames }) => `${parameter ?? kind}: ${runNames.join(' ')}`,
  );

const stressed = (structure: Structure) => structure.with({ stress: [0, 1, 2].map(() => [0, 0, 0]) });
const volumes = [10, 10.2, 10.4, 10.6].map((edge) => runOf(`a${edge}`, stressed(diamond(edge))));
const strains = [0.98, 0.99, 1, 1.01, 1.02].map((each) => runOf(`x${each}`, stressed(diamond().scale([each, 1, 1]))));
const cutoffs = [20, 30, 40].map((each) =>
  runOf(`c${each}`, rockSalt(), -1, { given: { 'Grid.GridCutoff': each, 'IO.Title': each } }),
);

it('tells volumes from strains along one axis, and finds each study of a mixed folder', async () => {
  expect(await found(strains)).toEqual(['STRAINS: x0.98 x0.99 x1 x1.01 x1.02']);
  expect(
    await found([...cutoffs, ...volumes, ...strains.toSpliced(2, 1), runOf('other', faceCentred(7, ['Cu', 0]))]),
  ).toEqual(['VOLUMES: a10 a10.2 a10.4 a10.6', 'STRAINS: x0.98 x0.99 x1.01 x1.02', 'Grid.GridCutoff: c20 c30 c40']);
});

it('finds displacements, but not in atoms that all move', async () => {
  const moved = (name: string, shiftOf: (at: number) => number) =>
    runOf(name, diamond().with({ positions: diamond().positions.map((value, at) => value + shiftOf(at)) }));
  const displaced = [0.02, -0.02].map((size) => moved(`d${size}`, (at) => (at === 0 ? size : 0)));
  expect(await found([...displaced, runOf('perfect', diamond())])).toEqual(['DISPLACEMENTS: d0.02 d-0.02 perfect']);
  expect(await found([1, 2, 3].map((each) => moved(`r${each}`, (at) => 0.05 * Math.sin(each * at))))).toEqual([]);
});

it('keeps apart series in two parameters, and knows which way each converges', async () => {
  const smearings = [0.01, 0.005].map((each) =>
    runOf(`t${each}`, rockSalt(), -1, { given: { 'Grid.GridCutoff': 40, 'Diag.kT': each } }),
  );
  const meshes = [2, 4, 6].map((each) =>
    runOf(`k${each}`, rockSalt(), -1, { kMesh: [each, each, each], given: { 'Diag.MPMeshX': each } }),
  );
  const third = runOf('t0.02', rockSalt(), -1, { given: { 'Grid.GridCutoff': 40, 'Diag.kT': 0.02 } });
  const studies = await findStudies([...cutoffs, ...smearings, third, ...meshes], structureOf);
  expect(studies.map(({ parameter, towardsLowest, runNames }) => [parameter, towardsLowest, runNames.length])).toEqual([
    ['Diag.kT', true, 4],
    ['kMesh', false, 3],
    ['Grid.GridCutoff', false, 3],
  ]);
});

it('finds nothing in polymorphs, in repeats of one run, or in volumes with several cutoffs', async () => {
  const blende = (edge: number) => runOf(`b${edge}`, faceCentred(edge, ['Mg', 0], ['O', 0.25]));
  expect(await found([runOf('r8', rockSalt(8)), runOf('r8.2', rockSalt(8.2)), blende(8.4), blende(8.6)])).toEqual([]);
  expect(await found([1, 2, 3, 4].map((each) => runOf(`same${each}`, stressed(diamond()))))).toEqual([]);
  const mixed = [10, 10.2, 10.4, 10.6].map((edge) =>
    runOf(`a${edge}`, diamond(edge), -1, { given: { 'Grid.GridCutoff': edge } }),
  );
  expect(await found(mixed)).toEqual([]);
});

it('follows a c/a that changes with the volume to the minimum', async () => {
  const cellAt = (x: number) => [8 * x ** 0.25, 8 * x ** 0.25, 8 * x ** 0.5];
  const runs = [0.9, 0.95, 1, 1.05, 1.1].map((x) =>
    runOf(`v${x}`, rockSalt(1).scale(cellAt(x)), (x ** (-2 / 3) - 1.02 ** (-2 / 3)) ** 2),
  );
  expect(await found(runs)).toEqual(['VOLUMES: v0.9 v0.95 v1 v1.05 v1.1']);
  expect(equationOfState(runs).cellLengths).toEqual(cellAt(1.02).map((each) => expect.closeTo(each, 6)));
  const odd = runOf('odd', rockSalt(1).scale([4, 8, 16.1]), 0.0001);
  expect(equationOfState([...runs, odd]).cellLengths).toBeNull();
});

it('finds magnetic orders in different supercells, and ranks them for each formula unit', async () => {
  const magnetic = (name: string, cell: Structure, energy: number, signs: number[]) => {
    const moments = Float64Array.from(cell.atoms(), ({ element }, at) =>
      element === 'O' ? 0.02 : 4.5 * signs[at % signs.length],
    );
    return runOf(name, cell.with({ moments }), energy, {
      spinPolarised: true,
      totalMoment: moments.reduce((a, b) => a + b),
    });
  };
  const oxide = rockSalt(8.4, 'Mn');
  const runs = [
    magnetic('ferro', oxide, -40, [1]),
    magnetic('anti', oxide.supercell([2, 1, 1]).scale(0.99), -80.016, [1, -1]),
    magnetic('ferri', oxide, -40.004, [1, 1, 1, -1]),
    runOf('none', oxide, -39),
  ];
  expect(await found(runs)).toEqual(['MAGNETIC_ORDERS: ferro anti ferri none']);
  expect(await found([runs[0], magnetic('double', oxide.supercell([2, 1, 1]), -80, [1])])).toEqual([]);
  const { states, warnings } = await magneticOrders(runs, structureOf);
  expect(states.map(({ order }) => order)).toEqual([
    'ANTIFERROMAGNETIC',
    'FERRIMAGNETIC',
    'FERROMAGNETIC',
    'NON_MAGNETIC',
  ]);
  expect(states[2]).toMatchObject({
    energyAboveLowest: expect.closeTo(0.002, 12),
    totalMoment: expect.closeTo(4.52, 12),
  });
  expect(warnings).toEqual([]);
});
