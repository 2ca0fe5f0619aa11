import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { memorySink } from '../../src/domain/arrays/array-source.js';
import { brickValues } from '../../src/domain/grid/bricks.js';
import type { Shape } from '../../src/domain/grid/geometry.js';
import { wholeBox } from '../../src/domain/grid/values.js';
import { parseLog } from '../../src/formats/conquest/log/parse.js';
import { lastXsfFrames } from '../../src/formats/conquest/trajectory.js';
import { Diagnostics } from '../../src/formats/diagnostics.js';
import { diskFile } from '../../src/formats/disk-file.js';
import { mdFrames } from '../../src/formats/dynamics/md-frames.js';
import { parseBlockMap } from '../../src/formats/grid/block-map.js';
import { RawDensity } from '../../src/formats/grid/raw-density.js';
import { memoryFile } from '../../src/formats/input-file.js';
import { Scanner } from '../../src/formats/text/scanner.js';
import { bricksOf } from '../../src/ingest/grid/raw.js';
import { HelperThread } from '../../src/parallel/helper-thread.js';
import { useThreads } from '../../src/parallel/use-threads.js';
import { scratchFolder, writeFiles } from '../support/scratch.js';
import { BANNER } from './conquest/texts.js';

const range = (length: number) => Array.from({ length }, (_, at) => at);
const columns = (width: number, ...values: (number | string)[]) =>
  values.map((value) => (String(value).length > width ? '*'.repeat(width) : String(value).padStart(width))).join('');
const formatE = (digits: number, highest: number) =>
  fc
    .tuple(
      fc.constantFrom('', '-'),
      fc.integer({ min: 0, max: 10 ** digits - 1 }),
      fc.integer({ min: -99, max: highest }),
    )
    .map(([sign, mantissa, power]) => {
      const exponent = `${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}`;
      return `${sign}0.${String(mantissa).padStart(digits, '0')}E${exponent}`;
    });
const lineEnds = fc.constantFrom('\n', '\r\n');

