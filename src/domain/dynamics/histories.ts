import { atomBlocks, type AtomVectorName, type Frames } from './frames.js';

/** One atom's vector through time. */
export interface History {
  /** From 0. */
  readonly atom: number;
  /** x, y and z, each with a value for each frame. They may be changed, and hold only until the next history. */
  readonly axes: readonly Float64Array[];
}

/** 128 MB. */
export const VALUES_HELD = 1 << 24;

/** The histories of some rising atoms. As many as fit in a bounded space are read in each pass over their block. */
export async function* historiesOf(
  frames: Frames,
  vector: AtomVectorName,
  rows: Int32Array,
  atoms: Int32Array,
  valuesHeld = VALUES_HELD,
): AsyncGenerator<History> {
  const { length } = rows;
  const blocks = atomBlocks(vector, frames.atomCount);
  const most = Math.min(atoms.length, blocks[0].end, Math.max(1, Math.floor(valuesHeld / (3 * length))));
  const held = new Float64Array(3 * most * length);
  for (const { column, first, end } of blocks) {
    const inBlock = atoms.filter((atom) => atom >= first && atom < end);
    for (let done = 0; done < inBlock.length; done += most) {
      const group = inBlock.subarray(done, done + most);
      held.fill(NaN);
      await frames.table.scan(column, rows, (values, start, at) => {
        for (let member = 0, to = at; member < group.length; member++, to += 3 * length) {
          const from = start + 3 * (group[member] - first);
          held[to] = values[from];
          held[to + length] = values[from + 1];
          held[to + 2 * length] = values[from + 2];
        }
      });
      for (const [member, atom] of group.entries()) {
        const axes = [0, 1, 2]
          .map((axis) => 3 * member + axis)
          .map((at) => held.subarray(at * length, (at + 1) * length));
        yield { atom, axes };
      }
    }
  }
}
