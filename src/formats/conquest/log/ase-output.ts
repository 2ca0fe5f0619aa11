import { Diagnostics } from '../../diagnostics.js';
import type { InputFile } from '../../input-file.js';
import { Scanner } from '../../text/scanner.js';
import { LogContext } from './context.js';
import { readEnergy } from './fields.js';
import { readForceTable } from './forces.js';

/** The last forces that a run computed. The file does not give their positions. */
export interface AseOutput {
  /** In Ha. */
  readonly dftTotal: number | null;
  /** In Ha/bohr; NaN where lost. */
  readonly forces: Float64Array;
}

/** `Conquest_out_ase`, which repeats lines of the log. Null if it has no whole table of forces. */
export function parseAseOutput(file: InputFile): AseOutput | null {
  const context = new LogContext(new Scanner(file), new Diagnostics());
  let dftTotal: number | null = null;
  for (let text = context.nextLine(); text !== null; text = context.nextLine()) {
    if (text.includes('DFT total energy')) dftTotal = readEnergy(context, text, 'The DFT total energy');
    else if (text.includes('Forces on atoms')) readForceTable(context, text, text);
    else if (text.includes('end of force report') && context.forceTable) {
      const { scale, values } = context.forceTable;
      return { dftTotal, forces: Float64Array.from(values, (force) => force * scale) };
    }
  }
  return null;
}