describe('a raw density', () => {
  const inMemory = (name: string, text: string) => memoryFile(name, text);
  const onDisk = (name: string, text: string) =>
    diskFile(join(writeFiles(scratchFolder(), { [name]: text }), name), name);
  afterEach(() => useThreads(1));

  /** Blocks are dealt out to three processes, last first. `word` spells the value at an index of the grid. */
  async function assembled(
    counts: Shape,
    inBlock: Shape,
    word: (index: number) => string,
    end: string,
    most: number,
    fileOf = inMemory,
  ) {
    const shape = counts.map((count, axis) => count * inBlock[axis]);
    const all = range(counts[0] * counts[1] * counts[2]).toReversed();
    const processes = range(3).map((process) => Int32Array.from(all.filter((block) => block % 3 === process)));
    const blockText = (block: number) =>
      range(inBlock[0] * inBlock[1] * inBlock[2]).map((at) => {
        const x = Math.floor(block / counts[1] / counts[2]) * inBlock[0] + (at % inBlock[0]);
        const y = (Math.floor(block / counts[2]) % counts[1]) * inBlock[1] + (Math.floor(at / inBlock[0]) % inBlock[1]);
        const z = (block % counts[2]) * inBlock[2] + Math.floor(at / inBlock[0] / inBlock[1]);
        return word((x * shape[1] + y) * shape[2] + z).padStart(13) + end;
      });
    const files = processes.map((blocks, at) => fileOf(`chden.00${at + 1}`, [...blocks].flatMap(blockText).join('')));
    const diagnostics = new Diagnostics();
    const density = new RawDensity(files, { file: 'map', counts, processes }, inBlock, diagnostics);
    const bricks = await bricksOf(density, memorySink, most);
    const values = await brickValues(bricks, density.shape).read(wholeBox(density.shape));
    return { values, summary: bricks.summary, faults: diagnostics.all };
  }

  test('has every value at its point, however little is held at once', async () => {
    const word = fc.oneof(formatE(6, 20), fc.constantFrom('0.123456    ', '12.3456    ', '0.330041-101'));
    const side = fc.integer({ min: 1, max: 5 });
    const counts = fc.tuple(
      fc.integer({ min: 1, max: 18 }),
      fc.integer({ min: 1, max: 18 }),
      fc.integer({ min: 1, max: 2 }),
    );
    const words = fc.array(word, { minLength: 11, maxLength: 11 });
    await fc.assert(
      fc.asyncProperty(
        counts,
        fc.tuple(side, side, side),
        words,
        lineEnds,
        fc.constantFrom(1, 9000, 1e6),
        async (count, inBlock, some, end, most) => {
          const spell = (index: number) => (index % 2 ? `${index}.` : some[index % 11]);
          const { values, summary } = await assembled(count, inBlock, spell, end, most);
          const expected = values.map((_, index) => Number(spell(index).replace(/(?<=\d)-/, 'e-')));
          expect(values.findIndex((value, at) => !Object.is(value, expected[at]))).toBe(-1);
          expect(summary.max).toBe(expected.reduce((a, b) => Math.max(a, b)));
        },
      ),
      { numRuns: 25 },
    );
  });

  test('tells once of a lost value that lies in a later part', async () => {
    const spell = (index: number) => (index === 1000 ? '*'.repeat(13) : `${index}.`);
    const { values, faults, summary } = await assembled([25, 2, 1], [4, 4, 4], spell, '\n', 1);
    expect(values).toEqual(Float64Array.from(range(3200)).with(1000, NaN));
    expect([faults.map(({ code }) => code), summary.lostCount]).toEqual([['LOST_VALUE'], 1]);
  });

  test('is the same from a disk on several threads, with its faults', async () => {
    useThreads(2);
    const given = vi.spyOn(HelperThread.prototype, 'do');
    const read = (word: string) =>
      assembled([25, 9, 3], [4, 4, 4], (index) => (index === 30_000 ? word : `${index}.`), '\n', 9000, onDisk);
    do {
      const { values, faults } = await read('*'.repeat(13));
      expect(values.findIndex((value, at) => !Object.is(value, at === 30_000 ? NaN : at))).toBe(-1);
      expect(faults.map(({ code }) => code)).toEqual(['LOST_VALUE']);
    } while (given.mock.calls.length < 10);
    await expect(read('0.12x')).rejects.toThrow(/chden\.00\d.*found "0.12x"/);
  });

  test("has the same map, or the same fault, in CONQUEST's columns as in any others", () => {
    const outcome = (text: string) => {
      try {
        return parseBlockMap(memoryFile('map', text));
      } catch (error) {
        return String(error);
      }
    };
    const edits = fc.array(fc.tuple(fc.nat(11), fc.constantFrom(0, 5, 13, 'x', '2.5', '-3')), { maxLength: 1 });
    fc.assert(
      fc.property(fc.shuffledSubarray(range(12), { minLength: 12 }), fc.nat(12), edits, (order, split, changes) => {
        const rows: (number | string)[][] = order.map((block, at) => [at + 1, block + 1]);
        for (const [at, word] of changes) rows[at][1] = word;
        const all = [[2, 3, 2], [2], [1, split, 1], ...rows.slice(0, split), [2, 12 - split, 1], ...rows.slice(split)];
        const inColumnsOf = (width: number) =>
          all.map((row) => `${row.map((word) => String(word).padStart(width)).join('')}\n`).join('');
        expect(outcome(inColumnsOf(8))).toEqual(outcome(inColumnsOf(5)));
      }),
    );
  });

  test('has block numbers that fuse from ten million on', () => {
    const rows = [columns(8, 300, 300, 300), columns(8, 2), columns(8, 1, 1, 1), columns(8, 1, 12_345_678)];
    const text = [...rows, columns(8, 2, 1, 10_000_001), columns(8, 1, 12_345_678)].join('\n');
    expect(() => parseBlockMap(memoryFile('map', text))).toThrow(/6.*block 12345678 is listed twice/);
  });
});

