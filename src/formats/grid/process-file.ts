import { countOf, describeShape, type Shape } from '../../domain/grid/geometry.js';
import type { Diagnostics } from '../diagnostics.js';
import type { InputFile } from '../input-file.js';
import { cutShort } from '../structure/reading.js';
import { Scanner } from '../text/scanner.js';
import { MAX_READ_BYTES, readByPlace, type BlockJob, type WantedBlocks } from './read-blocks.js';
import { ValueReader } from './value-reader.js';

/** How CONQUEST writes the values, one on each line. */
export interface ValueLayout {
  readonly lineLength: number;
  /** Whether zeros follow the last block, up to the size of the largest share of any process. */
  readonly isPadded: boolean;
}

/** G13.6 and F30.15. */
export const DENSITY_LAYOUT: ValueLayout = { lineLength: 13, isPadded: false };
export const POTENTIAL_LAYOUT: ValueLayout = { lineLength: 30, isPadded: true };

/** The share of a raw grid that one process wrote, such as `chden.001`. */
export class ProcessFile {
  readonly #blockSize: number;
  /** Where all lines are equally long, as CONQUEST writes them, a block is found without reading those before it. */
  #blockBytes: number | null;
  #wasReadByPlace = false;
  #wasScanned = false;

  constructor(
    private readonly file: InputFile,
    private readonly blockCount: number,
    private readonly inBlock: Shape,
    private readonly mapName: string,
    private readonly diagnostics: Diagnostics,
    private readonly layout: ValueLayout,
  ) {
    this.#blockSize = countOf(inBlock);
    const lineBytes = [1, 2].map((lineEnd) => layout.lineLength + lineEnd).find((each) => this.#hasLinesOf(each));
    const [isRegular, bytes] = [lineBytes !== undefined, (lineBytes ?? 0) * this.#blockSize];
    this.#blockBytes = isRegular && bytes <= MAX_READ_BYTES ? bytes : null;
    // Opening checks that the file is large enough for its share, which has to be known before memory is taken.
    if (!isRegular) this.#open();
    if (blockCount === 0) this.#scan({ places: new Int32Array(), targets: new Int32Array() }, new Float64Array());
  }

  /** The job of reading some blocks on any thread; null if they have to be read by `read`. */
  jobFor(blocks: WantedBlocks): BlockJob | null {
    const { diskPath: path, name } = this.file;
    return path && this.#blockBytes ? { path, name, blockBytes: this.#blockBytes, ...blocks } : null;
  }

  /** Puts blocks into `held`. `wasRead` is the result of their job, if there was one. */
  read(blocks: WantedBlocks, held: Float64Array, wasRead?: boolean): void {
    const [blockBytes, blockSize] = [this.#blockBytes, this.#blockSize];
    wasRead ??= blockBytes !== null && readByPlace(this.file, { ...blocks, blockBytes }, { held, blockSize });
    if (wasRead) this.#wasReadByPlace = true;
    else this.#scan(blocks, held);
  }

  /** Whether the size of the file, and its padding, fit lines of that many bytes. */
  #hasLinesOf(lineBytes: number): boolean {
    const { file, layout } = this;
    const used = lineBytes * this.#blockSize * this.blockCount;
    if (!layout.isPadded || file.size <= used) return file.size === used;
    if (file.size % lineBytes !== 0) return false;
    const padding = Buffer.alloc(Math.min(file.size - used, MAX_READ_BYTES));
    file.read(padding, used);
    return padding.indexOf('\n') === lineBytes - 1 && !/[^\s0.-]/.test(padding.toString('latin1'));
  }

  /** Goes through the whole file with all checks. */
  #scan({ places, targets }: WantedBlocks, held: Float64Array): void {
    const [scanner, reader] = this.#open();
    const values = new Float64Array(this.#blockSize);
    for (let place = 0, at = 0; place < this.blockCount; place++) {
      reader.read(values);
      if (this.#wasReadByPlace && scanner.nextOffset !== (place + 1) * this.#blockBytes!)
        scanner.fail('the lines up to here are not equally long, as CONQUEST writes them. Was the file edited?');
      if (place === places[at]) held.set(values, targets[at++] * this.#blockSize);
    }
    if (!scanner.isTerminated && scanner.text().length < this.layout.lineLength)
      cutShort(scanner, 'the file ends inside its last value');
    if (!this.#wasScanned && this.layout.isPadded) reader.skipZeros();
    if (!this.#wasScanned) reader.finish(this.diagnostics);
    this.#wasScanned = true;
    if (!this.#wasReadByPlace) this.#blockBytes = null;
  }

  #open(): [Scanner, ValueReader] {
    const scanner = new Scanner(this.file);
    const count = this.blockCount * this.#blockSize;
    const promise = `${this.mapName} gives this process ${this.blockCount} blocks of ${describeShape(this.inBlock)} points (Grid.InBlockX, Y, Z), or ${count} values`;
    return [scanner, new ValueReader(scanner, count, promise, this.layout.lineLength)];
  }
}
