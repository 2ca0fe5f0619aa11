import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ELEMENTS } from '../../../src/domain/structure/elements.js';
import { guessElement } from '../../../src/ingest/calculation/elements.js';
import { ionText } from '../../formats/conquest/texts.js';
import { codesOf, example, prepared, read } from './folders.js';

test.each([
  ['MnA_U', 54.94, 'Mn', false],
  ['CO', 12.011, 'C', false],
  ['CO', 58.93, 'Co', false],
  ['Os', 15.999, 'O', false],
  ['hydroge', 1.008, 'H', false],
  ['NpA_U', 237.05, 'Np', false],
  ['D', 2.014, 'H', false],
  ['surface_Au', 197, 'Au', false],
  ['Si', 12.011, 'Si', true],
  ['host', 28.086, 'Si', true],
  ['A', 500, null, true],
])('%s of mass %d is %s', (label, mass, symbol, isDoubtful) => {
  const { element, doubt } = guessElement(label, mass);
  expect([element?.symbol ?? null, doubt !== null]).toEqual([symbol, isDoubtful]);
});

test('any decorated symbol with its own mass is that element', () => {
  const suffix = fc.constantFrom('', '1', '_up', 'A_U', 'a', 'DZP', '-sc');
  fc.assert(
    fc.property(fc.constantFrom(...ELEMENTS.slice(0, 94)), suffix, (element, text) => {
      expect(guessElement(element.symbol + text, element.mass)).toEqual({ element, doubt: null });
    }),
    { numRuns: 500 },
  );
});

test('--species outranks the ion file, which outranks the label, and a clash is reported', () => {
  const files = { ...prepared(['1 12.011 C']), 'C.ion': ionText('Si', 14, 4) };
  const [byIon, given] = [read(files), read(files, { species: new Map([[1, 'ge']]) })];
  expect(byIon.structure()!.species).toMatchObject([
    { element: 'Si', valenceCharge: 4, orbitalCount: 4, maxRadius: 7 },
  ]);
  expect(given.structure()!.formula).toBe('Ge');
  expect([codesOf(byIon), codesOf(given)]).toEqual([['DOUBTFUL_ELEMENT'], ['DOUBTFUL_ELEMENT']]);
});

test('the fourth field names the ion file only with General.PAOFromFiles', () => {
  const count = (keys: string) =>
    read({ ...prepared(['1 28.09 Si pao/a.ion'], keys), 'pao/a.ion': ionText('Si', 14, 4) }).structure()!.species[0]
      .orbitalCount;
  expect([count('General.PAOFromFiles T'), count('')]).toEqual([4, null]);
});

test("multi-site functions are not counted as the ion file's orbitals", () => {
  const run = read({ ...prepared(['1 28.09 Si'], 'Basis.MultisiteSF T'), 'Si.ion': ionText('Si', 14, 4) });
  expect(run.structure()!.species[0].orbitalCount).toBeNull();
});

test('a negative mass is a ghost, which is not in the formula', () => {
  const run = read(prepared(['1 15.999 O', '2 -1.0 O']));
  expect(run.structure()!.species[1]).toMatchObject({ element: 'O', isGhost: true });
  expect([run.structure()!.formula, codesOf(run)]).toEqual(['O', []]);
});

test('a damaged ion file costs only what it held', () => {
  const run = read({ ...example('mno-forces'), 'O.ion': '<preamble>\n' });
  expect(run.structure()!.formula).toBe('Mn4O4');
  expect(run.diagnostics).toMatchObject([{ severity: 'ERROR', file: 'O.ion' }]);
});

test('the log says which species ran, after the input was edited', () => {
  const mno = example('mno-forces');
  const run = read({ ...mno, Conquest_input: mno.Conquest_input.replace('3 15.999 O', '3 32.06 S') });
  expect([run.structure()!.formula, codesOf(run)]).toEqual(['Mn4O4', ['INPUT_EDITED']]);
});

test('a mistyped species number is reported, and leaves the bonds of the rest alone', () => {
  const files = prepared(['1 28.0855 Si', '2 15.999 O']);
  const run = read({ ...files, 'c.dat': files['c.dat']!.replace(' 2 T', ' 9999 T') });
  const structure = run.structure()!;
  expect(run.diagnostics).toMatchObject([
    { code: 'UNKNOWN_ELEMENT', message: expect.stringContaining('of species 9999') },
  ]);
  expect(structure.bondStatistics({ cutoff: 11 })).toMatchObject([{ elements: ['Si', 'X9999'], count: 2, mean: 10 }]);
  expect([...structure.coordinationNumbers({ cutoffs: [{ elements: ['X9999', 'Si'], cutoff: 11 }] })]).toEqual([2, 2]);
  expect(structure.equals(structure)).toBe(true);
  expect(structure.edit([{ remove: { numbers: [2] } }]).bondStatistics()).toEqual([]);
});

test.each([
  ['CrU', 28.086, 14, 'Cr', true],
  ['CrU', 28.086, null, 'Cr', true],
  ['NH', 1, null, 'H', true],
  ['NH', 1, 5, 'N', true],
  ['OS', 1, 6, 'O', true],
  ['OS', null, null, 'Os', true],
  ['Si', 28.086, 14, 'Si', true],
  ['Fe', 28.086, 4, 'Si', true],
  ['Gd', 157.25, 11, 'Gd', false],
  ['H', 1.008, 0.75, 'H', false],
])('%s of mass %s and valence %s is %s', (label, mass, valence, symbol, isDoubtful) => {
  const { element, doubt } = guessElement(label, mass, valence);
  expect([element?.symbol, doubt !== null]).toEqual([symbol, isDoubtful]);
});
