import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { UserError } from '../../../src/domain/errors.js';
import { determinant } from '../../../src/domain/math/matrix.js';
import { Cell } from '../../../src/domain/structure/cell.js';
import { Structure } from '../../../src/domain/structure/structure.js';
import { memoryFile } from '../../../src/formats/input-file.js';
import { STRUCTURE_FORMATS, type Feature } from '../../../src/formats/structure/codec.js';
import { codecOf, formatCalled, formatOfFile, formatOfName } from '../../../src/formats/structure/registry.js';
import { RowWriter } from '../../../src/formats/structure/rows.js';
import { structureNotes, writeStructure } from '../../../src/formats/structure/write.js';
import { atomList, between, cellVectors } from '../../support/arbitraries.js';
import { elementsOf, fractionsOf, MAGNET, read, rounded, speciesMap, textOf } from './samples.js';

const gap = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  a.length === b.length ? Math.max(...Array.from(a, (value, at) => Math.abs(value - b[at]))) : Infinity;

const positionsOf = ({ positions }: Structure) => [...positions];
const placementOf = ({ positions, cell }: Structure) => [...cell!.vectors.flat(), ...positions];

/** What a rotation keeps and a mirror does not. */
function shapeOf(structure: Structure) {
  const { lengths, angles, vectors } = structure.cell!;
  return [...lengths, ...angles, ...fractionsOf(structure).map((value) => value * Math.sign(determinant(vectors)))];
}

/** What shows a feature, and the words that report its loss. */
const FEATURES: Partial<Record<Feature, [(structure: Structure) => unknown, string]>> = {
  cell: [({ cell }) => rounded(cell && cell.vectors), 'the cell'],
  constraints: [({ fixed }) => fixed, 'the constraints'],
  forces: [({ forces }) => rounded(forces), 'the forces'],
  moments: [({ moments }) => rounded(moments), 'the spin moments'],
  velocities: [({ velocities }) => rounded(velocities), 'the velocities'],
  electrons: [({ electrons }) => rounded(electrons), 'charges'],
  energy: [({ energy }) => rounded([energy ?? 0]), 'the energy'],
  stress: [({ stress }) => rounded(stress, 10), 'the stress'],
};

describe.each(STRUCTURE_FORMATS)('%s', (format) => {
  const codec = codecOf(format);
  const mapFor = ({ species }: Structure) =>
    format === 'CONQUEST' ? speciesMap(...species.map(({ element }) => element!)) : undefined;

  test('is known by its content under a misleading name, and by its extension', () => {
    expect(formatOfFile(memoryFile(format === 'CIF' ? 'a.xsf' : 'a.cif', textOf(MAGNET, format)))).toBe(format);
    expect(formatOfName(`POSCAR${codec.extensions[0].toUpperCase()}`)).toBe(format);
    expect(formatCalled(format.toLowerCase())).toBe(format);
  });

  test('gives back the atoms of any cell, unmirrored', () => {
    fc.assert(
      fc.property(atomList, cellVectors, (atoms, vectors) => {
        const given = Structure.of(
          atoms.toSorted(([a], [b]) => a.localeCompare(b)),
          new Cell(vectors),
        );
        const sent = format === 'CONQUEST' ? given.wrapped() : given;
        const { structure } = read(textOf(sent, format), { species: mapFor(sent) });
        expect(elementsOf(structure)).toEqual(elementsOf(sent));
        const shown = format === 'CIF' || format === 'VESTA' ? shapeOf : format === 'XYZ' ? positionsOf : placementOf;
        expect(gap(shown(structure), shown(sent))).toBeLessThan(1e-8);
      }),
      { numRuns: 40 },
    );
  });

  test('keeps each feature or reports its loss, never both', () => {
    const { structure } = read(textOf(MAGNET, format), { species: mapFor(MAGNET) });
    const lost = structureNotes(MAGNET, format)
      .filter((note) => /cannot hold|leaves out/.test(note))
      .join();
    for (const [feature, [show, words]] of Object.entries(FEATURES)) {
      const isKept = JSON.stringify(show(structure)) === JSON.stringify(show(MAGNET));
      expect([feature, isKept]).toEqual([feature, !lost.includes(words)]);
    }
  });

  test('reads alike with a byte-order mark, Windows line ends, tabs or in UTF-16', () => {
    const text = textOf(MAGNET, format);
    const clean = read(text).structure.toRecord();
    const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
    for (const variant of [windows, Buffer.from(windows, 'utf16le'), text.replace(/ {2,}/g, '\t'), text.trimEnd()]) {
      expect(read(variant).structure.toRecord()).toEqual(clean);
    }
  });

  test('a damaged file is refused plainly, or gives numbers', () => {
    const text = textOf(MAGNET, format, { vectors: 'SPINS' });
    const junk = fc.constantFrom('', '\n', '-', '9e99', '99999999999', 'x', '"', ';', '0', '*****', '\0');
    fc.assert(
      fc.property(fc.nat(text.length), fc.nat(40), junk, (at, length, inserted) => {
        let outcome: boolean;
        try {
          const { structure, codes } = read(text.slice(0, at) + inserted + text.slice(at + length), { format });
          outcome =
            codes.includes('LOST_VALUE') ||
            ![structure.forces, structure.moments].some((values) => values?.includes(NaN));
        } catch (error) {
          outcome = error instanceof UserError && error.code === 'BAD_FILE';
        }
        expect(outcome).toBe(true);
      }),
      { numRuns: 200 },
    );
  });

  test('a molecule gets no cell', () => {
    const molecule = MAGNET.with({ cell: null });
    const outcome = () => {
      try {
        return read(textOf(molecule, format)).structure.cell;
      } catch (error) {
        return /needs a cell/.test((error as Error).message) && 'refused';
      }
    };
    expect(outcome()).toEqual(codec.needsCell ? 'refused' : null);
  });

  test('a ghost never passes for an atom', () => {
    const haunted = MAGNET.with({ species: MAGNET.species.with(0, MAGNET.species[0].with({ isGhost: true })) });
    expect(read(textOf(haunted, format)).structure.atomCount).toBe(format === 'CONQUEST' ? 4 : 3);
    expect(structureNotes(haunted, format).join()).toContain('ghost');
  });
});

