import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ELEMENTS } from '../../../src/domain/structure/elements.js';
import { elementNamed, isMixture } from '../../../src/formats/structure/element-names.js';
import { Diagnostics } from '../../../src/formats/diagnostics.js';
import { MemoryFolder } from '../../../src/ingest/run-folder.js';
import { openStructureFile } from '../../../src/ingest/structure/frames.js';
import { prepared } from '../../ingest/calculation/folders.js';
import { cif, elementsOf, read, speciesMap } from './samples.js';

const P1 = "_symmetry_space_group_name_H-M 'P 1'";
const xyz = (names: string) => `${names.split(' ').length}\n\n${rowsOf(names, 3)}\n`;
const rowsOf = (names: string, step: number) =>
  names
    .split(' ')
    .map((name, at) => `${name} ${at * step} 0 0`)
    .join('\n');
const labelled = (names: string, more = '') => cif(`${P1}\n${more}`, '30 9 9 90 90 90', rowsOf(names, 0.1));
const outcome = (text: string) => {
  const { structure, codes } = read(text);
  return [elementsOf(structure).join(' '), codes.filter((code) => code === 'DOUBTFUL_ELEMENT').length];
};

test.each([
  ['NH NH4 OG HS CM NO', 'N N O H C N', 5],
  ['OS', 'Os', 1],
  ['PB SB', 'Pb Sb', 2],
  ['FE CL SI', 'Fe Cl Si', 0],
  ['N CA CB OS', 'N C C O', 3],
  ['NA CL', 'Na Cl', 1],
  ['Os Sb Pb Ca', 'Os Sb Pb Ca', 0],
  ['St S', 'Sn S', 1],
  ['Wat H2O 1HB OSi', 'O O H O', 4],
])('the names %s of an XYZ file are %s', (names, elements, warnings) => {
  expect(outcome(xyz(names))).toEqual([elements, warnings]);
});

test.each([
  ['Si1 OS1 PB1', '', 'Si O P', 2],
  ['PB1 O1', "_chemical_formula_sum 'O Pb'", 'Pb O', 0],
  ['PB1 OS1', "_chemical_formula_sum 'O P'", 'P O', 0],
  ['CA1 OS1', 'loop_\n_atom_type_symbol\nCa2+\nO', 'Ca O', 0],
  ['St1', "_chemical_formula_sum 'S'", 'S', 0],
  ['OS1 O1', "_chemical_formula_sum 'O Os'", 'Os O', 1],
])('the labels %s of a CIF with %j are %s', (names, more, elements, warnings) => {
  expect(outcome(labelled(names, more))).toEqual([elements, warnings]);
});

test('a column of masses or atomic numbers outranks a guess', () => {
  const frame = (column: string, a: number, b: number) =>
    `2\nProperties=species:S:1:pos:R:3:${column}\nCA 0 0 0 ${a}\nOS 3 0 0 ${b}\n`;
  expect([outcome(frame('masses:R:1', 12.011, 190.2)), outcome(frame('Z:I:1', 20, 8))]).toEqual([
    ['C Os', 0],
    ['Ca O', 0],
  ]);
});

test.each([
  ['Ca OS', 'C O', 1],
  ['OS', 'O', 0],
  ['Ca F', 'Ca F', 0],
])('beside an input with the labels Carbon and OS, %s is %s', async (names, elements, warnings) => {
  const folder = new MemoryFolder({ ...prepared(['1 12.011 Carbon', '2 15.999 OS']), 'a.xyz': xyz(names) });
  const diagnostics = new Diagnostics();
  const [structure] = (await openStructureFile(folder.file('a.xyz')!, folder, {}))!(diagnostics);
  expect([elementsOf(structure).join(' '), diagnostics.all.length, folder.kept.size]).toEqual([elements, warnings, 0]);
});

test('--species gives a name its other reading', () => {
  const { structure } = read(labelled('Si O OS'), { species: speciesMap('Si', 'O', 'Os') });
  expect(elementsOf(structure)).toEqual(['Si', 'O', 'Os']);
});

test('a symbol in any case is its own element, or is called a guess', () => {
  const spelling = fc.constantFrom<(symbol: string) => string>(
    (symbol) => symbol,
    (symbol) => `${symbol.toUpperCase()}2`,
    (symbol) => symbol.toLowerCase(),
  );
  fc.assert(
    fc.property(fc.constantFrom(...ELEMENTS), spelling, (element, spell) => {
      const named = elementNamed(spell(element.symbol));
      expect(named.element === element || named.isGuess).toBe(true);
    }),
    { numRuns: 1000, seed: 1 },
  );
});

test('shares of elements are told from decorated symbols', () => {
  const mixed = ['0.8Nb + 0.2Zr', 'Nb,Zr', 'Si1/Al1', 'Fe0.5Ni0.5', '(Mg,Fe)', 'Fe2+/Mg2+', '0.9Fe', 'MG/FE'];
  const plain = [
    'Fe2+',
    'Fe2.5+',
    'Fe0.5+',
    'Fe2+/Fe3+',
    'Cl/0a1b',
    'Na_pv/6a2f',
    'H.75',
    'H0.75',
    'O1.1',
    'C.ar',
    'C.3',
    'NH4+',
  ];
  expect([mixed.filter((name) => !isMixture(name)), plain.filter(isMixture)]).toEqual([[], []]);
});
