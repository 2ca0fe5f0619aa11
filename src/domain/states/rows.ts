import type { ArraySource, NumericArray } from '../arrays/array-source.js';

const VALUES_AT_ONCE = 1 << 20;

/** Hands on rows of a table in the order given. Rows that follow each other are fetched together. */
export async function forEachRow<T extends NumericArray>(
  table: ArraySource<T>,
  width: number,
  rows: readonly number[],
  visit: (values: T, at: number) => void,
): Promise<void> {
  for (let first = 0, end = 1; first < rows.length; first = end++) {
    while (rows[end] === rows[end - 1] + 1 && (end - first) * width < VALUES_AT_ONCE) end++;
    const values = await table.read(rows[first] * width, (rows[end - 1] + 1) * width);
    for (let at = first; at < end; at++)
      visit(values.subarray((at - first) * width, (at - first + 1) * width) as T, at);
  }
}
