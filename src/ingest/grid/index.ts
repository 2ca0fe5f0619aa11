import { DENSITY_DATASET } from '../../domain/grid/density.js';
import { GRID_DATASET, type StoredGrid } from '../../domain/grid/stored-grid.js';
import type { Dataset } from '../../domain/run/dataset.js';
import { stemOf } from '../../formats/grid/recognise.js';
import type { FileReading, Imported, RunReading, Subject } from '../subject.js';
import { densityOf, stemsOf, stubsOf, USUAL_STUB } from './density.js';
import { readGridFile } from './grid-files.js';
import { readPotentials } from './potentials.js';
import { readRawGrid } from './raw.js';

/** CONQUEST's trajectory has no grid, and can be too long to search for one. */
const GRID_FILE = /^(?!\.|trajectory\.xsf$).*\.(?:cube?|xsf)$/i;

async function readDatasets(reading: RunReading): Promise<Dataset[]> {
  const { folder, calculation, diagnostics, sink } = reading;
  const stems = stubsOf(calculation).flatMap(stemsOf);
  const raw = new Map<string, StoredGrid>();
  for (const stem of stems) {
    const grid = await readRawGrid(reading, stem);
    if (grid) raw.set(stem, grid);
  }
  const grids = [...raw.values(), ...(await readPotentials(reading))];
  const names = new Set(grids.map(({ name }) => name));
  const cubes = new Map<string, StoredGrid>();
  for (const file of folder.fileNames.flatMap((name) => (GRID_FILE.test(name) && folder.file(name)) || [])) {
    const isDensity = stems.includes(stemOf(file));
    const read = await diagnostics.attemptAsync(file.name, () =>
      readGridFile({ file, diagnostics, sink, structure: calculation.run.final, isDensity, names }),
    );
    grids.push(...(read?.grids ?? []));
    if (read?.isDensity) cubes.set(stemOf(file), read.grids[0]);
  }
  return [...grids, ...densityOf([raw, cubes], calculation, diagnostics)];
}

async function importFile(reading: FileReading): Promise<Imported | null> {
  const stem = stemOf(reading.file);
  const isDensity = stemsOf(USUAL_STUB).includes(stem);
  const read = await readGridFile({ ...reading, structure: null, isDensity, names: new Set() });
  if (!read) return null;
  const [first] = read.grids;
  const density = read.isDensity ? densityOf([new Map([[stem, first]])], null, reading.diagnostics) : [];
  return { initial: first.structure, final: first.structure, datasets: [...read.grids, ...density] };
}

export const gridSubject: Subject = { kinds: [GRID_DATASET, DENSITY_DATASET], readDatasets, importFile };
