import fc from 'fast-check';
import { expect, it } from 'vitest';
import { elasticConstants } from '../../../src/domain/elasticity/elastic-constants.js';
import { planSeries } from '../../../src/domain/input/series.js';
import { apply, applyToAll, IDENTITY, multiply, type Matrix } from '../../../src/domain/math/matrix.js';
import { norm } from '../../../src/domain/math/vector.js';
import { Cell } from '../../../src/domain/structure/cell.js';
import { Structure } from '../../../src/domain/structure/structure.js';
import { loadMoyo } from '../../../src/formats/structure/moyo.js';
import { faceCentred, runOf, structureOf } from '../../support/studies.js';
import { codesOf } from '../comparison/runs.js';

const finder = loadMoyo();
const [EDGE, SPRING] = [8, 0.01];
const BOND = EDGE / Math.SQRT2;
const FCC = faceCentred(EDGE, ['Cu', 0]);
const STEPS = [-1, 0, 1].flatMap((i) => [-1, 0, 1].flatMap((j) => [-1, 0, 1].map((k) => [i, j, k] as const)));

/** Springs between nearest neighbours. In fcc they give C11 = 2k/a and C12 = C44 = k/a. */
function withSpringStress(structure: Structure) {
  const { vectors, volume } = structure.cell!;
  const stress = [0, 1, 2].map(() => [0, 0, 0]);
  for (const from of structure.atoms()) {
    for (const to of structure.atoms()) {
      for (const step of STEPS) {
        const bond = apply(step, vectors).map((each, axis) => each + to.position[axis] - from.position[axis]);
        const length = norm(bond as never);
        if (length === 0 || length > 1.2 * BOND) continue;
        for (const i of [0, 1, 2])
          for (const j of [0, 1, 2]) stress[i][j] += (SPRING * (1 - BOND / length) * bond[i] * bond[j]) / (2 * volume);
      }
    }
  }
  return structure.with({ stress });
}

const written = (structure: Structure, strainAxes?: number[]) =>
  planSeries(structure, { strains: [0.001, 0.002], strainAxes }).map((member) => {
    const plan = member.plan();
    const given = Object.fromEntries(plan.settings.lines.map(({ key, value }) => [key, value]));
    return runOf(member.name, withSpringStress(plan.structure), -1, { given });
  });

const valuesOf = ({ constants }: Awaited<ReturnType<typeof elasticConstants>>, unit = SPRING / EDGE) =>
  Object.fromEntries(constants.map(({ name, value }) => [name, value && Number((value / unit).toFixed(3))]));

it('finds the constants of springs from the strains that it wrote, and leaves the shear open', async () => {
  const result = await elasticConstants(written(FCC), structureOf, { finder });
  expect(valuesOf(result)).toEqual({ C11: 2, C12: 1, C44: null });
  expect(result.constants[0].equals).toEqual(['C22', 'C33']);
  expect(result.bulkModulus!.value / (SPRING / EDGE)).toBeCloseTo(4 / 3, 4);
  expect(result).toMatchObject({ crystalSystem: 'cubic', isRotated: false, polycrystal: null, warnings: [] });
});

it('gets all three of a cubic crystal from the cell that is turned by 45°, with no unstrained run', async () => {
  const turned = FCC.transform([
    [1, 1, 0],
    [-1, 1, 0],
    [0, 0, 1],
  ]);
  const result = await elasticConstants(written(turned, [0]).slice(1).reverse(), structureOf, { finder });
  expect(valuesOf(result)).toEqual({ C11: 2, C12: 1, C44: 1 });
  expect(result.isRotated).toBe(true);
  // Voigt's shear modulus is 4/5 and Reuss's 5/7.
  expect(result.polycrystal!.shearModulus / (SPRING / EDGE)).toBeCloseTo((4 / 5 + 5 / 7) / 2, 3);
});

it('takes out the turn of a sheared cell', async () => {
  const runs = [-0.001, 0.001].map((shear) => {
    const sheared = FCC.strain([
      [0, shear, 0],
      [shear, 0, 0],
      [0, 0, 0],
    ]);
    return runOf(String(shear), withSpringStress(sheared.aligned()));
  });
  const result = await elasticConstants(runs, structureOf, { finder });
  expect(valuesOf(result)).toEqual({ C11: null, C12: null, C44: 1 });
});

it('gets only the bulk modulus from volumes, and only a column without symmetry', async () => {
  const volumes = [0.999, 1, 1.001].map((factor) => runOf(String(factor), withSpringStress(FCC.scale(factor))));
  const result = await elasticConstants(volumes, structureOf, { finder });
  expect(valuesOf(result)).toEqual({ C11: null, C12: null, C44: null });
  expect(result.bulkModulus!.value / (SPRING / EDGE)).toBeCloseTo(4 / 3, 4);
  expect(valuesOf(await elasticConstants(written(FCC, [0]), structureOf))).toMatchObject({ C11: 2, C13: 1, C22: null });
});

const VOIGT = [
  [0, 5, 4],
  [5, 1, 3],
  [4, 3, 2],
];

/** A run whose stress is `stiffness` times the strain. */
function linear(crystal: Structure, stiffness: number[][], strain: number[], noise = () => 0) {
  const six = stiffness.map((row) => row.reduce((sum, each, at) => sum + each * strain[at], noise()));
  const tensor = VOIGT.map((row) => row.map((at) => strain[at] / (at < 3 ? 1 : 2)));
  return runOf(strain.join(), crystal.strain(tensor).with({ stress: VOIGT.map((row) => row.map((at) => six[at])) }));
}