test.each(['XSF', 'VESTA'] as const)('%s carries forces, spins and slanted spins as vectors', (format) => {
  const back = (structure: Structure, vectors: 'FORCES' | 'SPINS') =>
    read(textOf(structure, format, { vectors })).structure;
  expect(rounded(back(MAGNET, 'FORCES').forces)).toEqual(rounded(MAGNET.forces));
  expect(rounded(back(MAGNET, 'SPINS').moments)).toEqual(rounded(MAGNET.moments));
  const slanted = back(MAGNET.with({ moments: null, momentVectors: MAGNET.positions }), 'SPINS');
  expect([rounded(slanted.momentVectors), slanted.moments]).toEqual([rounded(MAGNET.positions), null]);
  expect(() => back(MAGNET.with({ forces: null }), 'FORCES')).toThrow('has no forces');
});

test('extended XYZ keeps species, masses, open axes and a stress that is only a diagonal', () => {
  const stress = MAGNET.stress!.map((row, i) => row.map((value, j) => (i === j ? value : null)));
  const slab = MAGNET.with({ cell: new Cell(MAGNET.cell!.vectors, [true, false, true]), stress });
  const { structure } = read(textOf(slab, 'EXTXYZ'));
  expect(structure.species.map(({ label, mass }) => [label, mass])).toEqual(
    slab.species.map(({ label, mass }) => [label, mass]),
  );
  expect(structure.cell!.periodic).toEqual([true, false, true]);
  expect(structure.stress![1]).toEqual([null, expect.closeTo(4e-4, 12), null]);
  expect(structureNotes(slab, 'EXTXYZ')).toEqual([expect.stringContaining('stress_diagonal')]);
});

test('a CONQUEST file is written in the unit and form asked for', () => {
  const form = { unit: 'ANGSTROM', fractional: false } as const;
  const text = textOf(MAGNET, 'CONQUEST', form);
  expect(text.split('\n')[5].trim().split(/\s+/)).toEqual([
    '2.116708842680',
    '2.381297448015',
    '2.645886053350',
    '2',
    'T',
    'T',
    'T',
  ]);
  expect(rounded(read(text, form).structure.positions)).toEqual(rounded(MAGNET.wrapped().positions));
  expect(structureNotes(MAGNET, 'CONQUEST', form).join(' ')).toMatch(
    /General.DistanceUnits A and IO.FractionalAtomicCoords F.*not orthorhombic/,
  );
  expect(() => textOf(MAGNET, 'CIF', form)).toThrow('Only a CONQUEST file');
});

test('a large structure comes in small pieces', () => {
  const sizes = [...writeStructure(MAGNET.supercell([10, 10, 10]), 'EXTXYZ')].map(({ length }) => length);
  expect(sizes.length).toBeGreaterThan(10);
  expect(Math.max(...sizes)).toBeLessThan(70_000);
});

test('numbers are written as toFixed writes them, to the last digit', () => {
  const values = fc.oneof(
    between(-2000, 2000),
    between(-1e-6, 1e-6),
    fc.constantFrom(0.9999999999999996, -9.99999999999999, -0),
  );
  fc.assert(
    fc.property(values, fc.constantFrom(8, 12, 14), (value, decimals) => {
      const text = new RowWriter().number(value, decimals).take().toString();
      expect(text).toMatch(new RegExp(`^ +(?!-0\\.0*$)-?\\d+\\.\\d{${decimals}}$`));
      expect(Math.abs(Number(text) - Number(value.toFixed(decimals)))).toBeLessThan(
        1.5 * 10 ** -decimals + 3e-16 * Math.abs(value),
      );
    }),
  );
});
