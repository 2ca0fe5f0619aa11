import { expect, test } from 'vitest';
import { generatedGroup } from '../../../src/domain/exchange/operation-group.js';
import { operationsOfSetting, settingsNumbered } from '../../../src/formats/structure/cif/space-groups.js';
import { cif, read } from './samples.js';

const CUBE = '5.64 5.64 5.64 90 90 90';
const HEXAGONAL = '4.456 4.456 5.921 90 90 120';
const MONOCLINIC = '5 6 7 90 100 90';
const SALT = 'Na 0 0 0\nCl .5 .5 .5';
const symmetry = (name: string, operations: string) =>
  `${name && `_symmetry_space_group_name_H-M '${name}'`}\nloop_\n_symmetry_equiv_pos_as_xyz\n${operations.replaceAll(' ', '\n')}`;

test.each([
  ['F m -3 m', 'x,y,z', CUBE, SALT, 'Cl4Na4', 'lists 1 of the 192'],
  ['P 1 21/c 1', 'x,y,z -x,1/2+y,1/2-z', MONOCLINIC, 'S .1 .2 .3', 'S4', 'lists 2 of the 4'],
  ['C 1 2 1', 'x,y,z -x,y,-z', MONOCLINIC, 'S .1 .2 .3', 'S4', 'lists 2 of the 4'],
  ['P 1 21/c 1', 'x,y,z -x,1/2+y,1/2-z -x,-y,-z', MONOCLINIC, 'S .1 .2 .3', 'S4', 'not form a group'],
  ['', '-x,-y,-z', CUBE, 'S .1 .2 .3', 'S2', 'not form a group'],
  ['P 31', 'x,y,z -y,x-y,z+2/3 -x+y,-x,z+1/3', HEXAGONAL, 'S .1 .3 0', 'S3', 'are of group 145'],
  ['P 1', 'x,y,z -x,-y,-z', CUBE, 'S .1 .2 .3', 'S2', 'are of group 2'],
  ['F m -3 m', 'x,y,z', CUBE, 'Cu 0 0 0\nCu .5 .5 0\nCu .5 0 .5', 'Cu3', 'used as listed'],
  ['F d -3 m', 'x,y,z', CUBE, 'Si 0 0 0', 'Si', 'atoms may be missing'],
])('%s with %s is warned of', (name, operations, cell, sites, formula, message) => {
  expect(read(cif(symmetry(name, operations), cell, sites))).toMatchObject({
    structure: { formula },
    codes: ['DOUBTFUL_SYMMETRY'],
    messages: [expect.stringContaining(message)],
  });
});

test.each([
  ['I m -3 m', 'x,y,z', '3 3 3 90 90 90', 'Fe 0 0 0\nFe .5 .5 .5', 'Fe2'],
  ['P -1', 'x,y,z 0.274-x,1/2-y,-z', MONOCLINIC, 'S .3 .1 .3', 'S2'],
  ['P 21/c', 'x,y,z 1/2-x,1/2+y,1/2-z -x,-y,-z 1/2+x,1/2-y,1/2+z', MONOCLINIC, 'S .1 .2 .3', 'S4'],
  ['P 31', 'x,y,z -y,x-y,z+0.333 -x+y,-x,z+0.667', HEXAGONAL, 'S .1 .3 0', 'S3'],
  ['P 31', 'x,y,z 1/2-y,x-y,z+1/3 1/2-x+y,1/2-x,z+2/3', HEXAGONAL, 'S .1 .3 0', 'S3'],
  ['unknown', 'x,y,z -x,-y,-z', CUBE, 'S .1 .2 .3', 'S2'],
])('%s with %s is sound', (name, operations, cell, sites, formula) => {
  expect(read(cif(symmetry(name, operations), cell, sites))).toMatchObject({ structure: { formula }, codes: [] });
});

test.each([
  ['P 1 21/c 1', 'x,y,z -x,1/2+y,1/2-z -x,-y,-z x,1/2-y,z'],
  ['', 'x,y,z x+y,y,z'],
])('%s with the mistyped list %s is refused', (name, operations) => {
  expect(() => read(cif(symmetry(name, operations), MONOCLINIC, 'S .1 .2 .3'))).toThrow('do not form a group');
});

test('each of the 230 groups is closed, and comes back whole when it loses an operation', () => {
  for (let number = 1; number <= 230; number++) {
    const operations = operationsOfSetting(settingsNumbered(number).at(-1)!);
    expect(generatedGroup(operations)).toBe(operations);
    expect(generatedGroup(operations.length > 2 ? operations.slice(0, -1) : operations)).toHaveLength(
      operations.length,
    );
  }
});