describe('md.frames', () => {
  function framesOf(rows: string[], end = '\n') {
    const cell = [
      '10000.000000    0.000000    0.000000',
      '    0.00000010000.000000    0.000000',
      '    0.000000    0.00000010000.000000',
    ];
    const lines = [
      'frame        1',
      'cell_vectors',
      ...cell,
      'end cell_vectors',
      'positions',
      ...rows,
      'end positions',
      'end frame',
      '',
    ];
    const faults: string[] = [];
    const scanner = new Scanner(memoryFile('md.frames', lines.join(end).repeat(2)));
    return { frames: [...mdFrames(scanner, ({ line, message }) => faults.push(`${line}: ${message}`))], faults };
  }
  const plainRows = (count: number) =>
    range(count).map((at) => columns(5, at + 1, 1) + '    0.1500000000E+01'.repeat(3));

  test('gives the nearest double to each component, and each species', () => {
    const atom = fc.tuple(fc.integer({ min: 1, max: 120 }), formatE(10, 9), formatE(10, 9), formatE(10, 2));
    fc.assert(
      fc.property(fc.array(atom, { minLength: 1, maxLength: 150, size: 'max' }), lineEnds, (atoms, end) => {
        const rows = atoms.map(([species, ...vector], at) => columns(5, at + 1, species) + columns(20, ...vector));
        const { frames } = framesOf(rows, end);
        expect(frames).toHaveLength(2);
        for (const { positions, species } of frames) {
          expect([...positions]).toEqual(atoms.flatMap((each) => each.slice(1).map(Number)));
          expect([...species]).toEqual(atoms.map(([kind]) => kind));
        }
      }),
      { numRuns: 30 },
    );
  });

  test('reads atom numbers that overflow, and a cell whose columns fuse', () => {
    const { frames, faults } = framesOf(plainRows(100_003));
    expect([faults, frames[1].species.length, frames[1].positions.at(-1)]).toEqual([[], 100_003, 1.5]);
    expect(frames[1].cell.vectors[1]).toEqual([0, 10_000, 0]);
  });

  test('names the line of a row that is missing', () => {
    expect(framesOf(plainRows(200).toSpliced(150, 1)).faults[0]).toMatch(/^158: expected atom 151, not 152/);
  });
});

test('the last frame of a long trajectory.xsf is found from its end', () => {
  const frame = (step: number) =>
    `\nCRYSTAL\nPRIMVEC ${step}\n9 0 0\n0 9 0\n0 0 9\nPRIMCOORD ${step}\n500 1\n${`  Si${columns(16, step, 0, 0)}\n`.repeat(500)}`;
  const frames = [...lastXsfFrames(memoryFile('t.xsf', range(300).map(frame).join('').slice(0, -9)), 1, 500)];
  expect(frames[0].step).toBeGreaterThan(100);
  expect([frames.at(-1)!.step, frames.at(-1)!.positions[0]]).toEqual([298, 298]);
});

describe('overflowed fields of a log', () => {
  const result = '      |* Harris-Foulkes energy   =  -11428781.123456789000000 eV\n';
  const parse = (text: string) => {
    const diagnostics = new Diagnostics();
    return { ...parseLog(memoryFile('log', BANNER + text), diagnostics), faults: diagnostics.all };
  };

  test("a step's energy is that of the result before it", () => {
    const line = `    GeomOpt - Iter:    0 MaxF:   0.50541325 eV/A  E: ${'*'.repeat(16)} eV dE:     0.00000000 eV\n`;
    const { steps, faults } = parse(result + line);
    expect([steps[0].energy, faults]).toEqual([expect.closeTo(-11_428_781.123456789 / 27.211386, 0), []]);
    expect(parse(line).faults).toMatchObject([{ code: 'LOST_VALUE' }]);
  });

  test('MD steps are counted on past 999,999', () => {
    const line = (step: number) =>
      `    MD step: ${columns(6, step)} KE: 0.1 Ha IntEnergy: -33.5 Ha TotalEnergy: -33.4 Ha\n`;
    expect(parse([999_999, 1e6, 1e6 + 1].map(line).join('')).steps[0].iteration).toBe(1_000_001);
  });
});
