import { describe, expect, test } from 'vitest';
import { coordinationNumbers } from '../../src/domain/geometry/bonds.js';
import { Species, Structure } from '../../src/library/structures.js';

const species = [
  new Species({ label: 'Mn_up', element: 'Mn' }),
  new Species({ label: 'O', element: 'O', orbitalCount: 9 }),
  new Species({ label: 'Mn_down', element: 'Mn' }),
  new Species({ label: 'N', element: 'N', orbitalCount: 4 }),
];
const line = Structure.of(['Mn', 'O', 'Mn', 'N'].map((symbol, at) => [symbol, [3 * at, 0, 0]])).with({
  species,
  speciesIndices: Uint16Array.of(0, 1, 2, 3),
});
const labelsOf = (structure: Structure) => [...structure.atoms()].map((atom) => atom.species.label).join(' ');

describe('a replaced species', () => {
  const replaced = (number: number, choice: { element: string; label?: string; mass?: number }) =>
    line.edit([{ replaceSpecies: { species: number, with: choice } }]);

  test('merges with one that is present, under the lower number and with its basis', () => {
    expect(replaced(4, { element: 'O' }).species).toEqual(species.slice(0, 3));
    const merged = replaced(2, { element: 'N' });
    expect(merged.species).toEqual([species[0], species[3], species[2]]);
    expect(labelsOf(merged)).toBe('Mn_up N Mn_down N');
    expect(labelsOf(replaced(1, { element: 'Mn', label: 'Mn_down' }))).toBe('Mn_down O Mn_down N');
  });

  test('stays apart where it is another kind of atom', () => {
    expect(labelsOf(replaced(4, { element: 'O', mass: 18 }))).toBe('Mn_up O Mn_down O_2');
    expect(labelsOf(replaced(4, { element: 'O', label: 'O_top' }))).toBe('Mn_up O Mn_down O_top');
    expect(labelsOf(replaced(1, { element: 'Mn' }))).toBe('Mn_up O Mn_down N');
  });
});

describe('a list of atoms', () => {
  test('keeps its own order', () => {
    expect([...line.atoms({ numbers: [3, 1] })].map(({ number }) => number)).toEqual([3, 1]);
    expect(labelsOf(line.edit([{ reverseAtoms: { numbers: [2, 1, 3] } }]))).toBe('Mn_up Mn_down O N');
  });

  test('has no repeats, unless they change nothing', () => {
    const numbers = [1, 2, 1];
    expect(() => line.edit([{ keep: { numbers } }])).toThrow('Atom 1 is named twice');
    expect(() => line.select({ numbers })).toThrow('Atom 1 is named twice');
    expect(labelsOf(line.edit([{ remove: { numbers } }]))).toBe('Mn_down N');
  });
});

describe('bond cutoffs', () => {
  const counts = (...pairs: [string, string, number][]) => [
    ...coordinationNumbers(line, { cutoffs: pairs.map(([a, b, cutoff]) => ({ elements: [a, b], cutoff })) }),
  ];

  test('take labels, which win over their elements', () => {
    expect(counts(['O', 'Mn_down', 4])).toEqual([0, 1, 1, 0]);
    expect(counts(['Mn_down', 'O', 0], ['Mn', 'O', 4])).toEqual([1, 1, 0, 0]);
    expect(counts(['Mn_up', 'Mn_down', 7])).toEqual([1, 0, 1, 0]);
  });

  test('refuse an unknown name, and two values for one pair', () => {
    expect(() => counts(['Mn_Up2', 'O', 4])).toThrow('nor one of the species Mn_up, O, Mn_down, N');
    expect(() => counts(['Mn_up', 'Mn', 7], ['Mn_down', 'Mn', 5])).toThrow('a cutoff of its own');
  });
});
