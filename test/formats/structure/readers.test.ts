import { describe, expect, test } from 'vitest';
import { toUnit } from '../../../src/domain/units.js';
import { structureNotes } from '../../../src/formats/structure/write.js';
import { angstroms, elementsOf, MAGNET, read, rounded, speciesMap, textOf } from './samples.js';

describe('POSCAR', () => {
  const poscar = (title: string, scale: string, rest: string) => `${title}\n${scale}\n1 0 0\n0 2 0\n0 0 4\n${rest}\n`;
  const ROWS = 'Cartesian\n0.0 0.0 0.0\n0.5 0.5 0.5';

  test.each([
    ['3', [1.5, 1.5, 1.5]],
    ['-64', [1, 1, 1]],
    ['2 3 4', [1, 1.5, 2]],
  ])('the scale %s applies to Cartesian positions', (scale, position) => {
    const { structure } = read(poscar('', scale, `Na_pv Cl/0a1b\n1 1\n${ROWS}`));
    expect([rounded(angstroms(structure.atom(2).position)), elementsOf(structure)]).toEqual([position, ['Na', 'Cl']]);
  });

  test.each([
    ['rock salt NaCl', undefined, 'ClNa', ['DOUBTFUL_ELEMENT']],
    ['Ga As', undefined, 'AsGa', ['DOUBTFUL_ELEMENT']],
    ['TiO2', undefined, 'X2', ['UNKNOWN_ELEMENT']],
    ['NaCl', speciesMap('K', 'Br'), 'BrK', []],
  ])('with no line of elements and the title %s', (title, species, formula, said) => {
    const { structure, codes } = read(poscar(title, '4', `1 1\n${ROWS}`), { species });
    expect([structure.formula, codes]).toEqual([formula, said]);
  });

  test('unknown elements are refused by formats that name them', () => {
    expect(() => textOf(read(poscar('', '4', `1 1\n${ROWS}`)).structure, 'XYZ')).toThrow('--species 1=SYMBOL,2=SYMBOL');
  });

  test("a CHGCAR's grid is not taken for velocities", () => {
    expect(
      read(poscar('', '4', 'H\n1\nDirect\n0.0 0.0 0.0\n\n2 2 2\n0.1 0.2 0.3 0.4')).structure.velocities,
    ).toBeNull();
  });

  test('atoms are grouped by element, with their flags, and that is said', () => {
    const mixed = MAGNET.with({ speciesIndices: Uint16Array.of(0, 2, 1, 2) });
    const { structure } = read(textOf(mixed, 'POSCAR'));
    expect([elementsOf(structure), structure.fixed![5]]).toEqual([['Mn', 'Mn', 'O', 'O'], 1]);
    expect(structureNotes(mixed, 'POSCAR').join()).toContain('grouped by element');
  });

  test.each([
    [`Na Cl\n1 2\n${ROWS}`, 'POSCAR:10: the header promises 3 atoms, but the file ends after 2'],
    [`Na\n1\n${ROWS}`, 'POSCAR:10: more positions follow'],
    [`Na Cl\n2\n${ROWS}`, '2 elements, but 1 numbers'],
    ['Na\n1\n0.0 0.0 0.0', 'POSCAR:8: expected Direct or Cartesian'],
    [`Na\n4000000000\n${ROWS}`, 'promises 4000000000 atoms'],
  ])('refuses %j', (rest, message) => expect(() => read(poscar('', '1', rest), {}, 'POSCAR')).toThrow(message));
});

