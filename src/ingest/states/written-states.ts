import type { WrittenStates } from '../../domain/states/wavefunctions.js';
import { FormatError } from '../../formats/format-error.js';
import type { InputFile } from '../../formats/input-file.js';
import type { RunReading } from '../subject.js';
import { firstKPointOf, placedStates, type Expected, type PlacedState } from './placed-states.js';

/** How far from 1 the weights of a state may sum. */
const NORM_TOLERANCE = 1e-3;

/** Keeps S·c, and turns it into weights as c goes by. A fault in its files costs only those two. */
class WeightWriter {
  readonly #writer;
  readonly #overlapWriter;
  readonly #weights: Float64Array;
  /** Single precision halves the room, and leaves an unfolded weight good to 10⁻⁶. */
  readonly #overlap: Float32Array;
  #overlaps: Iterator<PlacedState> | null;
  #worst = { norm: 1, kPoint: 0, band: 0 };

  constructor(
    private readonly reading: RunReading,
    private readonly file: string,
    overlaps: Iterator<PlacedState>,
    orbitalCount: number,
  ) {
    this.#writer = reading.sink.open('f64');
    this.#overlapWriter = reading.sink.open('f32');
    this.#overlap = new Float32Array(2 * orbitalCount);
    this.#weights = new Float64Array(orbitalCount);
    this.#overlaps = overlaps;
  }

  async add(state: PlacedState): Promise<void> {
    const overlap = this.#matching(state)?.coefficients;
    if (!overlap) return;
    const { coefficients, kPoint, band } = state;
    const weights = this.#weights;
    let norm = 0;
    for (let at = 0; at < weights.length; at++) {
      weights[at] = coefficients[2 * at] * overlap[2 * at] + coefficients[2 * at + 1] * overlap[2 * at + 1];
      norm += weights[at];
    }
    if (Math.abs(norm - 1) > Math.abs(this.#worst.norm - 1)) this.#worst = { norm, kPoint, band };
    await this.#writer.append(weights);
    this.#overlap.set(overlap);
    await this.#overlapWriter.append(this.#overlap);
  }

  async close(): Promise<Pick<WrittenStates, 'weights' | 'overlaps'> | null> {
    this.#matching(null);
    if (!this.#overlaps) return null;
    const { norm, kPoint, band } = this.#worst;
    if (Math.abs(norm - 1) > NORM_TOLERANCE) {
      const message = `The weights of band ${band} at k-point ${kPoint} sum to ${norm.toPrecision(6)}, not 1, so projections have the same relative error.`;
      this.reading.diagnostics.warning('UNNORMALISED_STATE', message, { file: this.file });
    }
    return { weights: await this.#writer.close(), overlaps: await this.#overlapWriter.close() };
  }

  /** The next state of S·c, which has to be that of c; null stands for the end. */
  #matching(state: PlacedState | null): PlacedState | null {
    const overlaps = this.#overlaps;
    if (!overlaps) return null;
    const read = this.reading.diagnostics.attempt(this.file, () => {
      const next = overlaps.next();
      const found = next.done ? null : next.value;
      if (found?.band === state?.band && found?.kPoint === state?.kPoint) return { found };
      const { band, kPoint } = (state ?? found)!;
      const reason = `this file and the file of coefficients stop matching at band ${band} of k-point ${kPoint}, so no weights are stored. Was each copied in full?`;
      throw new FormatError(this.file, null, reason, found && state ? 'STALE_FILE' : 'TRUNCATED_FILE');
    });
    if (!read) this.#overlaps = null;
    return read?.found ?? null;
  }
}

/** Streams the states of one spin to the sink. */
export async function readWrittenStates(
  reading: RunReading,
  files: readonly InputFile[],
  overlapFiles: readonly InputFile[] | null,
  expected: Expected,
): Promise<WrittenStates> {
  const first = firstKPointOf(files, expected);
  const orbitalCount = expected.orbitalOffsets.at(-1)!;
  const writer = reading.sink.open('f64');
  const weights =
    overlapFiles &&
    new WeightWriter(reading, overlapFiles[0].name, placedStates(overlapFiles, first, expected), orbitalCount);
  const kPoints: number[] = [];
  const bands: number[] = [];
  for (const state of placedStates(files, first, expected)) {
    kPoints.push(state.kPoint);
    bands.push(state.band);
    await writer.append(state.coefficients);
    await weights?.add(state);
  }
  if (first > 1) {
    const message = `With Diag.KProcGroups ${first}, CONQUEST overwrites the states of every k-point before number ${first}. Run it with one group to have them all.`;
    reading.diagnostics.warning('STATES_OVERWRITTEN', message, { file: files[0].name });
  }
  return {
    kPoints: Int32Array.from(kPoints),
    bands: Int32Array.from(bands),
    coefficients: await writer.close(),
    ...((await weights?.close()) ?? { weights: null }),
  };
}
