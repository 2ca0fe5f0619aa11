import type { Diagnostics } from '../diagnostics.js';
import type { InputFile } from '../input-file.js';
import { Scanner } from '../text/scanner.js';

/** One value for each atom; NaN where it was lost. */
export interface AtomCharges {
  /** Valence electrons. */
  readonly electrons: Float64Array;
  /** Up minus down; null without spin polarisation. */
  readonly moments: Float64Array | null;
}

const COLUMN = { width: 15, decimals: 10 };

export function parseAtomCharges(file: InputFile, diagnostics: Diagnostics): AtomCharges {
  const scanner = new Scanner(file);
  const [electrons, moments]: number[][] = [[], []];
  let columns = 0;
  let rowLength = 0;
  while (scanner.nextContentLine()) {
    if (scanner.startsWith('#')) continue;
    if (!scanner.isTerminated && scanner.text().trimEnd().length < rowLength) {
      scanner.fail('the file ends inside a row. Was it copied in full?', 'TRUNCATED_FILE');
    }
    const row = scanner.numbers('a number of electrons', COLUMN);
    if (columns === 0) [columns, rowLength] = [row.length > 1 ? 3 : 1, scanner.text().trimEnd().length];
    if (row.length !== columns) {
      scanner.fail(`expected ${columns === 1 ? 'one number' : 'total, up and down'}, but found ${row.length} numbers.`);
    }
    if (row.some(Number.isNaN)) {
      diagnostics.warning('LOST_VALUE', `A charge of atom ${electrons.length + 1} is not a number.`, scanner);
    }
    electrons.push(row[0]);
    if (columns === 3) moments.push(row[1] - row[2]);
  }
  return { electrons: Float64Array.from(electrons), moments: columns === 3 ? Float64Array.from(moments) : null };
}
