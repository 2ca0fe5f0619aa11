import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Shell } from '../../domain/structure/species.js';
import { memoryFile, readBytes, type InputFile } from '../input-file.js';
import { Scanner } from '../text/scanner.js';

/** The header and orbitals of an `.ion` file, from MakeIonFiles or SIESTA. */
export interface IonFile {
  readonly symbol: string;
  readonly label: string;
  /** SIESTA makes it negative for a ghost, and over 200 for a mixed atom. */
  readonly atomicNumber: number;
  readonly valenceCharge: number;
  readonly mass: number;
  /** In CONQUEST's order: by l, then as in the file. */
  readonly shells: readonly Shell[];
  /** Of the words after the preamble, so that neither the date of making nor line ends count. */
  readonly digest: string;
}

export interface RadialTable extends Shell {
  /** In bohr. Value i lies at i × step. */
  readonly step: number;
  /** The radial part divided by r^l. */
  readonly values: Float64Array;
}

type IonHeader = Omit<IonFile, 'shells' | 'digest'>;

const LARGEST_CACHED = 1 << 22;

/** Thousands of runs hold copies of a few files, and comparing bytes costs far less than parsing or hashing them. */
const parsed = new LRUCache<string, { bytes: Buffer; ion: IonFile }>({
  maxSize: 1 << 25,
  sizeCalculation: ({ bytes }) => bytes.length,
});

function advance(scanner: Scanner, what: string): Scanner {
  if (scanner.nextContentLine()) return scanner;
  return scanner.fail(`the file ends before ${what}. Was it copied in full?`, 'TRUNCATED_FILE');
}

function skipPreamble(scanner: Scanner): void {
  if (advance(scanner, 'its header').startsWith('<preamble>')) {
    while (!advance(scanner, '</preamble>').startsWith('</preamble>'));
  } else scanner.unreadLine();
}

function readTable(scanner: Scanner): RadialTable {
  const [l, n, zeta] = ['l', 'n', 'zeta'].map((name) => scanner.integer(`the orbital's ${name}`));
  if (l < 0 || l > 9) scanner.fail(`${l} is not an angular momentum.`);
  scanner.integer('the polarisation flag');
  const population = scanner.finite("the orbital's population");
  const points = advance(scanner, 'a radial table').integer('the number of points');
  const [step, radius] = [scanner.finite('the step'), scanner.finite('the cutoff radius')];
  if (points < 1 || points > scanner.remaining) {
    scanner.fail(`the file cannot hold a table of ${points} points. Was it copied in full?`, 'TRUNCATED_FILE');
  }
  const values = new Float64Array(points);
  for (let point = 0; point < points; point++) {
    advance(scanner, 'the end of a radial table').finite('a radius');
    values[point] = scanner.finite('a value of the orbital');
  }
  return { n, l, zeta, radius, population, step, values };
}

function readIon(file: InputFile): { header: IonHeader; tables: RadialTable[] } {
  const scanner = new Scanner(file);
  skipPreamble(scanner);
  const number = (what: string): number => advance(scanner, what).finite(what);
  const header = {
    symbol: advance(scanner, 'the symbol').word(),
    label: advance(scanner, 'the label').word(),
    atomicNumber: number('the atomic number'),
    valenceCharge: number('the valence charge'),
    mass: number('the mass'),
  };
  advance(scanner, 'the self energy');
  number('the largest l');
  const count = scanner.integer('the number of orbitals');
  advance(scanner, 'the number of projectors');
  advance(scanner, 'the orbitals');
  const tables: RadialTable[] = [];
  while (tables.length < count) tables.push(readTable(advance(scanner, `orbital ${tables.length + 1} of ${count}`)));
  return { header, tables: tables.sort((a, b) => a.l - b.l) };
}

function digestOf(file: InputFile): string {
  const scanner = new Scanner(file);
  const hash = createHash('sha256');
  skipPreamble(scanner);
  while (scanner.nextContentLine()) hash.update(`${scanner.rest().replace(/\s+/g, ' ')}\n`);
  return hash.digest('hex');
}

function summarise(file: InputFile): IonFile {
  const { header, tables } = readIon(file);
  const shells = tables.map(({ n, l, zeta, radius, population }) => ({ n, l, zeta, radius, population }));
  return { ...header, shells, digest: digestOf(file) };
}

export function parseIonFile(file: InputFile): IonFile {
  if (file.size > LARGEST_CACHED) return summarise(file);
  const bytes = readBytes(file);
  const middle = bytes.length >> 2;
  const key = `${bytes.length} ${bytes.toString('latin1', middle, middle + 128)}`;
  const known = parsed.get(key);
  if (known?.bytes.equals(bytes)) return known.ion;
  const ion = summarise(memoryFile(file.name, bytes));
  parsed.set(key, { bytes, ion });
  return ion;
}

/** In the order of `IonFile.shells`. */
export function parseRadialTables(file: InputFile): RadialTable[] {
  return readIon(file).tables;
}
