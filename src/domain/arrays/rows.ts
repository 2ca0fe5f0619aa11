import { readPieces, type ArraySource, type NumericArray } from './array-source.js';

/** Hands on rows of a table in the order given. `values` hold only during the call. */
export async function forEachRow<T extends NumericArray>(
  table: ArraySource<T>,
  width: number,
  rows: readonly number[],
  visit: (values: T, at: number) => void,
): Promise<void> {
  /** For a row that lies in several pieces. */
  let joined: T | undefined;
  for (let at = 0, end = 1; at < rows.length; end = at + 1) {
    while (rows[end] === rows[end - 1] + 1) end++;
    let filled = 0;
    for await (const piece of readPieces(table, rows[at] * width, (rows[end - 1] + 1) * width)) {
      for (let start = 0; start < piece.length;) {
        let part = piece.subarray(start, start + width - filled) as T;
        start += part.length;
        if (part.length < width) {
          joined ??= new (piece.constructor as new (length: number) => T)(width);
          joined.set(part, filled);
          filled = (filled + part.length) % width;
          part = joined;
        }
        if (filled === 0) visit(part, at++);
      }
    }
    at = end;
  }
}
