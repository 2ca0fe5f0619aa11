import { basename, dirname } from 'node:path';
import { badInput, UserError } from '../../domain/errors.js';
import { cellFromParameters } from '../../domain/exchange/cell-parameters.js';
import { matrixOf } from '../../domain/math/matrix.js';
import { scale, vectorAt, type Vector } from '../../domain/math/vector.js';
import { describeDiagnostic } from '../../domain/run/diagnostic.js';
import { Cell } from '../../domain/structure/cell.js';
import { NO_TOTALS } from '../../domain/structure/operations/rows.js';
import type { Structure } from '../../domain/structure/structure.js';
import { fromUnit, type LengthUnit } from '../../domain/units.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import { diskFile } from '../../formats/disk-file.js';
import { gridFormatOf } from '../../formats/grid/recognise.js';
import type { AtomVector, StructureFormat, StructureWriteOptions } from '../../formats/structure/codec.js';
import { splitAndReport, unknownFormat, type ReadStructureOptions } from '../../formats/structure/read.js';
import { codecOf, formatCalled, formatOfFile, outputFormat } from '../../formats/structure/registry.js';
import { structureNotes, writeStructure } from '../../formats/structure/write.js';
import { DiskFolder } from '../../ingest/disk-folder.js';
import { openStructureFile, reportImplausible, type FrameSource } from '../../ingest/structure/frames.js';
import type { Content } from '../../resolvers/files/content.js';
import { printable } from '../terminal/printable.js';
import { printNotes, writeOutput } from '../write-output.js';
import { conquestForm, type Form, type StructureFlags } from './options.js';

export interface ConvertFlags extends StructureFlags {
  readonly format?: string;
  readonly inputFormat?: string;
  readonly species?: ReadonlyMap<number, string>;
  readonly outputUnits?: LengthUnit;
  readonly outputForm?: Form;
  readonly inputVectors?: AtomVector;
  readonly frame?: number;
  readonly phase?: number;
  /** In Å and degrees: three lengths, those and three angles, or three vectors. */
  readonly cell?: readonly number[];
}

function cellOf(numbers: readonly number[]): Cell {
  const lengths = (row: number): Vector => scale(vectorAt(numbers, row), fromUnit(1, 'ANGSTROM'));
  if (numbers.length === 9) return new Cell(matrixOf(lengths));
  return cellFromParameters(lengths(0), numbers.length === 6 ? vectorAt(numbers, 1) : [90, 90, 90]);
}

/** Several frames are read twice, once to check and count them and once to write them, so that none is held. */
class Conversion {
  readonly #readOptions: ReadStructureOptions;

  constructor(
    private readonly input: string,
    private readonly format: StructureFormat,
    private readonly flags: ConvertFlags,
  ) {
    const { inputFormat, species, inputVectors: vectors, phase, units, form } = flags;
    const from = inputFormat ? formatCalled(inputFormat) : (formatOfFile(diskFile(input)) ?? undefined);
    // Where the format is unknown, reading the file tells why.
    if (from && (units ?? form) && from !== 'CONQUEST' && format !== 'CONQUEST') {
      throw badInput('--units and --form describe a CONQUEST coordinates file, and neither file is one.');
    }
    if (from && phase && from !== 'CIF' && from !== 'VESTA')
      throw badInput('Only a CIF or a VESTA file has phases. Try --frame.');
    this.#readOptions = { format: from, species, vectors, phase, ...conquestForm(units, form) };
  }

