import { expect, it } from 'vitest';
import { planDisplacements } from '../../src/domain/input/displacements.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { testDatabase } from '../support/database.js';
import { inTerahertz, largestGap, phononsOf } from '../support/phonons.js';
import { EXAMPLES } from '../support/scratch.js';
import { COPPER, SALT, withSprings } from './springs.js';

const plan = (structure: Structure, options = {}) => planDisplacements(structure, {}, options, null);
const namesOf = (structure: Structure) => plan(structure).map(({ name }) => name);

it('writes one displacement for each atom of a cubic crystal, and six for an atom without symmetry', () => {
  expect(namesOf(SALT.supercell([2, 2, 2]))).toEqual(['undisplaced', 'atom-01-plus-x', 'atom-05-plus-x']);
  expect(namesOf(COPPER.supercell([2, 2, 3]))).toEqual(['undisplaced', 'atom-01-plus-x-plus-z']);
  const bent = Structure.of(
    [
      ['C', [1, 2, 3]],
      ['O', [2, 3.3, 4.7]],
    ],
    Cell.orthorhombic(20, 20, 20),
  );
  expect(namesOf(bent)).toHaveLength(13);
});

it('writes runs that give the phonons back', () => {
  const frequenciesOf = (repeats: number[]) => {
    const rest = SALT.supercell(repeats);
    const runs = plan(rest).map((member) => withSprings(rest, member.plan().structure));
    return inTerahertz(phononsOf(runs).frequencies([0.1, 0.2, 0.3]));
  };
  expect(largestGap(frequenciesOf([2, 3, 2]), frequenciesOf([2, 2, 2]))).toBeLessThan(1e-6);
});

it('frees fixed atoms, keeps the forces in the log, and makes the grid repeat with the primitive cell', () => {
  const supercell = SALT.supercell([3, 3, 7]);
  const held = supercell.with({ fixed: new Uint8Array(3 * supercell.atomCount).fill(1) });
  const { structure, settings } = plan(held, { gridCutoffHartree: 80 })[1].plan();
  expect(structure.fixed).toBeNull();
  expect(settings.number('IO.AtomOutputThreshold')).toBeGreaterThan(supercell.atomCount);
  const [x, , z] = ['X', 'Y', 'Z'].map((axis) => settings.number(`Grid.PointsAlong${axis}`)!);
  expect([x % 12, z % 28]).toEqual([0, 0]);
  expect(Math.max(24 / x, 56 / z)).toBeLessThan(Math.PI / Math.sqrt(160));
});

it('makes static runs of the supercell of an MD run', async () => {
  const db = await testDatabase([`${EXAMPLES}/si-md-npt`]);
  const next = (args: string) => `structure { nextCalculation(${args}) { folders { input } } }`;
  const { structure } = await db.select('si-md-npt', next('phonons: true'));
  for (const { input } of structure.nextCalculation.folders) expect(input).toMatch(/^AtomMove.TypeOfRun +static$/m);
  expect(structure.nextCalculation.folders.length).toBeGreaterThan(1);
  expect(await db.refusal('si-md-npt', next('displacement: 0.02'))).toMatch(/go with `phonons`/);
});