describe('XYZ', () => {
  test('elements by number, name, decorated symbol or isotope', () => {
    const { structure, codes } = read('5\n\n8 0 0 0\nO2 1 0 0\nsilicon 2 0 0\nD 3 0 0\nni 4 0 0\n');
    expect(structure.species.map(({ element }) => element)).toEqual(['O', 'Si', 'H', 'Ni']);
    expect([structure.species[2].mass, codes]).toEqual([expect.closeTo(2.014, 3), ['DOUBTFUL_ELEMENT']]);
  });

  test('a species map settles a doubtful name, and only renumbers one that it agrees with', () => {
    expect(read('1\n\nni 0 0 0\n', { species: speciesMap('N') }).structure.formula).toBe('N');
    const { structure } = read('2\n\nOw 0 0 0\nHw 1 0 0\n', { species: speciesMap('H', 'O') });
    expect([elementsOf(structure), [...structure.speciesIndices]]).toEqual([
      ['O', 'H'],
      [1, 0],
    ]);
  });

  test('a virial is minus the stress times the volume', () => {
    const { stress } = read('1\nLattice="2 0 0 0 2 0 0 0 2" virial="8 0 0 0 16 0 0 0 0"\nH 0 0 0\n').structure;
    expect(toUnit(stress![1][1], 'EV_PER_CUBIC_ANGSTROM')).toBeCloseTo(-2, 12);
  });

  test('a sheet with no third vector is not made a crystal', () => {
    const { structure } = read('2\nLattice="3 0 0 0 3 0 0 0 0" pbc="T T F"\nC 0 0 0\nC 1 1 0\n');
    expect(structure.cell!.periodic).toEqual([true, true, false]);
    expect(() => textOf(structure, 'POSCAR')).toThrow('the open axis c leaves no room');
  });

  test.each([
    ['1\n\nH 0 0 0\nH 1 0 0\n', 'a.xyz:4: expected the end of the file'],
    ['1\n\nH 0,5 0,0 1,5\n', 'decimal comma'],
    ['1\n\nH 0 nan 0\n', 'a.xyz:3: expected the y coordinate'],
    ['1\nLattice="1 0 0"\nH 0 0 0\n', 'a.xyz:2: Lattice has to be 9 numbers'],
    ['1\nProperties=species:S:1:pos:R:3\nH 7 0 0 0\n', 'more columns than Properties'],
    ['', 'the file is empty'],
  ])('refuses %j', (text, message) => expect(() => read(text, {}, 'a.xyz')).toThrow(message));
});