  async plan(diagnostics: Diagnostics): Promise<{ content: Content; notes: string[] }> {
    const frames = await this.#open(diagnostics);
    const { format, flags } = this;
    const { writeFrame, title } = codecOf(format);
    const notes = new Set<string>();
    let last: Structure | undefined;
    let count = 0;
    for (const frame of frames(diagnostics)) {
      if (last && writeFrame && !flags.frame) this.#checkFrame(last, frame, notes);
      last = frame;
      if (++count === flags.frame) break;
    }
    if (count < (flags.frame ?? 0)) throw badInput(`There is no frame ${flags.frame}: ${this.input} has ${count}.`);
    const isAnimated = count > 1 && !flags.frame && writeFrame;
    const name = basename(this.input);
    await reportImplausible(flags.cell ? last!.with({ cell: cellOf(flags.cell) }) : last!, name, diagnostics);
    const structure = this.#changed(
      format === 'CONQUEST' && !flags.species ? splitAndReport(last!, name, diagnostics) : last!,
    );
    const options = this.#writeOptions(structure);
    for (const note of structureNotes(structure, format, options)) notes.add(note);
    if (count > 1 && !flags.frame && !isAnimated) {
      notes.add(`${title} holds one structure, so this is the last of ${count} frames. --frame chooses another.`);
    }
    const content: Content = isAnimated
      ? () => this.#animation(frames, count)
      : () => writeStructure(structure, format, options);
    return { content, notes: [...notes] };
  }

  async #open(diagnostics: Diagnostics): Promise<FrameSource> {
    const name = basename(this.input);
    const file = diskFile(this.input, name);
    const frames = await openStructureFile(file, new DiskFolder(dirname(this.input), [name]), this.#readOptions);
    if (frames) return frames;
    if (gridFormatOf(file) !== 'CUBE') throw unknownFormat(file);
    const { parseCube } = await import('../../formats/grid/cube.js');
    const { structure, values } = parseCube(file, diagnostics, this.flags.species);
    // Only the count of the values shows that the header's count of atoms is right.
    values.skipAll();
    values.finish(diagnostics);
    if (!structure) throw new UserError('NOT_AVAILABLE', `${this.input} holds a grid and no atoms.`);
    return () => [structure];
  }

  #checkFrame(frame: Structure, next: Structure, notes: Set<string>): void {
    const outline = (each: Structure): string =>
      [each.formula, each.cell?.periodic, this.#writeOptions(each).vectors].join();
    if (this.format === 'XSF' && outline(frame) !== outline(next)) {
      const message =
        'The frames differ in their atoms, periodicity or vectors, which those of an XSF file cannot. Choose one with --frame.';
      throw new UserError('NOT_AVAILABLE', message);
    }
    for (const note of structureNotes(this.#changed(frame), this.format, this.#writeOptions(frame))) notes.add(note);
  }

  *#animation(frames: FrameSource, count: number): Generator<string | Uint8Array> {
    let index = 0;
    for (const frame of frames(new Diagnostics())) {
      yield* codecOf(this.format).writeFrame!(this.#changed(frame), this.#writeOptions(frame), index, count);
      if (++index === count) return;
    }
  }

  #changed(frame: Structure): Structure {
    const { cell, supercell, order } = this.flags;
    const boxed = cell ? frame.with({ cell: cellOf(cell), ...NO_TOTALS }) : frame;
    return supercell ? boxed.supercell(supercell, order) : boxed;
  }

  /** Unless told otherwise, arrows show the spins, or failing those the forces. */
  #writeOptions({ moments, momentVectors, forces }: Structure): StructureWriteOptions {
    const { vectors, units, form, outputUnits, outputForm } = this.flags;
    const shared = this.#readOptions.format === 'CONQUEST' ? {} : { units, form };
    return {
      vectors: vectors ?? ((moments ?? momentVectors) ? 'SPINS' : forces ? 'FORCES' : 'NONE'),
      ...conquestForm(outputUnits ?? shared.units, outputForm ?? shared.form),
    };
  }
}

export async function convertStructure(input: string, output: string, flags: ConvertFlags): Promise<void> {
  const format = outputFormat(output, flags.format);
  const diagnostics = new Diagnostics();
  try {
    const { content, notes } = await new Conversion(input, format, flags).plan(diagnostics);
    await writeOutput(content, output);
    printNotes(notes);
  } finally {
    for (const diagnostic of diagnostics.all) {
      const kind = diagnostic.severity === 'INFO' ? 'note' : diagnostic.severity.toLowerCase();
      console.error(printable(`${kind}: ${describeDiagnostic(diagnostic)}`));
      if (diagnostic.severity === 'ERROR') process.exitCode = 1;
    }
  }
}
