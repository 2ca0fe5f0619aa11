import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { packagePath } from '../../src/package.js';
import { afterFile } from './clean-up.js';

export const EXAMPLES = packagePath('examples');
/** Only tests under test/corpus may read it. */
export const SHARED = packagePath('../shared');

/** A new folder, removed when the test file is done. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'conquestdb-test-')));
  afterFile(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function copyExample(name: string, to: string) {
  cpSync(join(EXAMPLES, name), to, { recursive: true });
  return to;
}

/** The files of a run that has not started: `atoms` silicon atoms in a row, in a cubic cell of `side` bohr. */
export function smallRun({ atoms = 2, side = 10, settings = '' } = {}) {
  const rows = Array.from({ length: atoms }, (_, index) => `${index / atoms} 0 0 1 T T T\n`);
  return {
    Conquest_input: `${settings}\nIO.Coordinates coords.dat\nGeneral.NumberOfSpecies 1\n%block ChemicalSpeciesLabel\n1 28.0855 Si\n%endblock\n`,
    'coords.dat': `${side} 0 0\n0 ${side} 0\n0 0 ${side}\n${atoms}\n${rows.join('')}`,
  };
}