describe('XSF', () => {
  const CELL = 'CRYSTAL\nPRIMVEC\n4 0 0\n0 4 0\n0 0 4\n';

  test('unmarked vectors are forces in Ha/Å, unless they can only be spins', () => {
    const xsf = (vector: string) => read(`${CELL}PRIMCOORD\n1 1\n26 0 0 0 ${vector}\n`);
    expect(toUnit(xsf('0.01 0 0').structure.forces![0], 'EV_PER_ANGSTROM')).toBeCloseTo(0.27211386, 7);
    expect(xsf('0 0 -2.2')).toMatchObject({
      structure: { forces: null, moments: Float64Array.of(-2.2) },
      codes: ['ASSUMED_VECTORS'],
    });
  });

  test('an animation may give its cell once, and ATOMS after PRIMCOORD is no frame', () => {
    const { frames } = read(
      `ANIMSTEPS 2\n${CELL}PRIMCOORD 1\n1 1\nH 0 0 0\nPRIMCOORD 2\n1 1\nH 1 0 0\nATOMS\nH 5 0 0\n`,
    );
    expect(frames.map(({ positions, cell }) => rounded(angstroms([positions[0], cell!.lengths[0]])))).toEqual([
      [0, 4],
      [1, 4],
    ]);
  });

  test.each([
    [`ANIMSTEPS 2\n${CELL}PRIMCOORD 1\n1 1\nH 0 0 0\n`, 'promises 2 frames'],
    [`${CELL}PRIMCOORD\n1 1\nH 0 0 0\nH 1 0 0\n`, 'more atoms follow'],
    ['CRYSTAL\nPRIMCOORD\n1 1\nH 0 0 0\n', 'no PRIMVEC'],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('CASTEP', () => {
  const cell = (atoms: string, more = '') =>
    `%block lattice_abc\nbohr\n6 6 9 ! sides\n90 90 120\n%endblock lattice_abc\n%BLOCK POSITIONS_FRAC\n${atoms}\n%ENDBLOCK POSITIONS_FRAC\n${more}`;

  test('units, fractions, labelled species, spins and constraints', () => {
    const constraints = '%block ionic_constraints\n1 O 1 0 1 0\n2 Fe:a 1 1 1 0\n%endblock ionic_constraints';
    const { structure, codes } = read(
      cell('Fe:a 1/3 2/3 0 SPIN=2 LABEL=x\nFe:b 0 0 .5 spin : -2\nO 0 0 0', constraints),
    );
    expect(rounded(structure.atom(1).position)).toEqual(rounded([0, 2 * Math.sqrt(3), 0]));
    expect(structure.species.map(({ label }) => label)).toEqual(['Fe_a', 'Fe_b', 'O']);
    expect([[...structure.moments!], structure.fixed!.indexOf(1), codes]).toEqual([
      [2, -2, 0],
      7,
      ['CONSTRAINT_LEFT_OUT'],
    ]);
  });

  test.each([
    [cell('Fe 0 0 0 MIXTURE:( 1 0.5)'), 'file:7: this atom has a partial occupancy, 0.5'],
    [cell('Fe 0 0'), 'file:7: expected a coordinate'],
    [cell('Fe 0 0 0').replace('bohr', 'furlong'), 'not a unit of length'],
    [cell('Fe 0 0 0').replace(/%ENDBLOCK.*/, ''), 'ends inside this block'],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('VESTA', () => {
  const IDENTITY = '0 0 0 1 0 0 0 1 0 0 0 1 1\n';
  const phase = (sites: string[], arrows = '', operations = IDENTITY) =>
    `CRYSTAL\nTITLE\nsample\nSYMOP\n${operations}-1 -1 -1 0 0 0 0 0 0 0 0 0\nCELLP\n6 6 6 90 90 90\nSTRUC\n` +
    `${sites.map((site, at) => `${at + 1} ${site} 1a 1\n0 0 0 0\n`).join('')}0 0 0 0 0 0 0\nVECTR\n${arrows}0 0 0 0 0\n`;
  const arrow = (components: string, ...sites: number[]) =>
    `1 ${components}\n${sites.map((site) => `${site} 0 0 0 0\n`).join('')}0 0 0 0 0\n`;
  const SITES = ['Mn a 1 0 0 0', 'Mn b 1 .5 0 0', 'Mn c 1 0 .5 0', 'O d 1 .5 .5 .5'];
  const MAGNETIC = phase(SITES, arrow('0 0 -1 0', 1) + arrow('0 0 1 0', 2));

  test('the lower number takes arrows up or none, and the higher those down', () => {
    const { structure } = read(MAGNETIC, { species: speciesMap('Mn', 'O', 'Mn') });
    expect([...structure.speciesIndices]).toEqual([2, 0, 0, 1]);
  });

  test('with no map, one is made up and reported', () => {
    expect(read(MAGNETIC).messages.join()).toContain('1 = Mn_up (2 atoms), 2 = Mn_down (1 atom), 3 = O (1 atom)');
  });

  test('spins along x are up and down too, and slanted ones are neither', () => {
    const species = speciesMap('Mn', 'Mn', 'O');
    expect([
      ...read(phase(SITES, arrow('-1 0 0', 1) + arrow('1 0 0', 2)), { species }).structure.speciesIndices,
    ]).toEqual([1, 0, 0, 2]);
    expect(() => read(phase(SITES, arrow('0 0 1', 1) + arrow('1 0 0', 2)), { species })).toThrow('not collinear');
  });

  test('a map that lacks an element is completed, with a warning', () => {
    const { structure, codes } = read(MAGNETIC, { species: speciesMap('O') });
    expect([[...structure.speciesIndices], codes.includes('SPECIES_MAP')]).toEqual([[1, 1, 1, 0], true]);
  });

  test('inversion turns a polar arrow, and an axial one only with time reversal', () => {
    const moments = (axial: number, time: number) =>
      rounded(
        read(phase(['Fe a 1 .25 0 0'], arrow(`0 0 2 ${axial}`, 1), `${IDENTITY}0 0 0 -1 0 0 0 -1 0 0 0 -1 ${time}\n`))
          .structure.moments,
      );
    expect([moments(0, 1), moments(1, 1), moments(1, -1)]).toEqual([
      [2, -2],
      [2, 2],
      [2, -2],
    ]);
  });

  test('of several phases the first is read, unless another is chosen', () => {
    const text = phase(SITES) + phase(['Cu a 1 0 0 0']);
    expect(read(text)).toMatchObject({ structure: { atomCount: 4 }, codes: ['SEVERAL_PHASES'] });
    expect(read(text, { phase: 2 })).toMatchObject({ structure: { atomCount: 1 }, codes: [] });
    expect(() => read(text, { phase: 3 })).toThrow('there is no phase 3');
  });

  test('refuses a partial occupancy', () => {
    expect(() => read(phase(['Fe Fe1 0.5 0 0 0']))).toThrow('file:10: the site Fe1 has a partial occupancy, 0.5');
  });
});
