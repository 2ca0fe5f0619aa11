import { readdirSync, readFileSync } from 'node:fs';
import { Run } from '../../../src/domain/run/run.js';
import { Diagnostics } from '../../../src/formats/diagnostics.js';
import { readCalculation, type CalculationOptions } from '../../../src/ingest/calculation/index.js';
import { MemoryFolder } from '../../../src/ingest/run-folder.js';

/** A file that is undefined is absent. */
export type Files = Record<string, string | undefined>;

export function filesIn(path: string): Record<string, string> {
  return Object.fromEntries(readdirSync(path).map((file) => [file, readFileSync(`${path}/${file}`, 'utf8')]));
}

export function example(name: string): Record<string, string> {
  return filesIn(`examples/${name}`);
}

export function folderOf(files: Files): MemoryFolder {
  const present = Object.entries(files).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return new MemoryFolder(Object.fromEntries(present));
}

export function read(files: Files, options: CalculationOptions = {}): Run {
  const diagnostics = new Diagnostics();
  const { run } = readCalculation(folderOf(files), options, diagnostics);
  return new Run({ ...run, diagnostics: diagnostics.all });
}

export const codesOf = (run: Run) => run.diagnostics.map(({ code }) => code);
export const before = (text: string, marker: string) => text.slice(0, text.indexOf(marker));

/** A run that has not started, with one atom of each species row. */
export function prepared(rows: string[], keys = ''): Files {
  const atoms = rows.map((_, at) => `${at / rows.length} 0 0 ${at + 1} T T T\n`).join('');
  return {
    Conquest_input: `IO.Coordinates c.dat\n${keys}\n%block ChemicalSpeciesLabel\n${rows.join('\n')}\n%endblock\n`,
    'c.dat': `20 0 0\n0 20 0\n0 0 20\n${rows.length}\n${atoms}`,
  };
}

/** A real run of CONQUEST 1.4 on a hydrogen molecule. */
export function hydrogen(name: string): Record<string, string> {
  return filesIn(`test/fixtures/hydrogen/${name}`);
}
