import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseInputLog } from '../../../src/formats/conquest/input-log.js';
import { findBlock, parseConquestInput } from '../../../src/formats/conquest/input.js';
import { parseSpeciesBlock } from '../../../src/formats/conquest/species-block.js';
import { Diagnostics } from '../../../src/formats/diagnostics.js';
import { memoryFile } from '../../../src/formats/input-file.js';

const parse = (content: string | Uint8Array, diagnostics = new Diagnostics()) =>
  parseConquestInput(memoryFile('Conquest_input', content), diagnostics);
const species = (rows: string, count: number | null = null) =>
  parseSpeciesBlock(parse(`IO.Iprint 1\n%block ChemicalSpeciesLabel\n${rows}\n%endblock\n`), count);

describe('Conquest_input', () => {
  test.each([
    ['Grid.GridCutoff 60 # Ha', '60'],
    ['Grid.GridCutoff = 60', '60'],
    ['Grid.GridCutoff:\t1.0d-5;old', '1.0d-5'],
    ['IO.Title MnO, forces and stress ! note', 'MnO, forces and stress'],
    ['IO.Title "run #4"', 'run #4'],
    ["IO.Title Anna's slab", "Anna's slab"],
    ['IO.Coordinates ../shared/si_8.dat', '../shared/si_8.dat'],
    ['AtomMove.WriteExtXYZ', ''],
  ])('%s has the value %j', (line, value) => {
    expect(parse(line).entries).toMatchObject([{ value, line: 1 }]);
  });

  test('comments, separators and line ends change nothing', () => {
    const pair = fc.tuple(fc.stringMatching(/^[A-Z][a-z]{1,6}\.[A-Za-z]{1,8}$/), fc.integer().map(String));
    const gap = fc.constantFrom(' ', '\t', ' = ', ':  ');
    const comment = fc.constantFrom('', ' # a 1', '!b', ' ; c');
    fc.assert(
      fc.property(fc.array(pair, { minLength: 1 }), gap, comment, fc.constantFrom('\n', '\r\n'), (pairs, g, c, end) => {
        const { entries } = parse(pairs.map(([key, value]) => `  ${key}${g}${value}${c}`).join(end));
        expect(entries.map(({ key, value }) => [key, value])).toEqual(pairs);
      }),
    );
  });

  test('a block is found by its folded name, with its rows and keys', () => {
    const input = parse('%BLOCK Mn_Up\nAtom.SpinNeUp 10 # high spin\n\n%EndBlock Mn_Up\nIO.Iprint 1\n');
    expect(findBlock(input, 'mnup')).toMatchObject({
      rows: [{ text: 'Atom.SpinNeUp 10', line: 2 }],
      entries: [{ key: 'Atom.SpinNeUp', value: '10' }],
    });
  });

  test('an unclosed block and a code page are reported', () => {
    const diagnostics = new Diagnostics();
    parse(Buffer.from('IO.Title caf\xe9\n%block Si\n', 'latin1'), diagnostics);
    expect(diagnostics.all).toMatchObject([
      { code: 'UNCLOSED_BLOCK', line: 2 },
      { code: 'UNKNOWN_ENCODING', line: 1 },
    ]);
  });

  test('an empty or binary file is no input', () => {
    expect(() => parse('# nothing\n')).toThrow('has no settings');
    expect(() => parse('IO.Title a\nIO\0\0\0')).toThrow('Conquest_input:2: this is not text');
  });
});

describe('ChemicalSpeciesLabel', () => {
  test('gives index, mass, label and file, up to the number of species', () => {
    expect(species('2, -1.6d1, O_ghost, "pao/O 1.ion"\n1 28.086 Si\n3 12 C', 2)).toMatchObject([
      { index: 2, mass: -16, label: 'O_ghost', ionFile: 'pao/O 1.ion' },
      { index: 1, mass: 28.086, label: 'Si', ionFile: null },
    ]);
  });

  test.each([
    ['1 Si 28.086', ':3: "Si" is not a mass'],
    ['1 28,086 Si', 'decimal comma'],
    ['1 28.086', 'lacks a field'],
    ['0 28.086 Si', 'not a species number'],
    ['1 28 Si\n1 12 C', ':4: species 1 is given twice'],
  ])('rejects %j', (rows, message) => {
    expect(() => species(rows)).toThrow(message);
  });
});

describe('input.log', () => {
  const read = (text: string) => parseInputLog(memoryFile('input.log', text));
  const first = 'fdf-debug              0     # Default value\n';

  test('marks defaults and drops a line that was cut', () => {
    const text = `${first}IO.Iprint      1\nIO.Title       # Default value\nIO.DumpL   T   # Label by itself\nSC.MaxIters   12`;
    expect(read(text)?.entries).toEqual([
      { key: 'IO.Iprint', value: '1', isDefault: false },
      { key: 'IO.Title', value: '', isDefault: true },
      { key: 'IO.DumpL', value: 'T', isDefault: false },
    ]);
  });

  test("is told from the post-processor's and from another program's", () => {
    expect(read(`${first}IO.FractionalAtomicCoords   T\nProcess.Job   dos\n`)?.writer).toBe('POST_PROCESSOR');
    expect(read('This is pdfTeX\nIO.Iprint 1\n')).toBeNull();
  });
});
