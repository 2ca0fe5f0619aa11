import type { StoredGrid } from '../../domain/grid/stored-grid.js';
import { POTENTIAL_ENERGY, POTENTIAL_GRIDS } from '../../domain/potential/kinds.js';
import { isLeftOver } from '../../domain/potential/work-function.js';
import { EV_PER_HARTREE } from '../../domain/units.js';
import { POTENTIAL_LAYOUT } from '../../formats/grid/process-file.js';
import type { RunReading } from '../subject.js';
import { readRawGrid, type RawContent } from './raw.js';

const POTENTIAL: RawContent = {
  noun: 'potential',
  quantity: POTENTIAL_ENERGY,
  layout: POTENTIAL_LAYOUT,
  factor: EV_PER_HARTREE,
};

/** The grids of the `locps` files, in eV. */
export async function readPotentials(reading: RunReading): Promise<StoredGrid[]> {
  const { calculation, diagnostics, folder } = reading;
  const grids: StoredGrid[] = [];
  for (const { stem, key } of POTENTIAL_GRIDS) {
    const grid = await readRawGrid(reading, stem, POTENTIAL);
    if (!grid) continue;
    const file = folder.fileNames.find((name) => name.startsWith(`${stem}.`));
    const { min, max } = grid.bricks.summary;
    if (min === 0 && max === 0) {
      const message = `${stem} holds only zeros, and is not stored. CONQUEST 1.4 always writes zeros for the total potential.`;
      diagnostics.info('EMPTY_GRID', message, { file });
      continue;
    }
    if (isLeftOver(calculation.run.parameters, key)) {
      const message = `This run did not write ${stem}, which needs ${key} T and self-consistency. Is it left from an earlier job? It is kept as a grid only.`;
      diagnostics.warning('STALE_FILE', message, { file });
    }
    grids.push(grid);
  }
  return grids;
}
