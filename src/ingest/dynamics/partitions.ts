import { partitionsOf, type Partitions } from '../../domain/dynamics/partitions.js';
import type { InputFile } from '../../formats/input-file.js';
import { Scanner } from '../../formats/text/scanner.js';
import type { RunReading } from '../subject.js';

/** CONQUEST writes `make_prt.dat` whenever it has moved the atoms. It starts with the partitions along each axis. */
function partitionCount(file: InputFile): number | null {
  const scanner = new Scanner(file);
  if (!scanner.nextContentLine()) return null;
  const count = scanner.row(3, 'a number of partitions').reduce((product, along) => product * along);
  return count >= 1 ? count : null;
}

export function readPartitions({ folder, diagnostics, calculation: { run, settings } }: RunReading): Partitions {
  const file = folder.file('make_prt.dat');
  return partitionsOf({
    parameters: settings.parameters,
    processes: run.processes ?? null,
    atomCount: run.final?.atomCount ?? null,
    count: file && diagnostics.attempt(file.name, () => partitionCount(file)),
  });
}