const along = (components: number[], sizes = [-0.01, 0.01]) =>
  components.flatMap((component) => sizes.map((size) => [0, 1, 2, 3, 4, 5].map((at) => (at === component ? size : 0))));

it('works out C66 of a hexagonal crystal from normal strains', async () => {
  const [a, c] = [6, 9.5];
  const sites = [
    [0, 0, 0],
    [0.5, 0.5, 0],
    [0.5, 1 / 6, 0.5],
    [0, 2 / 3, 0.5],
  ] as const;
  const cell = Cell.orthorhombic(a, a * Math.sqrt(3), c);
  const crystal = Structure.of(
    sites.map((site) => ['Mg', cell.toCartesian(site)]),
    cell,
  );
  const normal = [
    [60, 26, 21],
    [26, 60, 21],
    [21, 21, 62],
  ];
  const stiffness = [0, 1, 2, 3, 4, 5].map((i) => [0, 1, 2, 3, 4, 5].map((j) => 1e-5 * (normal[i]?.[j] ?? 0)));
  const runs = along([0, 2]).map((strain) => linear(crystal, stiffness, strain));
  const result = await elasticConstants(runs, structureOf, { finder });
  expect(valuesOf(result, 1e-5)).toEqual({ C11: 60, C12: 26, C13: 21, C33: 62, C44: null, C66: 17 });
});

it('recovers any 21 constants from six strains', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 36, maxLength: 36 }), async (numbers) => {
      const six = [0, 1, 2, 3, 4, 5];
      const stiffness = six.map((i) => six.map((j) => numbers[6 * Math.min(i, j) + Math.max(i, j)]));
      const { matrix } = await elasticConstants(
        along(six).map((strain) => linear(FCC, stiffness, strain)),
        structureOf,
      );
      expect(matrix).toEqual(stiffness.map((row) => row.map((each) => expect.closeTo(each, 8))));
    }),
    { numRuns: 10 },
  );
});

it('finds the cube of a crystal in any orientation', async () => {
  const [cos, sin] = [Math.cos(0.4), Math.sin(0.4)];
  const turn: Matrix = multiply(
    [[cos, sin, 0], [-sin, cos, 0], IDENTITY[2]],
    [IDENTITY[0], [0, cos, sin], [0, -sin, cos]],
  );
  const crystal = FCC.with({
    cell: new Cell(multiply(FCC.cell!.vectors, turn)),
    positions: applyToAll(FCC.positions, turn),
  });
  const runs = [-0.001, 0, 0.001].map((size) =>
    runOf(
      String(size),
      withSpringStress(
        crystal.strain([
          [size, 0, 0],
          [0, 0, 0],
          [0, 0, 0],
        ]),
      ),
    ),
  );
  expect(valuesOf(await elasticConstants(runs, structureOf, { finder }))).toEqual({ C11: 2, C12: 1, C44: 1 });
});

it('gives errors as large as the scatter of noisy fits', async () => {
  const draws = fc.sample(fc.noBias(fc.integer({ min: -1000, max: 1000 })), { numRuns: 4800, seed: 3 });
  const stiffness = [0, 1, 2, 3, 4, 5].map((i) => [0, 1, 2, 3, 4, 5].map((j) => (i === j ? 1 : 0)));
  const fits = [];
  while (draws.length > 0) {
    const runs = along([0], [-0.02, -0.01, 0.01, 0.02]).map((each) =>
      linear(FCC, stiffness, each, () => 1e-7 * draws.pop()!),
    );
    fits.push((await elasticConstants(runs, structureOf)).constants[0]);
  }
  const scatter = Math.hypot(...fits.map(({ value }) => value! - 1));
  expect(Math.abs(Math.hypot(...fits.map(({ standardError }) => standardError!)) / scatter - 1)).toBeLessThan(0.15);
});

it('warns of stress, forces and a grid that jumps, and refuses what is no strain', async () => {
  const runs = [0.99, 1, 1.02].map((factor) =>
    runOf(String(factor), withSpringStress(FCC.scale(0.93).scale([factor, 1, 1])), -1, { maxForce: 0.01 }),
  );
  const { warnings } = await elasticConstants(runs, structureOf, { finder });
  expect(codesOf(warnings)).toEqual(['STRESSED', 'ATOMS_NOT_RELAXED', 'DIFFERENT_GRID']);
  await expect(elasticConstants([runs[0], runs[0]], structureOf)).rejects.toThrow('different strains');
  const far = runOf('far', withSpringStress(FCC.scale(1.2)));
  await expect(elasticConstants([...runs, far], structureOf)).rejects.toThrow('far is more than 10%');
});

it('writes one grid and one mesh for all strains, and no relaxation of the cell', () => {
  const settings = Object.entries({ 'AtomMove.OptCell': 'T', 'Diag.dk': '0.2' }).map(([key, value]) => ({
    key,
    value,
  }));
  const members = planSeries(FCC.scale(0.98), { strains: [0.02, -0.02], strainAxes: [2] }, { settings });
  expect(members.map(({ name }) => name)).toEqual(['unstrained', 'z-0.02', 'z+0.02']);
  const [first, , last] = members.map((member) => member.plan());
  expect(last.structure.cell!.lengths).toEqual([7.84, 7.84, 7.84 * 1.02].map((each) => expect.closeTo(each, 12)));
  expect(last.settings.lines).toEqual(first.settings.lines);
  const keys = ['Grid.PointsAlongZ', 'Diag.MPMeshZ', 'Diag.dk', 'AtomMove.OptCell', 'AtomMove.FullStress'];
  expect(keys.map((key) => last.settings.text(key))).toEqual(['36', '5', null, null, 'T']);
  expect(() => planSeries(FCC, { strains: [1] })).toThrow('0.01 stretches');
});
